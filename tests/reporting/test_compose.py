import math
import re
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from bot.assessment import assess as verdict
from bot.assessment.checks import Status
from bot.config.load import load_config
from bot.models.catalog import MODELS
from bot.models.protocol import Estimate, Reason, Result
from bot.models.rising import Hotspot
from bot.reading.read_release import read_release
from bot.reporting.compose import compose, compose_unassessed
from bot.reporting.data import to_data
from tests.calendars import CYCLE, product
from tests.nights import (
    ALONE,
    FINISHED,
    MIDWAY,
    STEADY,
    assessed,
    day,
    declining,
    export_config,
    table_config,
    write_config,
)
from tests.reporting.reading import whole_text
from tests.reporting.releases import (
    LATE_PAYMENTS,
    USUAL,
    of_tracker,
    on,
    release,
    with_result,
    with_testing,
)


@pytest.fixture
def report_of(tmp_path, monkeypatch):
    """The report on 30 days of data when the deciding model gives this result."""

    def build(more=ALONE, settings=None, **result):
        model = replace(MODELS["adaptive"], assess=lambda *_: Result(**result))
        monkeypatch.setitem(MODELS, "adaptive", model)
        return compose(assessed(export_config(tmp_path, MIDWAY, more, **(settings or {})), 30))

    return build


def test_three_lines_give_verdict_reason_and_date(report_of):
    report = report_of(reason=Reason.STILL_PAYS, rate=1.08, periods_left=Estimate(8.6, 3, 27), chance_pays=0.874)
    assert (report.headline, *report.lead) == (
        "2.0: keep testing, about 9 more days",
        "Testing still finds about 8 bugs a week, going by the trend and not the last 7 days alone. "
        "It is worth its cost down to 2 bugs a week.",
        "Testing should be done around 8 Feb (2 Feb to 26 Feb).",
    )
    assert "would cost about €2,700 if they escaped. The chance that the next day pays is 87%." in whole_text(report)


def test_a_low_rate_is_told_by_the_week(report_of):
    lead = report_of(reason=Reason.PAID_OFF, rate=0.1).lead
    assert re.fullmatch(
        r"Testing finds about 0.7 bugs a week, .*\. It is worth its cost only above 2 bugs a week\.", lead[0]
    )


def test_no_decline_gives_no_date(report_of):
    report = report_of(reason=Reason.NO_DECLINE, rate=3)
    assert (report.headline, len(report.lead)) == ("2.0: keep testing, bugs are not slowing down", 1)


def test_a_sudden_silence_asks_whether_testing_has_stopped_and_shows_the_answer(report_of):
    report = report_of(reason=Reason.SUDDEN_SILENCE, rate=0.01)
    assert (report.state, report.headline) == ("keep_testing", "2.0: keep testing. Has testing stopped?")
    assert (report.opening[0].steps[0].code, report.warnings) == ("quiet_confirmed = 2025-01-30", ())


def test_a_guarantee_is_told_in_its_own_terms(report_of):
    settings = {"costs": "max_remaining = { bugs = 20, confidence = 0.95 }"}
    report = report_of(settings=settings, reason=Reason.TARGET_NOT_MET, rate=2)
    assert (
        report.lead[0] == "Testing still finds about 14 bugs a week, going by the trend and not the last 7 days alone. "
        "It is not yet 95% sure that no more than 20 bugs are left."
    )


@pytest.mark.parametrize("rate", [None, 0, 0.3, 250.0])
def test_every_reason_has_whole_sentences(rate):
    for reason in set(Reason) - {Reason.ESTIMATE_ONLY}:
        base = release("above_usual" if "usual" in reason else "midway")
        assessment = with_result(base, base.tonight.deciding.name, reason=reason, rate=rate, needed=40)
        status = {"ship": Status.PASSED, "keep_testing": Status.FAILED}.get(reason.verdict, Status.UNKNOWN)
        report = compose(replace(assessment, tonight=with_testing(assessment.tonight, status)))
        assert report.lead
        assert all(re.fullmatch(r"[A-Z\d].*[.?]", line) for line in report.lead)
        assert not re.search(r"None|\bnan\b|\binf\b| [.,;]|[{}]", " ".join([report.headline, *report.lead]))


