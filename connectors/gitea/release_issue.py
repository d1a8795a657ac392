"""Finds the issue that holds a release's report, or opens it, once."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice

from connectors.answers import sanitized, understood
from connectors.errors import Refused, ServiceError
from connectors.gitea.authors import Authors
from connectors.gitea.client import PAGE, Record
from connectors.issue import release_title
from connectors.markdown import bot_lines, issue_body, marker
from connectors.retry import patiently, write_once


@dataclass(frozen=True, order=True)
class _Match:
    """An issue that may hold the report. The best sorts first."""

    is_closed: bool
    is_retitled: bool
    number: int
    is_bots: bool


def find_release_issue(authors: Authors, release: str) -> int | None:
    """Return the number of the release's open issue, or else of a closed one. Writes nothing."""
    return next((match.number for match in _find(authors, release)), None)


def ensure_release_issue(authors: Authors, release: str) -> int:
    """Find or open the release's issue. A closed one is used as it is: whoever closed it wants no new one."""
    client = authors.client
    first, *others = _find(authors, release) or _open(authors, release)
    for twin in others:  # from two runs at once, which both settle on the first
        if twin.is_bots and not (twin.is_closed or twin.is_retitled):
            with suppress(Refused):
                close = partial(client.send, "PATCH", client.address(f"issues/{twin.number}"), {"state": "closed"})
                patiently(client.host, close)
    return first.number


def check_posting(authors: Authors, issue: int | None, release: str) -> str:
    """Say what a run would do, and what only a run can show. Raises where posting would surely fail."""
    client, number = authors.client, issue or find_release_issue(authors, release)
    name, remarks = client.repository.name, " Only posting can show whether the token has the scope write:issue."
    if client.repository.is_archived:
        raise ServiceError(f"{name} is archived and takes no comments. Unarchive it, or report elsewhere.")
    with suppress(Refused):
        if teams := authors.teams_that_cannot_push():
            remarks += (
                f" Gitea does not tell who may push from the members of {', '.join(map(sanitized, teams))}, "
                "who may not. For commands in comments to count, list the approvers."
            )
    if number is None:
        return f'Would open the issue "{release_title(release)}" in {name} and comment on it.{remarks}'
    try:
        state, is_locked = client.get(f"issues/{number}", lambda found: (found["state"], found["is_locked"]))
    except Refused as refusal:
        raise ServiceError(f"Could not read {name}#{number}. {refusal} Check `issue`.") from None
    locked = " It is locked, so the token's account needs the right to write." if is_locked else ""
    return f"Would comment on {name}#{number}{', which is closed' if state == 'closed' else ''}.{locked}{remarks}"


def _find(authors: Authors, release: str) -> list[_Match]:
    """Search for the issue. The index can lag or fail, so unless it gives an open one, read the lists too."""
    try:
        searched = _matches(authors, release, state="all", q="Shipgauge")
    except ServiceError:
        return _matches(authors, release, state="all")
    if searched and not searched[0].is_closed:
        return searched
    return _matches(authors, release, state="open") or searched or _matches(authors, release, PAGE, state="closed")


def _open(authors: Authors, release: str) -> list[_Match]:
    """Open the issue, and return it with any twin that another run opened meanwhile."""
    client, landed = authors.client, partial(_matches, authors, release, PAGE, state="open")
    address, issue = client.address("issues"), {"title": release_title(release), "body": issue_body(release)}

    def write() -> _Match:
        with understood(client.host):
            return _Match(False, False, int(client.send("POST", address, issue).json()["number"]), True)

    try:
        opened = write_once(client.host, write, landed)
    except Refused as refusal:
        raise ServiceError(f"Could not open the release issue in {client.repository.name}. {refusal}") from None
    return landed() or [opened]


def _matches(authors: Authors, release: str, most: int | None = None, **query: str) -> list[_Match]:
    """Return the release's issues among the newest of a list, best first. A stranger's is never one of them."""

    def match(issue: Record) -> _Match | None:
        is_titled, is_bots = issue["title"] == release_title(release), authors.opened_by_bot(issue)
        if (is_titled and (is_bots or authors.by_team(issue))) or (
            is_bots and marker(release) in bot_lines(issue["body"])
        ):
            return _Match(issue["state"] != "open", not is_titled, int(issue["number"]), is_bots)
        return None

    return sorted(filter(None, islice(authors.client.each("issues", match, type="issues", **query), most)))
