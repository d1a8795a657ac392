from datetime import UTC, datetime, timedelta, timezone

import pytest

from connectors.errors import InputError, ServiceError
from connectors.github.issues import LONGEST_CHAIN, SPARE_POINTS
from tests.fakes.github import OLDER_ENTERPRISE
from tests.fakes.server import Reply
from tests.shared import long


def keys(reading):
    return [issue.key for issue in reading.issues]


def test_the_window_starts_on_the_second_in_any_zone(github, read):
    for created in ("2026-09-30T21:59:59", "2026-09-30T22:00:00", "2026-12-15"):
        github.add_issue(created)
    assert keys(read(since=datetime(2026, 10, 1, tzinfo=timezone(timedelta(hours=2))))) == ["#2", "#3"]


def test_an_empty_repository_is_an_empty_reading(read):
    assert read().issues == ()


@long
def test_a_thousand_issues_take_at_most_fifteen_requests(github, read):
    github.home.labels += [f"area/{number}" for number in range(700)]
    github.home.milestones += [f"0.{number}" for number in range(250)]
    older = [github.add_issue("2020-01-01", labels=["P0"] if number < 50 else []) for number in range(5000)]
    for number in range(1000):
        original = older[1000 + number] if number % 4 == 0 else None
        issue = github.add_issue("2026-10-02", labels=["P0"], milestone="2.0", duplicate_of=original)
        if number % 8 == 1:
            issue.mark_duplicate(older[3000 + number])
    counts = []
    assert len(read(milestone="2.0", progress=counts.append).issues) == 1000 + 50 + 250 + 125
    assert len(github.requests) <= 15
    assert counts == sorted(counts)
    assert counts[0] < counts[-1] == 1425


def test_old_blockers_are_those_open_at_the_moment_assessed(github, read):
    github.add_issue("2019-01-01", labels=["P0"])
    github.add_issue("2019-01-02", labels=["P0"], closed="2026-12-01T00:00:01")
    github.add_issue("2019-01-03", labels=["P0"], closed="2026-11-30T23:59:59")
    github.add_issue("2019-01-04", labels=["P3"])
    assert keys(read()) == ["#1", "#2"]


def test_blockers_are_found_past_the_first_page_of_labels_and_of_issues(github, read):
    label = 'stop") { evil } \\ $x'
    github.home.labels += [f"area/{number}" for number in range(250)]
    for number in range(130):
        github.add_issue("2019-01-01", labels=[label if number % 2 else "P0"])
    assert len(read(label_matters=lambda name: name in (label, "P0")).issues) == 130


def test_a_blocker_reopened_during_the_read_is_found(github, read):
    blocker = github.add_issue("2019-01-01", labels=["P0"], closed="2019-02-01")

    def reopen(request):
        if "filterBy" in request.json["query"]:
            blocker.reopen("2026-12-02")

    github.fault = reopen
    assert keys(read()) == ["#1"]


def test_the_milestone_marks_issues_and_drops_none(github, read):
    for milestone in ("V2.0", "V2.1", None):
        github.add_issue("2026-10-02", milestone=milestone)
    assert [issue.in_release for issue in read(milestone="v2.0").issues] == [True, False, False]
    assert all(issue.in_release for issue in read().issues)


def test_an_unknown_milestone_suggests_the_nearest(github, read):
    with pytest.raises(InputError, match="It has none"):
        read(milestone="2.0")
    github.home.milestones += [*(f"Sprint {number}" for number in range(150)), "v2.0"]
    with pytest.raises(InputError, match=r'no milestone "2\.0"\. Did you mean "v2\.0"'):
        read(milestone="2.0")
    assert read(milestone="v2.0").issues == ()


@pytest.fixture(params=["closed as a duplicate", "marked by a comment"])
def duplicate(request):
    def add(repository, created, original):
        if request.param == "closed as a duplicate":
            return repository.add_issue(created, duplicate_of=original)
        issue = repository.add_issue(created)
        issue.mark_duplicate(original)
        return issue

    return add


