#!/usr/bin/env bash
# The Action's second step: runs `shipgauge run` or `check`, then writes the job summary and the step's outputs.
set -eo pipefail

[[ -z $SET_UP_PYTHON ]] || export LD_LIBRARY_PATH="${SET_UP_PYTHON%/bin/*}/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
python="$RUNNER_TEMP/shipgauge/bin/python"
shipgauge() { "$python" -I -m bot "$@"; }
refuse() { echo "::error::$1"; exit 2; }
[[ $INPUT_COMMAND == run || $INPUT_COMMAND == check ]] || refuse 'command must be "run" or "check".'
[[ $INPUT_DRY_RUN == true || $INPUT_DRY_RUN == false ]] || refuse 'dry-run must be "true" or "false".'
[[ $INPUT_COMMAND == check || -z $INPUT_RELEASE$INPUT_REQUIRE ]] || refuse 'release and require need "command: check".'

# The tag names the release if it looks like a version: v2.1, widget-2.1, REL_2_1, v3 or 3, but not build-1042.
release=$INPUT_RELEASE
version='[0-9][._][0-9]|(^|[^[:alpha:]])[vV][0-9]|^[0-9]+$'
tag=${GITHUB_REF#refs/tags/}
[[ -n $release || $GITHUB_REF != refs/tags/* || ! $tag =~ $version ]] || release=$tag
[[ $release != none ]] || release=

out=$(mktemp -d "$RUNNER_TEMP/shipgauge-report.XXXXXX")
common=(${INPUT_CONFIG:+"--config=$INPUT_CONFIG"} ${INPUT_AS_OF:+"--as-of=$INPUT_AS_OF"})
pages=(-o "$out/report.md" -o "$out/report.json")
[[ -z $INPUT_ARTIFACT && $INPUT_PAGE != true ]] || pages+=(-o "$out/report.html")
check=(check "${common[@]}" ${release:+"--release=$release"} ${INPUT_REQUIRE:+"--require=$INPUT_REQUIRE"})
run=(run "${common[@]}")
[[ $INPUT_DRY_RUN == false ]] || run+=(--dry-run)
[[ $GITHUB_EVENT_NAME != issue_comment ]] || run+=(--changes-only)  # or each command would repeat the nightly chat

status=0
if [[ $INPUT_COMMAND == check ]]; then
  shipgauge "${check[@]}" "${pages[@]}" || status=$?
  if [[ $status == 2 && $release != "$INPUT_RELEASE" && -n $release ]]; then
    echo 'The tag was passed as --release. To judge the release that the config names instead, set "release: none".'
  fi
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
fi >> "${GITHUB_STEP_SUMMARY:-/dev/null}"
if [[ -s $out/report.json ]]; then
  verdict=$("$python" -I -c 'import json, sys; print(json.load(sys.stdin.buffer)["verdict"])' < "$out/report.json")
  printf 'verdict=%s\njson=%s\n' "$verdict" "$out/report.json" >> "$GITHUB_OUTPUT"
  echo "Verdict: $verdict"
  [[ $status != 1 ]] || echo "::error::The gate is closed; the verdict is $verdict. The job summary says why."
fi
if [[ -s $out/report.html ]]; then
  echo "page=$out/report.html" >> "$GITHUB_OUTPUT"
  [[ -z $INPUT_ARTIFACT ]] || case ${GITHUB_SERVER_URL:-https://github.com} in
    https://github.com | https://*.ghe.com) echo "upload=true" >> "$GITHUB_OUTPUT" ;;
    *) echo '::warning::Enterprise Server cannot run upload-artifact v4 or later. Upload the output "page" with v3.' ;;
  esac
fi
exit "$status"
