import itertools
from dataclasses import replace
from datetime import date

import pytest

from connectors.comments import Comment, Post, publish, reply_once, stamped
from connectors.errors import ServiceError, TransientError


class Killed(BaseException):
    pass


class MemoryThread:
    """`before` and `after` are called with the name of each write."""

    host = "memory"

    def __init__(self):
        self.bodies = {}
        self.writes = []
        self.before = self.after = lambda action: None
        self._ids = itertools.count(1)

    def hidden(self, stamp):
        return f"<!-- {stamp} -->"

    def own_comments(self):
        return [Comment(key, body, f"url/{key}") for key, body in self.bodies.items()]

    def add(self, body):
        self.before("add")
        key = str(next(self._ids))
        self.bodies[key] = body
        self._wrote("add")
        return Comment(key, body, f"url/{key}")

    def edit(self, comment, body):
        self.before("edit")
        self.bodies[comment.id] = body
        self._wrote("edit")

    def delete(self, comment):
        self.before("delete")
        self.bodies.pop(comment.id, None)
        self._wrote("delete")

    def _wrote(self, action):
        self.writes.append(action)
        self.after(action)

    @property
    def shown(self):
        return [body.partition("\n")[2] for body in self.bodies.values()]


@pytest.fixture
def thread():
    return MemoryThread()


def post(day, state="keep_testing", release="2.0"):
    return Post(release=release, day=date(2026, 12, day), state=state, body=f"{state} {day}", notice=f"now {state}")


def once(effect, on):
    """A hook that calls or raises `effect` at the first write of that name."""
    left = [effect]

    def hook(action):
        if action == on and left:
            if isinstance(left.pop(), BaseException):
                raise effect
            effect()

    return hook


def test_three_nights_leave_one_comment(thread):
    assert [publish(thread, post(day)) for day in (1, 2, 3)] == ["url/1"] * 3
    assert thread.shown == ["keep_testing 3"]


def test_the_same_report_is_not_written_again(thread):
    publish(thread, post(1))
    publish(thread, post(1))
    assert thread.writes == ["add"]


def test_each_change_of_state_is_announced_once(thread):
    for day, state in [(1, "keep_testing"), (2, "ship"), (2, "ship"), (3, "ship"), (3, "keep_testing"), (3, "ship")]:
        publish(thread, post(day, state))
    assert thread.shown == ["ship 3", "now ship", "now keep_testing", "now ship"]


def test_releases_share_an_issue_without_touching_each_other(thread):
    publish(thread, post(1))
    publish(thread, post(1, "ship", release="1.9 --> <b>"))
    publish(thread, post(2))
    assert thread.shown == ["keep_testing 2", "ship 1"]


def test_a_quote_from_the_same_account_is_left_alone(thread):
    publish(thread, post(1))
    report = thread.bodies["1"]
    quotes = [f"> {report}", f"Look:\n{report}"]
    for quote in quotes:
        thread.add(quote)
    publish(thread, post(2))
    assert list(thread.bodies.values())[1:] == quotes


def test_a_report_saved_from_a_browser_is_still_known(thread):
    publish(thread, post(1))
    thread.bodies["1"] = thread.bodies["1"].replace("\n", "\r\n")
    publish(thread, post(2))
    assert thread.shown == ["keep_testing 2"]


def test_append_leaves_one_comment_a_night(thread):
    for day, state in [(1, "keep_testing"), (2, "ship"), (2, "ship")]:
        publish(thread, post(day, state), append=True)
    assert thread.shown == ["keep_testing 1", "ship 2"]


def test_append_announces_a_verdict_that_changes_within_a_night(thread):
    for day, state in [(1, "ship"), (1, "keep_testing"), (1, "keep_testing"), (2, "ship"), (2, "ship")]:
        publish(thread, post(day, state), append=True)
    assert thread.shown == ["keep_testing 1", post(1).notice, "ship 2"]