def test_a_chain_is_followed_out_of_the_window_and_the_repository(github, read, duplicate):
    other = github.repository("acme/other")
    first = github.add_issue("2018-01-01", labels=["bug"])
    second = duplicate(other, "2019-01-01", first)
    third = duplicate(other, "2020-01-01", second)
    duplicate(github, "2026-10-02", third)
    issues = read().issues
    assert [(issue.key, issue.duplicate_of, issue.foreign) for issue in issues] == [
        ("#1", None, False),
        ("acme/other#1", "#1", True),
        ("acme/other#2", "acme/other#1", True),
        ("#2", "acme/other#2", False),
    ]
    assert issues[0].labels == ("bug",)


def test_a_long_chain_is_left_somewhere(github, read, duplicate):
    issue = github.add_issue("2019-01-01")
    for _ in range(30):
        issue = duplicate(github, "2019-01-01", issue)
    duplicate(github, "2026-10-02", issue)
    assert LONGEST_CHAIN < len(read().issues) < 30


def test_a_circle_of_duplicates_ends(github, read, duplicate):
    first = github.add_issue("2019-01-01")
    first.mark_duplicate(duplicate(github, "2026-10-02", first))
    assert keys(read()) == ["#1", "#2"]


def test_an_original_out_of_sight_leaves_a_duplicate_of_nothing(github, read, duplicate):
    private = github.repository("acme/private")
    private.hidden = True
    duplicate(github, "2026-10-02", private.add_issue())
    assert [(issue.key, issue.duplicate_of) for issue in read().issues] == [("#1", None)]


def test_an_original_deleted_during_the_read_stays_missing(github, read):
    github.add_issue("2026-10-02").mark_duplicate(github.add_issue("2019-01-01"))
    del github.issues[2]
    assert keys(read()) == ["#1"]


def test_originals_are_asked_for_in_smaller_lots_after_a_timeout(github, read):
    for _ in range(60):
        github.add_issue("2026-10-02").mark_duplicate(github.add_issue("2019-01-01"))
    github.fault = lambda request: "502" if b"original50" in request.body else None
    assert len(read().issues) == 120


@pytest.mark.parametrize("lacking", [OLDER_ENTERPRISE, ("duplicateOf", "issueType"), ("issueType",)])
def test_an_older_server_is_read_without_the_newer_fields(github, read, lacking):
    github.lacking = lacking
    github.add_issue("2026-10-02", reason="NOT_PLANNED").mark_duplicate(github.add_issue("2019-01-01"))
    github.add_issue("2019-01-02", labels=["P0"])
    reading = read()
    assert keys(reading) == ["#2", "#3", "#1"]
    assert reading.issues[-1].duplicate_of == "#2"
    assert reading.issues[-1].resolution == (None if "stateReason" in lacking else "Not planned")
    assert len(reading.warnings) == len({*lacking} - {"issueField", "projectItems"})
    assert "no issue types" in reading.warnings[-1]


def test_a_query_rejected_for_another_reason_is_an_error(github, read):
    error = {"message": "Field 'timelineItems' doesn't exist on type 'Issue'", "locations": []}
    github.fault = lambda request: Reply(200, {"errors": [error]})
    with pytest.raises(ServiceError, match="timelineItems"):
        read()


def test_a_renamed_repository_is_read_and_its_new_name_told(github, read):
    github.add_issue("2026-10-02", duplicate_of=github.add_issue("2019-01-01"))
    github.rename("acme/gadget")
    reading = read()
    assert keys(reading) == ["#1", "#2"]
    assert "now called acme/gadget" in reading.warnings[0]


@pytest.mark.parametrize("good_requests", range(5))
def test_a_failure_at_any_step_gives_no_reading(github, read, good_requests):
    for _ in range(101):
        issue = github.add_issue("2026-10-02", labels=["P0"])
    issue.mark_duplicate(github.add_issue(datetime(2019, 1, 1, tzinfo=UTC)))
    github.fault = lambda request: "500" if len(github.requests) > good_requests else None
    with pytest.raises(ServiceError, match="500"):
        read()


