"""The five checks, what is required of them, and waivers, through the command."""

import json
from datetime import UTC, datetime, timedelta

import pytest

from tests.calendars import CYCLE, SHIPPED, bug, bugs_of, following, json_on, product
from tests.nights import (
    ALONE,
    FINISHED,
    MIDWAY,
    day,
    export_config,
    fill,
    github_source,
    in_process,
    table_config,
    write_config,
)

DAYS = len(FINISHED)
ONCE_A_BLOCKER = f"REL-800,Wrong,Bug,Blocker,Closed,{day(1)} 10:00,{day(1)} 11:00"


def row(key, priority, opened=20, closed=None, kind="Bug"):
    opened, closed = (at if not isinstance(at, int) else f"{day(at)} 10:00" for at in (opened, closed or ""))
    return f"REL-{key},Wrong,{kind},{priority},{'Closed' if closed else 'Open'},{opened},{closed}"


def waiver(of, release="2.0"):
    return f'[[waiver]]\nof = "{of}"\nrelease = "{release}"\nby = "ann"\nreason = "Only on IE 11"\n'


def check(config, *flags, on=DAYS):
    ran = in_process("check", "-c", config, "--format", "json", *flags, *(("--as-of", day(on)) if on else ()))
    assert ran.status in (0, 1), ran.err
    report = json.loads(ran.out)
    in_the_way = [each for each in report["checks"] if each["required"] and each["status"] in ("failed", "unknown")]
    assert (report["verdict"] == "ship") == (ran.status == 0) == (not in_the_way)
    return report


def statuses(report):
    """Those that did not pass. A check that is only advice is in brackets."""
    checks = (each for each in report["checks"] if each["status"] != "passed")
    return {each["name"]: each["status"] if each["required"] else f"({each['status']})" for each in checks}


def keys(bugs):
    return [each["key"] for each in bugs]


def test_each_check_has_its_own_status_whatever_the_verdict(tmp_path):
    rows = [row(901, "Blocker"), row(902, "Critical")]
    report = check(export_config(tmp_path, MIDWAY, ALONE + "[limits]\nopen = { critical = 0 }", rows=rows), on=30)
    assert [each["name"] for each in report["checks"]] == ["testing", "scope", "blockers", "limits", "data"]
    assert (report["verdict"], statuses(report)) == (
        "keep_testing",
        dict.fromkeys(["testing", "blockers", "limits"], "failed"),
    )


@pytest.mark.parametrize(
    ("more", "flags"),
    [('[gate]\nrequire = ["blockers"]', []), ('[gate]\nrequire = ["testing"]', ["--require", "blockers"])],
)
def test_a_team_can_start_with_blockers_alone_and_no_costs(tmp_path, more, flags):
    config = export_config(tmp_path, MIDWAY, more, rows=[ONCE_A_BLOCKER], costs="")
    assert statuses(check(config, *flags, on=30)) == {"testing": "(unknown)"}
    export_config(tmp_path, MIDWAY, more, rows=[row(901, "Blocker")], costs="")
    assert check(config, *flags, on=30)["verdict"] == "fix_blockers"


def test_blockers_that_cannot_be_checked_stop_only_a_team_that_asked_for_them(tmp_path):
    config = table_config(tmp_path, FINISHED, ALONE)
    assert statuses(check(config)) == {"blockers": "(unknown)"}
    for required in ("blockers", "testing,blockers", "blockers,limits,data"):
        assert check(config, "--require", required)["verdict"] == "not_enough_data"


@pytest.mark.parametrize(("flag", "words"), [("blocker", "Did you mean blockers?"), (",", "names no check")])
def test_a_wrong_check_is_refused(tmp_path, flag, words):
    ran = in_process("check", "-c", table_config(tmp_path, FINISHED), "--require", flag)
    assert (ran.status, words in ran.err) == (2, True)


def test_a_doubt_holds_only_the_checks_that_are_required(tmp_path):
    config = export_config(tmp_path, [3] * 55, ALONE, rows=[ONCE_A_BLOCKER])
    assert [doubt["id"] for doubt in check(config, on=100)["held_by"]] == ["silence"]
    assert check(config, "--require", "blockers,limits,data", on=100)["verdict"] == "ship"
    assert statuses(check(config, "--require", "testing", on=100)) == {"data": "(failed)"}


