"""Following release after release, through the command."""

import json
import random
from datetime import UTC, date, datetime, timedelta

import pytest

from bot import Release, assess_release
from bot.reading import request
from tests.calendars import (
    CALENDAR,
    CYCLE,
    EXPORT,
    SHIPPED,
    bug,
    bugs_of,
    following,
    json_on,
    product,
    run_on,
    trains,
    write_counts,
)
from tests.nights import ALONE, COSTS, START, day, fill, github_source, in_process, jira_source, write_config
from tests.shared import long, shared_file


def cycle_in(data):
    """The release, its first day and its planned day."""
    planned = data["if_shipped"]["date"] if data["if_shipped"]["is_planned"] else None
    days = [text and (date.fromisoformat(text) - START).days + 1 for text in (data["testing_started"], planned)]
    return data["release"], *days


def earlier_in(data, *keys):
    return [tuple(each[key] for key in keys) if keys else each["release"] for each in data["earlier"]]


def refusal(config, number=70):
    ran = run_on("check", config, number)
    assert (ran.status, ran.out) == (2, ""), ran.err
    return ran.err


def publish(github, shipped=SHIPPED, tag="v{}.0"):
    for version, number in shipped.items():
        github.add_release(tag.format(version), f"{day(number)}T12:00")


@pytest.fixture
def on_github(github, tmp_path):
    fill(github, [1] * 70, labels=["bug"])
    return lambda release="", **settings: following(tmp_path, github_source(github), release, **settings)


# Calendars


@pytest.mark.parametrize(
    ("rows", "cycle"),
    [
        ([("1.6", None), ("1.10", None), ("1.5", None)], ("1.5", 57, None)),
        ([("1.6", 85), ("1.5", 71)], ("1.5", 57, 71)),
        ([("1.6", None, None, 90), ("1.5", None, None, 75)], ("1.5", 57, 75)),
        ([("1.5", 70), ("1.6", None)], ("1.6", 70, None)),
        ([("1.5", 57), ("1.6", None)], ("1.6", 57, None)),
    ],
)
def test_a_calendar_in_any_order_names_the_release(tmp_path, rows, cycle):
    assert cycle_in(json_on(product(tmp_path, [*rows, *reversed(SHIPPED.items())]), 70)) == cycle


def test_earlier_releases_show_what_they_carried(tmp_path):
    data = json_on(product(tmp_path), 70)
    # A cycle's last bug is on its 13th day, and is fixed on the day it ships.
    assert earlier_in(data, "release", "found", "open", "escapes") == [
        ("1.1", 25, 1, 100),
        ("1.2", 25, 1, 75),
        ("1.3", 25, 1, 50),
        ("1.4", 25, 1, 25),
    ]
    assert (data["bugs_found"], data["after_release"]["release"], data["after_release"]["bugs"]) == (25, "1.4", 25)


def test_overlapping_cycles_each_count_from_their_own_start(tmp_path):
    data = json_on(product(tmp_path, [*SHIPPED.items(), ("1.5", None, 43)]), 70)
    assert (data["bugs_found"], earlier_in(data, "release", "found")[-1]) == (50, ("1.4", 25))


@pytest.mark.parametrize(("costs", "is_table"), [(COSTS, True), ("", False)], ids=["table", "export"])
def test_a_start_still_to_come_is_said_and_never_ships(tmp_path, costs, is_table):
    config = product(tmp_path, [*SHIPPED.items(), ("1.5", None, 80)], costs=costs)
    if is_table:
        write_counts(tmp_path, CYCLE * 5)
    data = json_on(config, 70)
    assert (data["verdict"], data["bugs_found"]) == ("not_enough_data", 0)
    assert f"Testing of 1.5 starts on {day(80)}" in data["warnings"][0]


def test_everything_shipped_is_a_clear_message(tmp_path):
    assert f"no release to follow. The last in releases.csv, 1.4, shipped on {day(57)}" in refusal(
        product(tmp_path, SHIPPED)
    )


def test_a_forgotten_row_is_passed_over_with_a_warning(tmp_path):
    data = json_on(product(tmp_path, {**SHIPPED, "0.9": None, "1.5": None}), 70)
    assert (data["release"], "no day for 0.9" in data["warnings"][0]) == ("1.5", True)


