from pathlib import Path

import pytest

from tests.init.checkouts import COSTS, add_bugs, ago, files_in, init, shipped, with_releases, written
from tests.nights import in_process

pytestmark = pytest.mark.usefixtures("checkout")


def test_with_releases_it_needs_no_flag_and_no_terminal(github, monkeypatch):
    with_releases(github)
    monkeypatch.setattr("bot.sources.github.api_url_of", lambda remote: github.url)
    ran = init()
    assert (ran.status, github.writes) == (0, [])
    assert (written()["release"], written()["costs"]) == ({"follow": True, "timezone": "UTC"}, {})
    assert f"Under test: the release after v1.3, since {ago(25)}" in ran.out
    assert "v1.1, v1.2, v1.3." in ran.out
    assert "contents: read" in Path(".github/workflows/shipgauge.yml").read_text()
    assert in_process("doctor").status == 0


def test_on_a_terminal_enter_accepts_all_and_no_cost_is_asked_for(github, typing):
    with_releases(github)
    typing(*[""] * 6)
    ran = init("--api-url", github.url)
    assert (ran.status, written()["release"]["follow"], "cost" in ran.err) == (0, True, False)


def test_a_release_that_is_not_followed_lends_its_name_and_may_do_without_costs(github, typing):
    with_releases(github)
    github.add_milestone("1.4")
    typing("", "", "", "no", *[""] * 6)
    assert init("--api-url", github.url).status == 0
    assert written()["release"] == {"name": "1.4", "testing_started": ago(25), "timezone": "UTC"}
    assert written()["costs"] == {}


def test_three_releases_are_enough_where_the_first_has_its_bugs(github):
    for version, day in shipped(3):
        github.add_release(version, f"{day}T09:00")
    add_bugs(github, 120, labels=["bug"])
    assert (init("--api-url", github.url).status, written()["costs"], in_process("doctor").status) == (0, {}, 0)


def test_too_few_earlier_releases_need_costs_and_it_says_why(checkout, github, typing):
    with_releases(github, 3)
    ran = init("--api-url", github.url)
    assert (ran.status, files_in(checkout)) == (2, [])
    assert "only v1.1, v1.2. Only 2 of the last 3" in ran.err
    assert f"begin on {ago(90)}. To start with blockers alone, add --require blockers,data. Give --testing" in ran.err
    typing(*[""] * 6, "800", "2500", "")
    assert "only v1.1, v1.2." in init("--api-url", github.url).err
    assert (written()["release"]["follow"], written()["costs"]["escaped_bug"]) == (True, 2500)


def test_releases_from_before_the_first_report_are_no_measure(github):
    for version, day in shipped(5):
        github.add_release(version, f"{day}T09:00")
    add_bugs(github, 20, labels=["bug"])
    assert f"begin on {ago(20)}. To start with" in init("--api-url", github.url).err


def test_a_named_release_needs_costs_only_without_earlier_ones(github):
    flags = ("--api-url", github.url, "--release", "1.4", "--started", ago(25))
    assert "Give --testing-per-day, --escaped-bug," in init(*flags).err
    with_releases(github)
    assert "Give --escaped-bug," in init(*flags, *COSTS[:2]).err
    assert (init(*flags).status, "follow" in written()["release"]) == (0, False)


def test_without_releases_it_names_the_flags_of_a_single_one(github):
    ran = init("--api-url", github.url)
    assert "There is no release to follow." in ran.err
    assert "Give --release, --started, --testing-per-day, --escaped-bug," in ran.err
    assert "no release to follow" in init("--api-url", github.url, "--follow").err
    with_releases(github)
    assert "Give --release, --started," in init("--api-url", github.url, "--no-follow").err


def test_a_first_release_is_followed_once_its_start_is_given(github):
    github.add_milestone("1.0")
    flags = ("--api-url", github.url, "--follow", *COSTS)
    assert "No release shipped before 1.0. Give --started," in init(*flags).err
    assert (init(*flags, "--started", ago(9)).status, written()["release"]["testing_started"]) == (0, ago(9))


def test_a_monorepo_is_asked_for_its_pattern(github, typing):
    for version, day in shipped(4):
        github.add_release(f"app-v{version}", f"{day}T09:00")
        github.add_release(f"lib-v{version}", f"{day.fromordinal(day.toordinal() + 3)}T09:00")
    add_bugs(github, 120, labels=["bug"])
    assert '"lib-v[0-9]*", "app-v[0-9]*". Give --versions,' in init("--api-url", github.url).err
    assert "after lib-v1.3" in init("--api-url", github.url, "--versions", "lib-*", "-c", "lib.toml").out
    typing("", "", "", "ap-*", "app-*", "", "", "")
    ran = init("--api-url", github.url)
    assert ("matches no release" in ran.err, written()["release"]["versions"]) == (True, ["app-*"])


def test_a_file_is_followed_by_a_calendar():
    Path("counts.csv").write_text("date,found\n" + "".join(f"{ago(days)},1\n" for days in range(120, 0, -1)))
    Path("days.csv").write_text("version,released\n" + "".join(f"{name},{day}\n" for name, day in shipped(4)))
    assert "Give --calendar," in init("--file", "counts.csv", "--follow").err
    flags = ("--file", "counts.csv", "--calendar", "days.csv", "-c", "gate/a.toml")
    assert "Add the next one there" in init(*flags).err
    Path("days.csv").write_text(Path("days.csv").read_text() + "2.0,\n")
    assert (init(*flags).status, written("gate/a.toml")["release"]["calendar"]) == (0, "../days.csv")
    assert in_process("doctor", "-c", "gate/a.toml").status == 0


def test_offline_it_follows_when_told_to_and_says_what_that_takes():
    assert "or add --follow. With --require blockers,data, no costs" in init("--offline").err
    ran = init("--offline", "--follow")
    assert (ran.status, written()["release"]["follow"], "3 earlier releases" in ran.err) == (0, True, True)


def test_jiras_next_version_is_found(jira):
    for version, day in shipped(4):
        jira.add_version(version, released=day)
    add_bugs(jira, 120)
    flags = ("--jira-url", jira.url, "--project", "REL")
    assert "There is no release to follow. The last in REL, 1.3," in init(*flags).err
    jira.add_version("2.0", planned=ago(-7))
    assert f"2.0, since {ago(25)}, planned for {ago(-7)}" in init(*flags).out


@pytest.mark.parametrize("flags", [(), ("--require", "blockers, Data")])
def test_a_team_without_costs_or_earlier_releases_can_start_with_blockers_alone(github, typing, flags):
    github.add_issue(f"{ago(3)}T10:00", labels=["bug", "blocker"])
    typing(*[""] * (0 if flags else 7))
    ran = init("--api-url", github.url, "--release", "1.0", "--started", ago(9), *flags)
    assert (ran.status, written()["gate"], written()["costs"]) == (0, {"require": ["blockers", "data"]}, {})
    assert ("must pass only these checks: blockers, data." in ran.out, "limits" in written()) == (True, False)


def test_a_gate_that_requires_testing_still_needs_costs(github):
    flags = ("--api-url", github.url, "--release", "1.0", "--started", ago(9), "--require")
    assert "bugs of none. Give --testing-per-day" in init(*flags, "testing,blockers").err
    assert 'names no check: "blocker". Did you mean "blockers"?' in init(*flags, "blocker").err
