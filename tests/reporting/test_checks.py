"""The headline and the table of checks, for releases that are read and decided as a user's would be."""

import json
import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from bot.models.carry import Escapes
from bot.models.protocol import Estimate
from bot.reporting.chat import to_message
from bot.reporting.compose import compose
from bot.reporting.data import to_data
from bot.reporting.html import to_html
from bot.reporting.jira import to_jira
from bot.reporting.markdown import to_markdown
from bot.reporting.terminal import to_text
from tests.calendars import CYCLE, SHIPPED, bugs_of, product
from tests.calendars import bug as dated
from tests.nights import ALONE, FINISHED, MIDWAY, assessed, day, export_config, in_process, table_config
from tests.reporting.reading import labelled, rows, top, whole_text
from tests.reporting.releases import CRITICAL, ONLY_ADAPTIVE, bug, of_tracker, on, release

LIMIT = f"{ONLY_ADAPTIVE}\n[limits]\nopen = {{ critical = 1 }}"
PLANNED = [*SHIPPED.items(), ("1.5", None, None, 85), ("1.6", None, None, 120)]


def waiver(of, reason="Only on IE 11"):
    return f'\n[[waiver]]\nof = "{of}"\nrelease = "2.0"\nby = "bob"\nreason = "{reason}"'


def followed(folder, number, *more, bugs=None, **settings):
    config = product(folder, PLANNED, [*(bugs or bugs_of(CYCLE * 5)), *more], costs="", **settings)
    return compose(assessed(config, number))


class TestBlockers:
    def test_each_has_its_assignee_age_and_status_and_someone_to_act(self, tmp_path):
        config, export = (
            export_config(tmp_path, FINISHED, ALONE, release=f"planned = {day(80)}"),
            tmp_path / "export.csv",
        )
        header, *lines = export.read_text().splitlines()
        blockers = [
            f"W-1,Crash on save,Bug,Blocker,In Review,{day(64)} 10:00,,ann",
            f"W-2,Hangs,Bug,Blocker,Open,{day(70)} 10:00,,",
        ]
        export.write_text("\n".join([f"{header},Assignee", *(f"{line}," for line in lines), *blockers]))
        report = compose(assessed(config, 70))
        assert report.headline == "2.0: fix 2 blockers before 21 Mar"
        assert report.checks[0].lines[1:] == (
            "W-1 Crash on save (assigned to ann, 6 days old, In Review).",
            "W-2 Hangs (unassigned, new).",
        )
        assert labelled(report, "Next") == "ann must fix W-1. The release manager must find someone to fix W-2."
        assert labelled(report, "Since yesterday").startswith("W-2 (blocker) was opened.")

    def test_many_are_named_and_none_is_called_unassigned_where_the_source_has_no_assignees(self):
        report = compose(of_tracker(FINISHED, [bug(number, number, "Blocker") for number in range(1, 15)]))
        assert report.checks[0].lines[:2] == ("14 blockers are open:", "W-1 A bug (69 days old).")
        assert report.checks[0].lines[-1] == "Also W-4, W-5, W-6, W-7, W-8, W-9, W-10 and 4 more."

    def test_none_is_vouched_for_where_nothing_could_be_one(self, tmp_path):
        report = compose(assessed(table_config(tmp_path, FINISHED, ALONE), 70))
        assert report.headline == "2.0: ready to ship, if a check by hand finds no blocker"
        assert ("No blocker" in top(report), "should check for blockers by hand" in top(report)) == (False, True)

    def test_a_gate_on_blockers_that_nothing_marks_says_how_to_mark_them(self, tmp_path):
        config = export_config(tmp_path, FINISHED, f'{ALONE}[gate]\nrequire = ["blockers"]')
        (tmp_path / "export.csv").write_text((tmp_path / "export.csv").read_text().replace("Major", ""))
        report = compose(assessed(config, 70))
        assert report.headline == "2.0: not enough data, blockers cannot be checked"
        assert "name yours in severity.blocker" in rows(report)["blockers"]


