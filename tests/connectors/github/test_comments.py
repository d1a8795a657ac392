import itertools
import random
from contextlib import suppress

import pytest

from connectors.errors import ServiceError
from connectors.github.comments import IssueThread
from connectors.markdown import fitted
from tests.fakes.github import BOT, is_write
from tests.fakes.server import FAULTS, Reply
from tests.shared import long


def shown(github):
    return [comment.body.partition("\n")[2] for comment in github.comments() if comment.author == BOT]


def test_three_nights_leave_one_comment(github, report):
    addresses = {report(f"Night {day}", day=day) for day in (1, 2, 3)}
    assert shown(github) == ["Night 3"]
    assert addresses == {github.comments()[0].url}
    assert not any(request.path == "/user" for request in github.requests)


def test_the_report_is_found_on_any_page_and_a_copy_is_not_touched(github, report):
    issue = github.add_issue()
    for _ in range(120):
        issue.add_comment("Any news?")
    report("First", issue=1)
    original = issue.comments[-1].body
    issue.comments[0].body = original
    for _ in range(120):
        issue.add_comment(original)
    report("Second", issue=1, day=2)
    assert shown(github) == ["Second"]
    assert sum(comment.body == original for comment in issue.comments) == 121


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("method", ["POST", "PATCH"])
def test_a_fault_in_a_write_is_ridden_out(github, report, monkeypatch, method, fault):
    monkeypatch.setenv("SHIPGAUGE_TIMEOUT", "0.3" if fault == "stall" else "10")
    github.add_issue()
    report(issue=1)
    github.fail(fault, when=lambda request: is_write(request) and request.method == method)
    report("Ship", issue=1, day=2, state="ship")
    assert shown(github) == ["Ship", "Now ship"]


@long
def test_nights_of_random_faults_never_leave_a_second_report(github, report):
    chance = random.Random(7)
    faults = [fault for fault in FAULTS if fault != "stall"]
    github.fault = lambda request: chance.choice(faults) if chance.random() < 0.45 else None
    for day in range(1, 31):
        with suppress(ServiceError):
            report(f"Night {day}", day=day, state=chance.choice(["ship", "keep_testing"]))
        assert sum(text.startswith("Night") for text in shown(github)) <= 1
    github.fault = lambda request: None
    report("Last", day=31, state="fix_blockers")
    first, *notices = shown(github)
    assert (first, notices[-1], len(github.issues)) == ("Last", "Now fix_blockers", 1)
    assert all(earlier != later for earlier, later in itertools.pairwise(notices))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda github: setattr(github.issues[1], "locked", True), r"acme/widget#1.*locked.*Unlock"),
        (lambda github: setattr(github, "may_write", False), r"acme/widget#1.*`issues: write`"),
        (lambda github: setattr(github.home, "archived", True), "Unarchive"),
        (lambda github: github.issues.clear(), r"no issue #1.*deleted or transferred"),
        (
            lambda github: github.fail(Reply(410, {"message": "This issue was deleted"}), when=is_write),
            r"was deleted.*Set `issue`",
        ),
    ],
)
def test_an_issue_that_takes_no_comment_says_why(github, report, spoil, message):
    github.add_issue()
    spoil(github)
    with pytest.raises(ServiceError, match=message):
        report(issue=1)
    assert len(github.writes) <= 1


def test_a_renamed_repository_gets_its_report(github, report):
    github.add_issue()
    github.rename("acme/gadget")
    assert "/acme/gadget/issues/1#" in report(issue=1)


def test_deleting_twice_is_fine_but_a_refusal_is_not(github, client):
    github.add_issue()
    thread = IssueThread(client, 1)
    comment = thread.add("Twin")
    thread.delete(comment)
    thread.delete(comment)
    assert github.comments() == []
    github.may_write = False
    with pytest.raises(ServiceError, match="issues: write"):
        thread.delete(comment)


def test_a_long_report_is_cut_and_not_written_twice(github, report):
    github.add_issue()
    for _ in range(2):
        report("| a whole row 🐛 |\n" * 9000, issue=1)
    (body,) = shown(github)
    assert body.rpartition("\n\n")[0].endswith("| a whole row 🐛 |")
    assert "Cut short" in body
    assert len(github.writes) == 1


def test_a_cut_drops_a_half_chart_and_closes_its_section():
    body = fitted("Verdict\n<details>\n\n```mermaid\n" + "bar [1]\n" * 9000 + "```\n</details>")
    assert body.startswith("Verdict\n<details>\n\n</details>\n\n*Cut short")


@pytest.mark.parametrize("piece", ["x", "\n", "<details>\n"])
def test_any_body_is_made_to_fit(piece):
    assert len(fitted(piece * 70_000)) < 65_536
    assert fitted((piece * 70_000)[:65_535]) == (piece * 70_000)[:65_535]


def test_comment_ids_that_do_not_fit_the_schemas_int(github, report):
    def overflow(request):
        if b"databaseId" not in request.body:
            return None
        reply = github.handle(request)
        for node in reply.body["data"]["repository"]["issue"]["comments"]["nodes"]:
            node["databaseId"] = None
        reply.body["errors"] = [{"message": "Not an Int", "path": ["repository", "issue", "comments", "databaseId"]}]
        return reply

    issue = github.add_issue()
    issue.add_comment("Before")
    report("First", issue=issue.number)
    issue.add_comment("After")
    github.fault = overflow
    report("Second", issue=issue.number, day=2)
    assert [comment.body.split()[-1] for comment in issue.comments] == ["Before", "Second", "After"]