def test_other_models_keep_to_their_fold_and_skipped_ones_to_the_json(report_of):
    report = report_of('[models]\nrun = ["dalal_mallows", "size_biased"]', reason=Reason.PAID_OFF)
    assert "Dalal" not in " ".join(report.lead)
    assert "Dalal-Mallows would test on" in whole_text(report)
    assert "Size-biased" not in whole_text(report)


def test_no_matching_bugs_lists_what_was_seen(tmp_path):
    rows = [f"REL-{n},Wrong,Wibble,Major,Open,{day(n)} 10:00," for n in (1, 2, 3)]
    report = compose(assessed(export_config(tmp_path, [], ALONE, rows=rows), 30))
    assert report.state == "not_enough_data"
    assert "Wibble (3)" in report.lead[1]


@pytest.mark.parametrize(
    ("left", "headline", "outlook"),
    [
        ((1, 1, 2), "about 1 more day", "Testing should be done around 31 Jan (31 Jan to 1 Feb)."),
        ((2, 2, 2), "about 2 more days", "Testing should be done around 1 Feb."),
        ((36, 25, 55), "about 5 more weeks", "Testing should be done around 7 Mar (24 Feb to 26 Mar)."),
        ((95, 20, 700), "at least 2 more weeks", "Plan to ship not before 19 Feb."),
        ((400, 300, math.inf), "at least 9 more months", "Plan to ship not before 26 Nov 2025."),
        ((95, 6, 200), "it still pays", "Plan to ship not before 5 Feb."),
        ((365, 2, math.inf), "it still pays", None),
    ],
)
def test_a_date_is_given_only_as_far_as_one_can_plan_by_it(report_of, left, headline, outlook):
    report = report_of(reason=Reason.STILL_PAYS, periods_left=Estimate(*left))
    assert report.headline == f"2.0: keep testing, {headline}"
    assert report.lead[1:] == ((outlook,) if outlook else ())


def test_a_ship_points_to_its_warnings_which_name_no_folder(tmp_path):
    config = export_config(tmp_path, FINISHED, ALONE)
    export = tmp_path / "export.csv"
    export.write_text(re.sub(r"Closed,(.*),.*", r"Open,\1,", export.read_text()))
    report = compose(assessed(config, 70))
    assert "Before you ship, see what is worth checking" in report.lead[1]
    assert report.warnings[0].text.startswith("Every issue in export.csv is open.")
    assert to_data(assessed(config, 70), report)["warnings"] == list(map(str, report.warnings))


@pytest.mark.parametrize(
    ("result", "headline", "ending"),
    [
        ({"reason": Reason.PAID_OFF, "rate": 1}, "by the rule of Adaptive", "alone, testing still pays."),
        ({"reason": Reason.TARGET_MET, "rate": 1}, "the target is met", "alone, testing still pays."),
        ({"reason": Reason.PAID_OFF, "rate": 0.3}, "ship, but it is a close call", "costs about the same."),
        (
            {"reason": Reason.NOT_SURE_YET, "rate": 0.24},
            "close call, and shipping now would cost about the same",
            "costs about the same.",
        ),
        ({"reason": Reason.NOT_SURE_YET, "rate": 0.1}, "too soon to be sure", "too soon to be sure."),
        ({"reason": Reason.PAID_OFF, "rate": 1, "bug_price": 100}, "ready to ship", "only above 56 bugs a week."),
        ({"reason": Reason.STILL_PAYS, "rate": 0.1}, "by the rule of Adaptive", "in going on, by its own rule."),
        ({"reason": Reason.NO_DECLINE, "rate": 0.1}, "not slowing down", "not to be relied on."),
    ],
)
def test_the_amounts_never_contradict_the_verdict_without_a_word(report_of, result, headline, ending):
    report = report_of(**result)
    assert report.headline.endswith(headline)
    assert report.lead[0].endswith(ending)


@pytest.mark.parametrize("model", ["adaptive", "growth_curves"])
def test_a_sudden_silence_has_no_margin_of_costs_and_no_forecast(tmp_path, model):
    config = table_config(tmp_path, [5] * 30 + [0] * 12, f'{ALONE}decide = "{model}"')
    text = whole_text(compose(assessed(config, 42)))
    assert "Did testing stop" in text
    assert not re.search("costs are off|reported in the 90", text)


