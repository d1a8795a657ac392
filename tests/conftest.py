import gc
import os
import tempfile

import pytest
from hypothesis import settings

from tests.shared import MUST_RUN

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does; more only spin
pytest_plugins = ["tests.services"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50 if MUST_RUN else 20)
settings.load_profile("seeded")


def pytest_collection_finish():
    """With thousands of tests and all the libraries loaded, frequent collections cost more than they free."""
    gc.set_threshold(10_000, 10, 50)


@pytest.fixture(scope="session")
def scratch(tmp_path_factory):
    """pytest reads all its folders to number a new one, so thousands of them slow every test."""
    return tmp_path_factory.mktemp("scratch")


@pytest.fixture(autouse=True)
def clean_environment(monkeypatch, scratch):
    """No test sees the developer's tokens or journal, or waits between retries."""
    for name in list(os.environ):
        if name.startswith(("GITHUB_", "GH_", "GITEA_", "JIRA_", "SHIPGAUGE_")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("SHIPGAUGE_PAUSE", "0")
    for name in ("SHIPGAUGE_STATE_DIR", "GH_CONFIG_DIR"):
        monkeypatch.setenv(name, tempfile.mkdtemp(dir=scratch))
