import re
from dataclasses import replace
from datetime import UTC, date, datetime

import pytest

from connectors.comments import Post, publish
from connectors.github.client import connect
from connectors.github.comments import IssueThread
from connectors.github.issues import read_issues
from connectors.github.release_issue import ensure_release_issue
from connectors.issue import IssueRequest
from connectors.places import pick_milestone
from tests.fakes.clock import FakeClock


@pytest.fixture
def client(github):
    return connect(repository="acme/widget", api_url=github.url)


@pytest.fixture
def clock(monkeypatch):
    return FakeClock().install(monkeypatch)


@pytest.fixture
def read(github):
    """Reads October and November 2026 with a new client. The label P0 blocks, as do the priorities P0 and Urgent."""

    def read(client=None, milestone=None, **asked):
        request = IssueRequest(
            since=datetime(2026, 10, 1, tzinfo=UTC),
            open_at=datetime(2026, 12, 1, tzinfo=UTC),
            label_matters=lambda label: label == "P0",
            priority_matters=lambda priority: priority in ("Urgent", "P0"),
        )
        client = client or connect(repository="acme/widget", api_url=github.url)
        found = read_issues(client, replace(request, **asked))
        return pick_milestone(found, milestone, client.repository) if milestone else found

    return read


@pytest.fixture
def report(github):
    """Publishes one night's report with a new client."""

    def report(body="Report", *, issue=None, day=1, state="keep_testing", release="2.0", subject="2.0"):
        client = connect(repository="acme/widget", api_url=github.url)
        post = Post(release=release, day=date(2026, 12, day), state=state, body=body, notice=f"Now {state}")
        return publish(IssueThread(client, issue or ensure_release_issue(client, subject)), post)

    return report


@pytest.fixture
def keys(read):
    return lambda **asked: [issue.key for issue in read(**asked).issues]


@pytest.fixture
def shown(github):
    """What a reader sees of each comment."""
    return lambda: [re.sub(r"^<!--.*-->\n", "", comment.body) for comment in github.comments()]


@pytest.fixture
def unmarked_body():
    """Of the issues that were opened before there was a marker."""
    opening = "Shipgauge reports below whether another day of testing is still worth its cost."
    return f"{opening} Subscribe to hear of changes."
