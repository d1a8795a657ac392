"""What some tests need and a machine may lack: reference data beside the checkout, tools, the package index."""

import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
PROGRAMS = Path("/var/cache/shipgauge-tests/bin")  # filled by .ci/run; not under a home, as Gitea runs as another user
MUST_RUN = os.environ.get("SHIPGAUGE_TEST_ALL") == "1"  # read now, as tests run without such variables

installs_packages = pytest.mark.skipif(not MUST_RUN, reason="installs packages; set SHIPGAUGE_TEST_ALL=1")
long = pytest.mark.skipif(not MUST_RUN, reason="takes long; set SHIPGAUGE_TEST_ALL=1")


def missing(what):
    (pytest.fail if MUST_RUN else pytest.skip)(f"needs {what}")


def shared_file(name):
    """The path of a file under ../shared; skips the test where it is absent."""
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"needs ../shared/{name}, which is not part of this repository")
    return path


def program(name):
    """The path of gitea, act, ntfy or mailpit. Skips the test in a quick run; in a full run a missing one fails it."""
    if not MUST_RUN:
        pytest.skip(f"runs a real {name}; set SHIPGAUGE_TEST_ALL=1")
    return shutil.which(name, path=PROGRAMS) or shutil.which(name) or pytest.fail(f"needs {name}; .ci/run installs it")


def free_port():
    """A port on 127.0.0.1 that nothing listens on."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def serving(command, port, log, **options):
    """Run a server for the length of the block, which starts once its port answers. `options` go to Popen."""
    with log.open("ab") as output:
        server = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, **options)
    try:
        deadline = time.monotonic() + 120
        while not _answers(port):
            if server.poll() is not None or time.monotonic() > deadline:
                pytest.fail(f"{command[0]} did not start:\n{log.read_text()}")
            time.sleep(0.05)
        yield server
    finally:
        server.kill()
        server.wait()


def _answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