def test_the_first_release_needs_a_start_and_keeps_it_once_shipped(tmp_path):
    assert "Add testing_started" in refusal(product(tmp_path, {"1.1": 15, "1.2": None}), 10)
    config = following(tmp_path, release=f"{CALENDAR}\ntesting_started = {START}")
    assert cycle_in(json_on(config, 10)) == ("1.1", 1, 15)
    assert earlier_in(json_on(config, 20), "release", "found") == [("1.1", 25)]


def test_the_planned_day_of_the_config_is_for_tonight_s_release(tmp_path):
    config = product(tmp_path, release=f"{CALENDAR}\nplanned = {day(75)}")
    assert [cycle_in(json_on(config, number))[2] for number in (50, 70)] == [57, 75]


def test_a_count_table_follows_a_calendar(tmp_path):
    config = product(tmp_path, costs="")
    write_counts(tmp_path, CYCLE * 5)
    data = json_on(config, 70)
    assert (data["verdict"], data["bugs_found"], data["open_bugs"], data["warnings"]) == ("ship", 25, None, [])
    assert earlier_in(data, "found", "open") == [(25, None)] * 4
    write_counts(tmp_path, CYCLE * 3)
    assert f"ends on {day(42)}, before testing started on {day(57)}" in refusal(config)


# Versions on bugs


@pytest.mark.parametrize(
    ("found_in", "own", "last"),
    [
        ("", 1, 1),
        ("trunk", 1, 1),
        ("1.x", 1, 1),
        ("v1.5.0-rc1", 1, 0),
        ("1.4", 0, 1),
        ("1.4.2", 0, 1),
        ("0.7", 0, 0),
        ("1.6", 0, 0),
    ],
)
def test_a_found_in_version_overrules_the_day(tmp_path, found_in, own, last):
    data = json_on(product(tmp_path, bugs=[*bugs_of(CYCLE * 5), bug(60, found_in=found_in)]), 70)
    assert (data["bugs_found"] - 25, data["earlier"][-1]["escapes"] - 25) == (own, last)


@pytest.mark.parametrize(
    ("fix_in", "stands"),
    [("", 1), ("1.5", 1), ("1.4", 1), ("Sprint 12", 1), ("2026 Roadmap", 1), ("Python 3.14", 1), ("1.6", 0)],
)
def test_only_a_later_version_puts_a_blocker_off_and_it_stays_a_find(tmp_path, fix_in, stands):
    data = json_on(product(tmp_path, bugs=[*bugs_of(CYCLE * 5), bug(58, None, "Blocker", fix_in=fix_in)], costs=""), 70)
    assert (data["bugs_found"], len(data["open_blockers"]), data["open_bugs"]["total"] - 1) == (26, stands, stands)
    assert data["verdict"] == ("fix_blockers" if stands else "ship")


def test_an_open_blocker_of_an_earlier_release_still_blocks(tmp_path):
    data = json_on(product(tmp_path, bugs=[*bugs_of(CYCLE * 5), bug(20, None, "Blocker", "1.2")], costs=""), 70)
    assert data["verdict"] == "fix_blockers"


def test_a_bug_fixed_in_the_next_release_was_carried_by_its_own(tmp_path):
    data = json_on(product(tmp_path, bugs=[*bugs_of(CYCLE * 5), bug(50, 60, fix_in="1.5")]), 70)
    assert data["earlier"][-1]["open"] == 2


# GitHub


def test_github_s_tags_and_milestones_are_one_line_of_releases(github, on_github):
    publish(github)
    github.add_release("v1.4.1", f"{day(60)}T12:00")
    github.add_release("v0.9.0", f"{day(61)}T12:00")
    github.add_release("v1.5.0-rc1", f"{day(62)}T12:00", prerelease=True)
    github.add_release("v2.0.0", created=f"{day(63)}T12:00")
    for title, due in {"1.2": 29, "1.4.2": 72, "Backlog": 0, "Sprint 12": 71, "1.5": 75, "1.6": 90}.items():
        github.add_milestone(title, due=str(day(due)) if due else None)
    data = json_on(on_github(), 70)
    assert (cycle_in(data), data["bugs_found"]) == (("1.5", 57, 75), 14)
    assert earlier_in(data) == ["v1.1.0", "v1.2.0", "v1.3.0", "v1.4.0"]