def test_a_priority_in_a_project_that_the_token_cannot_read_holds(tmp_path, github):
    fill(github, FINISHED, labels=["bug"], closed=str(day(DAYS)))
    github.projects = "forbidden"
    github.add_issue(str(day(-300)), labels=["bug"], in_projects=["P0"])
    (doubt,) = check(write_config(tmp_path, github_source(github), ALONE))["held_by"]
    answered = write_config(tmp_path, github_source(github), f"{ALONE}[doubts]\n{doubt['settings'][0]['line']}")
    assert (doubt["id"], check(answered)["verdict"]) == ("hidden_project:acme/widget", "ship")


def test_an_offered_limit_keeps_the_limits_that_are_there(tmp_path, github):
    fill(github, FINISHED, labels=["bug"])
    github.add_issue(str(day(20)), labels=["bug", "critical"])
    config = write_config(tmp_path, github_source(github), ALONE + "[limits]\nopen = { major = 2 }")
    assert check(config)["held_by"][0]["settings"][1]["line"] == "open = { major = 2, critical = 1 }"


@pytest.mark.parametrize(
    ("waivers", "verdict", "expected"),
    [
        (waiver("REL-901") + waiver("rel-902", "v2.0.0"), "ship", {"blockers": "waived", "limits": "waived"}),
        (waiver("blockers") + waiver("limits"), "ship", {"blockers": "waived", "limits": "waived"}),
        (waiver("REL-901"), "fix_blockers", {"blockers": "waived", "limits": "failed"}),
        (
            waiver("REL-901", "2.0.1") + waiver("limits", "1.9"),
            "fix_blockers",
            {"blockers": "failed", "limits": "failed"},
        ),
    ],
)
def test_a_waiver_holds_for_its_bug_or_check_and_its_release(tmp_path, waivers, verdict, expected):
    more = f"{ALONE}[limits]\nopen = {{ critical = 0 }}\n{waivers}"
    report = check(export_config(tmp_path, FINISHED, more, rows=[row(901, "Blocker"), row(902, "Critical")]))
    assert (report["verdict"], statuses(report)) == (verdict, expected)
    assert keys(report["known_issues"]) == ["REL-901", "REL-902"]


def test_a_waived_bug_is_set_aside_and_in_no_doubt(tmp_path):
    rows = [row(901, "Blocker"), row(902, "Wibble")]
    report = check(export_config(tmp_path, FINISHED, ALONE + waiver("REL-901") + waiver("REL-902"), rows=rows))
    assert (report["verdict"], report["open_blockers"]) == ("ship", [])
    assert [(each["key"], each["reason"]) for each in report["set_aside"]] == [
        ("REL-901", "waived by ann: Only on IE 11")
    ]
    assert report["waivers"][0] == {
        "of": "REL-901",
        "release": "2.0",
        "by": "ann",
        "reason": "Only on IE 11",
        "at": None,
        "url": None,
    }


def test_a_waived_blocker_does_not_answer_for_another_that_is_in_doubt(tmp_path):
    rows = [row(901, "Blocker"), row(902, "Wibble")]
    report = check(export_config(tmp_path, FINISHED, ALONE + waiver("REL-901"), rows=rows))
    assert [doubt["kind"] for doubt in report["held_by"]] == ["unknown_priority"]


@pytest.mark.parametrize(
    ("last_row", "first_pass"),
    [
        (("1.5", 0), 64),  # the usual 14 days end on day 71, and their last week begins on day 64
        (("1.5", 0, 0, 137), 117),  # the last quarter of the 80 days that are planned
        (("1.5", 0, 57, 137), 57),  # it has a start of its own
    ],
)
def test_scope_passes_near_the_end_or_with_a_start_of_its_own(tmp_path, last_row, first_pass):
    config = product(tmp_path, [*SHIPPED.items(), last_row], bugs_of(CYCLE * 4 + [1, 0] * 35))
    nights = [first_pass] if first_pass == 57 else [first_pass - 1, first_pass]
    assert [statuses(check(config, on=on)).get("scope") for on in nights] == ["failed", None][-len(nights) :]


def test_one_bug_long_before_the_planned_day_does_not_ship(tmp_path):
    config = product(tmp_path, [*SHIPPED.items(), ("1.5", 0, 0, 260)], bugs_of(CYCLE * 4 + [1]))
    assert check(config, "--require", "scope,blockers,data", on=117)["verdict"] != "ship"
    assert statuses(check(config, "--release", "1.5", on=117)).get("scope") is None


