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
from tests.reporting.reading import labelled, rows, top, whole_text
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


def test_the_top_gives_verdict_reason_date_and_who_acts(report_of):
    report = report_of(reason=Reason.STILL_PAYS, rate=1.08, periods_left=Estimate(8.6, 3, 27), chance_pays=0.874)
    assert (report.headline, *report.lead[:4]) == (
        "2.0: keep testing, about 9 more days",
        "Testing: By the trend, testing finds about 8 bugs a week. More of it pays until that falls to 2 bugs a week. "
        "It should be done around 8 Feb (2 Feb to 26 Feb).",
        "Blockers: No blocker is open.",
        "Scope: Under test since 1 Jan.",
        "Next: Testers must go on testing.",
    )
    assert "would cost about €2,700 if they escaped. The chance that the next day pays is 87%." in whole_text(report)


def test_a_low_rate_is_told_by_the_week(report_of):
    row = rows(report_of(reason=Reason.PAID_OFF, rate=0.1))["testing"]
    assert row.endswith("finds about 0.7 bugs a week. More of it pays only above 2 bugs a week.")


def test_no_decline_gives_no_date(report_of):
    report = report_of(reason=Reason.NO_DECLINE, rate=3)
    assert (report.headline, len(report.checks[0].lines)) == ("2.0: keep testing, bugs are not slowing down", 1)


def test_a_sudden_silence_asks_whether_testing_has_stopped_and_shows_the_answer(report_of):
    report = report_of(reason=Reason.SUDDEN_SILENCE, rate=0.01)
    assert (report.state, report.headline) == ("keep_testing", "2.0: keep testing. Has testing stopped?")
    assert (report.opening[0].steps[0].code, report.warnings) == (("quiet_confirmed = 2025-01-30",), ())


def test_a_guarantee_is_told_in_its_own_terms(report_of):
    settings = {"costs": "max_remaining = { bugs = 20, confidence = 0.95 }"}
    report = report_of(settings=settings, reason=Reason.TARGET_NOT_MET, rate=2)
    assert report.lead[0].endswith("14 bugs a week. It is not yet 95% sure that no more than 20 bugs are left.")


@pytest.mark.parametrize("rate", [None, 0, 0.3, 250.0])
def test_every_reason_has_whole_sentences(rate):
    for reason in set(Reason) - {Reason.ESTIMATE_ONLY}:
        base = release("above_usual" if "usual" in reason else "midway")
        assessment = with_result(base, base.tonight.deciding.name, reason=reason, rate=rate, needed=40)
        status = {"ship": Status.PASSED, "keep_testing": Status.FAILED}.get(reason.verdict, Status.UNKNOWN)
        report = compose(replace(assessment, tonight=with_testing(assessment.tonight, status)))
        assert all(re.fullmatch(r"[A-Z\d].*[.?]", row.text) for row in report.checks)
        assert not re.search(r"None|\bnan\b|\binf\b| [.,;]|[{}]", " ".join([report.headline, *report.lead]))


def test_other_models_keep_to_their_fold_and_skipped_ones_to_the_json(report_of):
    report = report_of('[models]\nrun = ["dalal_mallows", "size_biased"]', reason=Reason.PAID_OFF)
    assert "Dalal" not in " ".join(report.lead)
    assert "Dalal-Mallows would test on" in whole_text(report)
    assert "Size-biased" not in whole_text(report)


def test_no_matching_bugs_lists_what_was_seen(tmp_path):
    lines = [f"REL-{n},Wrong,Wibble,Major,Open,{day(n)} 10:00," for n in (1, 2, 3)]
    report = compose(assessed(export_config(tmp_path, [], ALONE, rows=lines), 30))
    assert report.state == "not_enough_data"
    assert "Wibble (3)" in rows(report)["testing"]


@pytest.mark.parametrize(
    ("left", "headline", "outlook"),
    [
        ((1, 1, 2), "about 1 more day", "It should be done around 31 Jan (31 Jan to 1 Feb)."),
        ((2, 2, 2), "about 2 more days", "It should be done around 1 Feb."),
        ((36, 25, 55), "about 5 more weeks", "It should be done around 7 Mar (24 Feb to 26 Mar)."),
        ((95, 20, 700), "at least 2 more weeks", "It will not be done before 19 Feb."),
        ((400, 300, math.inf), "at least 9 more months", "It will not be done before 26 Nov 2025."),
        ((95, 6, 200), "it still pays", "It will not be done before 5 Feb."),
        ((365, 2, math.inf), "it still pays", None),
    ],
)
def test_a_date_is_given_only_as_far_as_one_can_plan_by_it(report_of, left, headline, outlook):
    report = report_of(reason=Reason.STILL_PAYS, periods_left=Estimate(*left))
    assert report.headline == f"2.0: keep testing, {headline}"
    assert report.checks[0].lines[1:] == ((outlook,) if outlook else ())


