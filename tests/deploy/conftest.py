"""The real checkers. Without one its tests skip, unless SHIPGAUGE_TEST_ALL=1 says that they must run."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

MUST_RUN = os.environ.get("SHIPGAUGE_TEST_ALL") == "1"  # read now, as tests run without such variables
PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])


@pytest.fixture
def tool():
    """Finds a program, and gives a function that runs it and returns its status and output."""

    def find(name):
        if not (program := shutil.which(name, path=PATH)):
            source = {"systemd-analyze": "systemd", "bash": "bash"}.get(name, "the ci extra")
            (pytest.fail if MUST_RUN else pytest.skip)(f"needs {name}, which comes with {source}")

        def run(*arguments, env=None, **options):
            done = subprocess.run(
                [program, *map(str, arguments)],
                env=os.environ | {"PATH": PATH} | (env or {}),
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                timeout=900,
                check=False,
                **options,
            )
            return done.returncode, done.stdout

        return run

    return find


@pytest.fixture
def package_index():
    if not MUST_RUN:
        pytest.skip("installs from the package index; set SHIPGAUGE_TEST_ALL=1")
