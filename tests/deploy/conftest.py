"""The real checkers. Without one its tests skip, unless SHIPGAUGE_TEST_ALL=1 says that they must run."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.shared import missing

PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])


@pytest.fixture
def tool():
    """Finds a program, and gives a function that runs it and returns its status and output."""

    def find(name):
        if not (program := shutil.which(name, path=PATH)):
            source = {"systemd-analyze": "systemd", "bash": "bash"}.get(name, "the ci extra")
            missing(f"{name}, which comes with {source}")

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
