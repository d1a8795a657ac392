#!/usr/bin/env bash
# The Action's first step: installs this copy of Shipgauge into $RUNNER_TEMP/shipgauge, at the pinned versions.
set -euo pipefail

source=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
home=$RUNNER_TEMP/shipgauge
export PIP_DISABLE_PIP_VERSION_CHECK=1

# The Python that was set up may need its own libraries, and the job's environment was left as it is.
[[ -z ${SET_UP_PYTHON:-} ]] || export LD_LIBRARY_PATH="${SET_UP_PYTHON%/bin/*}/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
# The job's own modules must not stand in for ours. -I sees to that, but not in the processes that an installer starts.
unset PYTHONPATH PYTHONHOME
python() { command "$INPUT_PYTHON" -I "$@"; }

if ! python -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
  echo '::error::Shipgauge needs Python 3.11 or later. Name one that this runner has in the input "python".'
  exit 2
fi

install_with_uv() {
  # uv does not read pip's settings. It is told of the runner's mirror, and left out where the runner allows no index.
  settings=$(python -m pip config list) || return
  [[ $settings != *.no-index=* ]] || return
  mirror=$(sed -n "s/^[^=]*\.index-url='\(.*\)'$/\1/p" <<< "$settings" | sed -n 1p)
  [[ -z $mirror ]] || export UV_DEFAULT_INDEX=${UV_DEFAULT_INDEX:-$mirror}
  python -m pip install --quiet --upgrade --target "$home-uv" --constraint "$source/constraints.txt" uv || return
  python -m venv --without-pip "$home" || return
  # In the source's folder, since uv splits the path of a constraints file at spaces.
  "$home-uv/bin/uv" pip install --quiet --no-config --system-certs --python "$home/bin/python" \
    --directory "$source" --constraint constraints.txt --reinstall-package shipgauge .
}

install_with_pip() {
  echo "uv could not install Shipgauge on this runner, so pip does it, which is slower."
  python -m venv "$home"
  "$home/bin/python" -I -m pip install --quiet --constraint "$source/constraints.txt" "$source"
}

install_with_uv || install_with_pip