def test_settings_that_the_finds_belie_give_no_figures(tmp_path):
    more = f'{ALONE}decide = "vasanthi_arulmozhi"\n[models.vasanthi_arulmozhi]\nn = 180\np = 0.5\nq0 = 0.1'
    text = whole_text(compose(assessed(table_config(tmp_path, STEADY, more), 30)))
    assert "bugs are not slowing down" in text
    assert not re.search("Testing (still )?finds|a week later", text)


def test_an_old_table_speaks_of_its_last_day_and_not_of_yesterday(tmp_path):
    outlook = compose(assessed(table_config(tmp_path, MIDWAY, ALONE), 200)).lead[1]
    assert outlook.endswith(". This is as of 30 Jan 2025, where the file ends.")


def test_the_first_day_of_testing_blames_no_setting(tmp_path):
    config = load_config(export_config(tmp_path, [], ALONE, start=datetime.now(UTC).date()))
    report = compose(verdict.assess(read_release(config)))
    assert report.headline == "2.0: not enough data, testing has only just begun"
    assert not re.search("wrong label|Counted from", whole_text(report))


def test_days_without_effort_are_not_called_days_of_testing(tmp_path):
    (tmp_path / "counts.csv").write_text("date,found,effort\n" + "".join(f"{day(n)},3,0\n" for n in range(1, 31)))
    report = compose(assessed(write_config(tmp_path, 'kind = "file"\npath = "counts.csv"', ALONE), 30))
    assert report.lead[0] == "Effort is recorded on none of 30 days, which cannot show a trend."
    assert "A verdict needs 14 more days" in report.lead[1]


def test_a_failed_model_is_not_asked_for_inputs_or_set_against_yesterday(report_of):
    report = report_of(reason=Reason.STILL_PAYS, rate=float("nan"), periods_left=Estimate(3, 1, 9))
    assert report.lead[1] == "Choose another model with decide under [models]."


def test_the_demo_is_a_close_call_without_a_date():
    report = compose(release("system_a"))
    assert (
        report.headline == "System A: keep testing, but it is a close call, and shipping now would cost about the same"
    )
    assert "Blockers could not be checked" in report.lead[1]
    assert not re.search(r"not before|be done|months|Bugs left|at most|% more|Skipped|disagree", whole_text(report))


def test_only_a_doubt_about_the_counts_withholds_the_forecast():
    assert "cannot be forecast" in compose(release("testers_left")).highlights[0].text
    assert compose(release("unknown_priority")).highlights[0].text.startswith("1 known bug open, and about")


def test_a_component_that_keeps_the_release_back_is_named():
    assessment = release("clean")
    night = with_testing(assessment.tonight, Status.FAILED, hotspots=(Hotspot("Payments", 9, 7),))
    report = compose(replace(assessment, tonight=night, cost_scenarios=None))
    assert report.headline == "Widget 2.0: keep testing, above all Payments"
    assert report.lead[0].startswith("Payments alone had 9 bugs in the last 7 days")
    assert "week later" not in whole_text(report)


def test_a_rising_component_and_the_backlog_have_a_line_each():
    report = compose(of_tracker([2] * 70, LATE_PAYMENTS))
    assert str(report.highlights[-1]) == "Rising: Payments. 9 bugs in the last 2 weeks, up from 0."
    assert (
        report.notes[0].text
        == "3 major, 12 minor. In the last 14 days, 28 were closed and 37 found, so the backlog is growing."
    )


def test_what_shipping_would_carry_stands_beside_the_last_release():
    assessment = of_tracker(USUAL, earlier=[[2] * 30], release=f"planned = {on(60)}")
    figures = {"open": Estimate(21, 14, 29), "escapes": Estimate(12.2, 5, 24), "week_more": -3100, "week_less": 950}
    report = compose(replace(assessment, if_shipped=replace(assessment.if_shipped, **figures)))
    assert list(map(str, report.highlights)) == [
        "If you ship on 4 Mar, as planned: about 21 known bugs open (14 to 29), and in the 90 days after, counting "
        "later releases' bugs too, about 12 reports (5 to 24). "
        "Release 1.1 shipped with 6 open, and had 64 reported in its first 40 days.",
        "Shipping a week later, on 11 Mar, would cost about €3,100 more, counting both testing and escaped bugs. "
        "A week earlier would save about €950.",
    ]


