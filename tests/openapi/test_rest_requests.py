"""Each REST call that Shipgauge can make, against GitHub's published description.

In a full run, the `github` fixture also checks the requests of every other test.
"""

import json
from datetime import date

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from connectors.github.client import connect
from connectors.github.comments import IssueThread
from connectors.github.release_issue import ensure_release_issue
from connectors.markdown import issue_body
from tests.fakes.github import BOT
from tests.fakes.server import Request
from tests.openapi.description import DESCRIPTION, faults_of, operation_of, rest_requests
from tests.shared import MUST_RUN, missing


@pytest.fixture(autouse=True)
def description():
    if not MUST_RUN:
        pytest.skip("reads GitHub's description of its API; set SHIPGAUGE_TEST_ALL=1")
    if not DESCRIPTION.exists():
        missing("GitHub's description of its API: npm install --prefix tests/openapi")


def test_every_kind_of_request_is_as_github_describes_it(github, monkeypatch):
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    monkeypatch.setenv("APP_KEY", key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()).decode())
    github.app = (5, key.public_key())
    client = connect(repository="acme/widget", api_url=github.url, app_id=5, app_key_env="APP_KEY")
    number = ensure_release_issue(client, "2.0")
    github.add_issue(date(2999, 1, 1), title="Release readiness: 2.0", body=issue_body("2.0"), author=BOT)
    assert ensure_release_issue(client, "2.0") == number  # which closes the twin
    github.issues[number].locked, github.issues[number].lock_reason = True, "too heated"
    thread = IssueThread(client, number)
    comment = thread.add("Report")
    thread.edit(comment, "Another report")
    thread.delete(comment)
    IssueThread(client, number).may_push([f"user{index}" for index in range(21)])

    requests = rest_requests(github)
    assert [fault for request in requests for fault in faults_of(request)] == []
    assert {operation_of(request)[0]["operationId"] for request in requests} == {
        *("apps/get-repo-installation", "apps/create-installation-access-token"),
        *("issues/create", "issues/update", "issues/lock", "issues/unlock"),
        *("issues/create-comment", "issues/update-comment", "issues/delete-comment"),
        *("repos/list-collaborators", "repos/get-collaborator-permission-level"),
    }


@pytest.mark.parametrize(
    ("method", "path", "query", "body", "fault"),
    [
        ("PUT", "issues/1/comments", {}, None, "no operation"),
        ("POST", "issues/1/comments", {}, None, "missing body"),
        ("POST", "issues/one/comments", {}, {"body": "a"}, "is not of type 'integer'"),
        ("POST", "issues/1/comments", {}, {"body": "a", "text": "b"}, "'text' was unexpected"),
        ("PUT", "issues/1/lock", {}, {"lock_reason": "too-heated"}, "is not one of"),
        ("GET", "collaborators", {"permission": "write"}, None, "is not one of"),
        ("GET", "collaborators", {"limit": "5"}, None, "unknown parameter"),
    ],
)
def test_a_wrong_request_is_found_out(method, path, query, body, fault):
    request = Request(method, f"/repos/acme/widget/{path}", query, None, json.dumps(body).encode() if body else b"")
    (found,) = faults_of(request)
    assert fault in found
