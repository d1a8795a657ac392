"""Names bugs: one by one, in short lists, and in the sentences on what changed or was set aside."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from bot.assessment.assess import Assessment
from bot.assessment.risk import is_early
from bot.classification.severity import UNRATED
from bot.discovery.bugs import Bug
from bot.discovery.set_aside import SetAside
from bot.discovery.tally import Tally
from bot.models.protocol import Verdict
from bot.models.series import SERIOUS
from bot.quoting import counted, some_of
from bot.reporting import rounding
from bot.reporting.report import VERDICTS, Linked, Paragraph, shortened
from bot.waivers import Waiver
from connectors.issue import Issue

T = TypeVar("T")

MOST_KEYS = 5  # in one sentence
MOST_REASONS, MOST_WAIVERS = 4, 10  # in one row
LONGEST_KEY, LONGEST_TITLE, LONGEST_REASON = 40, 120, 500
SAMPLE = 5_000  # issues
DAY = 86_400  # seconds


def key_of(issue: Issue) -> Linked:
    """Return a bug's key as a link to it."""
    return Linked(shortened(issue.key, LONGEST_KEY), url=issue.url)


def listed(names: Sequence[str], most: int = MOST_KEYS) -> Linked:
    """Join names as "a, b and c", or as "a, b and 3 more" if over `most` would leave two or more unnamed."""
    *first, last = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most + 1 else names
    return Linked.between(" and ", [Linked.between(", ", first), last])


def keys_of(bugs: Iterable[Bug | SetAside], most: int = MOST_KEYS) -> Linked:
    """Name the first few bugs by their keys, and count the rest."""
    return listed([key_of(bug.issue) if place <= most else "" for place, bug in enumerate(bugs)], most)


def titled(issue: Issue, *facts: str | None, longest: int = LONGEST_TITLE) -> Linked:
    """Write a bug as "#412 Crash on save (one fact, another)"."""
    known = ", ".join(shortened(fact) for fact in facts if fact)
    return Linked.between(" ", [key_of(issue), shortened(issue.title, longest), known and f"({known})"])


def with_owner(issue: Issue, tally: Tally) -> Linked:
    """Write a bug with its assignee, its age, and any status that says more than "open"."""
    owner = f"assigned to {issue.assignee}" if issue.assignee else "unassigned" if knows_assignees(tally) else None
    days = int((tally.timeline.end - issue.created.timestamp()) // DAY)
    age = f"{counted(days, 'day')} old" if days > 0 else "new"
    # The status is today's, so for an earlier day it could call an open bug resolved.
    status = issue.status if issue.is_open and (issue.status or "").casefold() != "open" else None
    return Linked(titled(issue, owner, age, status, longest=70), ".")


def knows_assignees(tally: Tally) -> bool:
    """Tell whether the source is a tracker, or a file with assignees. If not, no bug may be called unassigned."""
    last = tally.bugs.table.issues[-SAMPLE:] if tally.bugs is not None else ()
    return tally.url is not None or any(issue.assignee for issue in last)


def severity_of(bug: Bug | SetAside) -> str | None:
    """Return a bug's severity, or None if it has none."""
    return None if bug.severity == UNRATED else bug.severity


def was(count: int) -> str:
    """Return "was" or "were", as the count needs."""
    return "was" if count == 1 else "were"


def are_open(count: int, noun: str) -> str:
    """Write "1 bug is open" or "3 bugs are open"."""
    return f"{counted(count, noun)} {'is' if count == 1 else 'are'} open"


def grouped(entries: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    """Group entries by a key, in the order in which each key first comes."""
    groups: dict[Hashable, list[T]] = {}
    for entry in entries:
        groups.setdefault(key(entry), []).append(entry)
    return list(groups.values())


def waived_by(waiver: Waiver) -> str:
    """Write 'waived by bob: "Only on IE 11"'."""
    return f'waived by {shortened(waiver.by)}: "{shortened(waiver.reason, LONGEST_REASON)}"'


def reason_of(bugs: Sequence[SetAside]) -> str:
    """Return the words after "was" or "were" for bugs that were set aside in the same way."""
    if bugs[0].waiver:
        return waived_by(bugs[0].waiver)
    return replace(bugs[0], detail=some_of(dict.fromkeys(shortened(bug.detail) for bug in bugs), 3)).reason


def set_aside_sentences(bugs: Sequence[SetAside], one: str = "One", many: str = "{:,}") -> list[str]:
    """Say what was waived or set aside, and why, as in "One was put off to 2.5: #412." The fold has every bug.

    `one` and `many` are the subject of such a sentence.
    """
    waived = _by_reason(bug for bug in bugs if bug.waiver)
    others = _by_reason(bug for bug in bugs if not bug.waiver)
    sentences: list[str] = [
        Linked(keys_of(group, MOST_WAIVERS), f" {was(len(group))} {reason_of(group)}.")
        for group in waived[:MOST_WAIVERS]
    ]
    for group in others[:MOST_REASONS]:
        subject = one if len(group) == 1 else many.format(len(group))
        sentences.append(Linked(f"{subject} {was(len(group))} {reason_of(group)}: ", keys_of(group), "."))
    if rest := [bug for group in waived[MOST_WAIVERS:] + others[MOST_REASONS:] for bug in group]:
        sentences.append(Linked("Also set aside: ", keys_of(rest), "."))
    return sentences


def since_yesterday(assessment: Assessment) -> Paragraph | None:
    """Name the bugs that were opened, closed or set aside in the last day, and the verdict if that was another."""
    changes, night, before = assessment.changes, assessment.tonight, assessment.yesterday
    gone = {bug.issue.key for bug in changes.closed} | {bug.issue.key for bug in changes.set_aside}
    happenings: list[tuple[Sequence[Bug | SetAside], str]] = [
        ([bug for bug in changes.opened if bug.issue.key not in gone], "opened"),
        (changes.closed, "closed"),
        *((group, "waived" if group[0].waiver else reason_of(group)) for group in _by_reason(changes.set_aside)),
    ]
    clauses = [Linked(_with_severities(bugs), f" {was(len(bugs))} {what}") for bugs, what in happenings if bugs]
    sentences: list[str] = [Linked(Linked.between("; ", clauses[: 2 + MOST_REASONS]), ".")] if clauses else []
    if before and before.verdict not in (night.verdict, Verdict.NOT_ENOUGH_DATA) and not is_early(night):
        said = "it was too early to judge" if is_early(before) else f'it came to "{VERDICTS[before.verdict].lower()}"'
        sentences.append(f"The verdict is new: a day earlier, {said}.")
    label = f"On {rounding.day(night.tally.as_of)}:" if assessment.outdated else "Since yesterday:"
    return Paragraph(Linked.between(" ", sentences), label) if sentences else None


def _by_reason(bugs: Iterable[SetAside]) -> list[list[SetAside]]:
    """Group bugs that were set aside in the same way, or waived by one person for one reason."""
    return grouped(bugs, lambda bug: (bug.why, bug.waiver and (bug.waiver.by, bug.waiver.reason)))


def _with_severities(bugs: Sequence[Bug | SetAside]) -> Linked:
    """Name a few bugs, and say which of them are critical or worse."""
    return listed([Linked(key_of(bug.issue), f" ({bug.severity})" * (bug.severity in SERIOUS)) for bug in bugs])
