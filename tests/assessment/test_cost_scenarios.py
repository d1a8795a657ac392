import pytest

from bot.assessment.cost_scenarios import cost_sensitivity
from bot.assessment.outcome import Outcome
from bot.models.costs import Prices
from bot.models.protocol import Reason, Result


def sensitivity_with_break_even_at(cost):
    def decide(prices):
        return Outcome("m", "M", "ok", Result(reason=Reason.PAID_OFF if prices.testing >= cost else Reason.STILL_PAYS))

    prices = Prices(100, 1000)
    return cost_sensitivity(decide, prices, decide(prices))


@pytest.mark.parametrize("cost", [3, 80, 101, 370, 9000])
def test_finds_the_cost_at_which_the_verdict_flips(cost):
    assert sensitivity_with_break_even_at(cost).flips_at == pytest.approx(cost / 100, rel=0.02)


@pytest.mark.parametrize("cost", [0.5, 20_000])
def test_no_flip_beyond_a_hundredfold(cost):
    assert sensitivity_with_break_even_at(cost).flips_at is None


def test_the_ladder_runs_from_a_quarter_to_four_times():
    ladder = [(factor, outcome.verdict) for factor, outcome in sensitivity_with_break_even_at(150).ladder]
    assert ladder == [(0.25, "keep_testing"), (0.5, "keep_testing"), (1, "keep_testing"), (2, "ship"), (4, "ship")]
