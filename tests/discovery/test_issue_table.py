"""The order in which a source lists its issues makes no difference to the table."""

from datetime import UTC, datetime
from itertools import permutations

import pytest

from bot.discovery.issue_table import IssueTable
from connectors.issue import Issue, IssueList


def test_rows_and_wordings_are_oldest_first():
    def on(day):
        return datetime(2026, 10, day, tzinfo=UTC)

    issues = [
        Issue(key="C", created=on(1), priority="Low", reporter="ann"),
        Issue(key="A", created=on(2), priority="High", is_open=False, closed=on(5)),
        Issue(key="B", created=on(2), priority="Low", reporter="bob", title="Release readiness: 2.0"),
        Issue(key="D", created=on(3), priority="Minor", reporter="ann"),
    ]
    for listed in permutations(issues):
        table = IssueTable(IssueList(issues=listed))
        assert table.issues == issues
        assert (table.traits_of_row.tolist(), [issue.key for issue in table.samples]) == ([0, 1, 0, 2], ["C", "A", "D"])
        assert table.closed[1] == on(5).timestamp()
        assert (table.reporters[0], table.reporters[1].tolist()) == ([None, "ann", "bob"], [1, 0, 2, 1])
        assert table.rows_with(lambda issue: issue.title) == [2]


@pytest.mark.parametrize("field", ["key", "title", "created", "closed", "reporter", "assignee"])
def test_a_rule_for_many_issues_cannot_read_what_belongs_to_one(field):
    table = IssueTable(IssueList(issues=(Issue(key="A", created=datetime(2026, 10, 1, tzinfo=UTC)),)))
    with pytest.raises(AttributeError):
        table.where(lambda issue: getattr(issue, field))
