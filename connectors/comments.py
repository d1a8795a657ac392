"""Keeps one report comment on an issue, whichever tracker holds it."""

import hashlib
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Protocol

from connectors.errors import ServiceError
from connectors.retry import write_once

_STAMP = re.compile(r"shipgauge-(report|entry|notice)-([0-9a-f]{12})-(\d{4}-\d\d-\d\d)-([a-z_]+)")


@dataclass(frozen=True)
class Comment:
    id: str
    body: str
    url: str


@dataclass(frozen=True, kw_only=True)
class Post:
    """What to say about one release on one night, already in the tracker's markup."""

    release: str
    day: date
    state: str  # the verdict, or another lower-case word; a change of it is announced
    body: str
    notice: str  # the short announcement, since an edit notifies nobody


class Thread(Protocol):
    """The comments of one issue. Reads and edits retry by themselves; `add` is one try and may have landed."""

    @property
    def host(self) -> str: ...

    def hidden(self, stamp: str) -> str:
        """A line of markup that holds `stamp` and shows nothing."""

    def own_comments(self) -> Sequence[Comment]:
        """Every comment written by the signed-in account, oldest first."""

    def add(self, body: str) -> Comment: ...

    def edit(self, comment: Comment, body: str) -> None: ...

    def delete(self, comment: Comment) -> None: ...


@dataclass(frozen=True)
class Stamped:
    """One of our comments, with what its first line says."""

    comment: Comment
    kind: str
    day: str
    state: str


def publish(thread: Thread, post: Post, *, append: bool = False, known: list[Stamped] | None = None) -> str:
    """Bring the issue up to date and return the report's address. Safe to repeat, at any point.

    `known` is what `stamped` has just returned, which saves reading the comments again.
    """
    kind = "entry" if append else "report"
    body = _stamp(thread, post, kind) + post.body

    def is_report(found: Stamped) -> bool:
        return found.kind == kind and (not append or found.day == post.day.isoformat())

    if known is None:
        known = stamped(thread, post.release)
    existing = [found for found in known if is_report(found)]
    if existing:
        try:
            # Before the edit, which erases the only record that the state has changed.
            _announce(thread, post, existing[0], known)
        except ServiceError:
            _edit_unannounced(thread, post, existing[0].comment)
            raise
    report, *twins = [found.comment for found in existing] or _add_once(thread, post, body, is_report)
    if report.body.strip() != body.strip():
        thread.edit(report, body)
    _remove_twins(thread, twins, body)
    return report.url


def last_report(known: list[Stamped]) -> tuple[str, str] | None:
    """The day, in ISO form, and the state of the newest report on the issue."""
    reports = [(found.day, found.state) for found in known if found.kind != "notice"]
    return max(reports, key=lambda report: report[0], default=None)


def _announce(thread: Thread, post: Post, report: Stamped, known: list[Stamped]) -> None:
    notices = [found for found in known if found.kind == "notice"]
    for first, second in pairwise(notices):
        if (first.day, first.state) == (second.day, second.state):  # left by a run that died in a race
            thread.delete(second.comment)
    # A run that died between its notice and its edit leaves a notice newer than the report.
    is_current = notices and notices[-1].day >= min(report.day, post.day.isoformat())
    told = notices[-1].state if is_current else report.state
    if told == post.state:
        return
    earlier = {found.comment.id for found in notices}

    def is_this_notice(found: Stamped) -> bool:
        return found.kind == "notice" and found.state == post.state and found.comment.id not in earlier

    for extra in _add_once(thread, post, _stamp(thread, post, "notice") + post.notice, is_this_notice)[1:]:
        thread.delete(extra)


def _edit_unannounced(thread: Thread, post: Post, report: Comment) -> None:
    """An old verdict must not stand for want of a notice. The old stamp stays, so the next run sends one."""
    with suppress(ServiceError):
        thread.edit(report, f"{_first_line(report)}\n{post.body}")


def _remove_twins(thread: Thread, twins: list[Comment], body: str) -> None:
    """An account may be allowed to edit but not to delete. A twin that stays must not keep an old verdict."""
    try:
        for twin in twins:
            thread.delete(twin)
    except ServiceError:
        for twin in twins:
            with suppress(ServiceError):
                thread.edit(twin, body)
        raise


def _add_once(thread: Thread, post: Post, body: str, matches: Callable[[Stamped], bool]) -> list[Comment]:
    """Add a comment, looking before each new try. Returns it with any twin that a second run added meanwhile."""

    def landed() -> list[Comment]:
        return [found.comment for found in stamped(thread, post.release) if matches(found)]

    added = write_once(thread.host, lambda: thread.add(body), landed)
    return landed() or [added]


def stamped(thread: Thread, release: str) -> list[Stamped]:
    """Our comments on this release. The stamp must be the first line, so a quoted one does not count."""
    found = []
    for comment in thread.own_comments():
        first_line = _first_line(comment)
        stamp = _STAMP.search(first_line)
        if stamp and first_line == thread.hidden(stamp[0]) and stamp[2] == release_id(release):
            found.append(Stamped(comment, stamp[1], stamp[3], stamp[4]))
    return found


def _first_line(comment: Comment) -> str:
    return comment.body.strip().partition("\n")[0].strip()


def _stamp(thread: Thread, post: Post, kind: str) -> str:
    return thread.hidden(f"shipgauge-{kind}-{release_id(post.release)}-{post.day.isoformat()}-{post.state}") + "\n"


def release_id(release: str) -> str:
    """Names a release in markers and file names, whatever characters its own name holds."""
    return hashlib.sha256(release.encode()).hexdigest()[:12]
