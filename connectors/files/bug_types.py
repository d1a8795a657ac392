"""Works out what marks an export's bugs: a type, a label, or being in the file at all."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from connectors.files.cells import name_in
from connectors.files.remarks import quoted, some
from connectors.files.table import Table
from connectors.vocabulary.meanings import is_bug_word, priority_of, type_of
from connectors.vocabulary.words import is_word, plain

_BUG_LABEL = re.compile(r"\b(bug|defect)s?\b", re.IGNORECASE)
_SCOPE = re.compile(r"[:/]")
_BY_LABELS = ("github", "gitlab", "linear")

Labels = Sequence[tuple[str, ...]]


@dataclass(frozen=True)
class Types:
    """The type of each row, and what follows from the types for the whole file."""

    of_rows: Sequence[str | None]
    all_bugs: bool = False
    english: Mapping[str, str] = field(default_factory=dict)  # beyond what the vocabulary has for the types
    in_doubt: Sequence[bool] = ()  # the rows that are not counted, and may be bugs
    doubted: str = ""  # our name for the column that leaves them so


def read_types(table: Table, labels: Labels, tracker: str | None, bug_marks: Collection[str]) -> Types:
    """Work out each row's type, and whether types, labels or nothing at all tell the bugs from other work."""
    # GitLab calls bugs and features alike "Issue".
    types = table.each(lambda cell: None if plain(cell) == "issue" else name_in(cell), "type")
    if len(table.sheets) > 1 and any(types):
        types = [own if "type" in header.columns else "Bug" for own, header in zip(types, table.headers, strict=True)]
    words = {word for word in set(types) if word}
    tags = set(chain.from_iterable(set(labels)))
    if _has_own_mark(words | tags, bug_marks):
        return Types(types)
    if words:
        return _by_types(table, types, words, tracker, has_bug_labels=any(map(_is_bug_label, tags)))
    if tags:
        return _by_labels(table, labels, tags, tracker)
    return _all_but_wishes(table, types)


def _has_own_mark(names: Iterable[str], bug_marks: Collection[str]) -> bool:
    """Tell whether the file uses one of the user's own names for a bug."""
    own = tuple(set(map(plain, bug_marks)) - {"", "bug", "defect"})
    return any(name.endswith(own) or name.startswith(own) for name in map(plain, names))


def _by_types(
    table: Table, types: Sequence[str | None], words: set[str], tracker: str | None, *, has_bug_labels: bool
) -> Types:
    """Decide whether a column of types tells bugs from other work, or only one kind of bug from another."""
    others = {word for word in words if type_of(word) != "bug"}
    work = set(filter(_is_other_work, others))
    categories = others - work
    named = {word for word in words - others if not _is_category(word)}  # "Bug" itself, and not "Crash"
    known = sum(map(_is_category, words - named))
    looks_so = (
        not (tracker or work) and known > 0 and (known >= len(words - named) / 2 or (_is_rated(table) and not named))
    )
    if looks_so or (_is_headed_as_bugs(table) and (categories or None in types)):
        if categories:
            heading = quoted(table.columns["type"].heading)
            table.remarks.notes.append(f"In {heading}, these were taken as kinds of bug: {some(sorted(categories))}.")
        return _all_but_wishes(table, types, dict.fromkeys(categories, "bug"), has_other_work=bool(work))
    if has_bug_labels or (named and tracker):  # teams give a tracker types of their own for other work
        return Types(types)
    return Types(types, in_doubt=[word in categories or not (word or named) for word in types], doubted="type")


def _by_labels(table: Table, labels: Labels, tags: set[str], tracker: str | None) -> Types:
    """Decide whether the tags of a file without types mark its bugs, or only describe them."""
    untyped, name = [None] * len(labels), table.grid.name
    bug_tags = set(filter(_is_bug_label, tags))
    work_tags = {tag for tag in tags if _is_other_work(_SCOPE.split(tag)[-1])}
    marked = sum(rows for own, rows in Counter(labels).items() if not bug_tags.isdisjoint(own))
    if tracker == "jira":
        outcome = "only labels mark bugs" if marked else "every row counts as a bug"
        table.remarks.warnings.append(f"{name} has no issue types, so {outcome}. Export Issue Type too.")
        return Types(untyped, all_bugs=not marked)
    if tracker in _BY_LABELS or (table.is_headed("id", "number") and not _is_rated(table)):
        return Types(untyped)
    is_rare = marked < len(labels) / 2
    if _is_headed_as_bugs(table) or (_is_rated(table) and is_rare) or not (marked or work_tags):
        heading = quoted(table.columns["labels"].heading)
        but = f", except those tagged {some(sorted(work_tags))}" * bool(work_tags)
        table.remarks.notes.append(f"The file was taken as a list of bugs, whatever is in {heading}{but}.")
        types = [min(work_tags.intersection(own), default=None) if bug_tags.isdisjoint(own) else None for own in labels]
        return _all_but_wishes(table, types, has_other_work=any(types))
    unmarked = list(map(bug_tags.isdisjoint, labels)) if is_rare and not work_tags else ()
    return Types(untyped, in_doubt=unmarked, doubted="labels")


def _all_but_wishes(
    table: Table, types: Sequence[str | None], english: Mapping[str, str] = {}, *, has_other_work: bool = False
) -> Types:
    """Take each row as a bug, but for those that Bugzilla and Mantis rate "enhancement" or "feature"."""
    wishes = table.each(lambda cell: cell.capitalize() if _is_wish(cell) else None, "severity")
    if not (has_other_work or any(wishes)):
        return Types(types, all_bugs=True, english=english)
    return Types([wish or own or "Bug" for wish, own in zip(wishes, types, strict=True)], english=english)


def _is_wish(severity: str) -> bool:
    return type_of(severity) in ("feature", "improvement") and not priority_of(severity)


def _is_headed_as_bugs(table: Table) -> bool:
    return any(table.columns[name].names_bugs for name in ("id", "title", "type") if name in table.columns)


def _is_rated(table: Table) -> bool:
    """Tell whether nearly every row has a severity, as only bugs do."""
    return sum(map(bool, table.each(name_in, "severity"))) >= 0.8 * len(table.lines)


def _is_category(word: str) -> bool:
    """Tell whether a type names a kind of bug, such as "UI" or "Crash"."""
    parts = [word, *re.split(r"[\s/,&-]+", word)]
    return any(is_word("category", part) or is_word("symptom", part) for part in parts)


def _is_other_work(word: str) -> bool:
    """Tell whether a word cannot be a kind of bug. In a list of bugs, "Documentation" says where the bug is."""
    return type_of(word) not in (None, "bug") and not is_word("category", word)


def _is_bug_label(label: str) -> bool:
    return is_bug_word(label) or bool(_BUG_LABEL.search(label))