@pytest.mark.parametrize(
    ("found", "headline", "reason"),
    [
        (USUAL, "ready to ship, by your usual standard", "lately found 4 bugs a week"),
        ([3] * 40, "keep testing, more bugs than usual are turning up", "lately found 21 bugs a week"),
        (
            [1, 0] * 4,
            "keep testing, at least 13 more days",
            "Your last 3 releases typically had 40, so it needs 21",
        ),
    ],
)
def test_without_costs_it_compares_with_the_past_and_says_so(found, headline, reason):
    report = compose(of_tracker(found, earlier=[USUAL] * 3, costs="", more=""))
    assert (report.headline, reason in report.lead[0]) == (f"Widget 2.0: {headline}", True)
    assert "its own past, which is a yardstick and not a calculated optimum" in report.lead[-1]


def test_with_costs_the_past_is_shown_beside_them_and_credited_where_it_decides():
    found = declining(25, 20, 5)
    report = compose(of_tracker(found, earlier=[found] * 4))
    assert (report.state, "leans on your earlier releases" in report.lead[0]) == ("ship", True)
    assert str(report.notes[-1]).startswith("For comparison only: testing lately found")


def test_a_shipped_release_looks_back_and_advises_nothing():
    report = compose(release("shipped"))
    assert (report.sign, report.headline, report.day) == ("🏁", "Widget 2.0 shipped on 12 Feb", on(69))
    assert report.lead[0].startswith(f"{sum(FINISHED[40:])} bugs were reported in the 30 days since")
    assert report.lead[1].startswith('On the day before it shipped, the verdict was "keep testing".')
    assert not re.search(r"(?i)if you ship|ready to|keep testing(?!\")|costs are off", whole_text(report))


def test_only_a_change_of_verdict_is_told():
    assessment = release("clean")
    assert not re.search("(?i)yesterday|This is new", whole_text(compose(assessment)))
    changed = replace(assessment, yesterday=with_testing(assessment.yesterday, Status.FAILED))
    assert compose(changed).lead[1].endswith('This is new: up to 12 Mar, the figures pointed to "keep testing".')


@pytest.mark.parametrize(("release_name", "title"), [("2.0", "Widget 2.0"), ("Widget", "Widget")])
def test_a_failed_night_names_the_product(release_name, title):
    report = compose_unassessed(release_name, on(0), ValueError(), "Widget")
    assert (report.release, report.headline.partition(":")[0]) == (release_name, f"No verdict for {title}")


def test_all_later_reports_are_set_against_the_teams_usual_number():
    report = compose(of_tracker([1] * 5, earlier=[[1] * 20, [2] * 50, [4] * 50], release=f"planned = {on(9)}"))
    # 1.1 was followed by 260 bugs in 90 days, and 1.2 by 4 a day, which makes 360.
    assert "usual for your team, which gets some 310 in that time." in report.highlights[0].text
    assert "That is more than usual" in compose(release("above_usual")).highlights[0].text


def test_when_following_the_last_release_has_a_line_and_a_report_of_its_own(tmp_path):
    assessment = assessed(product(tmp_path), 63)
    bugs = sum(CYCLE[:7])
    assert str(compose(assessment).notes[-1]).startswith(
        f"Since 1.4 shipped: {bugs} bugs in 7 days, against a forecast"
    )
    last = compose(assessment.previous)
    assert (last.release, last.headline) == ("1.4", "1.4 shipped on 26 Feb")
    assert last.lead[0].startswith(f"{bugs} bugs were reported in the 7 days since, counting every later report.")


def test_the_planned_day_is_set_against_the_verdict():
    assert "It can ship now, ahead of the planned day." in compose(release("clean")).lead[1]
    night = release("midway").tonight
    late = with_testing(night, Status.FAILED, ship_date=replace(night.ship_date, earliest=on(66), latest=None))
    assert "That is at least 22 days late: move" in compose(replace(release("midway"), tonight=late)).lead[1]


def test_under_a_hold_a_fault_in_the_data_follows_the_answers():
    report = compose(release("testers_left"))
    assert (str(report.opening[1]).startswith("Worth checking: Nothing in the export"), report.warnings) == (True, ())


@pytest.mark.parametrize(("bugs", "days"), [(1, 84), (2, 42), (5, 28)])
def test_too_few_bugs_says_how_long_a_quiet_would_do(bugs, days):
    assert f"has found none for {days} days." in compose(of_tracker([1] * bugs + [0] * 15)).lead[1]
