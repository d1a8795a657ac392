"""Releases that only look finished, through the real clients. Each is held, and each answer settles it."""

import os
from datetime import UTC, datetime, timedelta

import pytest

from tests.nights import (
    ALONE,
    FINISHED,
    day,
    export_config,
    fill,
    github_source,
    in_process,
    installed,
    jira_source,
    table_config,
    write_config,
)
from tests.shared import long

DAYS = len(FINISHED)
FIXED = {"labels": ["bug"], "closed": str(day(DAYS))}
CHEAP_BUGS = "testing_per_day = 2\nescaped_bug = 1"


@pytest.fixture
def finished(tmp_path, github, gate):
    """A clean decline on GitHub, with every bug fixed."""

    def build(more="", source=""):
        fill(github, FINISHED, **FIXED)
        return gate(write_config(tmp_path, f"{github_source(github)}\n{source}", ALONE + more), DAYS)

    return build


def test_a_clean_decline_ships_among_many_open_feature_requests(finished, github):
    fill(github, [2] * DAYS, labels=["enhancement", "P1"])
    report = finished().check()
    assert (report["verdict"], report["held_by"], report["warnings"]) == ("ship", [], [])


@pytest.mark.parametrize("quiet", [25, 70, 400])
def test_the_testers_leave(tmp_path, gate, quiet):
    release = gate(table_config(tmp_path, [3] * 55 + [0] * quiet, ALONE), 55 + quiet)
    doubt = release.held("silence")
    assert "Around 25 Feb, bug reports fell from about 21 a week to none" in doubt["message"]
    assert (release.answered(doubt), release.answered(doubt, 1)) == ("ship", "keep_testing")


@long
def test_the_installed_command_holds_it_too(tmp_path, github, gate):
    fill(github, [3] * 55, **FIXED)
    release = gate(write_config(tmp_path, github_source(github)), 130, installed)
    assert release.answered(release.held("silence")) == "ship"


@pytest.mark.parametrize(("confirmed", "verdict"), [(130, "ship"), (123, "ship"), (122, "not_enough_data")])
def test_a_confirmation_stands_for_a_week(tmp_path, gate, confirmed, verdict):
    config = table_config(tmp_path, [3] * 55 + [0] * 75, ALONE, release=f"quiet_confirmed = {day(confirmed)}")
    assert gate(config, 130).verdict == verdict


def test_a_confirmation_of_days_to_come_is_refused(tmp_path):
    ran = in_process("check", "-c", table_config(tmp_path, FINISHED, release="quiet_confirmed = 2999-01-01"))
    assert (ran.status, "line 4: release.quiet_confirmed is 2999-01-01, in the future" in ran.err) == (2, True)


@pytest.mark.parametrize(("effort", "verdict"), [(1, "ship"), (0, "keep_testing")])
def test_effort_says_whether_testing_went_on(tmp_path, gate, effort, verdict):
    (tmp_path / "effort.csv").write_text(
        "date,effort\n" + "".join(f"{day(n)},{1 if n < 56 else effort}\n" for n in range(1, 131))
    )
    config = table_config(tmp_path, [3] * 55 + [0] * 75, ALONE + '[effort]\npath = "effort.csv"')
    assert gate(config, 130).verdict == verdict


def test_four_testers_become_one(tmp_path, github, gate):
    for tester in range(4):
        fill(github, [1] * (55 if tester else 85), author=f"tester-{tester}", **FIXED)
    release = gate(write_config(tmp_path, github_source(github), ALONE, costs=CHEAP_BUGS), 85)
    report = release.check()
    assert [doubt["kind"] for doubt in report["held_by"]] == ["silence", "reporters_left"]
    assert (
        "3 of the 4 people who were reporting bugs have reported none since 25 Feb" in report["held_by"][1]["message"]
    )
    assert release.answered(report["held_by"][1]) == "ship"


def test_a_break_that_is_not_listed(tmp_path, gate):
    counts, costs = [2] * 45 + [0] * 24 + [2] * 2, "testing_per_day = 1.2\nescaped_bug = 1"
    release = gate(table_config(tmp_path, counts, ALONE, costs=costs), len(counts))
    doubt = release.held("silence")
    assert doubt["settings"][1]["line"] == f"holidays = [{{ from = {day(46)}, to = {day(69)} }}]"
    assert release.answered(doubt, 1) == "keep_testing"
    table_config(tmp_path, counts, ALONE, costs=costs, release="holidays = [2024-12-25]")
    assert release.held("silence")["settings"][1]["line"].startswith("holidays = [2024-12-25, { from")


