import pytest

from bot.reporting.cost_table import cost_rows
from tests.nights import FINISHED
from tests.reporting.releases import bug, of_tracker, release


def words(assessment):
    return [row.words for row in cost_rows(assessment)]


def test_a_clean_release_ships_at_its_own_cost_and_above():
    assert words(release("clean"))[2:] == ["Ship"] * 3


def test_no_cost_ships_past_a_limit():
    assert words(release("over_limit"))[2:] == ["Fix bugs over the limit"] * 3


@pytest.mark.parametrize(("rows", "last"), [([], "Ship"), ([bug(1, 20, "Wibble")], "Settle the doubts first")])
def test_no_cost_ships_past_a_doubt_that_was_not_weighed(rows, last):
    ladder = words(of_tracker(FINISHED[:42], rows))
    assert (ladder[2].startswith("Keep testing"), ladder[-1]) == (True, last)
