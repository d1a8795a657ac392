"""Tells from their values what the columns with unknown headings hold."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from itertools import islice, takewhile

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.columns import recognise
from connectors.files.grid import clean
from connectors.files.header import Header
from connectors.files.layout import Layout
from connectors.files.moments import date_in, is_date
from connectors.vocabulary.meanings import is_unset, priority_of, resolution_of, status_of, tick_of, type_of
from connectors.vocabulary.words import has_part, meaning, plain

DESCRIBING = ("status", "severity", "priority", "type", "labels", "resolution")
_SAMPLE = 200  # rows
_WIDEST = 100  # columns that are looked at
_LONGEST = 300  # characters kept of each cell
_MOST = 0.75  # of a column's values
_FEW = 10  # different values, in a column of priorities
_KEY = re.compile(r"[A-Z][A-Z\d_]*-\d+")
_NUMBER = re.compile(r"[\d.,]+")
_SERIAL = re.compile(r"4\d{4}(?:[.,]\d+)?")  # Excel's days, from 2009 to 2036
_DIGIT = re.compile(r"\d")
# Headings that may stand over something else than what they are listed for.
_LOOSE = (None, "found", "period", "work_date", "phase", "run", "bugs_hit", "release", "created", "failure_time")

Sample = Mapping[str, Sequence[str]]  # by heading, then by row


def with_guesses(header: Header, layout: Layout) -> Header:
    """Drop from a header the columns whose values belie their headings, and add those whose values are telling."""
    sample, pattern = _sample(header), layout.pattern
    guessed = dict.fromkeys(_misleading(header, sample, layout), "-")
    names = {name for name in header.columns if name not in guessed}
    if "found" in names and not names & {"id", "title"}:
        return header
    read = (header.columns[name] for name in names - {"period", "component", "failure_time"})
    used = {header.cells[at].strip() for column in read for at in column.positions}
    unread = dict(
        islice(((heading, cells) for heading, cells in sample.items() if heading not in used and any(cells)), _WIDEST)
    )
    unknown = {heading: cells for heading, cells in unread.items() if meaning("headings", heading) in _LOOSE}
    dates = {heading: cells for heading, cells in unknown.items() if _mostly(cells, lambda x: is_date(x, pattern))}
    serials = [heading for heading, cells in unknown.items() if _mostly(cells, _SERIAL.fullmatch, 1)]
    dates |= {heading: unknown[heading] for heading in serials if has_part("day", heading)}  # or it may be an id
    words = {heading: cells for heading, cells in unknown.items() if heading not in dates}
    if "component" in names and (heading := header.columns["component"].heading) in unread:
        unknown = words | {heading: unread[heading]}  # "Category" may hold Bug and Feature

    for name, heading in _guess_by_words(header, words, unknown, names, layout.chosen):
        guessed[name] = heading
        words.pop(heading, None)
    counts = tuple(heading for heading, cells in words.items() if _mostly(cells, str.isdecimal))
    found = {name for name, heading in guessed.items() if heading != "-"}
    is_keyed = "id" in found and "title" in found and _mostly(sample[guessed["id"]], _KEY.fullmatch)
    is_list = is_keyed or _lists_issues(names, found, has_numbers=bool(counts))
    may_date = [
        heading for heading in dates if meaning("headings", heading) == "created" or not has_part("other_date", heading)
    ]
    if "created" not in names and "created" not in layout.chosen:
        first = (
            header.columns["date"].heading if "date" in names else _earliest_column(may_date, sample, dates, pattern)
        )
        if not is_list or not first:
            proposed = {} if layout.suffices(header.columns) else guessed  # for the refusal to offer
            return replace(header, guessed=proposed, may_count=counts, may_date=(*may_date, *serials))
        guessed["created"] = first
    if "resolved" not in names | layout.chosen.keys() and (
        closing_date := _closing_column(header, guessed, sample, dates)
    ):
        guessed["resolved"] = closing_date
    short = _few_short_values(words)
    foreign = [heading for heading in short if 1 < len(short[heading]) < len(words[heading]) and _is_foreign(header)]
    return replace(
        header,
        columns=recognise(header.cells, layout.known, {**layout.chosen, **guessed}),
        guessed=guessed,
        may_rate=tuple(
            heading for heading, values in short.items() if heading in foreign or "highest" in map(priority_of, values)
        ),
        may_type=tuple(heading for heading in foreign if not _mostly(short[heading], str.isdecimal)),
        may_count=() if is_list or "id" in names else counts,
    )


def _sample(header: Header) -> Sample:
    """Return the first rows of the columns whose heading is there once."""
    body: list[list[str]] = []
    with suppress(InputError), closing(header.grid.rows()) as rows:  # reading all the rows meets any fault again
        below = (cells for line, cells in islice(rows, limits.EMPTY_ROWS) if line > header.line)
        same_lot = takewhile(lambda cells: cells[:1] != header.cells[:1] or not cells[0], below)
        filled = (cells for cells in same_lot if sum(map(bool, cells)) > (len(header.headings) > 2))
        body.extend([cell and clean(cell[:_LONGEST]) for cell in cells] for cells in islice(filled, _SAMPLE))
    if len(body) > 1 and not _DIGIT.search("".join(body[0])):
        del body[0]  # a row of hints
    names = list(map(plain, header.cells))
    uses = Counter(names)
    return {
        heading.strip(): [row[at] if at < len(row) and not is_unset(row[at]) else "" for row in body]
        for at, heading in enumerate(header.cells)
        if names[at] and uses[names[at]] == 1 and len(heading) < 200
    }


def _mostly(cells: Iterable[str], test: Callable[[str], object], share: float = _MOST) -> bool:
    """Tell whether most of the cells that are not empty pass the test."""
    filled = [cell for cell in cells if cell]
    passing = set(filter(test, set(filled)))
    return bool(filled) and sum(cell in passing for cell in filled) >= share * len(filled)


def _misleading(header: Header, sample: Sample, layout: Layout) -> Iterable[str]:
    """Name the columns that do not hold what their headings say."""
    pattern = layout.pattern
    belies: dict[str, Callable[[str], object]] = {
        "created": lambda cell: not _DIGIT.search(cell),  # "Reported" may say by whom
        "resolved": lambda cell: tick_of(cell) is None and not status_of(cell) and not date_in(cell, pattern),
        "priority": lambda cell: len(cell.split()) > 4,  # "Impact" may be described
    }
    if header.columns.keys() & {"id", "title", *DESCRIBING}:
        belies["found"] = lambda cell: is_date(cell, pattern) or not _DIGIT.match(cell)
    for name in sorted((belies.keys() & header.columns.keys()) - layout.chosen.keys()):
        if _mostly(sample.get(header.columns[name].heading, ()), belies[name]):
            yield name


def _guess_by_words(
    header: Header, words: Sample, for_types: Sample, names: set[str], chosen: Collection[str]
) -> list[tuple[str, str]]:
    """Name the columns whose values are known words. Of two that fit, take the one with more cause to worry."""
    settled = names.union(chosen)
    guesses: dict[str, str] = {}

    def take(name: str, columns: Sample, fits: Callable[[Sequence[str]], object], worry: Callable[[str], bool]) -> None:
        fitting = [heading for heading, cells in columns.items() if heading not in guesses.values() and fits(cells)]
        if fitting and name not in settled:
            guesses[name] = max(fitting, key=lambda heading: sum(map(worry, columns[heading])))

    if not ("id" in header.columns and header.columns["id"].is_headed("bug_id")):
        take("type", for_types, _are_types, lambda cell: type_of(cell) == "bug")
    if "severity" not in settled:
        take("priority", words, lambda cells: _mostly(cells, priority_of), lambda cell: priority_of(cell) == "highest")
    if "priority" in header.columns and "priority" not in chosen:  # a second scale matters where it has a blocker
        take("severity", words, _rate_a_blocker, bool)
    if not settled & {"resolution", "resolved"}:
        take("status", words, _are_statuses, lambda cell: status_of(cell) in ("open", "waiting"))
    if "status" in settled | guesses.keys():
        take("resolution", words, _are_resolutions, bool)
    take("id", words, lambda cells: _are_ids(cells, _KEY.fullmatch), bool)
    if "id" not in guesses and (first := header.headings[0]) in words:
        take("id", {first: words[first]}, lambda cells: _are_ids(cells, str.isdecimal), bool)
    take("title", words, _are_titles, bool)
    return list(guesses.items())


def _are_types(cells: Sequence[str]) -> bool:
    kinds = set(map(type_of, cells))
    return (
        "bug" in kinds and bool(kinds & {"feature", "task", "story", "improvement"}) and _mostly(cells, type_of, 2 / 3)
    )


def _rate_a_blocker(cells: Sequence[str]) -> bool:
    return "highest" in map(priority_of, cells) and _mostly(cells, priority_of, 1 / 2)


def _are_statuses(cells: Sequence[str]) -> bool:
    return _mostly(cells, status_of, 2 / 3) and sum(map(bool, cells)) >= _MOST * len(cells)


def _are_resolutions(cells: Sequence[str]) -> bool:
    return _mostly(cells, resolution_of) and not set(map(resolution_of, cells)) <= {None, "done", "unresolved"}


def _are_ids(cells: Sequence[str], form: Callable[[str], object]) -> bool:
    return len(set(cells)) == len(cells) > 1 and _mostly(cells, form)


def _are_titles(cells: Sequence[str]) -> bool:
    def is_phrase(cell: str) -> bool:
        return len(cell) < _LONGEST / 2 and not _NUMBER.fullmatch(cell) and (" " in cell or not cell.isascii())

    return len(set(cells) - {""}) >= _MOST * len(cells) and _mostly(cells, is_phrase)


def _lists_issues(headed: set[str], guessed: set[str], *, has_numbers: bool) -> bool:
    """Tell whether these columns describe issues, so that a count table does not pass as one bug a day."""
    described = bool((headed | guessed).intersection(DESCRIBING))
    return "title" in headed or (described and ("id" in headed or "title" in guessed or not has_numbers))


def _earliest_column(candidates: Sequence[str], sample: Sample, dates: Sample, pattern: str | None) -> str | None:
    """Find the one column that every row has, and whose date comes before the other dates of its row."""
    headed = [heading for heading in sample if meaning("headings", heading) == "resolved"]
    for day_first in (True, False):
        days = {
            heading: [date_in(cell, pattern, (day_first,)) for cell in cells]
            for heading, cells in sample.items()
            if heading in dates or heading in headed
        }
        sure = [
            heading
            for heading in candidates
            if sum(map(bool, days[heading])) >= 0.9 * len(days[heading])
            and all(
                sum(bool(own and day and day < own) for own, day in zip(days[heading], other, strict=True))
                <= 0.05 * len(other)
                for other in days.values()
            )
        ]
        if sure:
            return sure[0]  # any other has the same days
    return None


def _closing_column(header: Header, guessed: Mapping[str, str], sample: Sample, dates: Sample) -> str | None:
    """Find a column of dates that the closed rows have, and no others."""
    heading = guessed.get("status") or ("status" in header.columns and header.columns["status"].heading)
    closed = [status_of(cell) in ("closed", "ended") for cell in sample.get(heading or "", ())]
    if all(closed):
        return None
    return next((heading for heading, cells in dates.items() if list(map(bool, cells)) == closed), None)


def _few_short_values(words: Sample) -> dict[str, set[str]]:
    """Pick the columns that have only a few short values, as priorities and types do, with those values."""
    values = {heading: set(cells) - {""} for heading, cells in words.items()}
    return {
        heading: own
        for heading, own in values.items()
        if len(own) <= _FEW and all(len(each.split()) <= 3 for each in own)
    }


def _is_foreign(header: Header) -> bool:
    """Tell whether the header is in a language that is not known. Any column may then be the one that matters."""
    kinds = [meaning("headings", heading) for heading in header.headings]
    return "created" not in kinds and "date" not in kinds and kinds.count(None) > len(kinds) / 2
