"""Fixtures that start a service and put its credentials in the environment."""

import pytest

from tests.commands.project import Project
from tests.fakes.chat import KINDS, FakeChat
from tests.fakes.gitea import TOKEN as GITEA_TOKEN
from tests.fakes.gitea import FakeGitea
from tests.fakes.github import TOKEN, FakeGitHub
from tests.fakes.jira import FakeJira
from tests.gitea_server import running_gitea
from tests.openapi.description import DESCRIPTION, faults_of, rest_requests
from tests.shared import MUST_RUN


@pytest.fixture
def github(monkeypatch):
    monkeypatch.setenv("GITHUB_TOKEN", TOKEN)
    with FakeGitHub() as fake:
        yield fake
    if MUST_RUN and DESCRIPTION.exists():  # where it is missing, the tests in tests/openapi fail
        assert [fault for request in rest_requests(fake) for fault in faults_of(request)] == []


@pytest.fixture(params=["cloud", "data_center"])
def jira(request, monkeypatch):
    with FakeJira(cloud=request.param == "cloud") as fake:
        for name, value in fake.environment.items():
            monkeypatch.setenv(name, value)
        yield fake


@pytest.fixture
def chat(monkeypatch):
    with FakeChat() as fake:
        for kind in KINDS:
            monkeypatch.setenv(f"{kind.upper()}_URL", fake.address(kind))
        yield fake


@pytest.fixture
def project(request, monkeypatch, tmp_path):
    """A release with a blocker and a release issue: on GitHub, or with the parameter "jira" on Jira Cloud."""
    with FakeJira() if getattr(request, "param", None) == "jira" else FakeGitHub() as fake:
        for name, value in getattr(fake, "environment", {"GITHUB_TOKEN": TOKEN}).items():
            monkeypatch.setenv(name, value)
        yield Project(fake, tmp_path)


@pytest.fixture
def gitea(monkeypatch):
    monkeypatch.setenv("GITEA_TOKEN", GITEA_TOKEN)
    with FakeGitea() as fake:
        yield fake


@pytest.fixture(scope="session")
def gitea_server():
    with running_gitea() as server:
        yield server


@pytest.fixture
def real_gitea(gitea_server, monkeypatch):
    """The real server that the long tests share, with the bot's token in the environment."""
    monkeypatch.setenv("GITEA_TOKEN", gitea_server.tokens["gauge"])
    return gitea_server
