"""Keeps one report comment for each release on an issue, whichever tracker holds it.

The first line of each comment is a hidden stamp that says what it is, so every step can be repeated after a failure.
"""

import hashlib
import logging
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from typing import Literal, Protocol

from connectors.errors import Refused, ServiceError
from connectors.retry import write_once

_STAMP = re.compile(
    r"shipgauge-(report|entry|notice|reply)-([0-9a-f]{12})-(\d{4}-\d\d-\d\d)-([a-z_]+)(?:-([a-z0-9]+))?"
)
_RETIRED = "This report is out of date. The current one is at {url}"
_REPLACES = "This report replaces the one at {url} which another account posted, and which is no longer updated."

# A predecessor is an account that the bot has surely posted under. A teammate may be one, or a person who pasted.
Writer = Literal["self", "predecessor", "teammate"]

log = logging.getLogger(__name__)


class Locked(Refused):
    """The issue takes no new comment."""


@dataclass(frozen=True)
class Comment:
    id: str
    body: str
    url: str
    writer: Writer = "self"


@dataclass(frozen=True, kw_only=True)
class Post:
    """What to say about one release on one night, already in the tracker's markup."""

    release: str  # the name from which the id in its stamps is made
    day: date
    state: str  # the verdict, or another lower-case word; a change of it is announced
    body: str
    notice: str = ""  # the short announcement, since an edit notifies nobody
    memo: str = ""  # lower-case letters and digits that the report's stamp carries to the next run
    known_as: str | None = None  # the id in the release's stamps, where they were made under another name

    @property
    def identity(self) -> str:
        return self.known_as or release_id(self.release)


class Thread(Protocol):
    """The comments of one issue. Reads and edits retry by themselves; `add` is one try and may have landed."""

    @property
    def host(self) -> str: ...

    def hidden(self, stamp: str) -> str:
        """Return a line of markup that holds `stamp` and shows nothing."""

    def own_comments(self) -> Sequence[Comment]:
        """Return every comment of the signed-in account, and any stamped one of an earlier account, oldest first."""

    def add(self, body: str) -> Comment: ...

    def edit(self, comment: Comment, body: str) -> None: ...

    def delete(self, comment: Comment) -> None: ...


@dataclass(frozen=True)
class Stamped:
    """One of the bot's comments, with what its first line says."""

    comment: Comment
    kind: str  # a report is edited in place, and an entry is one night's in append mode
    release: str  # its id
    day: date
    state: str
    memo: str

    @property
    def is_report(self) -> bool:
        return self.kind in ("report", "entry")

    @property
    def text(self) -> str:
        """The comment without its stamp."""
        return self.comment.body.replace("\r\n", "\n").strip().partition("\n")[2]


def publish(thread: Thread, post: Post, *, append: bool = False, known: Sequence[Stamped] | None = None) -> str:
    """Add or edit a release's report, announce a changed verdict, and return the report's address.

    `known` is what `stamped` has just returned, and saves reading the comments again.
    """
    kind = "entry" if append else "report"

    def is_report(found: Stamped) -> bool:
        return found.kind == kind and (not append or found.day == post.day)

    known = [found for found in (stamped(thread) if known is None else known) if found.release == post.identity]
    reports = list(filter(is_report, known))
    own, inherited, standing = _by(reports, "self"), _by(reports, "predecessor"), _by(reports, "teammate")
    if existing := own or inherited:
        _announce_change(thread, post, existing[0], known)
    if not own and inherited and _try_edit(thread, inherited[0].comment, _body(thread, post, kind, standing)):
        _retire(thread, inherited[1:], inherited[0].comment)
        return inherited[0].comment.url
    standing += _retire(thread, inherited, own[0].comment) if own else inherited
    body = _body(thread, post, kind, standing)
    report, *twins = [found.comment for found in own] or _add_once(thread, post, body, is_report)
    if report.body.strip() != body.strip():
        thread.edit(report, body)
    _remove_twins(thread, twins, body)
    return report.url


def reply_once(thread: Thread, post: Post, known: Sequence[Stamped]) -> None:
    """Add a short comment, unless one with the same name is among those `known`."""
    if all(found.release != post.identity for found in known):
        body = _stamp(thread, post, "reply") + post.body
        for twin in _add_once(thread, post, body, lambda found: True)[1:]:
            thread.delete(twin)


def stamped(thread: Thread) -> list[Stamped]:
    """Return the bot's comments, oldest first. The stamp must be the first line, so a quoted one does not count."""
    found = []
    for comment in thread.own_comments():
        first_line = _first_line(comment.body)
        if (stamp := _STAMP.search(first_line)) and first_line == thread.hidden(stamp[0]):
            kind, release, day, state, memo = stamp.groups("")
            with suppress(ValueError):  # no such day
                found.append(Stamped(comment, kind, release, date.fromisoformat(day), state, memo))
    return found