class TestSetAside:
    def test_it_is_said_above_the_folds(self, tmp_path):
        put_off = [dated(60, None, priority, fix_in="1.6") for priority in ("Blocker", "Critical", "Critical")]
        report = followed(tmp_path, 62, *put_off, more="[limits]\nopen = { critical = 0 }")
        assert rows(report)["blockers"] == "✅ No blocker is open for 1.5. One was put off to 1.6: REL-126."
        assert rows(report)["limits"].endswith("Not counted: 2 that were put off to 1.6: REL-127 and REL-128.")

    def test_a_long_list_folds(self, tmp_path):
        report = followed(tmp_path, 62, *[dated(58, None, "Blocker", fix_in="1.6")] * 400)
        above, _, folds = to_markdown(report).partition("<summary>Set aside")
        assert "400 were put off to 1.6: REL-126, REL-127, REL-128, REL-129, REL-130 and 395 more." in above
        assert (folds.count("was put off to 1.6."), "And 300 more" in folds) == (100, True)


class TestEarly:
    @pytest.mark.parametrize(
        ("more", "bugs", "headline"),
        [
            ((), None, "🔵 1.5: on track for 26 Mar"),
            ((dated(58, None, "Blocker"),), None, "🟠 1.5: at risk for 26 Mar, as 1 blocker is open"),
            ((), bugs_of(CYCLE * 4 + [9] * 14), "🟠 1.5: at risk for 26 Mar, as it has more bugs than usual"),
        ],
    )
    def test_it_is_on_track_or_at_risk_with_no_countdown(self, tmp_path, more, bugs, headline):
        report = followed(tmp_path, 70, *more, bugs=bugs)
        assert f"{report.sign} {report.headline}" == headline
        assert re.search(
            r"in 14 days so far\. Your last 4 releases typically had 25 at this point", rows(report)["testing"]
        )
        assert not re.search(r"ready to ship|can ship|more (day|week)|Expect about|✅ Testing", whole_text(report))

    def test_a_gate_without_scope_never_calls_it_ready(self, tmp_path):
        report = followed(tmp_path, 70, dated(1, 2, "Blocker"), more='[gate]\nrequire = ["blockers", "data"]')
        assert (report.state, report.headline) == ("ship", "1.5: may ship, judged on blockers alone")
        assert rows(report)["scope"].startswith("⏳ Advice only: Too early to ship.")


class TestWhatWasRequired:
    def test_a_check_that_is_not_required_is_advice(self):
        report = compose(of_tracker(MIDWAY, more=f'{ONLY_ADAPTIVE}\n[gate]\nrequire = ["blockers"]'))
        assert report.headline == "Widget 2.0: may ship, judged on blockers alone"
        assert (rows(report)["testing"].startswith("⚠️ Advice only: "), "waive" in whole_text(report)) == (True, False)

    @pytest.mark.parametrize("blockers", [[], [bug(1, 3, "Blocker")]])
    def test_with_no_costs_or_earlier_releases_no_model_is_spoken_of(self, blockers):
        assessment = of_tracker(MIDWAY, blockers, costs="", more='[gate]\nrequire = ["blockers", "data"]')
        report = compose(assessment)
        assert (list(rows(report)), report.state) == (["blockers"], "fix_blockers" if blockers else "ship")
        summaries = " ".join(check["summary"] for check in to_data(assessment, report)["checks"])
        assert not re.search("(?i)model|skipped|usual|forecast|expect|costs", whole_text(report) + summaries)

    def test_several_waivers_each_have_their_reason_above_the_folds(self):
        waivers = "".join(waiver(f"W-{number}", f"Reason {number}") for number in range(1, 8))
        report = compose(
            of_tracker(FINISHED, [bug(n, n, "Blocker") for n in range(1, 8)], more=ONLY_ADAPTIVE + waivers)
        )
        assert report.headline == "Widget 2.0: ready to ship, with 7 blockers waived"
        assert report.checks[0].lines[1:] == tuple(f'W-{n} was waived by bob: "Reason {n}".' for n in range(1, 8))

    def test_every_format_says_what_was_waived_by_whom_and_why(self):
        more = LIMIT.replace("= 1", "= 0") + waiver("W-1") + waiver("testing", "Trade fair") + waiver("W-1000", "Fixed")
        assessment = of_tracker(MIDWAY, CRITICAL[:1], more=more)
        report = compose(assessment)
        assert report.headline == "Widget 2.0: may ship, with testing and 1 bug waived"
        formats = (
            *(to_markdown(report).partition("<details>")[0], to_jira(report), whole_text(report)),
            to_html(release("no_bugs"), report).replace("&quot;", '"'),
            " ".join(to_message(report, None, {}).lines),
            " ".join(to_data(assessment, report)["summary"]),
        )
        for text in formats:
            for what, why in (("W-1", "Only on IE 11"), ("This check", "Trade fair"), ("W-1000", "Fixed")):
                assert f'{what} was waived by bob: "{why}"' in text


