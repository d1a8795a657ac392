# The Action without any nested action, for Enterprise Server, Gitea and other runners that have their own Python.
name: Shipgauge (self-hosted)
description: Tells you whether a release can ship, and what it would carry if it did.

inputs:
  command:
    description: '"run" posts the report. "check" posts nothing, and fails unless the verdict is "ship".'
    default: run
  config:
    description: The release's config, or for "run" a folder of them. By default shipgauge.toml, then .github/shipgauge.toml.
    default: ""
  release:
    description: For "check", the version that is about to ship. By default the tag that started the run, if it is a version. "none" passes none.
    default: ""
  require:
    description: For "check", the checks that must pass, such as "blockers,limits". By default those of the config.
    default: ""
  as-of:
    description: The last day counted, such as 2026-10-01. By default the verdict is for now.
    default: ""
  dry-run:
    description: With "true", "run" posts nothing.
    default: "false"
  page:
    description: With "true", the HTML page is written too, and the output "page" is its path.
    default: "false"
  token:
    description: The GitHub token. By default the variable GITHUB_TOKEN, then the workflow's own token.
    default: ""
  python:
    description: A Python of 3.11 or later that the runner already has.
    default: python3

outputs:
  verdict:
    description: ship, fix_blockers, keep_testing or not_enough_data. Empty where there is no verdict, and for a folder.
    value: ${{ steps.assess.outputs.verdict }}
  json:
    description: The path of the report as JSON. Empty where the verdict is.
    value: ${{ steps.assess.outputs.json }}
  page:
    description: The path of the HTML page, where "page" is "true" and there is a verdict.
    value: ${{ steps.assess.outputs.page }}

runs:
  using: composite
  steps:
    - id: install
      name: Install Shipgauge
      shell: bash
      env:
        INPUT_PYTHON: ${{ inputs.python }}
      run: bash "$GITHUB_ACTION_PATH/../install.sh"

    - id: assess
      name: Assess the release
      shell: bash
      env:
        INPUT_COMMAND: ${{ inputs.command }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_RELEASE: ${{ inputs.release }}
        INPUT_REQUIRE: ${{ inputs.require }}
        INPUT_AS_OF: ${{ inputs.as-of }}
        INPUT_DRY_RUN: ${{ inputs.dry-run }}
        INPUT_PAGE: ${{ inputs.page }}
        GITHUB_TOKEN: ${{ inputs.token || env.GITHUB_TOKEN || github.token }}
      run: bash "$GITHUB_ACTION_PATH/../assess.sh"
