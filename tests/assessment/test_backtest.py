from dataclasses import replace

import pytest

from bot.assessment import backtest as module
from bot.config.load import load_config
from bot.models.protocol import Estimate, Reason, Result
from bot.reading.read_release import read_release
from tests.calendars import CALENDAR, CYCLE, EXPORT, product
from tests.nights import FINISHED, assessed, day, table_config, write_config

COUNTS = [5, 4, 3, 0, 2, 1, 0, 0, 1, 0]


def replay(tmp_path, counts, name="adaptive"):
    config = load_config(table_config(tmp_path, counts, costs="testing_per_day = 100\nescaped_bug = 150"))
    return module.backtest(read_release(config, day(len(counts))), [name])


@pytest.fixture
def seen(monkeypatch):
    """Puts in a model that ships on a quiet day and always forecasts 2 (1 to 3), and notes what it is shown."""
    shown = []

    def assess(series, costs, settings):
        shown.append(series.found.tolist())
        reason = Reason.STILL_PAYS if series.found[-1] else Reason.PAID_OFF
        return Result(reason=reason, forecast=lambda periods: Estimate(2, 1, 3))

    monkeypatch.setitem(module.MODELS, "adaptive", replace(module.MODELS["adaptive"], assess=assess))
    return shown


def test_no_night_sees_a_later_count(tmp_path, seen):
    replay(tmp_path, COUNTS)
    assert seen == [COUNTS[:night] for night in range(1, 11)]


def test_no_night_sees_a_later_bug_of_the_earlier_releases(tmp_path, monkeypatch):
    shown = []

    def assess(series, costs, settings):
        shown.append(series.earlier[-1].found.tolist())
        return Result(reason=Reason.STILL_PAYS)

    monkeypatch.setitem(module.MODELS, "adaptive", replace(module.MODELS["adaptive"], assess=assess))
    product(tmp_path)
    config = load_config(write_config(tmp_path, EXPORT, name="1.5", start=day(57), release=CALENDAR))
    module.backtest(read_release(config, day(70)), ["adaptive"])
    assert shown == [CYCLE + CYCLE[:night] for night in range(1, 15)]


@pytest.mark.usefixtures("seen")
def test_the_scores_match_a_calculation_by_hand(tmp_path):
    results = replay(tmp_path, COUNTS)
    (scores,) = results.replays
    # Cost less savings: -1400 after day 4, and at best -1650 after day 6.
    assert (results.best_day, scores.first_ship, scores.bugs_after, scores.extra_cost) == (day(6), day(4), 4, 250)
    # The two days after nights 1 to 8 hold 7, 3, 2, 3, 1, 0, 1 and 1 bugs.
    assert (results.horizon, scores.forecasts, scores.forecast_error, scores.coverage) == (2, 8, 12 / 8, 6 / 8)


def test_the_first_ship_is_the_night_on_which_check_first_ships(tmp_path):
    night = (replay(tmp_path, FINISHED).replays[0].first_ship - day(0)).days
    config = tmp_path / "shipgauge.toml"
    assert [assessed(config, days).tonight.verdict for days in (night - 1, night)] == ["keep_testing", "ship"]


def test_a_model_without_its_inputs_says_what_it_needs(tmp_path):
    (scores,) = replay(tmp_path, COUNTS, "dalal_mcintosh").replays
    assert scores.status == "skipped"
    assert "code_changed" in scores.reason


def test_a_very_long_release_is_replayed_in_steps_and_its_first_ship_is_still_found(tmp_path, monkeypatch):
    inputs = read_release(load_config(table_config(tmp_path, FINISHED)), day(len(FINISHED)))
    every_night = module.backtest(inputs, ["adaptive"])
    monkeypatch.setattr(module, "MOST_NIGHTS", 10)
    in_steps = module.backtest(inputs, ["adaptive"])
    assert (every_night.step, in_steps.step, in_steps.replays[0].forecasts <= 10) == (1, 7, True)
    assert in_steps.replays[0].first_ship == every_night.replays[0].first_ship is not None
