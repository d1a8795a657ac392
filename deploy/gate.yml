# Lets a release go ahead only on the verdict "ship". Posts nothing.
# The tag that starts the run is the version that is judged.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions: {}

jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: read
      issues: read  # the bugs, and the waivers in the comments on the release issue
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # Replace OWNER/REPO with the repository that holds your copy of Shipgauge, and REF with a commit or tag.
      - uses: OWNER/REPO/deploy@REF
        with:
          command: check
          # require: blockers,limits  # to start with fewer checks than the config requires
          artifact: release-readiness

  release:
    needs: gate
    runs-on: ubuntu-latest
    steps:
      - run: echo "Your own release steps go here."
