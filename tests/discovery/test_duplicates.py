from hypothesis import given
from hypothesis import strategies as st

from bot.discovery.issue_table import IssueTable
from connectors.issue import IssueList
from tests.discovery.builders import issue


def groups(*issues):
    table, found = IssueTable(IssueList(issues=issues)), {}
    for one, original in zip(table.issues, table.at(table.links.original), strict=True):
        found.setdefault(original.key, []).append(one.key)
    return found


def test_a_chain_leads_to_its_end_whatever_the_dates():
    assert groups(issue(1, 5, of=2), issue(2, 1, of=3), issue(3, 9), issue(4)) == {
        "#3": ["#2", "#1", "#3"],
        "#4": ["#4"],
    }


def test_the_earliest_member_of_a_cycle_is_its_original():
    tail_first = (issue(9, 1, of=1), issue(1, 4, of=2), issue(2, 3, of=3), issue(3, 5, of=1))
    assert groups(*tail_first) == groups(*reversed(tail_first)) == {"#2": ["#9", "#2", "#1", "#3"]}


def test_a_link_to_itself_or_to_nothing():
    assert groups(issue(1, of=1), issue(2, of=99), issue(3, 2, of=2)) == {"#1": ["#1"], "#2": ["#2", "#3"]}


def test_a_chain_far_longer_than_the_stack():
    assert list(groups(*(issue(number, of=number + 1) for number in range(1, 5001)))) == ["#5000"]


@given(st.lists(st.integers(0, 12), max_size=12))
def test_groups_are_the_connected_parts_of_the_links(targets):
    parts = [{f"#{number}"} for number in range(1, len(targets) + 1)]
    for number, target in enumerate(targets, 1):
        joined = [part for part in parts if part & {f"#{number}", f"#{target}"}]
        parts = [part for part in parts if part not in joined] + [set().union(*joined)]
    found = groups(*(issue(number, of=target) for number, target in enumerate(targets, 1)))
    assert sorted(map(sorted, found.values())) == sorted(map(sorted, parts))
