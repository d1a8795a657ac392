"""Writes numbers, money and dates no more exactly than they are known."""

import math
from collections.abc import Iterable
from datetime import date

from bot.models.protocol import Estimate
from bot.quoting import counted as counted

_SYMBOLS = {"EUR": "€", "USD": "$", "GBP": "£", "JPY": "¥", "INR": "₹"}
_NEAR = 180  # days within which a date needs no year


def about(number: float, digits: int = 2) -> str:
    rounded = float(f"{number:.{digits}g}")
    if abs(rounded) >= 1000 or rounded.is_integer():
        return f"{rounded:,.0f}"
    return f"{rounded:.{max(digits - 1 - math.floor(math.log10(abs(rounded))), 0)}f}".rstrip("0").rstrip(".")


def whole(number: float) -> str:
    return about(round(number))


def pace(bugs: float) -> str:
    """Nobody pictures a third of a bug, so fractions are kept for the lowest."""
    return whole(bugs) if bugs >= 2 else about(round(bugs, 1) or bugs, 2 if bugs >= 1 else 1)


def span(estimate: Estimate) -> str:
    if math.isinf(estimate.high):
        return f"{whole(estimate.low)} or more"
    low, high = whole(estimate.low), whole(estimate.high)
    return low if low == high else f"{low} to {high}"


def bugs(estimate: Estimate) -> str:
    best = "under 1" if estimate.mean < 0.5 else whole(estimate.mean)
    return best if span(estimate) == whole(estimate.mean) else f"{best} ({span(estimate)})"


def joined(names: Iterable[str]) -> str:
    *first, last = list(names) or [""]
    return f"{', '.join(first)} and {last}" if first else last


def percent(chance: float) -> str:
    return "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else f"{chance:.0%}"


def money(amount: float, currency: str | None, digits: int = 2) -> str:
    number = about(round(amount, 2), digits)
    if currency is None:
        return number
    symbol = _SYMBOLS.get(currency.upper(), currency)
    return f"{number} {symbol}" if symbol[-1].isalpha() else f"{symbol}{number}"


def day(when: date, seen_from: date | None = None) -> str:
    return f"{when.day} {when:%b}" + (f" {when.year}" if seen_from is None or is_far(when, seen_from) else "")


def is_far(when: date, seen_from: date) -> bool:
    return abs((when - seen_from).days) > _NEAR
