from datetime import UTC, date, datetime

import pytest

from bot.fields import each_of
from connectors.comments import Post, publish
from connectors.issue import IssueRequest
from connectors.jira.client import connect
from connectors.jira.comments import IssueThread
from connectors.jira.issues import read_issues
from tests.fakes.clock import FakeClock


@pytest.fixture
def client(jira):
    return connect(url=jira.url)


@pytest.fixture
def clock(monkeypatch):
    return FakeClock().install(monkeypatch)


@pytest.fixture
def read(jira):
    """Reads October and November 2026 of REL with a new client. Blocker, S1 and release-blocker block."""

    def read(client=None, **settings):
        defaults = {
            "project": "REL",
            **dict.fromkeys(["jql", "affects_version", "fix_version", "severity_field"]),
            "duplicate_links": ("Duplicate",),
            "since": datetime(2026, 10, 1, tzinfo=UTC),
            "open_at": datetime(2026, 12, 1, tzinfo=UTC),
            "is_blocking": lambda name: name in ("Blocker", "S1", "release-blocker"),
            "progress": lambda count: None,
        }
        settings = defaults | settings
        settings["projects"] = each_of(settings.pop("project"))
        matters = settings.pop("is_blocking")
        asked = {name: settings.pop(name) for name in IssueRequest.__dataclass_fields__ if name in settings}
        request = IssueRequest(**{"label_matters": matters, "priority_matters": matters} | asked)
        return read_issues(client or connect(url=jira.url), request, **settings)

    return read


@pytest.fixture
def issues(read):
    """The same, by key."""
    return lambda client=None, **settings: {issue.key: issue for issue in read(client, **settings).issues}


@pytest.fixture
def release(jira):
    return jira.add_issue(type="Task")


@pytest.fixture
def report(jira, release):
    """Publishes one night's report with a new client."""

    def report(body="Report", *, day=1, state="keep_testing", client=None, append=False):
        post = Post(release="2.0", day=date(2026, 12, day), state=state, body=body, notice=f"Now {state}")
        return publish(IssueThread(client or connect(url=jira.url), release.key), post, append=append)

    return report