@pytest.mark.parametrize(
    ("milestone", "due", "blockers"), [("Backlog", None, 1), ("Sprint 12", 72, 1), ("3.0", None, 1), ("3.0", 300, 0)]
)
def test_with_no_next_milestone_the_release_is_nameless(github, on_github, milestone, due, blockers):
    publish(github)
    github.add_milestone(milestone, due=due and str(day(due)))
    github.add_issue(str(day(58)), labels=["bug", "blocker"], milestone=milestone)
    data = json_on(on_github(), 70)
    assert (cycle_in(data), len(data["open_blockers"])) == (("the release after v1.4.0", 57, None), blockers)
    assert any("before 3.0" in note for note in data["notes"]) == (milestone == "3.0")


def test_milestones_alone_serve(github, on_github):
    for title, number in SHIPPED.items():
        github.add_milestone(title, closed=f"{day(number)}T12:00")
    github.add_milestone("Sprint 9", closed=f"{day(65)}T12:00")
    github.add_milestone("1.5", due=str(day(75)))
    assert [cycle_in(json_on(on_github(), number)) for number in (50, 70)] == [("1.4", 43, 57), ("1.5", 57, 75)]


def test_a_monorepo_needs_a_pattern(github, on_github):
    publish(github, tag="cli@{}.0")
    publish(github, {"1.4": 20, "3.1": 66}, tag="api@{}.0")
    github.add_milestone("1.5")
    assert 'versions = "cli@[0-9]*"' in refusal(on_github())
    assert cycle_in(json_on(on_github('versions = "cli@*"'), 70)) == ("1.5", 57, None)


def test_only_drafts_and_previews_are_no_release_to_follow(github, on_github):
    assert "no release to follow. acme/widget has none" in refusal(on_github())
    github.add_release("v0.1.0", f"{day(9)}T12:00", prerelease=True)
    assert "include_prereleases" in refusal(on_github())
    assert cycle_in(json_on(on_github("include_prereleases = true"), 70))[1] == 9


@pytest.mark.parametrize(("zone", "started"), [("UTC", 57), ("Asia/Tokyo", 58)])
def test_a_release_s_day_is_that_of_the_team_s_zone(github, on_github, zone, started):
    github.add_release("v1.4.0", f"{day(57)}T20:00")
    assert cycle_in(json_on(on_github(f'timezone = "{zone}"'), 70))[1] == started


def test_a_release_published_today_is_still_the_one_under_test(github, tmp_path):
    now = datetime.now(UTC)
    github.add_release("v1.0.0", now - timedelta(days=14))
    github.add_release("v1.1.0", now)
    ran = in_process("check", "-c", following(tmp_path, github_source(github), ""), "--format", "json")
    assert '"release": "v1.1.0"' in ran.out
    assert f'"date": "{now.date()}",\n    "is_planned": true' in ran.out


# Jira


def test_jira_s_versions_give_the_days_and_the_bugs(jira, tmp_path):
    for version, number in SHIPPED.items():
        jira.add_version(version, released=day(number))
    jira.add_version("0.9")
    jira.add_version("1.4.1", planned=day(71))
    jira.add_version("1.5", started=day(60), planned=day(75))
    fill(jira, [1] * 70)
    jira.add_issue(str(day(65)), versions=["1.4.1"])
    data = json_on(following(tmp_path, jira_source(jira), ""), 70)
    assert (cycle_in(data), data["bugs_found"], data["earlier"][-1]["escapes"]) == (("1.5", 60, 75), 11, 15)


@pytest.mark.parametrize("jira", ["cloud"], indirect=True)
def test_jira_s_versions_without_numbers_or_dates_go_by_their_order(jira, tmp_path):
    jira.add_version("Forgotten")
    jira.add_version("Aardvark", released=day(43))
    jira.add_version("Badger", released=day(57))
    jira.add_version("Backlog")
    config = following(tmp_path, jira_source(jira), "")
    assert "no release to follow. The last in REL, Badger" in refusal(config)
    jira.add_version("Cheetah")
    jira.add_version("Phase 2")
    for version in ("Badger", "Cheetah", "Cheetah"):
        jira.add_issue(str(day(60)), versions=[version])
    data = json_on(config, 70)
    assert (cycle_in(data), data["bugs_found"]) == (("Cheetah", 57, None), 2)


# A single release