def test_without_costs_testing_quotes_the_figures_that_decide():
    assessment = release("as_usual")
    expected = Escapes(total=Estimate(12.2, 5, 24), serious=Estimate(1.8, 0, 5), usual=15.3)
    assessment = replace(assessment, if_shipped=replace(assessment.if_shipped, at_once=expected))
    report = compose(assessment)
    text = "Expect about 12 bugs after shipping (5 to 24), 2 of them critical or worse. Usually 15 in all."
    assert rows(report)["testing"].startswith(f"✅ {text}")
    summaries = {check["name"]: check["summary"] for check in to_data(assessment, report)["checks"]}
    assert all(summaries[row.name.lower()] == row.text for row in report.checks)


def test_an_exceeded_limit_names_its_bugs_under_any_verdict():
    report = compose(release("over_limit"))
    assert report.headline == "Widget 2.0: fix 2 of the 3 critical bugs before shipping"
    assert report.lead[0] == "Limits: 3 critical bugs are open, and your limit is 1: W-1, W-2 and W-3."
    report = compose(of_tracker(MIDWAY, [*CRITICAL, bug(9, 2, "Blocker")], more=LIMIT))
    assert re.fullmatch(
        r"Widget 2.0: keep testing for .*, and fix 1 blocker and 2 of the 3 critical bugs", report.headline
    )
    assert (report.state, report.sign) == ("keep_testing", "🔴")


def test_the_open_bugs_have_one_count():
    old = [bug(1, -30, "Blocker"), bug(2, 5, "Minor"), bug(3, 6, "Minor")]
    report = compose(of_tracker(FINISHED, old, fixed_in=0))
    folds = {fold.title: fold.blocks for fold in report.sections}
    assert "Open in this release: 3 (1 inherited from earlier releases)" in top(report)
    assert folds["Known issues"][0].startswith("3 bugs are open in this release")
    assert (len(folds["Known issues"][1].bugs), folds["Open bugs, week by week"][0].rows[-1][-1]) == (3, "3")


def test_bugs_against_other_versions_blame_no_setting(tmp_path):
    others = [dated(60, None, found_in="1.3")] * 98
    report = followed(tmp_path, 83, *others, dated(83, 83, found_in="1.3"), bugs=bugs_of(CYCLE * 4))
    assert "No bug has been reported against 1.5 since 26 Feb 2025. 99 issues of that time" in top(report)
    assert "[source]" not in whole_text(report)


def test_the_last_week_is_set_against_the_one_before(tmp_path):
    report = compose(assessed(table_config(tmp_path, [9] * 7 + [2] * 7 + [1] * 7, ALONE), 21))
    assert "Found since 1 Jan: 84 · Last 7 days: 7 (down from 14)" in report.lead


@pytest.mark.parametrize(("shared", "figure", "advice"), [(2, True, "search before"), (0, False, "To get one, mark")])
def test_the_bug_formula_is_reported_with_its_limits(tmp_path, shared, figure, advice):
    more = f"{ALONE}[bug_formula]\nknown = 3\nreported = 7\nshared = {shared}"
    report = compose(assessed(table_config(tmp_path, MIDWAY, more), 30))
    assert ("by the bug formula: 2.5" in top(report), advice in whole_text(report)) == (figure, True)


def test_after_shipping_the_serious_escapes_are_named():
    report = compose(
        of_tracker(FINISHED, [bug(1, 50, "Critical", title="Loses a draft")], release=f"shipped = {on(40)}")
    )
    assert "Critical or worse: W-1 Loses a draft (critical)." in to_text(report.since_shipping)


def test_a_gate_on_a_shipped_release_says_why_it_stays_shut_and_what_is_open_now(tmp_path):
    today = datetime.now(UTC).date()
    shipped, blocker = today - timedelta(3), f"W-1,Hangs,Bug,Blocker,Open,{today - timedelta(1)} 10:00,"
    config = export_config(
        tmp_path, FINISHED, ALONE, rows=[blocker], start=today - timedelta(73), release=f"shipped = {shipped}"
    )
    data = json.loads(in_process("check", "-c", config, "--format", "json").out)
    summary = " ".join(data["summary"])
    assert data["headline"].endswith(", so the gate stays shut")
    assert "1 blocker is open now: W-1 Hangs" in summary
    (eve,) = re.findall(r"move its day .* --as-of ([\d-]+)\.", summary)
    assert in_process("check", "-c", config, "--as-of", eve).status == 0