def followed_on_github(tmp_path, github, days_apart=14, costs=""):
    for number in range(4):
        github.add_release(f"v1.{number}.0", f"{day(1 + number * days_apart)}T12:00")
        fill(github, CYCLE, day(1 + number * days_apart), labels=["bug"], closed=str(day(14 + number * days_apart)))
    github.home.labels.append("blocker")
    return following(tmp_path, github_source(github), "", costs=costs)


def test_a_candidate_passes_scope_and_planned_work_is_listed(tmp_path, github):
    config = followed_on_github(tmp_path, github)
    github.add_milestone("1.4", due=str(day(200)))
    feature = github.add_issue(str(day(-50)), labels=["enhancement"], milestone="1.4")
    report = check(config, on=56)
    assert (statuses(report)["scope"], keys(report["planned_work"])) == ("failed", [f"#{feature.number}"])
    github.add_release("v1.4.0-rc.1", f"{day(55)}T12:00", prerelease=True)
    assert "scope" not in statuses(check(config, on=56))


def test_a_patch_needs_no_statistics(tmp_path, github):
    github.add_release("v2.1.0", f"{day(1)}T12:00")
    github.add_milestone("2.2")
    fill(github, [5] * 10, labels=["bug"])
    blocker = github.add_issue(str(day(4)), labels=["bug", "blocker"], milestone="2.2")
    config = following(tmp_path, github_source(github), "", costs="")
    report = check(config, "--release", "v2.1.1", on=10)
    assert (report["verdict"], report["set_aside"][0]["reason"]) == ("ship", "put off to 2.2")
    assert [each["name"] for each in report["checks"] if each["required"]] == ["blockers", "limits", "data"]
    blocker.milestone = None
    assert check(config, "--release", "v2.1.1", on=10)["verdict"] == "fix_blockers"


def test_a_config_that_names_a_patch_and_its_costs_is_judged_as_before(tmp_path):
    config = export_config(tmp_path, MIDWAY, ALONE, name="2.0.1", rows=[ONCE_A_BLOCKER])
    assert check(config, on=30)["verdict"] == "keep_testing"
    assert check(config, "--release", "2.0.1", on=30)["verdict"] == "ship"


def test_three_releases_seven_months_apart_need_no_costs(tmp_path, github):
    start = day(-500)
    for number in range(4):
        shipped = start + timedelta(213 * number)
        github.add_release(f"v1.{number}.0", f"{shipped}T12:00")
        fill(github, [1, 0, 0, 0, 0, 0, 0] * 30, shipped, labels=["bug"])
    report = json_on(following(tmp_path, github_source(github), "", costs=""), start + timedelta(213 * 3 + 200))
    assert ([each["release"] for each in report["earlier"]], report["verdict"]) == (
        ["v1.1.0", "v1.2.0", "v1.3.0"],
        "ship",
    )


def test_a_rival_release_holds_only_if_its_verdict_differs(tmp_path, github):
    config = followed_on_github(tmp_path, github)
    github.add_milestone("1.4")
    github.add_milestone("2.0", due=str(day(58)))
    assert check(config, on=56)["verdict"] == "ship"
    github.add_issue(str(day(50)), labels=["bug", "blocker"], milestone="2.0")
    (doubt,) = check(config, on=56)["held_by"]
    answered = [
        check(following(tmp_path, github_source(github), each["line"], costs=""), on=56) for each in doubt["settings"]
    ]
    assert [(each["release"], each["verdict"]) for each in answered] == [("2.0", "fix_blockers"), ("1.4", "ship")]


def test_a_blocker_name_that_the_token_cannot_see_holds_until_it_is_answered(tmp_path, github):
    fill(github, FINISHED, labels=["bug"])
    more = ALONE + '[severity]\nblocker = ["Stop the line"]\n'
    (doubt,) = check(write_config(tmp_path, github_source(github), more))["held_by"]
    answered = write_config(tmp_path, github_source(github), f"{more}[doubts]\n{doubt['settings'][0]['line']}")
    assert (doubt["kind"], check(answered)["verdict"]) == ("unseen_blocker_name", "ship")
    github.home.labels.append("Stop the line")
    assert check(write_config(tmp_path, github_source(github), more))["verdict"] == "ship"