@pytest.mark.parametrize(("calendar", "earlier"), [("", []), (CALENDAR, ["1.1", "1.2", "1.3"])])
def test_a_named_release_ends_when_it_has_shipped(tmp_path, calendar, earlier):
    product(tmp_path)
    config = write_config(
        tmp_path, EXPORT, ALONE, name="1.4", start=day(43), release=f"shipped = {day(57)}\n{calendar}"
    )
    eve, data = json_on(config, 56), json_on(config, 70)
    assert (cycle_in(eve), eve["after_release"]) == (("1.4", 43, 57), None)
    after = data["after_release"]
    assert (data["bugs_found"], after["bugs"], after["days"], earlier_in(data)) == (25, 25, 14, earlier)
    assert (after["verdict"], after["escapes"]) == (eve["verdict"], eve["if_shipped"]["escapes"])


def test_a_named_release_has_the_tracker_s_earlier_ones_but_no_later_one(github, tmp_path):
    publish(github)
    fill(github, CYCLE * 5, labels=["bug"])
    settings = {"name": "1.3", "start": day(29), "release": f"shipped = {day(43)}"}
    data = json_on(write_config(tmp_path, github_source(github), ALONE, **settings), 70)
    assert (earlier_in(data), data["after_release"]["bugs"]) == (["v1.1.0", "v1.2.0"], 50)


def test_a_named_release_takes_its_days_from_the_calendar(tmp_path):
    config = product(tmp_path)
    config.write_text(config.read_text().replace("follow = true", 'name = "1.4"'))
    data = json_on(config, 70)
    assert (data["testing_started"], data["after_release"]["shipped"]) == (str(day(43)), str(day(57)))


# How far back


def test_an_export_that_begins_late_gives_fewer_releases(tmp_path):
    data = json_on(product(tmp_path, bugs=bugs_of(CYCLE * 3, first=29)), 70)
    assert earlier_in(data) == ["1.3", "1.4"]
    assert f"Only 2 of the last 4 releases are taken into account, as the reports begin on {day(29)}." in data["notes"]
    error = refusal(following(tmp_path, costs=""))
    assert all(words in error for words in ("reports begin", "testing_per_day and escaped_bug", "calendar = "))


def test_three_releases_do_without_costs_though_the_first_has_no_start(tmp_path):
    config = product(tmp_path, {"1.2": 29, "1.3": 43, "1.4": 57, "1.5": None}, costs="")
    data = json_on(config, 70)
    assert (data["verdict"], earlier_in(data, "found")) == ("ship", [(25,)] * 3)
    assert "Nothing tells when testing of 1.2 started" in data["notes"][0]
    assert "needs either costs or 3 earlier releases" in refusal(config, 56)
    assert "release.earlier is 2" in refusal(product(tmp_path, release=f"{CALENDAR}\nearlier = 2", costs=""))


def test_a_quiet_first_week_is_no_late_beginning(tmp_path):
    assert len(json_on(product(tmp_path, bugs=[bug(number) for number in range(10, 70, 7)]), 70)["earlier"]) == 4


def test_six_releases_are_the_most(tmp_path):
    data = json_on(product(tmp_path, {f"1.{minor}": 1 + 7 * minor for minor in range(12)}), 70)
    assert earlier_in(data) == [f"1.{minor}" for minor in range(4, 10)]
    assert "the last 6 are taken into account" in data["notes"][0]


def test_a_tracker_is_read_two_years_back(github, on_github):
    publish(github, {"1.0": -900, "1.1": -600, "1.2": -300, "1.3": 1})
    fill(github, [1], start=day(-600), labels=["bug"])
    data = json_on(on_github(), 70)
    assert (earlier_in(data), "two years back" in " ".join(data["notes"])) == (["v1.2.0", "v1.3.0"], True)


def test_past_the_most_issues_fewer_releases_are_used(github, tmp_path, monkeypatch):
    monkeypatch.setattr(request, "MOST_ISSUES", 200)
    publish(github)
    fill(github, [5] * 70, labels=["bug"])
    data = json_on(following(tmp_path, github_source(github), ""), 70)
    assert (data["bugs_found"], earlier_in(data, "release", "found")) == (70, [("v1.4.0", 70)])
    assert "Only 1 of the last 4 releases is taken into account, as at most 10,000 issues" in data["warnings"][0]


# The figures


def history(seed):
    """The days of eight releases, their bugs, and a day among the last three."""
    chance = random.Random(seed)
    days = [1]
    for _ in range(7):
        days.append(days[-1] + chance.randint(16, 20))
    opened = sorted([1, *(chance.choice(days) + int(chance.expovariate(1 / 5)) for _ in range(200))])
    closed = [chance.choice([None, at, at + 3, at + 20]) for at in opened]
    priorities = chance.choices(["Blocker", "Critical", "Major"], [seed % 2, 5, 94], k=len(opened))
    bugs = [*map(bug, opened, closed, priorities), bug(days[-1], None, "Blocker")]
    return days, bugs, chance.randint(days[4], days[-2])


