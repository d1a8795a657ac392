"""The kinds of value that the config's tables share."""

import difflib
import re
from collections.abc import Iterable
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints, ValidationInfo

_LOOKS_LIKE_A_TOKEN = re.compile(r"gh[pousr]_|github_pat_|ATATT")


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def suggestion(word: str, known: Iterable[str]) -> str:
    names = list(known)
    nearest = difflib.get_close_matches(word.lower(), names, n=1)
    return f"Did you mean {nearest[0]}?" if nearest else f"The choices are {', '.join(names)}."


def as_list(value: Any) -> Any:
    """Let one value stand for a list of one."""
    return [value] if isinstance(value, str) else value


def _number(value: Any) -> Any:
    # Quoted numbers are refused too: "2.500" is two and a half in one country and 2500 in the next.
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("must be a number without quotes, units or separators, such as 2500.")
    return value


def _day(value: Any) -> date:
    if isinstance(value, datetime):
        return value.date()
    try:
        return value if isinstance(value, date) else date.fromisoformat(value.strip())
    except (AttributeError, ValueError):
        raise ValueError("must be a date written as year-month-day, such as 2026-10-01.") from None


def _variable(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z_]\w{0,63}", name, re.ASCII) or _LOOKS_LIKE_A_TOKEN.match(name):
        raise ValueError("must be the name of an environment variable. Put the secret in that variable, not here.")
    return name


def _address(url: str) -> str:
    try:
        parts = urlsplit(url)
        valid = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        valid = False
    if not valid:
        raise ValueError("must be an address that starts with https://.")
    if "@" in parts.netloc:
        raise ValueError("must hold no user name or password. Secrets come from the environment.")
    return url.rstrip("/")


def _repository(name: str) -> str:
    if not re.fullmatch(r"[\w.-]+/[\w.-]+", name, re.ASCII):
        raise ValueError('must be owner/name, such as "acme/widget".')
    return name


def _beside_config(path: Path, info: ValidationInfo) -> Path:
    folder: Path = (info.context or {}).get("folder", Path())
    return folder / (path.expanduser() if path.parts[:1] == ("~",) else path)


Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(as_list)]
Amount = Annotated[float, BeforeValidator(_number), Field(gt=0, le=1e15)]
Count = Annotated[int, BeforeValidator(_number), Field(ge=0, le=10**9)]
Day = Annotated[date, BeforeValidator(_day)]
Variable = Annotated[Text, AfterValidator(_variable)]
Address = Annotated[Text, AfterValidator(_address)]
Repository = Annotated[Text, AfterValidator(_repository)]
LocalPath = Annotated[Path, AfterValidator(_beside_config)]