def test_turning_append_off_keeps_the_history(thread):
    publish(thread, post(1), append=True)
    publish(thread, post(2), append=True)
    publish(thread, post(3))
    assert thread.shown == ["keep_testing 1", "keep_testing 2", "keep_testing 3"]


@pytest.mark.parametrize("moment", ["before", "after"])
def test_an_add_that_fails_is_repeated_only_if_it_did_not_land(thread, moment):
    for day, state in [(1, "keep_testing"), (2, "ship")]:
        setattr(thread, moment, once(TransientError("Reset."), on="add"))
        publish(thread, post(day, state))
    assert thread.writes == ["add", "add", "edit"]


@pytest.mark.parametrize("day", [1, 6], ids=["an earlier day", "the next day"])
@pytest.mark.parametrize("moment", ["before", "after"])
@pytest.mark.parametrize("action", ["add", "edit"])
def test_the_run_after_a_kill_finishes_the_job(thread, moment, action, day):
    publish(thread, post(5))
    setattr(thread, moment, once(Killed(), on=action))
    with pytest.raises(Killed):
        publish(thread, post(day, "ship"))
    publish(thread, post(day, "ship"))
    assert thread.shown == [f"ship {day}", "now ship"]


def test_two_runs_at_once_leave_one_report_and_one_notice(thread):
    for night in (post(1), post(2, "ship")):
        thread.before = once(lambda night=night: publish(thread, night), on="add")
        assert publish(thread, night) == "url/1"
    assert thread.shown == ["ship 2", "now ship"]


def test_twins_left_by_a_kill_go_on_the_next_night(thread):
    publish(thread, post(1))
    publish(thread, post(2, "ship"))
    for body in list(thread.bodies.values()):
        thread.add(body)
    publish(thread, post(3, "ship"))
    assert thread.shown == ["ship 3", "now ship"]


def test_an_old_ship_does_not_stand_because_the_notice_was_refused(thread):
    publish(thread, post(1, "ship"))
    thread.before = once(ServiceError("Locked."), on="add")
    with pytest.raises(ServiceError, match="Locked"):
        publish(thread, post(2))
    assert thread.shown == ["keep_testing 2"]
    publish(thread, post(3))
    assert thread.shown == ["keep_testing 3", "now keep_testing"]


def test_a_twin_that_cannot_be_deleted_keeps_no_old_verdict(thread):
    publish(thread, post(1, "ship"))
    thread.add(thread.bodies["1"])
    thread.before = once(ServiceError("No permission."), on="delete")
    with pytest.raises(ServiceError, match="No permission"):
        publish(thread, post(2))
    assert thread.shown == ["keep_testing 2", "keep_testing 2", "now keep_testing"]


def test_twins_and_notices_of_one_release_leave_anothers_alone(thread):
    for release in ("2.0", "2.1"):
        publish(thread, post(1, release=release))
        publish(thread, post(2, "ship", release=release))
    thread.add(thread.bodies["3"])
    publish(thread, post(3, "ship", release="2.0"))
    assert thread.shown == ["ship 3", "now ship", "ship 2", "now ship", "ship 2"]
    publish(thread, post(4, "ship", release="2.1"))
    assert thread.shown == ["ship 3", "now ship", "ship 4", "now ship"]


def test_the_memo_is_that_of_the_body_even_where_the_notice_was_refused(thread):
    publish(thread, replace(post(1, "ship"), memo="old"))
    thread.before = once(ServiceError("No."), on="add")
    with pytest.raises(ServiceError):
        publish(thread, replace(post(2), memo="new"))
    assert [(found.memo, found.text) for found in stamped(thread)] == [("new", "keep_testing 2")]


def test_a_stamp_with_no_such_day_is_none(thread):
    thread.add("<!-- shipgauge-report-0123456789ab-2026-13-45-ship -->\nShip")
    assert stamped(thread) == []


def test_two_runs_at_once_leave_one_reply(thread):
    thread.before = once(lambda: reply_once(thread, post(1), stamped(thread)), on="add")
    for _ in range(2):
        reply_once(thread, post(1), stamped(thread))
    assert thread.shown == ["keep_testing 1"]