def known_on(bugs, last):
    return [bug(at, closed if closed and closed <= last else None, *rest) for at, closed, *rest in bugs if at <= last]


@pytest.mark.parametrize("seed", [0, 1, 2, *(pytest.param(seed, marks=long) for seed in range(10, 30))])
def test_nothing_later_than_the_day_is_used(tmp_path, seed):
    days, bugs, last = history(seed)
    calendar = {f"1.{minor}": at for minor, at in enumerate(days)}
    then = {name: at for name, at in calendar.items() if at <= last}
    name, planned = next((name, at) for name, at in calendar.items() if at > last)
    costs = COSTS if seed % 2 else ""
    with_later = json_on(product(tmp_path, calendar, bugs, costs=costs), last)
    without = json_on(
        product(tmp_path, [*then.items(), (name, None, None, planned)], known_on(bugs, last), costs=costs), last
    )
    assert with_later == without


@pytest.mark.parametrize("seed", range(4, 6))
def test_nothing_later_on_github_is_used_but_a_name_and_a_day(github, tmp_path, seed):
    days, bugs, last = history(seed)
    config = following(tmp_path, github_source(github), "", costs=COSTS if seed % 2 else "")

    def night(days, bugs):
        github.home.issues.clear()
        github.home.releases.clear()
        publish(github, {f"1.{minor}": at for minor, at in enumerate(days)})
        for number, (opened, closed, priority, *_) in enumerate(bugs, 1):
            times = {"created": f"{day(opened)}T10:00", "closed": closed and f"{day(closed)}T11:00"}
            github.add_issue(number=number, labels=["bug", priority], **times)
        ran = run_on("check", config, last, "--format", "json", "--ship-on", day(last + 5))
        return ran.out

    shipped = [at for at in days if at <= last]
    with_later = night(days, bugs)
    without = night(shipped, known_on(bugs, last))
    assert '"earlier": [\n' in without
    named = without.replace(f"the release after v1.{len(shipped) - 1}.0", f"v1.{len(shipped)}.0")
    assert named.replace("widget, v", "widget v") == with_later.replace(f" in v1.{len(shipped)}.0 REASON", " REASON")


@pytest.mark.parametrize("seed", range(6, 8))
def test_the_nightly_figures_are_those_of_assess_release(tmp_path, seed):
    days, bugs, _ = history(seed)
    bugs, last = [bug(at, closed) for at, closed, *_ in bugs], days[-1] - 3
    prices = {"testing_per_day": 800, "escaped_bug": 2500} if seed % 2 else {}

    def release(start, shipped=None):
        own = [(at - start, closed and closed - start) for at, closed, *_ in known_on(bugs, last) if at >= start]
        return Release(*zip(*own, strict=True), days=last - start + 1, shipped=shipped and shipped - start)

    expected = assess_release(release(days[-2]), list(map(release, days[:-2], days[1:-1])), **prices)
    calendar = {f"1.{minor}": at for minor, at in enumerate(days)}
    data = json_on(product(tmp_path, calendar, bugs, costs=COSTS if prices else ""), last)
    carry = expected.if_shipped_in(2)
    assert data["verdict"] == expected.verdict
    assert data["next_30_days"] == pytest.approx(vars(expected.forecast(30)))
    assert data["if_shipped"]["open"] == pytest.approx(vars(carry.open))
    assert data["if_shipped"]["escapes"] == pytest.approx(vars(carry.escapes))


def requests_for_1400_more_issues(tracker, config, **fields):
    counts = []
    for daily in (1, 20):
        fill(tracker, [daily] * 70, **fields)
        tracker.requests.clear()
        assert len(json_on(config, 70)["earlier"]) == 4
        counts.append(len(tracker.requests))
    return counts[1] - counts[0]


@long
def test_jira_takes_a_request_for_each_100_issues(jira, tmp_path):
    for version, number in {**SHIPPED, "1.5": 75}.items():
        jira.add_version(version, released=day(number))
    assert requests_for_1400_more_issues(jira, following(tmp_path, jira_source(jira), "")) <= 15


@long
def test_github_takes_a_request_for_each_100_issues(github, tmp_path):
    publish(github)
    assert requests_for_1400_more_issues(github, following(tmp_path, github_source(github), ""), labels=["bug"]) <= 15


