"""Checks the arguments that a caller gives, and names the one that is wrong."""

from collections.abc import Mapping, Set
from numbers import Real
from typing import Any

import numpy as np

MOST_DAYS = 36_500  # a century; a larger number is a date or a timestamp, given by mistake


def whole_days(name: str, value: Any, most: int = MOST_DAYS, why: str = "") -> int:
    """Return `value` as a whole number of days, or raise a ValueError. `why` explains the limit `most`."""
    number = type(value) is int or (isinstance(value, Real) and not isinstance(value, bool | np.timedelta64))
    if not number or not 0 <= value <= MOST_DAYS or value % 1:
        raise ValueError(f"{name} must be a whole number of days from 0 to {MOST_DAYS:,}, not {value!r}")
    if value > most:
        raise ValueError(f"{name} is {value}, but {why}")
    return int(value)


def checked_flags(name: str, values: Any, bugs: int) -> tuple[bool, ...]:
    """Return `values` as one True or False for each of so many bugs, or raise a ValueError."""
    given = checked_list(name, values, "True or False, one for each bug")
    if len(given) != bugs:
        raise ValueError(f"opened and {name} must have the same length, not {bugs} and {len(given)}")
    for place, flag in enumerate(given):
        if not isinstance(flag, Real | np.bool_) or flag not in (0, 1):
            raise ValueError(f"{name}[{place}] must be True or False, not {flag!r}")
    return tuple(map(bool, given))


def checked_list(name: str, values: Any, of: str) -> list[Any]:
    """Return the items of a list, an array or a Series, with None for missing values, or raise a ValueError."""
    if isinstance(values, str | bytes | Mapping | Set) or not np.iterable(values) or getattr(values, "ndim", 1) != 1:
        raise ValueError(f"{name} must be a list of {of}, not {type(values).__name__}")
    if hasattr(values, "isna"):
        return [None if missing else value for value, missing in zip(values, values.isna(), strict=True)]
    if isinstance(values, np.ndarray) and values.dtype.kind == "f":
        return np.where(np.isnan(values), None, values).tolist()  # type: ignore[call-overload,no-any-return]
    return list(values)
