import math
from datetime import date

import pytest

from bot.models.protocol import Estimate
from bot.reporting import rounding


@pytest.mark.parametrize(
    ("number", "text"),
    [(0, "0"), (0.00412, "0.0041"), (1.04, "1"), (2.5, "2.5"), (9.96, "10"), (164, "160"), (27_449, "27,000")],
)
def test_two_figures(number, text):
    assert rounding.about(number) == text


@pytest.mark.parametrize(
    ("currency", "text"), [("EUR", "€2,700"), ("usd", "$2,700"), ("CHF", "2,700 CHF"), ("£", "£2,700"), (None, "2,700")]
)
def test_money(currency, text):
    assert rounding.money(2712.4, currency) == text


def test_ranges():
    assert rounding.bugs(Estimate(16.6, 9, 28)) == "17 (9 to 28)"
    assert rounding.bugs(Estimate(0.2, 0, 1)) == "under 1 (0 to 1)"
    assert rounding.bugs(Estimate(0.01, 0, 0)) == "under 1"
    assert rounding.span(Estimate(40, 12, math.inf)) == "12 or more"


def test_no_chance_is_shown_as_certain():
    assert [rounding.percent(chance) for chance in (0, 0.234, 1)] == ["under 1%", "23%", "over 99%"]


def test_a_far_date_has_its_year():
    today = date(2026, 12, 20)
    assert [rounding.day(date(2027, month, 4), today) for month in (1, 11)] == ["4 Jan", "4 Nov 2027"]