@pytest.mark.parametrize("write", [export_config, table_config])
@pytest.mark.parametrize("copied", [True, False], ids=["checked out today", "with its own file time"])
def test_a_file_is_three_weeks_old(tmp_path, gate, write, copied):
    counts, today = [*FINISHED, 1], datetime.now(UTC)
    start = today.date() - timedelta(20 + len(counts))
    config = write(tmp_path, counts, ALONE, start=start)
    if not copied:
        os.utime(next(tmp_path.glob("*.csv")), (0, (today - timedelta(20)).timestamp()))
    release = gate(config, None)
    doubt = release.held("old_file")
    assert "21 days ago" in doubt["message"]
    assert (release.answered(doubt, 0), release.answered(doubt, 1)) == ("ship", "ship")


def test_a_silence_that_begins_where_an_export_ends_asks_for_a_new_one_first(tmp_path, gate):
    doubt = gate(export_config(tmp_path, [3] * 55, ALONE), 100).held("silence")
    assert doubt["fix"].startswith("First export the file again, as nothing in it is newer than 24 Feb.")


def test_a_file_of_this_week_is_not_old(tmp_path, gate):
    start = datetime.now(UTC).date() - timedelta(7 + DAYS)
    assert gate(export_config(tmp_path, [*FINISHED, 1], ALONE, start=start), None).verdict == "ship"


def test_a_table_that_writes_its_zeros_lacks_weeks_of_rows(tmp_path, gate):
    config = table_config(tmp_path, [1, 0] * 30 + [0] * 30, ALONE)
    lines = (tmp_path / "counts.csv").read_text().splitlines()
    (tmp_path / "counts.csv").write_text("\n".join(lines[:61] + lines[-1:]))
    release = gate(config, 90)
    assert release.answered(release.held("missing_rows")) == "ship"


def test_sixty_bugs_are_open_and_five_are_critical(tmp_path, github, gate):
    for number, issue in enumerate(fill(github, FINISHED, **FIXED)[::2]):
        issue.closed = issue.reason = None
        issue.labels = ["bug", "critical" if number < 5 else "minor"]
    github.home.labels += ["critical", "minor"]
    release = gate(write_config(tmp_path, github_source(github), ALONE), DAYS)
    doubt = release.held("top_class")
    assert (release.answered(doubt, 0), release.answered(doubt, 1)) == ("fix_blockers", "ship")
    assert release.check()["open_bugs"] | {"found_lately": 0, "closed_lately": 0} == {
        "total": 60,
        "by_severity": {"critical": 5, "minor": 55},
        "found_lately": 0,
        "closed_lately": 0,
    }
    for limits, over in {"critical = 4": ["critical"], "critical = 5, total = 59": ["total"], "total = 60": []}.items():
        write_config(tmp_path, github_source(github), f"{ALONE}[limits]\nopen = {{ {limits} }}")
        report = release.check()
        assert [excess["class"] for excess in report["over_limits"]] == over
        assert report["verdict"] == ("fix_blockers" if over else "ship")
        assert ("#1" in report["checks"][3]["summary"]) == (over == ["critical"])


def test_a_limit_that_cannot_be_checked_is_an_error(tmp_path):
    limits = "[limits]\nopen = { critical = 0 }"
    table = in_process("check", "-c", table_config(tmp_path, FINISHED, limits))
    (tmp_path / "counts.csv").write_text(f"id,title,created\n1,Wrong,{day(1)}\n")
    export = in_process("check", "-c", tmp_path / "shipgauge.toml")
    for ran in (table, export):
        assert (ran.status, "limits.open cannot be checked, as counts.csv does not say" in ran.err) == (2, True)


@pytest.mark.parametrize("filed", [day(3), pytest.param(day(-300), marks=long)], ids=["new", "old"])
@pytest.mark.parametrize(
    ("fields", "outcome"),
    [
        ({"labels": ["bug", "blocking-release"]}, "fix_blockers"),
        ({"labels": ["release-blocker"], "type": "Regression"}, "fix_blockers"),
        ({"labels": ["release-blocker"], "type": "Task"}, "fix_blockers"),
        ({"labels": ["bug", "P-critical"]}, "top_class"),
        ({"labels": ["bug"], "priority": "Urgent"}, "top_class"),
        ({"labels": ["bug", "blocks-qa"]}, "unknown_label"),
        ({"labels": ["P0"], "type": "Incident"}, "unknown_type"),
    ],
    ids=str,
)
def test_a_blocker_by_another_name(finished, github, filed, fields, outcome):
    github.add_issue(str(filed), **fields)
    release = finished()
    if outcome == "fix_blockers":
        assert release.verdict == outcome
    else:
        doubt = release.held(outcome)
        assert (release.answered(doubt, 0), release.answered(doubt, 1)) == ("fix_blockers", "ship")


