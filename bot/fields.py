"""Defines the kinds of value that the config's tables share, such as dates, amounts and paths."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    StringConstraints,
    Tag,
    ValidationInfo,
)

from connectors.address import address_fault

WINDOWS_PATH = "Write a Windows path in single quotes, or with forward slashes."
# GitHub's and Atlassian's prefixes, or a long run of letters and digits.
_LOOKS_LIKE_A_TOKEN = re.compile(r"gh[pousr]_|github_pat_|ATATT|(?=[^_]*\d)[^_]{24}")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
T = TypeVar("T", bound=str)


class Table(BaseModel):
    """A table of the config: frozen, and strict about unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the known name that is most like a mistyped word, if any is close enough."""
    by_lower_case = {name.lower(): name for name in known}
    typed = unicodedata.normalize("NFKC", word[:100]).lower()  # full-width letters as plain ones
    matches = difflib.get_close_matches(typed, by_lower_case, n=1, cutoff=cutoff)
    return by_lower_case[matches[0]] if matches else None


def suggestion(word: str, known: Collection[str]) -> str:
    """Write a sentence that proposes the closest known name, or else lists them all."""
    name = nearest(word, known)
    return f"Did you mean {name}?" if name else f"The choices are {', '.join(known)}."


def looks_secret(text: str) -> bool:
    """Say whether a text looks like a token, and so must not be repeated in a message."""
    return bool(_LOOKS_LIKE_A_TOKEN.match(text))


def as_list(value: Any) -> Any:
    """Let one value stand for a list of one."""
    if isinstance(value, str) and "," in value:  # as one name, "P0, P1" would silently match nothing
        raise ValueError('must be a list with each entry in its own quotes, such as ["a", "b"].')
    return [value] if isinstance(value, str | date) else value


def each_of(places: str | tuple[str, ...] | None) -> tuple[str, ...]:
    """Return the places that a setting names. The first has the releases and the report."""
    return (places,) if isinstance(places, str) else places or ()


def one_line(text: str) -> str:
    """Refuse a text that holds a line break or another control character."""
    if _CONTROL.search(text):
        raise ValueError("must be one line of plain text.")
    return text


def _number(value: Any) -> Any:
    # Not every quoted number: "2.500" is two and a half in one country and 2500 in the next.
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]{1,15}(\.[0-9][0-9]?)?", value.strip()):
        return float(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("must be a number without quotes, units or separators, such as 2500.")
    return value


def _amount(value: Any) -> float:
    number = _number(value)
    if not number > 0:
        raise ValueError("must be above 0, such as 2500.")
    if not 1e-9 <= number <= 1e15:
        raise ValueError("must lie between 1e-9 and 1e15. Use another unit.")
    return float(number)


def _chance(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0.5 <= value < 1:
        raise ValueError("must be at least 0.5 and below 1, such as 0.95 for 95%.")
    return float(value)


def _identifier(value: Any) -> int:
    digits = re.fullmatch(r"#?([1-9][0-9]{0,8})", str(value).strip()) if isinstance(value, int | str) else None
    if not digits:
        raise ValueError("must be a whole number above 0, such as 12.")
    return int(digits[1])


def as_day(value: Any) -> date:
    """Read a date that is given as a TOML date or as year-month-day in quotes."""
    if isinstance(value, str) and (parts := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", value.strip())):
        with suppress(ValueError):
            value = date(*map(int, parts.groups()))
    if not isinstance(value, date):
        raise ValueError("must be a date written as year-month-day, such as 2026-10-01.")
    if not 1900 <= value.year < 3000:
        raise ValueError("must be a date in a year from 1900 to 2999, such as 2026-10-01.")
    return value.date() if isinstance(value, datetime) else value


def _encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError('must name an encoding, such as "utf-8" or "cp1252".') from None
    return name


def _variable(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z_]\w{0,63}", name, re.ASCII) or looks_secret(name):
        raise ValueError("must be the name of an environment variable. Put the secret in that variable, not here.")
    return name


def _address(url: str) -> str:
    if fault := address_fault(url):
        raise ValueError(fault)
    return url.rstrip("/")


def _repository(name: str) -> str:
    if not re.fullmatch(r"\w[\w.-]*/(?!\.\.?$)[\w.-]+", name, re.ASCII):
        raise ValueError('must be owner/name, such as "acme/widget".')
    return name


def _distinct_places(names: tuple[str, ...]) -> tuple[str, ...]:
    """Refuse a list that is empty or names a place twice."""
    if not names:
        raise ValueError("is an empty list. Name at least one.")
    if len({name.casefold() for name in names}) < len(names):
        raise ValueError("has the same entry twice. Remove one.")
    return names


def _beside_config(value: Any, info: ValidationInfo) -> Path:
    if not isinstance(value, str) or not value.strip():
        raise ValueError('must be a path in quotes, such as "bugs.csv".')
    if _CONTROL.search(value):  # "C:\temp" holds a tab
        raise ValueError(f"holds a backslash that TOML reads as a control character. {WINDOWS_PATH}")
    folder: Path = (info.context or {}).get("folder", Path())
    path = Path(value.strip())
    return folder / (path.expanduser() if path.parts[:1] == ("~",) else path)


Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(as_list)]
Amount = Annotated[float, BeforeValidator(_amount)]
Chance = Annotated[float, BeforeValidator(_chance)]
Count = Annotated[int, Field(ge=0, le=10**9), BeforeValidator(_number)]
PositiveCount = Annotated[int, Field(ge=1, le=10**9), BeforeValidator(_number)]
Identifier = Annotated[int, BeforeValidator(_identifier)]
Day = Annotated[date, BeforeValidator(as_day)]
Days = Annotated[tuple[Day, ...], BeforeValidator(as_list)]
Encoding = Annotated[Text, AfterValidator(_encoding)]
Variable = Annotated[Text, AfterValidator(_variable)]
Address = Annotated[Text, AfterValidator(_address)]
Repository = Annotated[Text, AfterValidator(_repository)]
LocalPath = Annotated[Path, BeforeValidator(_beside_config)]
OneOrSeveral = Annotated[
    Annotated[T, Tag("one")] | Annotated[tuple[T, ...], AfterValidator(_distinct_places), Tag("several")],
    Discriminator(lambda value: "several" if isinstance(value, list | tuple) else "one"),
]