def test_the_changes_name_what_was_opened_and_closed(tmp_path):
    rows = [
        row(901, "Minor", DAYS),
        row(902, "Blocker", 5, DAYS),
        row(903, "Minor", DAYS - 1),
        row(904, "Minor", DAYS + 1),
    ]
    changes = check(export_config(tmp_path, FINISHED, ALONE, rows=rows))["changes"]
    assert {kind: keys(bugs) for kind, bugs in changes.items()} == {
        "opened": ["REL-901"],
        "closed": ["REL-902"],
        "set_aside": [],
    }


def test_last_nights_comment_shows_a_label_or_milestone_that_changed(project):
    project.follow()
    project.tracker.add_milestone("2.1")
    other = project.tracker.add_issue("2023-01-01", labels=["bug", "blocker"])
    assert project.run(69).status == 0
    project.unlabel_blocker()
    other.milestone = "2.1"
    changes = {each["key"]: each["kind"] for each in project.data()["changes"]["set_aside"]}
    assert changes == {project.key: "rated_lower", f"#{other.number}": "put_off"}


def test_the_serious_escapes_of_the_last_release_are_named(tmp_path):
    bugs = [
        *bugs_of(CYCLE * 5),
        bug(60, None, "Critical", "1.4"),
        bug(61, None, "Minor", "1.4"),
        bug(62, None, "Critical", "1.5"),
    ]
    after = check(product(tmp_path, bugs=bugs))["after_release"]
    assert keys(after["serious"]) == [f"REL-{5 * sum(CYCLE) + 1}"]


class TestNow:
    """Without --as-of."""

    @pytest.fixture
    def tonight(self, tmp_path):
        today = datetime.now(UTC).date()
        self.morning, self.start = f"{today} 00:00", today - timedelta(DAYS)

        def build(*rows, release=""):
            fixed = row(800, "Blocker", f"{self.start} 10:00", f"{today - timedelta(2)} 10:00")
            return export_config(tmp_path, FINISHED, ALONE, rows=[fixed, *rows], start=self.start, release=release)

        return build

    def test_a_blocker_that_was_fixed_this_morning_no_longer_blocks(self, tonight):
        report = check(tonight(row(901, "Blocker", f"{self.start} 10:00", self.morning)), on=None)
        assert (report["verdict"], report["yesterday"]["verdict"]) == ("ship", "fix_blockers")
        assert keys(report["changes"]["closed"]) == ["REL-901"]

    @pytest.mark.parametrize(("bugs", "held_by"), [(30, ["surge"]), (3, [])])
    def test_many_bugs_this_morning_are_a_surge(self, tonight, bugs, held_by):
        report = check(tonight(*(row(901 + number, "Minor", self.morning) for number in range(bugs))), on=None)
        assert ([doubt["id"] for doubt in report["held_by"]], report["open_bugs"]["total"]) == (held_by, bugs)

    def test_so_are_many_in_todays_row_of_a_table(self, tonight, tmp_path):
        config = table_config(tmp_path, [*FINISHED, 30], ALONE, start=self.start)
        assert [doubt["id"] for doubt in check(config, on=None)["held_by"]] == ["surge"]

    @pytest.mark.parametrize("flags", [[], ["--require", "blockers"]])
    def test_the_gate_stays_shut_on_a_release_that_has_shipped(self, tonight, flags):
        shipped = f"shipped = {self.start + timedelta(DAYS - 1)}"
        report = check(tonight(release=shipped), *flags, on=None)
        assert (statuses(report), report["after_release"]["verdict"]) == ({"scope": "failed"}, "ship")
        report = check(tonight(row(901, "Blocker", self.morning), release=shipped), *flags, on=None)
        assert (keys(report["open_blockers"]), report["after_release"]["blockers"]) == (["REL-901"], [])

    def test_a_milestone_from_this_morning_is_followed_and_a_release_from_it_is_noted(self, tonight, tmp_path, github):
        github.add_release("v1.3.0", f"{self.start}T12:00")
        github.add_milestone("1.4", created=self.morning)
        config = following(tmp_path, github_source(github), "")
        assert check(config, on=None)["release"] == "1.4"
        github.add_release("v1.4.0", self.morning)
        assert "v1.4.0 was published today" in check(config, on=None)["warnings"][0]