def test_names_that_only_look_like_a_blockers(finished, github):
    for label in ("release-blocker: no", "deferred-blocker", "blocked", "ad-blocker", "blocker-3.0"):
        github.add_issue(str(day(2)), labels=["bug", label])
    assert finished().verdict == "ship"


def test_urgent_is_the_top_of_its_field_whatever_the_labels(finished, github):
    github.add_issue(str(day(2)), labels=["bug"], priority="High")
    release = finished()
    assert release.verdict == "ship"
    github.home.labels.append("release-blocker")
    github.add_issue(str(day(2)), labels=["bug"], priority="Urgent")
    release.held("top_class")


@long
@pytest.mark.parametrize(("priority", "outcome"), [("Bloquant", "fix_blockers"), ("Feu rouge", "not_enough_data")])
def test_a_jira_priority_in_another_language(tmp_path, jira, gate, priority, outcome):
    fill(jira, FINISHED, closed=str(day(DAYS)))
    jira.add_issue(str(day(-30)), priority=priority)
    release = gate(write_config(tmp_path, jira_source(jira), ALONE), DAYS)
    assert release.verdict == outcome
    if outcome != "fix_blockers":
        doubt = release.held("unknown_priority")
        assert (release.answered(doubt, 0), release.answered(doubt, 1)) == ("fix_blockers", "ship")


def test_a_search_that_jira_cut_off(tmp_path, jira, gate):
    if not jira.cloud:
        pytest.skip("only Cloud cuts a search with a warning")
    fill(jira, FINISHED, closed=str(day(DAYS)))
    jira.most_ingested = sum(FINISHED) - 1
    gate(write_config(tmp_path, jira_source(jira), ALONE), DAYS).held("search_cut_off")


def test_more_and_more_are_put_off(tmp_path, github, gate):
    fill(github, FINISHED, milestone="2.0", **FIXED)
    fill(github, [max(4 - found, 0) for found in FINISHED], milestone="2.1", labels=["bug"])
    release = gate(write_config(tmp_path, f'{github_source(github)}\nmilestone = "2.0"', ALONE), DAYS)
    doubt = release.held("deferred")
    assert (release.answered(doubt, 0), release.answered(doubt, 1)) == ("keep_testing", "ship")


@long
def test_the_same_with_fix_versions(tmp_path, jira, gate):
    fill(jira, FINISHED, fix_versions=["2.0"], closed=str(day(DAYS)))
    fill(jira, [max(2 - found, 0) for found in FINISHED], fix_versions=["2.1"])
    release = gate(write_config(tmp_path, f'{jira_source(jira)}\nfix_version = "2.0"', ALONE), DAYS)
    assert release.answered(release.held("deferred")) == "keep_testing"


@long
def test_a_query_that_picks_a_fix_version_hides_what_is_put_off(tmp_path, jira, gate):
    fill(jira, FINISHED, fix_versions=["2.0"], closed=str(day(DAYS)))
    source = f"{jira_source(jira)}\njql = 'fixVersion = \"2.0\"'"
    gate(write_config(tmp_path, source, ALONE), DAYS).held("deferred")
    assert gate(write_config(tmp_path, f'{source}\nversion_means = "found_in"', ALONE), DAYS).verdict == "ship"


def test_fix_in_picks_only_the_open_bugs_that_stand_against_the_release(finished, github):
    github.add_issue(str(day(2)), labels=["bug", "P0"], milestone="2.1")
    github.add_issue(str(day(-90)), labels=["bug", "minor"], milestone="2.0")
    github.add_issue(str(day(-90)), labels=["bug", "minor"], milestone="2.1")
    release = finished(source='milestone = "2.0"\nversion_means = "fix_in"')
    report = release.check()
    assert (report["verdict"], report["bugs_found"]) == ("ship", sum(FINISHED) + 1)
    assert report["open_bugs"]["by_severity"] == {"minor": 1}
    nobodys = github.add_issue(str(day(-5)), labels=["bug", "P0"])
    assert f"#{nobodys.number}" in release.held("unassigned")["message"]


@pytest.mark.parametrize("fields", [{"labels": ["fault"]}, {"type": "Anomaly"}, {"labels": ["regression"]}], ids=str)
def test_bugs_come_as_fast_as_ever_under_another_name(finished, github, fields):
    fill(github, [max(3 - found, 0) for found in FINISHED], closed=str(day(DAYS)), **fields)
    release = finished()
    doubt = release.held("uncounted")
    assert (release.answered(doubt, 0), release.answered(doubt, 1)) == ("keep_testing", "ship")


