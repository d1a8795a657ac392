"""Ways to file a serious bug that must not let a release through, each beside a twin that ships."""

import json
from datetime import UTC, datetime, timedelta

import pytest

from tests.calendars import SHIPPED, bug, following, json_on, product, run_on
from tests.nights import ALONE, FINISHED, day, fill, github_source, in_process, write_config

GATE = '[gate]\nrequire = ["blockers", "limits", "data"]\n[limits]\nopen = { critical = 0 }\n'
BLOCKER = ["bug", "blocker"]


def outcome(data):
    return data["verdict"], [each["kind"] for each in (*data["set_aside"], *data["held_by"])]


def of_log(folder, *rows):
    header = "ID,Title,Severity,Priority,Status,Resolution,Date Found,Date Fixed"
    (folder / "log.csv").write_text("\n".join([header, f"1,Typo,Minor,Low,Closed,,{day(2)},{day(3)}", *rows]))
    return write_config(folder, 'kind = "file"\npath = "log.csv"', ALONE + GATE)


@pytest.fixture
def followed(github, tmp_path):
    github.add_release("v2.2.0", day(-30))
    github.add_release("v2.3.0", day(1))
    github.add_milestone("2.4")
    github.home.labels.append("blocker")
    return following(tmp_path, github_source(github), "", more=GATE)


@pytest.mark.parametrize(
    ("milestone", "is_put_off"), [("3.0", True), ("OpenSSL 3.0", False), ("31.12.2026", False), ("2.4-hotfix1", True)]
)
def test_only_the_product_s_own_version_puts_a_blocker_off(github, followed, milestone, is_put_off):
    github.add_issue(day(5), labels=BLOCKER, milestone=milestone)
    assert outcome(json_on(followed, 20)) == (("ship", ["put_off"]) if is_put_off else ("fix_blockers", []))


def test_milestones_with_the_product_s_name_still_put_off_once_the_tag_is_out(github, followed):
    github.home.milestones[:] = ["Widget 2.4"]
    github.add_release("v2.4.0", day(21))
    github.add_issue(day(5), labels=BLOCKER, milestone="Widget 2.5")
    assert run_on("check", followed, 20, "--release", "v2.4.0").status == 0


@pytest.mark.parametrize("tag", ["v2.3.0-hotfix1", "2.3.0.post1", "v2.3-hotfix"])
def test_a_hotfix_suffix_makes_a_patch_of_the_release(followed, tag):
    data = json.loads(run_on("check", followed, 20, "--release", tag, "--format", "json").out)
    assert (data["release"], data["testing_started"]) == (tag, str(day(1)))


def test_a_higher_milestone_that_was_closed_before_the_first_tag_never_shipped(github, followed):
    github.add_milestone("3.0", closed=day(-90))
    data = json_on(followed, 20)
    assert (data["release"], data["testing_started"]) == ("2.4", str(day(1)))


@pytest.mark.parametrize(("planned", "verdict"), [(None, "fix_blockers"), (99, "ship")])
def test_a_calendar_s_row_without_a_number_is_later_only_by_its_day(tmp_path, planned, verdict):
    calendar = [*SHIPPED.items(), ("Cedar", None, None, planned), ("Dogwood", None, None, 72)]
    config = product(tmp_path, calendar, [bug(60, None, "Blocker", fix_in="Cedar")], more=GATE)
    assert json_on(config, 70)["verdict"] == verdict


@pytest.mark.parametrize(("milestone", "expected"), [("2.0", ("fix_blockers", [])), (None, ("ship", ["backlog"]))])
def test_an_old_bug_in_a_named_release_s_milestone_counts_for_limits(github, tmp_path, milestone, expected):
    github.home.labels.append("blocker")
    github.add_issue(day(-400), labels=["bug", "critical"], milestone=milestone)
    assert outcome(json_on(write_config(tmp_path, github_source(github), ALONE + GATE), 20)) == expected


@pytest.mark.parametrize(
    ("label", "verdict"),
    [
        *((label, "fix_blockers") for label in ("critical bug", "bug: critical", "bug/severity:1", "Urgency/High")),
        *((label, "ship") for label in ("bug: crash", "non-critical bug", "minor bug")),
    ],
)
def test_a_severity_is_read_beside_the_word_bug(github, followed, label, verdict):
    github.add_issue(day(5), labels=["bug", label])
    assert json_on(followed, 20)["verdict"] == verdict


@pytest.mark.parametrize(
    ("cells", "fixed", "expected"),
    [
        ("Minor,Blocker,Open,", "", ("fix_blockers", [])),
        ("Minor,Highest,Open,", "", ("ship", [])),
        ("Blocker,Low,Closed,wontfix", "", ("ship", ["closed_unfixed"])),
        ("Blocker,Low,Closed,Known Error", day(9), ("ship", ["closed_unfixed"])),
        ("Blocker,Low,Fix failed,", day(9), ("not_enough_data", ["unknown_status"])),
        ("Blocker,Low,Live,Fixed", day(9), ("ship", [])),
        ("Minor,Low,Fix failed,", day(9), ("ship", [])),
    ],
)
def test_a_blocker_in_a_log_leaves_a_trace(tmp_path, cells, fixed, expected):
    assert outcome(json_on(of_log(tmp_path, f"2,Crash,{cells},{day(5)},{fixed}"), 20)) == expected


def test_a_status_that_was_found_to_mean_closed_stays_settled(tmp_path):
    config = of_log(tmp_path, f"2,Crash,Blocker,Low,Live,,{day(5)},{day(9)}")
    line = 'dismissed = ["unknown_status Live"]'
    assert line in run_on("check", config, 20).out
    config.write_text(f"{config.read_text()}[doubts]\n{line}\n")
    assert outcome(json_on(config, 20)) == ("ship", [])


@pytest.mark.parametrize(("usual", "held_by"), [(0, ["surge"]), (12, [])])
def test_a_burst_of_issues_that_nobody_has_sorted_yet_is_a_surge(github, tmp_path, usual, held_by):
    now = datetime.now(UTC)
    start = now.date() - timedelta(len(FINISHED))
    fill(github, FINISHED, start, labels=["bug"])
    fill(github, [usual] * 14, now.date() - timedelta(14), labels=["question"])
    for _ in range(20):
        github.add_issue(now.date())
    config = write_config(tmp_path, github_source(github), ALONE, start=start)
    data = json.loads(in_process("check", "-c", config, "--format", "json").out)
    assert [doubt["kind"] for doubt in data["held_by"]] == held_by
