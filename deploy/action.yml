name: Shipgauge
description: Tells you whether another day of testing is still worth its cost.

inputs:
  command:
    description: '"run" posts the report. "check" posts nothing, and fails unless the verdict is "ship".'
    default: run
  config:
    description: The release's config, or for "run" a folder of them. By default shipgauge.toml, then .github/shipgauge.toml.
    default: ""
  as-of:
    description: The last day counted, such as 2026-10-01. By default yesterday.
    default: ""
  dry-run:
    description: With "true", "run" posts nothing.
    default: "false"
  artifact:
    description: A name under which to keep the HTML page. By default it is not kept.
    default: ""
  token:
    description: The GitHub token. By default the variable GITHUB_TOKEN, then the workflow's own token.
    default: ""
  python:
    description: A Python of 3.11 or later that the runner already has. By default one is set up.
    default: ""

outputs:
  verdict:
    description: ship, fix_blockers, keep_testing or not_enough_data. Empty where there is no verdict, and for a folder.
    value: ${{ steps.assess.outputs.verdict }}
  json:
    description: The path of the report as JSON. Empty where the verdict is.
    value: ${{ steps.assess.outputs.json }}

runs:
  using: composite
  steps:
    - id: python
      if: inputs.python == ''
      uses: actions/setup-python@v6
      with:
        python-version: "3.11"
        update-environment: false  # later steps keep their own Python

    - id: install
      name: Install Shipgauge
      shell: bash
      env:
        INPUT_PYTHON: ${{ inputs.python || steps.python.outputs.python-path }}
      run: |
        # The job's own modules must not stand in for ours. -I sees to that, but not in the processes that pip starts.
        unset PYTHONPATH PYTHONHOME
        "$INPUT_PYTHON" -I -m venv "$RUNNER_TEMP/shipgauge"
        "$RUNNER_TEMP/shipgauge/bin/python" -I -m pip install --quiet --disable-pip-version-check \
          --constraint "$GITHUB_ACTION_PATH/../constraints.txt" "$GITHUB_ACTION_PATH/.."

    - id: assess
      name: Assess the release
      shell: bash
      env:
        INPUT_COMMAND: ${{ inputs.command }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_AS_OF: ${{ inputs.as-of }}
        INPUT_DRY_RUN: ${{ inputs.dry-run }}
        INPUT_ARTIFACT: ${{ inputs.artifact }}
        GITHUB_TOKEN: ${{ inputs.token || env.GITHUB_TOKEN || github.token }}
      run: |
        python="$RUNNER_TEMP/shipgauge/bin/python"
        shipgauge() { "$python" -I -m bot "$@"; }
        refuse() { echo "::error::$1"; exit 2; }
        [[ $INPUT_COMMAND == run || $INPUT_COMMAND == check ]] || refuse 'command must be "run" or "check".'
        [[ $INPUT_DRY_RUN == true || $INPUT_DRY_RUN == false ]] || refuse 'dry-run must be "true" or "false".'

        out=$(mktemp -d "$RUNNER_TEMP/shipgauge-report.XXXXXX")
        release=(${INPUT_CONFIG:+"--config=$INPUT_CONFIG"} ${INPUT_AS_OF:+"--as-of=$INPUT_AS_OF"})
        pages=(-o "$out/report.md" -o "$out/report.json" ${INPUT_ARTIFACT:+-o "$out/report.html"})
        run=(run "${release[@]}")
        [[ $INPUT_DRY_RUN == false ]] || run+=(--dry-run)

        status=0
        if [[ $INPUT_COMMAND == check ]]; then
          shipgauge check "${release[@]}" "${pages[@]}" || status=$?
        elif [[ -d $INPUT_CONFIG ]]; then
          shipgauge "${run[@]}" 2>&1 | tee "$out/log" || status=$?
          sed 's/^/    /' "$out/log" > "$out/report.md"
        else
          shipgauge "${run[@]}" "${pages[@]}" || status=$?
        fi

        if [[ -s $out/report.md ]]; then
          cat "$out/report.md"
        else
          echo "### No verdict: the release could not be assessed. The log of this step says why."
        fi >> "$GITHUB_STEP_SUMMARY"
        if [[ -s $out/report.json ]]; then
          verdict=$("$python" -I -c 'import json, sys; print(json.load(sys.stdin.buffer)["verdict"])' < "$out/report.json")
          printf 'verdict=%s\njson=%s\n' "$verdict" "$out/report.json" >> "$GITHUB_OUTPUT"
          echo "Verdict: $verdict"
          [[ $status != 1 ]] || echo "::error::The verdict is $verdict, not ship. The job summary says why."
        fi
        [[ ! -s $out/report.html ]] || echo "page=$out/report.html" >> "$GITHUB_OUTPUT"
        exit "$status"

    # Also after a closed gate or a failed delivery.
    - if: ${{ !cancelled() && steps.assess.outputs.page != '' }}
      uses: actions/upload-artifact@v7
      with:
        name: ${{ inputs.artifact }}
        path: ${{ steps.assess.outputs.page }}
        overwrite: true
