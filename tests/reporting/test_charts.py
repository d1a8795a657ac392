import re
from datetime import date, timedelta
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

from bot.models.protocol import Estimate
from bot.reporting.charts import bugs, canvas, costs, dalal_mcintosh, morali_soyer
from bot.reporting.charts.axes import date_axis, money_unit, on_calendar
from bot.reporting.charts.gallery import gallery
from tests.nights import MIDWAY
from tests.reporting.releases import COSTS, START, falling, of_counts, of_issues, on, release, with_result
from tests.shared import long

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # of a missing letter, or a layout that does not fit

BUGS = ["Bugs found in all", "Bugs found per week"]
WITH_OPEN = "Bugs found, and still open"
DALAL_MCINTOSH = [
    "Progress toward the stopping line",
    "Predicted stopping day, night by night",
    "Net benefit of testing",
    "Where the model missed (residuals)",
    "Do bugs grow with new code?",
]
MORALI_SOYER = ["Expected loss by further stages", "Do fixes make failures rarer?"]
AT_OTHER_COSTS = "The verdict at other costs"
MORALI_ONLY = '[models]\nrun = ["adaptive", "morali_soyer"]\n[models.morali_soyer]\n'


@cache
def charts(name):
    groups = gallery(release(name))
    assert not any(group.failed for group in groups)
    return [drawn.chart for group in groups for drawn in group.drawn]


def drawn(chart):
    axes = Figure().add_subplot()
    chart.draw(axes)
    return axes


def series(chart):
    return {label: artist for artist, label in zip(*drawn(chart).get_legend_handles_labels(), strict=True)}


@pytest.mark.parametrize(
    ("name", "titles"),
    [
        pytest.param("system_a", [*BUGS, AT_OTHER_COSTS, *DALAL_MCINTOSH, *MORALI_SOYER], marks=long),
        pytest.param("run_log", [BUGS[0], "Bugs found per day", AT_OTHER_COSTS, "Eventual size by phase"], marks=long),
        pytest.param("guarantee", BUGS, marks=long),
        pytest.param("testers_left", [WITH_OPEN, BUGS[1], "Bugs by severity"], marks=long),
        ("as_usual", [WITH_OPEN, "Bugs found per day", "This release over the earlier ones", "Bugs by severity"]),
        ("no_bugs", []),
    ],
)
def test_a_chart_appears_only_where_its_model_ran_and_explains_itself(name, titles):
    assert [chart.title for chart in charts(name)] == titles
    for chart in charts(name):
        axes = drawn(chart)
        assert axes.get_xlabel()
        assert axes.get_ylabel()
        assert chart.reading.endswith(".")
        assert any(letter.isdigit() for letter in chart.alt)
        assert not re.search(r"\brho\b|posterior", chart.reading + chart.alt + axes.get_xlabel())


@long
def test_a_model_with_too_little_data_draws_nothing():
    assessment = of_counts([2, 1], more=MORALI_ONLY)
    assert assessment.models["morali_soyer"].status == "ok"
    assert [group.title for group in gallery(assessment)] == ["Bugs found"]


@long
def test_plots_that_cannot_be_computed_spare_the_other_models():
    broken = with_result(release("run_log"), "size_biased", plots=lambda: 1 / 0)
    assert [(len(group.drawn), group.failed) for group in gallery(broken)] == [(2, 0), (1, 0), (0, 1)]


def test_the_forecast_and_its_band_start_from_the_bugs_found():
    assessment = with_result(
        of_counts([2] * 30), fitted=np.ones(30), forecast=lambda days: Estimate(2 * days, days, 3 * days)
    )
    lines, today = series(bugs.running_total(assessment)), START.toordinal() + 29
    assert lines["Found"].get_xydata()[-1].tolist() == [today, 60]
    assert lines["Fit"].get_xydata()[-1].tolist() == [today, 30]
    assert lines["Forecast"].get_xydata()[[0, -1]].tolist() == [[today, 60], [today + 10, 80]]
    assert {y for x, y in lines["90% range"].get_paths()[0].vertices if x == today + 10} == {70, 90}


def test_the_open_bugs_and_the_planned_day_are_drawn():
    lines = series(bugs.running_total(release("midway")))
    assert lines["Still open"].get_xydata()[-1].tolist() == [on(29).toordinal(), sum(MIDWAY[-9:])]
    assert lines["Planned day"].get_xdata()[0] == on(44).toordinal() <= lines["Forecast"].get_xdata()[-1]


