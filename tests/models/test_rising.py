import numpy as np
import pytest

from bot.models.rising import Hotspot, Rise, above_break_even, rising

DAYS = np.arange(56)
FALLING = np.repeat([4, 3, 2, 1], 14)
QUIET = np.zeros(56, dtype=np.int64)


def on(*days):
    return np.bincount(days, minlength=56)


SEVEN = on(33, 43, 45, 46, 49, 51, 52, 55)


def calm_releases(components, rate, fall, burst, runs=300):
    rng = np.random.default_rng(components)
    sizes = 1 / np.arange(1, components + 1) ** 1.5
    rates = rate * np.outer(sizes / sizes.sum(), np.exp(fall * DAYS[::-1]))
    batches = rng.poisson(rates / burst, (runs, *rates.shape))
    return [
        {str(row): bugs for row, bugs in enumerate(found)} for found in batches + rng.poisson(batches * (burst - 1))
    ]


def test_seven_up_from_one_against_a_falling_rest_is_rising():
    assert rising({"Search": FALLING, "Payments": SEVEN, "Docs": on(3)}) == (Rise("Payments", 7, 1),)


def test_bugs_without_a_component_count_among_the_rest_and_are_never_named():
    assert rising({"Payments": SEVEN}, unassigned=FALLING) == (Rise("Payments", 7, 1),)
    assert rising({"Search": FALLING}, unassigned=SEVEN) == ()


@pytest.mark.parametrize("rest", [{}, {"Docs": QUIET}, {"Docs": on(3, 9)}, {"Docs": on(50)}, {"Docs": on(30, 44, 50)}])
def test_fifteen_up_from_none_is_rising_though_the_rest_has_hardly_any(rest):
    assert rising({"Payments": on(*range(42, 56), 50), **rest}) == (Rise("Payments", 15, 0),)


def test_the_last_eight_weeks_are_enough():
    whole = {"Search": np.append([0, 40] * 50, FALLING), "Payments": np.append([30, 0] * 50, SEVEN)}
    latest = {name: found[-56:] for name, found in whole.items()}
    assert rising(whole) == rising(latest) != ()
    assert above_break_even(whole, 0.3) == above_break_even(latest, 0.3) != ()


def test_the_window_is_in_periods():
    assert rising({"Search": np.repeat([3, 1], 10), "Payments": np.repeat([0, 1], 10)}, 10) == (
        Rise("Payments", 10, 0),
    )


def test_the_clearest_comes_first():
    rises = rising(
        {"Search": 5 * FALLING, "Payments": np.repeat([0, 0, 0, 1], 14), "Login": np.repeat([0, 0, 0, 3], 14)}
    )
    assert [rise.name for rise in rises] == ["Login", "Payments"]


@pytest.mark.parametrize(
    "components",
    [
        pytest.param({"a": FALLING, "b": on(33, *[50] * 7)}, id="one batch"),
        pytest.param({"a": FALLING, "b": on(33, *[55] * 7)}, id="one batch tonight"),
        pytest.param({"a": np.repeat([9, 9, 9, 1], 14), "b": QUIET + 3}, id="steady while the rest falls"),
        pytest.param({"a": FALLING[::-1] ** 2, "b": 3 * FALLING[::-1] ** 2}, id="all ramp up"),
        pytest.param({"a": FALLING[-27:], "b": SEVEN[-27:]}, id="under two windows"),
        pytest.param({"a": QUIET + 2, "b": QUIET}, id="steady, and the rest has none"),
        pytest.param({"a": QUIET, "b": QUIET}, id="no bugs"),
        pytest.param({}, id="no components"),
    ],
)
def test_these_are_not_rising(components):
    assert rising(components) == ()


@pytest.mark.parametrize("components", [2, 10, 50])
@pytest.mark.parametrize(("rate", "fall", "burst"), [(8, 0, 1), (1, 0.04, 1), (8, -0.05, 1), (3, 0, 2)])
def test_at_most_one_calm_release_in_twenty_shows_one(components, rate, fall, burst):
    assert np.mean([bool(rising(found)) for found in calm_releases(components, rate, fall, burst)]) <= 0.05


def test_a_fresh_surge_is_seen_inside_a_falling_total():
    surge = np.where(DAYS >= 49, 3, 0)
    assert above_break_even({"Search": np.repeat([20, 10, 4, 0], 14), "Login": surge}, 1) == (Hotspot("Login", 21, 7),)


def test_a_steady_excess_is_seen_over_a_longer_span():
    assert above_break_even({"Search": QUIET + 1, "Login": SEVEN}, 0.5) == (Hotspot("Search", 28, 28),)


@pytest.mark.parametrize("found", [np.where(DAYS < 49, 9, 0), on(53, 55), QUIET, QUIET[:1], QUIET[:0]])
def test_a_component_that_has_calmed_down_or_has_hardly_any_bugs_holds_nothing(found):
    assert above_break_even({"Search": found}, 0.01) == ()


@pytest.mark.parametrize(("components", "fall", "burst"), [(2, 0.06, 1), (2, 0.02, 2), (30, 0.03, 1)])
def test_an_honest_decline_that_has_just_passed_break_even_is_seldom_held(components, fall, burst):
    assert np.mean([bool(above_break_even(found, 2)) for found in calm_releases(components, 1.6, fall, burst)]) <= 0.02
