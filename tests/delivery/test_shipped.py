"""Once a release has shipped, its comment keeps what was last posted."""

import pytest

from tests.commands.project import NAMED, SAMPLES, everywhere
from tests.nights import day, notices
from tests.shared import long


def text_of(body):
    return body.partition("\n")[2].strip()


def ship(project, on=71, **settings):
    project.configure(release=f"{NAMED}\nshipped = {day(on)}", **settings)


def break_reading(project):
    project.tracker.fault = lambda request: "500" if b"closedAt" in request.body else None


@everywhere
def test_a_release_that_shipped_over_a_blocker_keeps_it_when_the_label_goes(project):
    project.run(70)
    (posted,) = project.reports
    ship(project)
    project.unlabel_blocker()
    assert [project.run(night).status for night in (72, 75)] == [0, 0]
    (report,) = project.reports
    heading, since = report.splitlines()[1], report.partition("Since it shipped")[2]
    assert report.count(text_of(posted)) == 1
    assert ("2.0 shipped on 12 Mar" in heading, "in the 5 days since" in since) == (True, True)
    assert not notices(project.issue.comments)


@long
def test_a_followed_release_keeps_its_report_and_the_next_gets_its_own(project):
    project.follow()
    project.run(70)
    (posted,) = project.reports
    project.tracker.add_release("v2.0.0", str(day(71)))
    project.unlabel_blocker()
    project.run(72)
    writes = len(project.tracker.writes)
    project.run(72)
    shipped, following = project.reports
    assert (text_of(posted) in shipped, "after v2.0.0" in following) == (True, True)
    assert len(project.tracker.writes) == writes


@long
def test_neither_a_failure_nor_an_earlier_day_replaces_the_record(project):
    project.run(70)
    ship(project)
    project.run(72)
    kept = project.reports
    assert project.run(69).status == 0
    break_reading(project)
    assert (project.run(73).status, project.reports) == (3, kept)


@long
@pytest.mark.parametrize(("failed", "keeps"), [(71, "Loses data"), (70, "No verdict")], ids=["after", "before"])
def test_a_failure_is_the_last_word_only_if_it_came_before_the_release(project, failed, keeps):
    project.run(69)
    break_reading(project)
    project.run(failed)
    project.tracker.fault = lambda request: None
    ship(project)
    project.unlabel_blocker()
    project.run(73)
    assert [keeps in report for report in project.reports] == [True]


@long
def test_a_release_that_is_called_back_is_judged_again(project):
    project.run(70)
    ship(project)
    project.run(71)
    project.configure()
    project.run(72)
    assert ["fix 1 blocker" in report.splitlines()[1] for report in project.reports] == [True]


@long
def test_in_append_mode_the_last_entry_is_kept(project):
    project.configure(report='mode = "append"')
    project.run(69)
    project.run(70)
    first, last = (comment.body for comment in project.issue.comments)
    ship(project, report='mode = "append"')
    project.unlabel_blocker()
    project.run(72)
    now_first, now_last = (comment.body for comment in project.issue.comments)
    assert (now_first, text_of(last) in now_last, "Since it shipped" in now_last) == (first, True, True)


@long
def test_a_record_that_was_edited_by_hand_is_left_alone(project):
    project.run(70)
    ship(project)
    project.run(72)
    (comment,) = project.issue.comments
    comment.edit(edited := comment.body.replace("<!-- shipgauge-kept-end -->", ""))
    assert (project.run(73).status, project.reports) == (0, [edited])


@long
def test_a_report_that_a_person_pasted_is_not_believed(project):
    project.run(70)
    forged = project.issue.comments.pop().body.replace("Loses data", "Forged")
    project.say(forged, "bob")
    assert project.instructions(71).remembered == ()
    ship(project)
    project.run(72)
    assert ["Forged" in report for report in project.reports] == [True, False]
    assert project.data(on=72)["after_release"]["posted_verdict"] is None


def post_sample(project, name):
    body = (SAMPLES / name.format("github" if project.on_github else "jira")).read_text(encoding="utf-8")
    return project.say(body, project.bot, on=71)


@everywhere
@pytest.mark.parametrize("sample", ["e897542-{}-named.txt", "1be5b66-{}-named.txt"])
def test_the_comment_of_a_released_version_becomes_the_record(project, sample):
    posted = text_of(post_sample(project, sample).body)
    ship(project)
    project.unlabel_blocker()
    project.run(72)
    assert [posted in report and "Since it shipped" in report for report in project.reports] == [True]


@long
@everywhere
@pytest.mark.parametrize("sample", ["e897542-{}-named.txt", "1be5b66-{}-named.txt", "1be5b66-{}-followed.txt"])
def test_the_comment_of_a_released_version_goes_on_being_edited(project, sample):
    comment = post_sample(project, sample)
    if "followed" in sample:
        project.follow()
    assert [project.run(night).status for night in (71, 72)] == [0, 0]
    assert (project.issue.comments, f"{day(72)}-fix_blockers" in comment.body) == ([comment], True)


@long
@everywhere
def test_a_verdict_that_a_released_version_worked_out_after_shipping_is_no_record(project):
    post_sample(project, "1be5b66-{}-rewritten.txt")
    ship(project, 69)
    project.run(72)
    assert ["Since it shipped" in report for report in project.reports] == [False]
    assert project.data(on=72)["after_release"]["posted_verdict"] is None