@long
def test_real_eves_mostly_ship_and_hardly_ever_with_four_times_the_bugs(tmp_path):
    config, days, (header, *rows) = trains(tmp_path)

    def ships(eve, times):
        recent = [row for row in rows if str(eve - timedelta(14)) < row.split(",")[1] <= str(eve)]
        more = [f"{copy}00000{row}" for copy in range(1, times) for row in recent]
        (tmp_path / "export.csv").write_text("\n".join([header, *rows, *more]))
        return json_on(config, eve)["verdict"] == "ship"

    eves = [released - timedelta(1) for released in days[4:]]  # those with three whole releases before them
    usual, swollen = (sum(ships(eve, times) for eve in eves) for times in (1, 4))
    print(f"Of {len(eves)} eves, {usual} ship, and {swollen} with four times the bugs.")
    assert 0.65 * len(days) <= usual < len(eves)
    assert swollen <= 0.1 * len(eves)


# One version, and the question of which


def named_on(config, number, version):
    ran = run_on("check", config, number, "--release", version, "--format", "json")
    assert ran.status in (0, 1), ran.err
    return json.loads(ran.out)


def test_a_hotfix_needs_no_costs_and_only_its_own_blockers_stop_it(github, on_github):
    publish(github, {"1.3": 43, "1.4": 57})
    github.add_release("v1.4.1", f"{day(70)}T12:00")
    github.add_milestone("1.5")
    github.add_issue(str(day(60)), labels=["bug", "blocker"], milestone="1.5")
    data = named_on(config := on_github(costs=""), 70, "v1.4.1")
    assert (data["release"], data["testing_started"], data["verdict"]) == ("v1.4.1", str(day(57)), "ship")
    github.add_issue(str(day(65)), labels=["bug", "blocker"])
    assert named_on(config, 70, "v1.4.1")["verdict"] == "fix_blockers"


def test_a_rival_holds_the_verdict_only_where_its_own_would_differ(github, tmp_path):
    publish(github)
    fill(github, CYCLE * 5, labels=["bug"])
    github.add_milestone("1.5")
    github.add_milestone("2.0")
    github.add_release("v2.0.0-rc1", f"{day(65)}T12:00", prerelease=True)

    def night(release=""):
        data = json_on(following(tmp_path, github_source(github), release, costs=""), 70)
        return data["release"], data["verdict"], len(data["held_by"])

    assert night() == ("1.5", "ship", 0)
    github.add_issue(str(day(60)), labels=["bug", "blocker"], milestone="2.0")
    assert night() == ("1.5", "not_enough_data", 1)
    assert [night('next = "1.5"'), night('next = "2.0"')] == [("1.5", "ship", 0), ("2.0", "fix_blockers", 0)]


@long
@pytest.mark.parametrize("days_later", [0, 2, 14])
@pytest.mark.parametrize("hotfix", ["5.9.1", "5.10.1", "5.12.1", "5.16.1", "5.16.2", "5.19.1"])
def test_prisma_s_hotfixes_ship_at_any_point_of_the_next_cycle(tmp_path, hotfix, days_later):
    config, *_ = trains(tmp_path)
    calendar = shared_file("data/trains/prisma-releases.csv").read_text()
    shipped = date.fromisoformat(dict(row.split(",") for row in calendar.split())[hotfix[:-1] + "0"])
    data = named_on(config, shipped + timedelta(days_later), hotfix)
    assert (data["release"], data["testing_started"], data["verdict"]) == (hotfix, str(shipped), "ship")


def test_a_blocker_that_affects_only_the_higher_line_is_set_aside_for_the_lower(jira, tmp_path):
    for version, number in {"3.6": 29, "3.7": 43, "4.0": 57}.items():
        jira.add_version(version, released=day(number))
    jira.add_version("3.8")
    jira.add_version("4.1")
    fill(jira, [1] * 70)
    jira.add_issue(str(day(60)), priority="Blocker", versions=["4.0"])
    old, new = (json_on(following(tmp_path, jira_source(jira), f'versions = "{line}.*"'), 70) for line in (3, 4))
    assert (old["release"], len(old["open_blockers"]), len(old["set_aside"])) == ("3.8", 0, 1)
    assert (new["release"], len(new["open_blockers"]), earlier_in(new)) == ("4.1", 1, ["3.7", "4.0"])
