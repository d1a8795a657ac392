import os

import pytest
from hypothesis import settings

pytest_plugins = ["tests.services"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def clean_environment(monkeypatch, tmp_path_factory):
    """No test sees the developer's tokens or journal, or waits between retries."""
    for name in list(os.environ):
        if name.startswith(("GITHUB_", "GH_", "JIRA_", "SHIPGAUGE_")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("SHIPGAUGE_PAUSE", "0")
    monkeypatch.setenv("SHIPGAUGE_STATE_DIR", str(tmp_path_factory.mktemp("state")))
    monkeypatch.setenv("GH_CONFIG_DIR", str(tmp_path_factory.mktemp("gh")))
