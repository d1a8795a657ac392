from dataclasses import replace

import pytest

from bot.models.catalog import MODELS
from bot.models.protocol import Estimate, Reason, Result
from tests.nights import ALONE, FINISHED, MIDWAY, STEADY, assessed, day, export_config, table_config

OLD_BLOCKER = "REL-900,Loses data,Bug,Blocker,Open,2023-05-01 10:00,"


@pytest.fixture
def answer(monkeypatch):
    """Has one model give a chosen answer."""

    def choose(name, assess):
        monkeypatch.setitem(MODELS, name, replace(MODELS[name], assess=assess))

    return choose


@pytest.mark.parametrize(
    ("counts", "rows", "expected"),
    [
        (FINISHED, [], "ship"),
        (FINISHED, [OLD_BLOCKER], "fix_blockers"),
        (MIDWAY, [OLD_BLOCKER], "keep_testing"),
        (STEADY, [], "keep_testing"),
        ([1, 0, 2], [], "not_enough_data"),
    ],
)
def test_the_four_verdicts(tmp_path, counts, rows, expected):
    assert assessed(export_config(tmp_path, counts, ALONE, rows=rows), len(counts)).tonight.verdict == expected


def test_no_bugs_is_never_ship_whatever_the_model_says(tmp_path, answer):
    answer("adaptive", lambda *_: Result(reason=Reason.PAID_OFF))
    assert assessed(table_config(tmp_path, [0] * 200, ALONE), 200).tonight.verdict == "not_enough_data"


@pytest.mark.parametrize("fault", [lambda *_: 1 / 0, lambda *_: Result(reason=Reason.PAID_OFF, rate=float("nan"))])
def test_a_failed_deciding_model_gives_no_ship_and_spares_the_others(tmp_path, answer, fault):
    answer("adaptive", fault)
    assessment = assessed(table_config(tmp_path, FINISHED), 70)
    assert assessment.tonight.verdict == "not_enough_data"
    assert assessment.models["adaptive"].status == "failed"
    assert assessment.models["dalal_mallows"].verdict == "ship"


def test_a_skipped_deciding_model_gives_no_ship(tmp_path):
    assessment = assessed(table_config(tmp_path, FINISHED, '[models]\ndecide = "size_biased"'), 70)
    assert (assessment.tonight.deciding.status, assessment.tonight.verdict) == ("skipped", "not_enough_data")


def test_the_ship_date_steps_over_weekends_and_holidays(tmp_path, answer):
    answer("adaptive", lambda *_: Result(reason=Reason.STILL_PAYS, periods_left=Estimate(2.2, 1, float("inf"))))
    calendar = 'working_days = ["mon", "tue", "wed", "thu", "fri"]\nholidays = [2025-02-03]'
    ship_date = assessed(table_config(tmp_path, MIDWAY, ALONE, release=calendar), 30).tonight.ship_date
    # The last day counted is Thursday 30 January; then come Friday, Tuesday and Wednesday.
    assert (ship_date.days, str(ship_date.earliest), str(ship_date.expected)) == (3, "2025-01-31", "2025-02-05")
    assert ship_date.latest is None


def test_yesterday_is_what_a_run_yesterday_gave(tmp_path):
    config = export_config(tmp_path, FINISHED, ALONE, rows=[f"REL-900,Bad,Bug,Blocker,Closed,2023-05-01,{day(70)}"])
    today, earlier = assessed(config, 70), assessed(config, 69)
    assert (today.yesterday.verdict, today.tonight.verdict) == ("fix_blockers", "ship")
    assert today.yesterday.deciding.result.rate == earlier.tonight.deciding.result.rate


def test_dear_bugs_keep_testing_where_cheap_ones_would_ship(tmp_path):
    def verdict_at(price):
        costs = f"testing_per_day = 800\nescaped_bug = 2500\nby_severity = {{ major = {price} }}"
        return assessed(export_config(tmp_path, FINISHED, ALONE, costs=costs), 70).tonight.verdict

    assert (verdict_at(2500), verdict_at(250_000)) == ("ship", "keep_testing")