def test_a_band_without_bound_leaves_the_bugs_in_sight():
    assessment = with_result(of_counts([2] * 30), forecast=lambda days: Estimate(days, 0, np.inf))
    assert 60 < drawn(bugs.running_total(assessment)).get_ylim()[1] < 300


def test_severities_come_worst_first_with_their_recent_bugs():
    # Priorities go in turn: major, critical, major, minor.
    chart = bugs.by_severity(of_issues([1] * 8))
    assert chart.alt.endswith("last 2 days in brackets: critical 2 (0), major 4 (1), minor 2 (1).")
    assert [bar.get_width() for bar in series(chart)["Last 2 days"]] == [0, 1, 1]


@pytest.mark.parametrize(("name", "says"), [("ship", "Ship"), ("fix_blockers", "Fix blockers")])
def test_no_cost_ships_past_a_blocker(name, says):
    chart = costs.across_costs(release(name))
    assert f"At €800: {says}. At €1,600: {says}. At €3,200: {says}." in chart.alt
    assert ("Ship" in [text.get_text() for text in drawn(chart).texts]) == (name == "ship")


def test_a_stop_far_off_is_marked_and_flattens_nothing():
    plots = {"night": np.array([5.0, 10]), "night_stop": np.array([90_000.0, 14])}
    lines = series(dalal_mcintosh.predicted_stop(release("ten_days"), plots))
    assert (lines["Predicted stop"].get_xydata() - START.toordinal()).tolist() == [[9, 13]]
    assert (lines["Later than shown"].get_xydata() - START.toordinal()).tolist() == [[4, 29]]


def test_an_old_prediction_is_not_passed_off_as_tonights():
    plots = {"night": np.array([5.0]), "night_stop": np.array([6.0])}
    assert dalal_mcintosh.predicted_stop(release("ten_days"), plots).reading.endswith("Tonight it can predict no date.")


@pytest.mark.parametrize(
    ("future", "says"),
    [([90, 80, 70], "only lowers it."), ([90, 120, 110], "€30 at best."), ([90, 95, 99], "sight yet.")],
)
def test_net_benefit_says_where_its_top_is(future, says):
    plots = {"period_benefit": np.array([50.0, 90]), "future_benefit": np.array(future, dtype=float)}
    assert dalal_mcintosh.net_benefit(release("ten_days"), plots).reading.endswith(says)


def test_a_lowest_loss_today_is_not_passed_off_as_ship():
    assessment = of_counts([1] * 15 + [3] * 15, more=MORALI_ONLY)
    plots = {"further_stages": np.arange(3.0), "expected_loss": np.array([5, 6, np.inf])}
    assert "no ground to ship" in morali_soyer.further_loss(assessment, plots).reading


def test_rho_has_a_dividing_line_only_where_gamma_is_known():
    def chart(setting):
        assessment = of_counts(falling(20, 3, 1), more=MORALI_ONLY + setting)
        return morali_soyer.rho(assessment, assessment.models["morali_soyer"].result.plots())

    assert series(chart("gamma = 0.8"))["Fixes change nothing"].get_xdata()[0] == pytest.approx(1.25)
    assert "Fixes change nothing" not in series(chart('gamma = "unknown"'))
    assert chart("rho = 1.1") is None


def test_periods_skip_days_off():
    days = on_calendar(release("keep_testing"), np.array([1.0, 5, 6, 30, 31]))  # six weeks, Monday to Friday
    assert (days - START.toordinal()).tolist() == [0, 4, 7, 39, 42]


@given(first=st.dates(date(1990, 1, 1), date(2040, 1, 1)), days=st.integers(1, 120) | st.integers(120, 30_000))
def test_any_stretch_of_dates_gets_a_few_ticks(first, days):
    axes = shared_axes()
    axes.set_xlim(first.toordinal() - 0.3, (first + timedelta(days)).toordinal() + 0.3)
    date_axis(axes.xaxis)
    ticks = axes.get_xticks()
    assert 2 <= len(ticks) <= 5
    assert all(first.toordinal() <= left < right <= first.toordinal() + days for left, right in pairwise(ticks))
    assert str(date.fromordinal(int(ticks[0])).year) in axes.get_xticklabels()[0].get_text()


@cache
def shared_axes():
    return Figure().add_subplot()


@pytest.mark.parametrize(("currency", "unit"), [("$_{$", "$_{$"), ("€", "€"), ("元", "money")])
def test_a_currency_stays_text(currency, unit):
    assessment = of_counts(falling(30, 5, 1), costs=COSTS.replace("EUR", currency))
    assert money_unit(assessment) == unit
    assert f"<!-- Cost of a day ({unit}) -->" in canvas.svg(costs.across_costs(assessment).draw).decode()
