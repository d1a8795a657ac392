# Posts the release-readiness report every night, and after a /shipgauge command.
name: "Release readiness"

on:
  schedule:
    - cron: "17 2 * * *"  # in UTC; it must fall after midnight in the release's time zone
  workflow_dispatch:
  issue_comment:
    types: [created]

permissions:
  contents: read
  issues: write

jobs:
  report:
    # A comment starts a job only if it is a teammate's command on an issue. Shipgauge then checks the real permission.
    # If a teammate's command waits for the night, add their login to the variable SHIPGAUGE_APPROVERS, as in "ann bob".
    if: >-
      github.event_name != 'issue_comment' || (
        contains(github.event.comment.body, '/shipgauge')
        && !startsWith(github.event.comment.body, '<!-- shipgauge-')
        && !github.event.issue.pull_request
        && github.event.comment.user.type != 'Bot'
        && (
          github.event.repository.permissions.push
          || github.event.repository.private
          || contains(format(' {0} ', vars.SHIPGAUGE_APPROVERS), format(' {0} ', github.event.comment.user.login))
        )
      )
    # Two runs at once could each send the same chat message. On the job, so that a skipped one cancels none that waits.
    concurrency:
      group: "shipgauge"
      cancel-in-progress: false
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # Replace OWNER/REPO with the repository that holds your copy of Shipgauge, and REF with a commit or tag.
      - uses: "https://gitea.example.com/OWNER/REPO/deploy/self-hosted@REF"
        with:
          config: "shipgauge.toml"
          python: python3  # 3.11 or later
        env:
          GITEA_TOKEN: ${{ github.token }}
