"""Nothing serious vanishes: each such bug stands or is set aside, however it was filed and however it is read."""

from dataclasses import replace
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.assessment.decision import decide_on
from bot.commands.instructions import Instructions
from bot.config.release_table import ReleaseTable
from bot.reading.read_release import Question, read_release
from bot.sources.github import GitHubSource
from connectors.issue import IssueList
from connectors.releases import ListedRelease
from tests.config.samples import GITHUB, config
from tests.discovery.builders import day, issue, noon
from tests.shared import MUST_RUN

AS_OF = 20
RELEASES = (
    ListedRelease(version="2.2", released=day(-60)),
    ListedRelease(version="2.3", released=day(1)),
    ListedRelease(version="2.4", planned=day(25), is_milestone=True),
    ListedRelease(version="2.5", planned=day(90), is_milestone=True),
)
NAMED = f'name = "2.4"\ntesting_started = {day(1)}'
MODES = {  # the release table, more of the source table, and the field that it picks by
    "followed": ("follow = true", "", None),
    "named": (NAMED, "", None),
    "by milestone": (NAMED, 'milestone = "2.4"\nversion_means = "fix_in"', "fix_in"),
    "by affected version": (NAMED, 'milestone = "2.4"', "found_in"),
}
LATER, NO_RELEASES = ["2.5", "v3.0", "2.4.1"], ["Sprint 12", "3rd party", "Backlog", "Python 3.14", "trunk", "64-bit"]
VERSIONS = st.lists(st.sampled_from(["2.4", "v2.4.0", "2.4-rc1", "2.3", "2.2.7", *LATER, *NO_RELEASES]), max_size=2)
FIELDS = st.fixed_dictionaries(
    {
        "on": st.integers(-100, AS_OF + 1),
        "closed": st.sampled_from([None, None, None, 5, AS_OF + 1]),
        "reopened": st.sampled_from([None, None, noon(-5), noon(8)]),
        "labels": st.lists(st.sampled_from(["bug", "bug", "enhancement", "invalid", "duplicate"]), max_size=2).map(
            tuple
        ),
        "issue_type": st.sampled_from([None, None, "Bug", "Task", "Incident"]),
        "priority": st.sampled_from(["Blocker", "Blocker", "Critical", "Critical", "Minor", None]),
        "of": st.sampled_from([None] * 12 + [1, 2, 3, 99]),
        "found_in": VERSIONS.map(tuple),
        "fix_in": VERSIONS.map(tuple),
        "in_query": st.sampled_from([True] * 9 + [False]),
    }
)


def decided(issues, mode="followed", limits="critical = 0", live=False):
    release, source, field = MODES[mode]

    def as_read(one):
        versions = getattr(one, field) if field else ()
        return replace(one, versions=versions, in_release=one.in_query and (not field or "2.4" in versions))

    settings = config(f"[limits]\nopen = {{ {limits} }}", release=release, source=f"{GITHUB}\n{source}")
    with (
        patch.object(GitHubSource, "read", return_value=IssueList(issues=tuple(map(as_read, issues)))),
        patch.object(GitHubSource, "list_releases", return_value=RELEASES),
        patch.object(ReleaseTable, "today", return_value=day(AS_OF + 1)),
        patch("bot.reading.read_release.read_instructions", return_value=Instructions()),
    ):
        question = Question(require=("blockers", "limits", "data"))
        return decide_on(read_release(settings, None if live else day(AS_OF), question=question))


