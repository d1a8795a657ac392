"""Reads what was typed, by the config's own rules. A ValueError holds the rest of a sentence about the answer."""

import re
import tomllib
from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from bot.classification.names import Names
from bot.config.release_table import ReleaseTable
from bot.discovery.workdays import LONGEST_WINDOW
from bot.fields import Amount, Day, Table, nearest
from bot.quoting import quoted, some_of
from bot.reading.dates import FARTHEST_PLAN

_YES, _NO = ("yes", "y"), ("no", "n")
_NAME = re.compile(r'\s*(?:(?P<quoted>"(?:\\.|[^"\\])*")\s*|(?P<bare>[^,]*))(?:,|$)')


def key_of(table: type[Table], key: str) -> Callable[[str], Any]:
    """Reads text as the config would read it at this key."""
    return lambda text: _checked(table.model_fields[key].rebuild_annotation(), text)


def amount(text: str) -> int | float:
    # "2.500" is two and a half in one country and 2500 in the next.
    if not re.fullmatch(r"[0-9]{1,20}(\.[0-9]{1,2})?|0\.[0-9]+", text):
        raise ValueError("must be a number above 0 with no currency sign or separator of thousands, such as 2500.")
    number: float = _checked(Amount, float(text))
    return int(number) if number.is_integer() else number


def first_day(text: str, today: date) -> date:
    day: date = _checked(Day, text)
    if day > today:
        raise ValueError(f"is in the future. Give the first day of testing, {today} at the latest.")
    if (today - day).days > LONGEST_WINDOW:
        raise ValueError(f"is more than {LONGEST_WINDOW:,} days ago. Check the year.")
    return day


def planned_day(text: str, today: date) -> date:
    day: date = _checked(Day, text)
    if not 0 <= (day - today).days < FARTHEST_PLAN:
        raise ValueError(f"has passed, or is more than ten years off. Give {today} or a day soon after.")
    return day


def yes_or_no(text: str) -> bool:
    if text.lower() not in (*_YES, *_NO):
        raise ValueError('must be "yes" or "no".')
    return text.lower() in _YES


def working_days(text: str) -> tuple[str, ...] | None:
    """None for all seven. Yes and no say whether weekends are among them."""
    if text.lower() in ("all", *_YES):
        return None
    days = "mon tue wed thu fri" if text.lower() in ("weekdays", "mon-fri", *_NO) else text.replace(",", " ")
    try:
        return tuple(
            dict.fromkeys(ReleaseTable.model_validate({"name": "-", "working_days": days.split()}).working_days)
        )
    except ValidationError:
        raise ValueError('must be "all" (yes), "weekdays" (no), or days such as "sun, mon, tue".') from None


def existing_file(text: str) -> Path:
    path = Path(text).expanduser() if text.startswith("~/") else Path(text)
    try:
        if path.is_file():
            return path
    except OSError:
        pass
    raise ValueError(f"names no file: {quoted(text)}. Give the path of an export or a count table.")


def one_of(known: Sequence[str] | None, what: str, *, loosely: bool = False) -> Callable[[str], str]:
    """Refuses a typo, which would match no issue. `known` is None where the tracker was not asked."""

    def read(text: str) -> str:
        if known is None or text in known or (loosely and Names([text], scoped=what == "label").any_of(known)):
            return text
        near = nearest(text, known)
        if near and near.casefold() == text.casefold():
            return near
        choices = f"There are {some_of(map(quoted, known))}." if known else "There are none."
        raise ValueError(f"names no {what}: {quoted(text)}. " + (f"Did you mean {quoted(near)}?" if near else choices))

    return read


def split_names(text: str) -> list[str]:
    """At commas. A name that holds one goes in quotes."""
    try:
        names = (tomllib.loads(f"a={at['quoted']}")["a"] if at["quoted"] else at["bare"] for at in _NAME.finditer(text))
        return list(dict.fromkeys(filter(None, map(str.strip, names))))
    except tomllib.TOMLDecodeError:
        raise ValueError("holds a stray backslash or a character that is not text. Type it again.") from None


def _checked(kind: Any, value: object) -> Any:
    try:
        return TypeAdapter(kind).validate_python(value)
    except ValidationError as invalid:
        said = re.sub(r"^(String|Value|Input) should", "must", invalid.errors()[0]["msg"].removeprefix("Value error, "))
        raise ValueError(said if said.endswith((".", "?")) else f"{said}.") from None