def test_an_older_server_need_not_locate_the_field_that_it_lacks(github, read):
    def without_locations(request):
        reply = github.handle(request)
        for error in reply.body.get("errors", ()):
            del error["locations"]
        return reply

    github.lacking, github.fault = ("issueType",), without_locations
    github.add_issue("2026-10-02")
    reading = read()
    assert len(reading.issues) == 1
    assert "no issue types" in reading.warnings[0]


def test_an_old_blocker_is_found_where_labels_are_not_listed(github, read):
    github.add_issue("2020-01-01", labels=["P0"])
    github.add_issue("2020-01-02", labels=["bug"])
    github.add_issue("2026-10-02", labels=["bug"])
    github.home.labels.clear()
    assert [issue.key for issue in read().issues] == ["#1", "#3"]


def test_all_that_the_repository_offers_is_listed(github, read):
    github.home.labels += [f"area/{number}" for number in range(120)]
    github.home.priorities += ["Urgent", "High", "Low"]
    github.add_milestone("2.0")
    offered = read().offered
    assert (offered.labels, offered.versions) == (tuple(github.home.labels), ("2.0",))
    assert offered.priorities == ("Urgent", "High", "Low")


def hourly(github, count, **fields):
    """Adds issues back from the start of the window. Returns their moments, newest first."""
    moments = [datetime(2026, 10, 1, tzinfo=UTC) - timedelta(hours=hours + 1) for hours in range(count)]
    for moment in moments:
        github.add_issue(moment, **fields)
    return moments


def test_earlier_issues_are_read_back_to_the_moment_asked(github, read):
    moments = hourly(github, 250)
    found = read(earlier_since=moments[149])
    assert [issue.created for issue in found.issues] == moments[149::-1]
    assert (found.whole_since, len(github.requests)) == (None, 2)


@pytest.mark.parametrize(("most", "is_cut"), [(3, True), (100, True), (104, True), (105, False)])
def test_the_limit_says_from_when_nothing_is_missing(github, read, most, is_cut):
    moments = hourly(github, 105)
    found = read(earlier_since=datetime(2020, 1, 1, tzinfo=UTC), most_issues=most)
    assert len(found.issues) == most
    assert moments[most] < found.whole_since <= moments[most - 1] if is_cut else found.whole_since is None


def test_the_limit_spares_the_window_and_the_older_blockers(github, read):
    for _ in range(5):
        github.add_issue("2026-10-01")
    hourly(github, 3)
    github.add_issue("2026-09-01", labels=["P0"])
    github.add_issue("2019-01-01", priority="Urgent")
    found = read(earlier_since=datetime(2020, 1, 1, tzinfo=UTC), most_issues=2)
    assert keys(found) == ["#10", "#9", "#1", "#2", "#3", "#4", "#5"]
    assert datetime(2026, 9, 30, 23, tzinfo=UTC) < found.whole_since <= datetime(2026, 10, 1, tzinfo=UTC)


def test_earlier_issues_give_way_when_the_hours_points_run_low(github, read):
    moments = hourly(github, 210)
    github.add_issue("2019-01-01", labels=["P0"])
    github.most_points = SPARE_POINTS + 12
    found = read(earlier_since=moments[-1])
    assert [issue.created for issue in found.issues[1:]] == moments[99::-1]
    assert (keys(found)[0], moments[100] < found.whole_since <= moments[99]) == ("#211", True)


@long
def test_ten_thousand_issues_take_little_over_half_of_a_workflows_points(github, read):
    moments = hourly(github, 10_000, labels=["P0"], milestone="2.0", priority="Low", in_projects=["P1"])
    github.most_points = 1000
    found = read(earlier_since=moments[-1], release=lambda title: title == "2.0")
    assert (len(found.issues), found.whole_since) == (10_000, None)
    assert github.points < 550
    assert len(github.requests) <= 102
