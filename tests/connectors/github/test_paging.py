import pytest

from connectors.errors import ServiceError
from connectors.github import paging


@pytest.fixture
def tamper(github):
    """Holds 250 issues, and lets a test change each page of them, given those sent so far."""
    for _ in range(250):
        github.add_issue("2026-10-02")
    handle, sent = github.handle, []

    def install(change):
        def tampered(request):
            reply = handle(request)
            page = reply.body["data"]["repository"]["issues"]
            change(page, sent)
            sent.append(page)
            return reply

        github.handle = tampered

    return install


def numbers(reading):
    return [int(issue.key[1:]) for issue in reading.issues]


def test_issues_that_come_and_go_during_the_read_shift_nothing(github, read, tamper):
    def churn(page, sent):
        github.add_issue("2026-10-03")
        del github.issues[page["nodes"][-1]["number"]]

    tamper(churn)
    assert numbers(read()) == list(range(1, 251))


def test_overlapping_pages_give_each_issue_once(read, tamper):
    tamper(lambda page, sent: sent and page["nodes"].insert(0, sent[-1]["nodes"][-1]))
    assert numbers(read()) == list(range(1, 251))


@pytest.mark.parametrize("part", ["nodes", "pageInfo"])
def test_a_page_that_repeats_once_is_asked_for_again(read, tamper, part):
    tamper(lambda page, sent: len(sent) == 1 and page.update({part: sent[0][part]}))
    assert numbers(read()) == list(range(1, 251))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda page, first: page.update(first), "repeats a page"),
        (lambda page, first: page.update(nodes=first["nodes"]), "repeats a page"),
        (lambda page, first: page.update(pageInfo=first["pageInfo"]), "repeats a page"),
        (lambda page, first: page["pageInfo"].update(endCursor=None), "repeats a page"),
        (lambda page, first: page.update(nodes=None), "incomplete"),
        (lambda page, first: page.update(pageInfo=None), "incomplete"),
        (lambda page, first: page["nodes"].insert(3, None), "incomplete"),
        (lambda page, first: page["nodes"][3].update(createdAt="yesterday"), "incomplete"),
    ],
)
def test_a_later_page_that_stays_wrong_gives_no_reading(read, tamper, change, message):
    tamper(lambda page, sent: sent and change(page, sent[0]))
    with pytest.raises(ServiceError, match=message):
        read()


def test_an_empty_page_is_not_the_end(read, tamper):
    def shorten(page, sent):
        if len(sent) == 1:
            page["nodes"] = []

    tamper(shorten)
    assert numbers(read()) == [*range(1, 51), *range(151, 251)]


def test_past_the_page_limit_there_is_no_reading(read, tamper, monkeypatch):
    monkeypatch.setattr(paging, "MAX_PAGES", 3)
    assert len(read().issues) == 250
    monkeypatch.setattr(paging, "MAX_PAGES", 2)
    with pytest.raises(ServiceError, match="issues of acme/widget run past 2 pages"):
        read()


def test_an_unknown_repository_is_named(github, read):
    github.home.hidden = True
    with pytest.raises(ServiceError, match="acme/widget was not found"):
        read()
    assert len(github.requests) == 1