def test_nobody_has_triaged_for_ten_days(finished, github):
    untriaged = fill(github, [0] * (DAYS - 10) + [1] * 10)
    release = finished()
    assert release.answered(release.held("untriaged")) == "keep_testing"
    github.home.labels.append("question")
    for issue in untriaged:
        issue.labels = ["question"]
    assert release.verdict == "ship"


def test_a_doubt_that_would_not_change_the_verdict_is_a_warning(finished, github):
    fill(github, [2, 2], labels=["Regression"], closed=str(day(5)))
    report = finished().check()
    assert (report["verdict"], report["held_by"]) == ("ship", [])
    assert '4 reports marked "Regression" are not counted' in report["warnings"][0]


def test_every_issue_can_be_declared_a_bug(tmp_path, github, gate):
    fill(github, FINISHED, closed=str(day(DAYS)))
    report = gate(write_config(tmp_path, f"{github_source(github)}\nall_bugs = true", ALONE), DAYS).check()
    assert (report["verdict"], report["bugs_found"]) == ("ship", sum(FINISHED))


def test_no_blocker_is_open_is_said_only_where_something_could_be_one(finished, github):
    release = finished()
    assert "No blocker is open" not in " ".join(release.check()["summary"])
    github.home.labels.append("release-blocker")
    assert "No blocker is open" in " ".join(release.check()["summary"])


@long
@pytest.mark.parametrize(
    ("milestone", "verdict"),
    [
        ("2.0-rc1", "fix_blockers"),
        ("v2.0.0", "fix_blockers"),
        ("1.9", "fix_blockers"),
        ("1.9.4", "ship"),
        ("2.1", "ship"),
    ],
)
def test_a_blocker_in_a_related_milestone(finished, github, milestone, verdict):
    github.add_milestone("2.0")
    github.add_issue(str(day(-40)), labels=["release-blocker"], milestone=milestone)
    assert finished(source='milestone = "2.0"\nversion_means = "fix_in"').verdict == verdict


@long
def test_bugs_drift_to_the_release_candidates_version(tmp_path, jira, gate):
    fill(jira, FINISHED, versions=["2.0"], closed=str(day(DAYS)))
    fill(jira, [0] * 50 + [2] * 20, versions=["2.0-rc1"], closed=str(day(DAYS)))
    release = gate(write_config(tmp_path, f'{jira_source(jira)}\naffects_version = "2.0"', ALONE), DAYS)
    doubt = release.held("deferred")
    assert (release.answered(doubt, 0), release.answered(doubt, 1)) == ("keep_testing", "ship")


@pytest.mark.parametrize(
    ("limit", "fields", "kind"),
    [
        ("minor = 99", {"labels": ["bug", "P-critical"]}, "top_class"),
        ("critical = 0", {"labels": ["P-critical"]}, "untriaged"),
        ("critical = 0", {"type": "Incident", "priority": "Urgent"}, "untriaged"),
    ],
    ids=str,
)
def test_a_limit_hides_no_critical_issue(finished, github, limit, fields, kind):
    github.add_issue(str(day(3)), **fields)
    finished(f"[limits]\nopen = {{ {limit} }}").held(kind)


def test_an_older_critical_bug_that_a_limit_leaves_out_is_named(finished, github):
    github.add_issue(str(day(-3)), labels=["bug", "P-critical"])
    report = finished("[limits]\nopen = { critical = 0 }").check()
    assert (report["verdict"], [(bug["key"], bug["kind"]) for bug in report["set_aside"]]) == (
        "ship",
        [("#1", "backlog")],
    )


def test_a_critical_bug_in_no_milestone_may_be_the_worst_there_is(finished, github):
    github.add_milestone("2.0")
    github.add_issue(str(day(3)), labels=["bug", "P-critical"])
    finished(source='milestone = "2.0"\nversion_means = "fix_in"').held("top_class")


@long
@pytest.mark.parametrize("filed", [DAYS - 10, DAYS - 400])
def test_a_blocker_with_no_affected_version_holds_until_someone_answers_for_it(tmp_path, jira, gate, filed):
    fill(jira, FINISHED, versions=["2.0"], closed=str(day(DAYS)))
    blocker = jira.add_issue(str(day(filed)), priority="Blocker")
    release = gate(write_config(tmp_path, f'{jira_source(jira)}\naffects_version = "2.0"', ALONE), DAYS)
    doubt = release.held("unassigned")
    assert (blocker.key in doubt["message"], release.answered(doubt)) == (True, "ship")
    jira.add_issue(str(day(filed)), priority="Blocker")
    assert release.answered(doubt) == "not_enough_data"