def test_a_ship_points_to_its_warnings_which_name_no_folder(tmp_path):
    assessment = assessed(export_config(tmp_path, FINISHED, ALONE), 70)
    tally = replace(assessment.tonight.tally, warnings=(f"{tmp_path / 'export.csv'} is odd.",))
    assessment = replace(assessment, tonight=replace(assessment.tonight, tally=tally))
    report = compose(assessment)
    assert "should read what is worth checking" in labelled(report, "Next")
    assert to_data(assessment, report)["warnings"] == list(map(str, report.warnings)) == ["export.csv is odd."]


@pytest.mark.parametrize(
    ("result", "headline", "ending"),
    [
        ({"reason": Reason.PAID_OFF, "rate": 1}, "by the rule of Adaptive", "alone, testing still pays."),
        ({"reason": Reason.TARGET_MET, "rate": 1}, "the target is met", "alone, testing still pays."),
        ({"reason": Reason.PAID_OFF, "rate": 0.3}, "ship, but it is a close call", "costs about the same."),
        (
            {"reason": Reason.NOT_SURE_YET, "rate": 0.24},
            "keep testing, but it is a close call",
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
    assert rows(report)["testing"].endswith(ending)


@pytest.mark.parametrize("model", ["adaptive", "growth_curves"])
def test_a_sudden_silence_has_no_margin_of_costs_and_no_forecast(tmp_path, model):
    config = table_config(tmp_path, [5] * 30 + [0] * 12, f'{ALONE}decide = "{model}"')
    text = whole_text(compose(assessed(config, 42)))
    assert "Did testing stop" in text
    assert not re.search("costs are off|If it ships", text)


def test_settings_that_the_finds_belie_give_no_figures(tmp_path):
    more = f'{ALONE}decide = "vasanthi_arulmozhi"\n[models.vasanthi_arulmozhi]\nn = 180\np = 0.5\nq0 = 0.1'
    text = whole_text(compose(assessed(table_config(tmp_path, STEADY, more), 30)))
    assert "bugs are not slowing down" in text
    assert not re.search("[Tt]esting finds|a week later", text)


def test_an_old_table_speaks_of_its_last_day_and_not_of_yesterday(tmp_path):
    report = compose(assessed(table_config(tmp_path, MIDWAY, ALONE), 200))
    assert (report.opening[0].text, "yesterday" in top(report)) == (
        "This is as of 30 Jan 2025, where the file ends.",
        False,
    )


def test_the_first_day_of_testing_blames_no_setting(tmp_path):
    config = load_config(export_config(tmp_path, [], ALONE, start=datetime.now(UTC).date()))
    report = compose(verdict.assess(read_release(config)))
    assert report.headline == "2.0: not enough data, testing has only just begun"
    assert not re.search("wrong label|Counted from", whole_text(report))


def test_days_without_effort_are_not_called_days_of_testing(tmp_path):
    (tmp_path / "counts.csv").write_text("date,found,effort\n" + "".join(f"{day(n)},3,0\n" for n in range(1, 31)))
    report = compose(assessed(write_config(tmp_path, 'kind = "file"\npath = "counts.csv"', ALONE), 30))
    assert "Effort is recorded on none of 30 days, which cannot show a trend. A verdict needs 14 more days" in top(
        report
    )


def test_a_failed_model_is_not_asked_for_inputs_or_set_against_yesterday(report_of):
    report = report_of(reason=Reason.STILL_PAYS, rate=float("nan"), periods_left=Estimate(3, 1, 9))
    assert labelled(report, "Next") == "The release manager must choose another model with decide under [models]."


def test_the_demo_is_a_close_call_without_a_date():
    report = compose(release("system_a"))
    assert report.headline == "System A: keep testing, but it is a close call"
    assert "Blockers could not be checked" in rows(report)["blockers"]
    assert not re.search(r"not before|be done|months|Bugs left|at most|% more|Skipped|disagree", whole_text(report))


def test_only_a_doubt_about_the_counts_withholds_the_forecast():
    left = compose(release("testers_left"))
    assert (rows(left)["testing"][:25], labelled(left, "If it ships")) == ("🔍 Nothing can be forecast", None)
    assert labelled(compose(release("unknown_priority")), "If it ships").startswith("expect about")


def test_a_component_that_keeps_the_release_back_is_named():
    assessment = release("clean")
    night = with_testing(assessment.tonight, Status.FAILED, hotspots=(Hotspot("Payments", 9, 7),))
    report = compose(replace(assessment, tonight=night, cost_scenarios=None))
    assert report.headline == "Widget 2.0: keep testing, above all Payments"
    assert report.lead[0].startswith("Testing: Payments alone had 9 bugs in the last 7 days")
    assert "week later" not in whole_text(report)


def test_a_rising_component_has_a_line():
    report = compose(of_tracker([2] * 70, LATE_PAYMENTS))
    assert labelled(report, "Rising") == "Payments (9 bugs in the last 2 weeks, up from 0)."


def test_with_costs_it_says_what_shipping_on_the_planned_day_would_carry():
    assessment = of_tracker(USUAL, earlier=[[2] * 30], release=f"planned = {on(60)}")
    figures = {"open": Estimate(21, 14, 29), "escapes": Estimate(12.2, 5, 24), "serious": Estimate(1.9, 0, 5)}
    shipping = replace(assessment.if_shipped, **figures, week_more=-3100, week_less=950)
    report = compose(replace(assessment, if_shipped=shipping))
    assert str(report.notes[0]) == (
        "If it ships on 4 Mar: expect about 12 bugs after shipping (5 to 24), 2 of them critical or worse. "
        "It would also carry about 21 known bugs of this release (14 to 29)."
    )
    assert (
        "Shipping a week later, on 11 Mar, would cost about €3,100 more, counting both testing and escaped bugs. "
        "A week earlier would save about €950."
    ) in whole_text(report)


@pytest.mark.parametrize(
    ("found", "headline", "reason"),
    [
        (USUAL, "ready to ship, by your usual standard", "✅ Expect about"),
        (
            [3] * 40,
            "keep testing, more bugs than usual are turning up",
            "❌ Bugs still come too fast: 21 bugs a week over the last 14",
        ),
        ([1, 0] * 4, "keep testing, it has had less testing than usual", "❌ It has had only 8 days of testing."),
    ],
)
def test_without_costs_it_compares_with_the_past_and_says_so(found, headline, reason):
    report = compose(of_tracker(found, earlier=[USUAL] * 3, costs="", more=""))
    assert (report.headline, rows(report)["testing"][: len(reason)]) == (f"Widget 2.0: {headline}", reason)
    assert "a yardstick, and not a calculated optimum" in whole_text(report)


def test_with_costs_the_past_is_shown_beside_them_and_credited_where_it_decides():
    found = declining(25, 20, 5)
    report = compose(of_tracker(found, earlier=[found] * 4))
    assert (report.state, "leans on your earlier releases" in top(report)) == ("ship", True)
    assert "just before your last 4 releases" in whole_text(report)


def test_a_shipped_release_looks_back_and_advises_nothing():
    report = compose(release("shipped"))
    assert (report.sign, report.headline, report.day) == ("🏁", "Widget 2.0 shipped on 12 Feb", on(69))
    assert report.lead[0].startswith(f"{sum(FINISHED[40:])} bugs were reported in the 30 days since")
    assert report.lead[1].startswith('Worked out now, the verdict for the day before it shipped is "keep testing".')
    assert not re.search(r"(?i)if it ships|ready to|keep testing(?!\")|costs are off", whole_text(report))


def test_only_a_change_of_verdict_is_told():
    assessment = release("clean")
    assert not re.search("verdict is new", whole_text(compose(assessment)))
    changed = replace(assessment, yesterday=with_testing(assessment.yesterday, Status.FAILED))
    assert labelled(compose(changed), "Since yesterday").endswith('a day earlier, it came to "keep testing".')


@pytest.mark.parametrize(("release_name", "title"), [("2.0", "Widget 2.0"), ("Widget", "Widget")])
def test_a_failed_night_names_the_product(release_name, title):
    report = compose_unassessed(release_name, on(0), ValueError(), "Widget")
    assert (report.release, report.headline.partition(":")[0]) == (release_name, f"No verdict for {title}")


def test_the_footer_says_where_the_bugs_after_shipping_are_all_later_reports():
    assert ["later releases too" in compose(release(name)).footer for name in ("as_usual", "simulated")] == [
        True,
        False,
    ]


def test_when_following_the_last_release_has_a_line_and_a_report_of_its_own(tmp_path):
    assessment = assessed(product(tmp_path), 63)
    bugs = sum(CYCLE[:7])
    assert (
        next(fold for fold in compose(assessment).sections if fold.title == "The last release")
        .blocks[0]
        .text.startswith(f"{bugs} bugs in its first 7 days, counting every report, against a forecast")
    )
    last = compose(assessment.previous)
    assert (last.release, last.headline) == ("1.4", "1.4 shipped on 26 Feb")
    assert last.lead[0].startswith(f"{bugs} bugs were reported in the 7 days since, counting every later report.")


def test_the_planned_day_is_set_against_the_verdict():
    assert "can ship it now, ahead of the planned day." in top(compose(release("clean")))
    night = release("midway").tonight
    late = with_testing(night, Status.FAILED, ship_date=replace(night.ship_date, earliest=on(66), latest=None))
    assert re.search(
        "at least 22 days after the planned 16 Feb.* must also move the date",
        top(compose(replace(release("midway"), tonight=late))),
    )


@pytest.mark.parametrize(("bugs", "days"), [(1, 84), (2, 42), (5, 28)])
def test_too_few_bugs_says_how_long_a_quiet_would_do(bugs, days):
    assert f"has found none for {days} days." in top(compose(of_tracker([1] * bugs + [0] * 15)))
