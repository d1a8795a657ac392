# Posts the release-readiness report every night.
name: "Release readiness"

on:
  schedule:
    - cron: "17 2 * * *"  # in UTC; it must fall after midnight in the release's time zone
  workflow_dispatch:

permissions:
  contents: read
  issues: write

# Two runs at once could each send the same chat message.
concurrency:
  group: "shipgauge"
  cancel-in-progress: false

jobs:
  report:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # Replace OWNER/REPO with the repository that holds your copy of Shipgauge, and REF with a commit or tag.
      - uses: "OWNER/REPO/deploy@REF"
        with:
          config: "shipgauge.toml"