def has_stamp(body: str) -> bool:
    """Say whether a comment begins like one of the bot's, whoever wrote it."""
    return _STAMP.search(_first_line(body)) is not None


def is_about(comment: Comment, release: str) -> bool:
    """Say whether a comment's stamp has the id of that name."""
    stamp = _STAMP.search(_first_line(comment.body))
    return stamp is not None and stamp[2] == release_id(release)


def release_id(release: str) -> str:
    """Return a short hash that stands for a name in stamps and file names, whatever characters it holds."""
    return hashlib.sha256(release.encode(errors="replace")).hexdigest()[:12]


def _by(comments: Sequence[Stamped], *writers: Writer) -> list[Stamped]:
    return [found for found in comments if found.comment.writer in writers]


def _first_line(body: str) -> str:
    return body.strip().partition("\n")[0].strip()


def _stamp(thread: Thread, post: Post, kind: str) -> str:
    memo = f"-{post.memo}" if post.memo and kind != "notice" else ""
    return thread.hidden(f"shipgauge-{kind}-{post.identity}-{post.day}-{post.state}{memo}") + "\n"


def _body(thread: Thread, post: Post, kind: str, standing: list[Stamped]) -> str:
    """Write the whole comment. It disowns a report of another account that is left `standing` with another verdict."""
    stale = [found.comment.url for found in standing if found.state != post.state]
    return _stamp(thread, post, kind) + post.body + (f"\n\n{_REPLACES.format(url=stale[0])}" if stale else "")


def _try_edit(thread: Thread, comment: Comment, body: str) -> bool:
    """Edit another account's comment, and say whether that was allowed."""
    try:
        if comment.body.strip() != body.strip():
            thread.edit(comment, body)
    except Refused:
        return False
    return True


def _retire(thread: Thread, inherited: list[Stamped], current: Comment) -> list[Stamped]:
    """Replace earlier accounts' reports with a link to the current one. Return those that could not be edited."""
    return [found for found in inherited if not _try_edit(thread, found.comment, _RETIRED.format(url=current.url))]


def _announce_change(thread: Thread, post: Post, report: Stamped, known: list[Stamped]) -> None:
    """Post a notice if the verdict has changed. This must precede the edit, which erases the old verdict."""
    try:
        _add_notice(thread, post, report, known)
    except Locked as error:
        log.warning("%s Until then, nobody is notified that the verdict has changed.", error)
    except ServiceError:
        # The old verdict must not stay on show. The stamp keeps it, so that the next run sends the notice.
        with suppress(ServiceError):
            unannounced = replace(post, day=report.day, state=report.state)
            thread.edit(report.comment, _body(thread, unannounced, report.kind, []))
        raise


def _add_notice(thread: Thread, post: Post, report: Stamped, known: list[Stamped]) -> None:
    """Add a notice, unless the last one or the report already has tonight's verdict."""
    notices = [found for found in _by(known, "self", "predecessor") if found.kind == "notice"]
    for first, second in pairwise(notices):
        if (first.day, first.state) == (second.day, second.state) and second.comment.writer == "self":
            thread.delete(second.comment)  # left by a run that died in a race
    # A run that died between its notice and its edit leaves a notice newer than the report.
    is_current = notices and notices[-1].day >= min(report.day, post.day)
    if (notices[-1] if is_current else report).state == post.state:
        return
    earlier = {found.comment.id for found in notices}

    def is_this_notice(found: Stamped) -> bool:
        return found.comment.id not in earlier and (found.kind, found.state) == ("notice", post.state)

    for twin in _add_once(thread, post, _stamp(thread, post, "notice") + post.notice, is_this_notice)[1:]:
        thread.delete(twin)


def _remove_twins(thread: Thread, twins: list[Comment], body: str) -> None:
    """Delete a report's copies. Where that is refused, bring them up to date, so that none keeps an old verdict."""
    try:
        for twin in twins:
            thread.delete(twin)
    except ServiceError:
        for twin in twins:
            with suppress(ServiceError):
                thread.edit(twin, body)
        raise


def _add_once(thread: Thread, post: Post, body: str, matches: Callable[[Stamped], bool]) -> list[Comment]:
    """Add a comment, looking before each new try. Return it with any twin that a second run added meanwhile."""

    def landed() -> list[Comment]:
        own = _by(stamped(thread), "self")
        return [found.comment for found in own if found.release == post.identity and matches(found)]

    added = write_once(thread.host, lambda: thread.add(body), landed)
    return landed() or [added]