@settings(max_examples=600 if MUST_RUN else 60)
@given(
    st.lists(FIELDS, min_size=1, max_size=6),
    st.sampled_from(list(MODES)),
    st.sampled_from(["critical = 0", "total = 0", "minor = 0", ""]),
    st.booleans(),
)
def test_each_serious_bug_is_in_exactly_one_list(rows, mode, limits, live):
    issues = [issue(number, **row) for number, row in enumerate(rows, 1)]
    night = decided(issues, mode, limits, live)
    standing = {bug.issue.key for bug in night.blockers}
    standing |= {bug.issue.key for excess in night.over_limits for bug in excess.bugs}
    aside = [bug.issue.key for bug in night.set_aside]
    assert len(aside) == len(set(aside))
    assert standing.isdisjoint(aside)

    for one in issues:
        is_open = one.is_open if live else one.created <= noon(AS_OF) and (one.is_open or one.closed > noon(AS_OF))
        is_bug = "bug" in one.labels or one.issue_type == "Bug"
        is_limited = limits.startswith(("total", (one.priority or "none").lower()))
        turned_out_no_bug = not one.is_open and "invalid" in one.labels
        if is_open and not turned_out_no_bug and (one.priority == "Blocker" or (is_bug and is_limited)):
            assert one.key in standing.union(aside)

    for bug in night.set_aside:
        if bug.why == "put_off":
            assert set(bug.issue.fix_in) <= set(LATER)
        if bug.why in ("unassigned", "not_marked"):  # these are guesses, so a doubt goes with each
            assert {"unassigned", "untriaged", "unknown_type"} & {doubt.kind for doubt in night.doubts}
    assert night.verdict != "ship" or not standing


def outcome(mode, **fields):
    night = decided([issue(1, **{"on": 5, "priority": "Blocker"} | fields), issue(2, -9, "blocker", closed=-8)], mode)
    return next((bug.reason for bug in night.set_aside), None) or str(night.verdict)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name", NO_RELEASES)
def test_only_a_known_later_release_puts_a_blocker_off(mode, name):
    assert outcome(mode, fix_in=(name,), found_in=(name,)) == "fix_blockers"


@pytest.mark.parametrize(
    ("mode", "fields", "expected"),
    [
        ("followed", {"fix_in": ("2.5",)}, "put off to 2.5"),
        ("followed", {"fix_in": ("2.4", "2.5")}, "fix_blockers"),
        ("followed", {"found_in": ("3.0",)}, "filed against another release line, 3.0"),
        ("followed", {"found_in": ("3.0", "2.3")}, "fix_blockers"),
        ("followed", {"found_in": ("3.0",), "fix_in": ("2.4",)}, "fix_blockers"),
        ("followed", {"closed": 9, "resolution": "Not planned"}, "closed without a fix (Not planned)"),
        ("followed", {"on": -30, "closed": -3, "resolution": "Not planned"}, "ship"),
        ("followed", {"closed": 9, "resolution": "Fixed"}, "ship"),
        ("named", {"fix_in": ("2.5",)}, "fix_blockers"),  # its config picks no milestone
        ("by milestone", {"fix_in": ("2.5",)}, "put off to 2.5"),
        ("by milestone", {"fix_in": ("2.3",)}, "fix_blockers"),
        ("by milestone", {}, "given no milestone or version"),
        ("by affected version", {"found_in": ("2.3",)}, "fix_blockers"),
        ("by affected version", {"found_in": ("2.3",), "on": -30}, "filed against 2.3 before this release began"),
    ],
    ids=str,
)
def test_what_becomes_of_a_blocker(mode, fields, expected):
    assert outcome(mode, **fields) == expected


@pytest.mark.parametrize("mode", ["followed", "by affected version"])
@pytest.mark.parametrize(
    ("fields", "counts"), [({"on": 5}, True), ({"on": -30, "reopened": noon(8)}, True), ({"on": -30}, False)], ids=str
)
def test_a_bug_of_the_last_release_counts_for_limits_if_it_came_or_came_back_during_this_one(mode, fields, counts):
    night = decided([issue(1, priority="Critical", found_in=("2.3",), **fields)], mode)
    assert (bool(night.over_limits), bool(night.set_aside), night.tally.series.total) == (counts, not counts, 0)


def test_a_closed_duplicate_does_not_undo_putting_a_blocker_off():
    put_off = issue(1, priority="Blocker", fix_in=("2.5",))
    assert [bug.reason for bug in decided([put_off, issue(2, 3, of=1, closed=4)]).set_aside] == ["put off to 2.5"]
    assert decided([put_off, issue(2, 3, of=1)]).verdict == "fix_blockers"
