"""Writes numbers, money and dates no more exactly than they are known."""

import math
from datetime import date

from bot.models.protocol import Estimate
from bot.quoting import counted

_SYMBOLS = {"EUR": "€", "USD": "$", "GBP": "£", "JPY": "¥", "INR": "₹"}
_NEAR = 180  # days within which a date needs no year


def about(number: float, digits: int = 2) -> str:
    """Round a number to so many significant digits."""
    rounded = float(f"{number:.{digits}g}")
    if abs(rounded) >= 1000 or rounded.is_integer():
        return f"{rounded:,.0f}"
    return f"{rounded:.{max(digits - 1 - math.floor(math.log10(abs(rounded))), 0)}f}".rstrip("0").rstrip(".")


def whole(number: float) -> str:
    """Round to a whole number of at most two significant digits."""
    return about(round(number))


def pace(bugs: float) -> str:
    """Round a number of bugs in a week, with a fraction only below 2."""
    return whole(bugs) if bugs >= 2 else about(round(bugs, 1) or bugs, 2 if bugs >= 1 else 1)


def span(estimate: Estimate) -> str:
    """Write an estimate's range, such as "5 to 24"."""
    if math.isinf(estimate.high):
        return f"{whole(estimate.low)} or more"
    low, high = whole(estimate.low), whole(estimate.high)
    return low if low == high else f"{low} to {high}"


def bugs(estimate: Estimate) -> str:
    """Write an estimate with its range, such as "12 (5 to 24)"."""
    best = "under 1" if estimate.mean < 0.5 else whole(estimate.mean)
    return best if span(estimate) == whole(estimate.mean) else f"{best} ({span(estimate)})"


def roughly(estimate: Estimate, noun: str) -> str:
    """Write "about 12 bugs", or "hardly any bugs"."""
    return f"hardly any {noun}s" if estimate.mean < 0.5 else f"about {counted(whole(estimate.mean), noun)}"


def percent(chance: float) -> str:
    return "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else f"{chance:.0%}"


def money(amount: float, currency: str | None, digits: int = 2) -> str:
    number = about(round(amount, 2), digits)
    if currency is None:
        return number
    symbol = _SYMBOLS.get(currency.upper(), currency)
    return f"{number} {symbol}" if symbol[-1].isalpha() else f"{symbol}{number}"


def day(when: date, seen_from: date | None = None) -> str:
    """Write a day as "14 Jan", with its year unless it is near `seen_from`."""
    is_near = seen_from is not None and abs((when - seen_from).days) <= _NEAR
    return f"{when.day} {when:%b}" + ("" if is_near else f" {when.year}")
