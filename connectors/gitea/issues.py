"""Reads a release's issues: all those of its window, and the older ones that matter.

No list is filtered by label or milestone, since Gitea ignores a filter that it does not know and takes no "or".
"""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import chain, islice

from connectors.gitea.authors import Authors, read_authors
from connectors.gitea.client import GiteaClient, Record
from connectors.issue import Issue, IssueList, IssueRequest, Vocabulary, oldest_first
from connectors.retry import REQUESTS_PER_HOST

SURVEYED_ISSUES = 200


@dataclass(frozen=True)
class _Listed:
    """An issue, with what else its record says."""

    issue: Issue
    updated: datetime
    is_bots: bool


def read_issues(client: GiteaClient, request: IssueRequest) -> IssueList:
    """Read every issue of the window and the older ones that `request` wants, but not the bot's own."""
    issues = partial(client.each, "issues", partial(_parse, read_authors(client)), type="issues")
    start, is_cut = min(request.since, request.earlier_since or request.since), False
    found: dict[str, _Listed] = {}
    for listed in issues(state="all"):  # newest first
        created = listed.issue.created
        if len(found) >= request.most_issues and start <= created < request.since:
            start, is_cut = min(created + timedelta(seconds=1), request.since), True
        if created < start:
            # The closed ones come first, so that an issue that is reopened meanwhile is in one of the two lists.
            for older in chain(issues(state="closed", since=_timestamp(request.open_at)), issues(state="open")):
                found[older.issue.key] = older
                request.progress(len(found))
            break
        found[listed.issue.key] = listed
        request.progress(len(found))
    with ThreadPoolExecutor(REQUESTS_PER_HOST) as pool:
        read = list(
            pool.map(partial(_with_reopening, client, request), (it for it in found.values() if not it.is_bots))
        )
    name = client.repository.name
    moved = f"{client.asked_name} is now called {name}. Put the new name in the config."
    return IssueList(
        issues=oldest_first(issue for issue in read if issue.created >= start or request.wants_older(issue)),
        whole_since=start if is_cut else None,
        offered=offered_words(client),
        url=f"{client.url}/{name}/issues",
        warnings=() if name.lower() == client.asked_name.lower() else (moved,),
    )


def offered_words(client: GiteaClient) -> Vocabulary:
    """List the repository's own labels and its milestones."""
    return Vocabulary(
        labels=tuple(client.each("labels", lambda label: str(label["name"]))),
        versions=tuple(client.each("milestones", lambda milestone: str(milestone["title"]), state="all")),
    )


def survey(client: GiteaClient) -> Vocabulary:
    """List the labels and milestones. An organisation's labels show only on issues, so the newest are read too."""
    newest = islice(client.each("issues", _labels_of, type="issues", state="all"), SURVEYED_ISSUES)
    used, offered = Counter(chain.from_iterable(newest)), offered_words(client)
    return replace(offered, labels=tuple(dict.fromkeys([*(name for name, _ in used.most_common()), *offered.labels])))


def _parse(authors: Authors, record: Record) -> _Listed:
    is_open, reporter = record["state"] == "open", authors.login_of(record)
    milestone = (record["milestone"]["title"],) if record["milestone"] else ()
    issue = Issue(
        key=f"#{record['number']:d}",
        created=datetime.fromisoformat(record["created_at"]),
        title=record["title"],
        url=record["html_url"],
        is_open=is_open,
        closed=datetime.fromisoformat(record["closed_at"]) if record["closed_at"] and not is_open else None,
        labels=_labels_of(record),
        assignee=", ".join(user["login"] for user in record["assignees"] or ()) or None,
        reporter=reporter,
        by_member=reporter.lower() in authors.team if reporter else None,
        versions=milestone,
        fix_in=milestone,
    )
    return _Listed(issue, datetime.fromisoformat(record["updated_at"]), authors.opened_by_bot(record))


def _labels_of(record: Record) -> tuple[str, ...]:
    return tuple(label["name"] for label in record["labels"] or ())


def _with_reopening(client: GiteaClient, request: IssueRequest, listed: _Listed) -> Issue:
    """Add when an older issue was last reopened, if that may have been since the release began. It takes a request."""
    issue = listed.issue
    was_open = issue.is_open or (issue.closed is not None and issue.closed >= request.open_at)
    if not (was_open and issue.created < request.since <= listed.updated):
        return issue

    def last_reopening(events: list[Record] | None) -> datetime | None:
        times = (datetime.fromisoformat(event["created_at"]) for event in events or () if event["type"] == "reopen")
        return max(times, default=None)

    path = f"issues/{issue.key.removeprefix('#')}/timeline"
    return replace(issue, reopened=client.get(path, last_reopening, since=_timestamp(request.since)))


def _timestamp(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
