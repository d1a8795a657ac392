import pytest

from bot.assessment.cost_scenarios import flipping_factor
from bot.reporting.cost_table import cost_rows
from tests.nights import ALONE, FINISHED, assessed, day, export_config


def flips_at(factor):
    return flipping_factor(lambda tried: tried >= factor, ships_now=factor <= 1)


@pytest.mark.parametrize("factor", [0.03, 0.8, 1.01, 3.7, 90])
def test_finds_the_cost_at_which_the_verdict_flips(factor):
    assert flips_at(factor) == pytest.approx(factor, rel=0.02)


@pytest.mark.parametrize("factor", [0.005, 200])
def test_no_flip_beyond_a_hundredfold(factor):
    assert flips_at(factor) is None


def row(kind, priority, on=20, key=900):
    return f"REL-{key},Wrong,{kind},{priority},Open,{day(on)} 10:00,"


@pytest.mark.parametrize(
    ("rows", "more", "dearest"),
    [
        ([row("UI bug", "Minor")], "", "ship"),  # a doubt that changes nothing
        ([row("Bug", "Wibble")], "", "not_enough_data"),
        ([row("Bug", "Blocker")], "", "fix_blockers"),
        ([row("Bug", "Critical")], "[limits]\nopen = { critical = 0 }", "fix_blockers"),
        ([row("Bug", "Blocker")], '[[waiver]]\nof = "REL-900"\nrelease = "2.0"\nby = "ann"\nreason = "Rare"', "ship"),
    ],
)
def test_each_row_is_what_a_real_run_at_that_cost_says(tmp_path, rows, more, dearest):
    def run(price):
        costs = f"testing_per_day = {price}\nescaped_bug = 2500"
        return assessed(export_config(tmp_path, FINISHED[:42], ALONE + more, rows=rows, costs=costs), 42)

    table = cost_rows(run(800))
    assert [each.price for each in table] == [200, 400, 800, 1600, 3200]
    assert [each.verdict for each in table] == [run(each.price).tonight.verdict for each in table]
    assert (table[0].verdict, table[-1].verdict) == ("keep_testing", dearest)
