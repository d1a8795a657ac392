"""Finds the issues in JSON: a list, a line each, or pages that an API has wrapped in objects."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, TextIO

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.json_fields import flattened
from connectors.files.records import Pages, Record
from connectors.files.remarks import quoted
from connectors.files.text import TextFile
from connectors.vocabulary.words import meaning

_GAP = r"(?:[\s\ufeff]++|//.*+|/\*(?s:.*?)\*/|```\w*+)"  # with the comments and code fences of pasted text
_START = re.compile(rf'{_GAP}*+(\[(?:{_GAP}|\[)*+[{{\]]|\[\s*$|\{{{_GAP}*+["}}])')
_BETWEEN = re.compile(rf"(?:{_GAP}|[,:]++)*+")
_KEY = re.compile(r"#?(?:[A-Za-z]\w*[-_])?\d+")
_LISTS = {"issues", "bugs", "defects", "tickets", "items", "value", "values", "results", "nodes", "edges", "workItems"}
_ENVELOPES = ("issue", "bug", "data")
_OTHER_LISTS = {"comments", "attachments", "history", "events", "commits", "users", "labels", "sprints"}
_TOTALS = ("total", "total_count", "totalCount", "total_matches", "issueCount")
_ENDS = ("isLast", "nextPageToken", "pageInfo", "incomplete_results")
_OF_AN_ISSUE = ("created", "date", "title", "found", "released", "bugs_hit", "period")


def is_json(file: TextFile) -> bool:
    with file.open() as stream:
        return bool(_START.match(stream.read(8192)))


def json_records(file: TextFile, pages: Pages) -> Iterator[Record]:
    """Yield the issues one at a time, since descriptions can make the whole too large to hold."""
    with file.open() as stream:
        text = _Text(str(file.path), stream)
        while text.next():
            yield from _value(text, pages, 0)


class _Text:
    """A window on the file that always holds the longest issue allowed."""

    def __init__(self, name: str, stream: TextIO) -> None:
        self.line = 1
        self._name, self._stream, self._text, self._at = name, stream, "", 0
        self._decoder = json.JSONDecoder(strict=False, parse_float=str)  # version 2.10 stays 2.10

    def next(self) -> str:
        """Move to the next character that matters and return it. At the end, return nothing."""
        while True:
            if len(self._text) - self._at < limits.ROW_CHARACTERS and (
                more := self._stream.read(limits.ROW_CHARACTERS)
            ):
                self._text, self._at = self._text[self._at :] + more, 0
            if not (between := _BETWEEN.match(self._text, self._at)) or not between[0]:
                return self._text[self._at : self._at + 1]
            self.skip(len(between[0]))

    def skip(self, length: int) -> None:
        self.line += self._text.count("\n", self._at, self._at + length)
        self._at += length

    def look(self) -> tuple[Any, int]:
        """Return the value that starts here and its length, which is 0 if it cannot be read whole."""
        with suppress(ValueError, RecursionError):
            value, end = self._decoder.raw_decode(self._text, self._at)
            return value, end - self._at
        return None, 0

    def take(self) -> Any:
        """Return the value that starts here, and move past it."""
        value, length = self.look()
        if not length:
            raise self.unreadable()
        self.skip(length)
        return value

    def is_within(self, closing: str) -> bool:
        """Tell whether a list or object goes on. Move past its end if not."""
        if not (character := self.next()):
            raise self.error("the list never closes, so the file is cut off. Export it again.")
        self.skip(character == closing)
        return character != closing

    def error(self, problem: str) -> InputError:
        return InputError(f"{self._name}, line {self.line}: {problem}")

    def unreadable(self) -> InputError:
        return self.error(
            "the issue that starts here is cut off, holds a comment, is not a JSON object, or is longer than "
            f"the limit of {limits.ROW_CHARACTERS:,} characters. Export the file again."
        )


def _value(text: _Text, pages: Pages, depth: int) -> Iterator[Record]:
    """Yield the issues of the next value, which is an issue, a wrapper, or a list of either."""
    if depth > limits.NESTING:
        raise text.error(f"this is nested deeper than the limit of {limits.NESTING} levels. Save the issues as a list.")
    if text.next() == "[":
        text.skip(1)
        while text.is_within("]"):
            yield from _value(text, pages, depth + 1)
        return
    if text.next() != "{":
        raise text.unreadable()
    value, length = text.look()
    if length and (rows := _rows_of_a_frame(value)):
        yield from ((text.line, flattened(row)) for row in rows)
        text.skip(length)
    elif length and not _wraps(value, limits.NESTING):
        if not _is_issue(value) and (said := value.get("errorMessages") or value.get("message")):
            raise text.error(f"this is the tracker's error, not its issues: {quoted(str(said))}. Fetch them again.")
        yield text.line, flattened(value)
        text.skip(length)
    elif length or not depth:
        yield from _wrapper(text, pages, depth)
    else:
        raise text.unreadable()


def _wrapper(text: _Text, pages: Pages, depth: int) -> Iterator[Record]:
    """Yield the issues within an object. It is read key by key, as it may be far longer than any issue."""
    unreadable, inner = text.unreadable(), set()
    about: dict[str, Any] = {}
    text.skip(1)
    while text.is_within("}"):
        key, opening = str(text.take()), text.next()
        value, length = text.look()
        if opening == "[" and (not length or _lists_issues(key, value)):
            inner.add(opening)
            yield from _value(text, pages, depth + 1)
        elif _is_keyed_issue(key, value):
            inner.add("[")
            yield text.line, flattened(value if key in _ENVELOPES else {"id": key} | value)
            text.skip(length)
        elif opening == "{" and depth < limits.NESTING and (not length or _wraps(value, limits.NESTING)):
            inner.add(opening)
            yield from _wrapper(text, pages, depth + 1)
        elif key in (*_TOTALS, *_ENDS):
            about[key] = text.take()
        else:
            text.take()
    if not inner:
        raise unreadable
    _note_size(about, pages, has_list="[" in inner)


def _note_size(about: dict[str, Any], pages: Pages, *, has_list: bool) -> None:
    """Note what a wrapper says of the number of issues, and of further pages."""
    for total in (str(about.get(key)) for key in _TOTALS):
        if total.isdecimal() and len(total) < 12:
            pages.total = max(pages.total, int(total))
    pages.timed_out |= about.get("incomplete_results") is True
    if isinstance(info := about.get("pageInfo"), dict) and "hasNextPage" in info:
        pages.are_last.add(not info["hasNextPage"])
    elif "isLast" in about or about.get("nextPageToken") or (pages.are_last and has_list):
        pages.are_last.add(bool(about.get("isLast", not about.get("nextPageToken"))))


def _wraps(value: dict[str, Any], depth: int) -> bool:
    """Tell whether an object holds issues and is not one itself."""
    if _is_issue(value):  # a report or a repository may have a title and a date of its own
        is_no_issue = "id" not in value or value.keys().isdisjoint(("title", "summary", "subject", "fields"))
        return is_no_issue and _holds_issues(value)
    return any(
        _lists_issues(key, inner)
        or _is_keyed_issue(key, inner)
        or (isinstance(inner, dict) and depth > 0 and _wraps(inner, depth - 1))
        for key, inner in value.items()
    )


def _holds_issues(value: dict[str, Any]) -> bool:
    """Tell whether an object that looks like an issue has a list of issues in it, as a dated report may."""
    firsts = ((key, each[0]) for key, each in value.items() if isinstance(each, list) and each)
    return any(
        (key in ("issues", "bugs", "defects") or (_is_rated(first) and not _is_tracked(value))) and _is_issue(first)
        for key, first in firsts
        if isinstance(first, dict)
    )


def _is_rated(value: dict[str, Any]) -> bool:
    return any(_heading(key) in ("severity", "priority") for key in value)


def _is_tracked(value: dict[str, Any]) -> bool:
    """Tell whether an object has a field that only an issue would have, such as a priority or a status."""
    return "fields" in value or _is_rated(value) or any(_heading(key) in ("status", "labels") for key in value)


def _rows_of_a_frame(value: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the rows of a saved data frame, which has each column as an object. Return none for other values."""
    if not all(isinstance(column, dict) and "0" in column for column in value.values()) or not _is_tracked(value):
        return []
    return [{name: column.get(row) for name, column in value.items()} for row in next(iter(value.values()))]


def _is_keyed_issue(key: str, value: object) -> bool:
    """Tell whether a value is an issue that stands under its id, or under a key such as "issue"."""
    if not isinstance(value, dict) or not (_KEY.fullmatch(key) or (key in _ENVELOPES and _is_tracked(value))):
        return False
    return _is_issue(value) and not _holds_issues(value)


def _lists_issues(key: str, value: object) -> bool:
    if key in _OTHER_LISTS or not isinstance(value, list) or not all(isinstance(each, dict) for each in value[:1]):
        return False
    return key in _LISTS or any(_is_issue(each) or _holds_issues(each) for each in value[:1])


def _is_issue(value: dict[str, Any]) -> bool:
    return (
        "fields" in value
        or "node" in value
        or any(_heading(key) in _OF_AN_ISSUE and not isinstance(inner, dict | list) for key, inner in value.items())
    )


@lru_cache(maxsize=1024)
def _heading(key: str) -> str | None:
    return None if key in ("count", *_LISTS) else meaning("headings", key)
