"""What counts as a command, read through the real clients."""

from datetime import UTC, date, datetime

import pytest

from bot.config.load import load_config
from bot.waivers import Waiver
from connectors.errors import InputError, ServiceError
from tests.commands.project import FOLLOWED, NAMED, everywhere
from tests.fakes.server import Reply
from tests.nights import day
from tests.shared import long

WAIVE = "/shipgauge waive BUG in 2.0 Only on IE 11"
IN_CONFIG = '[[waiver]]\nof = "testing"\nrelease = "2.0"\nby = "cy"\nreason = "The date is fixed"'


def problems(instructions):
    return [mistake.problem for mistake in instructions.refused]


@everywhere
def test_a_waiver_says_who_why_and_where(project):
    said = project.say(WAIVE)
    (waiver,) = project.instructions().waivers(lambda day: None)
    assert (waiver.of, waiver.release, waiver.reason) == (project.key, "2.0", "Only on IE 11")
    assert (waiver.by.lower(), waiver.at) == ("ann", datetime(2025, 3, 10, 12, tzinfo=UTC))
    assert waiver.url.endswith(str(said.id))
    assert project.tracker.writes == []


@everywhere
def test_strangers_edits_and_the_bots_own_text_waive_nothing(project):
    project.say(WAIVE, "eve")
    project.say(WAIVE, None)
    project.say("Looks fine").edit(WAIVE.replace("BUG", project.key))
    project.say("<!-- shipgauge-reply-0123456789ab-2025-03-01-sent -->\n\n" + WAIVE)
    assert project.waived() == []
    assert ["was edited" in problem for problem in problems(project.instructions())] == [True]


def test_an_app_is_no_approver_whatever_its_name(project):
    project.tracker.apps.add("ann")
    project.say(WAIVE)
    assert project.waived() == project.waived(config=project.configure(approvers=["ann"])) == []


def test_listed_approvers_take_the_place_of_the_permission(project):
    project.configure(approvers=["@Eve"])
    project.say("/shipgauge waive testing fine", "eve")
    project.say(WAIVE, "ann")
    assert project.waived() == [("testing", "2.0")]
    assert not [request for request in project.tracker.requests if "/collaborators" in request.path]


@everywhere
def test_a_permission_that_cannot_be_checked_is_said_without_the_name(project):
    project.tracker.shows_roles = False
    project.configure(approvers=[])
    project.say(WAIVE)
    (warning,) = project.instructions().warnings
    assert ("could not be checked" in warning, "ann" in warning.lower().split(), project.waived()) == (True, False, [])
    assert project.instructions().takes_commands == project.on_github


@pytest.mark.parametrize("project", ["jira"], indirect=True)
def test_a_display_name_is_no_approver(project):
    project.tracker.profiles["eve"] = {"displayName": "Ann Lee"}
    project.configure(approvers=["Ann Lee"])
    project.say(WAIVE, "eve")
    assert (project.waived(), "account id" in project.instructions().warnings[0]) == ([], True)


@everywhere
def test_comments_that_cannot_be_read_are_an_error(project):
    project.tracker.fault = lambda request: (
        "503" if "/comment" in request.path or b"comments(" in request.body else None
    )
    with pytest.raises(ServiceError, match="no verdict"):
        project.instructions()


@pytest.mark.parametrize("project", ["jira"], indirect=True)
def test_credentials_are_needed_only_where_a_command_could_count(project, monkeypatch):
    monkeypatch.delenv("JIRA_API_TOKEN")
    with pytest.raises(InputError, match="JIRA_API_TOKEN"):
        project.instructions()
    assert project.waived(config=project.configure(IN_CONFIG, approvers=[])) == [("testing", "2.0")]


def test_later_comments_do_not_count_by_the_releases_own_clock(project):
    project.say(WAIVE, on=68)
    project.say("/shipgauge unwaive BUG", "bob", on=70)
    assert [len(project.waived(on)) for on in (67, 68, 69, 70)] == [0, 1, 1, 0]
    project.configure(release=f'{NAMED}\ntimezone = "Pacific/Auckland"')
    assert [len(project.waived(on)) for on in (68, 69, 70, 71)] == [0, 1, 1, 0]


def test_a_waiver_without_a_version_stays_with_the_release_of_its_day(project):
    project.say("/shipgauge waive BUG rare", on=20)
    waivers = project.instructions().waivers(lambda written: "1.9" if written < day(30) else "2.0")
    assert [waiver.release for waiver in waivers] == ["1.9"]


def test_unwaive_takes_back_one_waiver_however_it_is_spelt(project):
    project.configure(IN_CONFIG)
    assert project.instructions().waivers(lambda day: None) == (
        Waiver(of="testing", release="2.0", by="cy", reason="The date is fixed"),
    )
    project.say(f"{WAIVE}\n/shipgauge waive BUG in 2.0.1 rare")
    project.say(f"/shipgauge unwaive {project.blocker.url} in v2.0.0\n/shipgauge unwaive Testing", "bob")
    assert project.waived() == [(project.key, "2.0.1")]


@pytest.mark.parametrize(("given", "taken"), [("", "in 2.0"), ("in 2.0", "")])
def test_unwaive_reaches_a_release_that_has_no_name_yet(project, given, taken):
    project.say(f"/shipgauge waive BUG {given} rare\n/shipgauge unwaive BUG {taken}")
    assert project.waived(release="the release after v1.9.0") == []


def test_a_waiver_can_be_given_again_in_the_comment_that_took_it_back(project):
    project.say(f"{WAIVE}\n/shipgauge unwaive BUG\n{WAIVE}")
    assert project.waived() == [(project.key, "2.0")]


@everywhere
def test_set_adds_to_the_config(project):
    project.configure('[severity]\nnone = ["blocks-docs"]\n[limits]\nopen = { major = 2 }')
    project.say(
        '/shipgauge set severity.none = ["blocks-qa"]\n/shipgauge set limits.open = { critical = 1, major = 1 }'
    )
    config = project.instructions().applied_to(load_config(project.config))
    assert (config.severity.none, config.limits.open) == (("blocks-docs", "blocks-qa"), {"major": 1, "critical": 1})


@pytest.mark.parametrize(
    ("setting", "why"),
    [
        ("costs.escaped_bug = 1", "cannot set that key"),
        ('gate.require = ["data"]', "cannot set that key"),
        ('gate.approvers = ["eve"]', "cannot set that key"),
        ('source.api_url = "http://127.0.0.1:1"', "cannot set that key"),
        ('source.token_env = "HOME"', "cannot set that key"),
        ('release.calendar = "other.csv"', "cannot set that key"),
        ('source = { not_bugs = ["bug"] }', "cannot set that key"),
        ("limits.open.major = 9", "cannot set that key"),
        ('severity.nome = ["x"]', "Did you mean severity.none?"),
        ("limits.open = { major = 3 }", "cannot raise a limit"),
        ('limits.open = { major = "3", critical = 0 }', "limit"),
        ("limits.open = {}", "cannot empty"),
        ("limits.open = 9", "must be a table"),
        ("severity.blocking = []", "cannot empty"),
        ('severity.blocking = ["none"]', "is not known"),
        ('severity.none = ["Blocker"]', "cannot lower"),
        ('severity.minor = "ship-stopper"', "cannot lower"),
        ('severity.trivial = ["P2"]', "cannot lower"),
        ('source.other_work = ["Bug"]', "other work"),
        ("source.all_bugs = false", "set already"),
        ('source.columns = { a = "b" }', "has no source.columns"),
        ("release.quiet_confirmed = 2025-03-11", "in the future"),
        ('release.next = "4.0"', "follows its releases"),
        ('release.planned = "soon"', "release.planned"),
    ],
)
def test_set_cannot_weaken_the_gate_or_break_the_config(project, setting, why):
    project.configure(
        '[limits]\nopen = { major = 2 }\n[severity]\nblocker = ["ship-stopper"]', source="all_bugs = true"
    )
    project.say(f"/shipgauge set {setting}")
    instructions = project.instructions()
    (problem,) = problems(instructions)
    assert (instructions.changes, why in problem, str(project.folder) in problem) == ((), True, False), problem


def test_a_planned_day_ends_with_its_release(project):
    project.configure(release=FOLLOWED)
    project.say("/shipgauge set release.planned = 2025-02-01", on=10)
    project.say("/shipgauge set release.planned = 2025-02-09", on=20)
    instructions = project.instructions()
    assert [instructions.planned_since(since) for since in (None, day(15), day(21))] == [date(2025, 2, 9)] * 2 + [None]
    assert instructions.applied_to(load_config(project.config)).release.planned is None


@long
def test_a_thousand_strangers_cost_few_requests_and_leave_no_word(project):
    for number in range(1000):
        project.tracker.add_comment(project.issue.number, "/shipgauge waive data ZZZ", f"zzz{number}", "NONE", day(69))
    project.say(WAIVE)
    assert project.waived() == [(project.key, "2.0")]
    assert len(project.tracker.requests) <= 45  # 11 pages twice, the list of collaborators and 20 lookups
    assert "zzz" not in str(project.instructions().warnings).lower()


def test_one_failed_lookup_does_not_bring_a_waiver_back(project):
    project.say(WAIVE)
    project.say("/shipgauge unwaive BUG", "bob")
    project.tracker.fault = lambda request: "503" if "/bob/" in request.path else None
    with pytest.raises(ServiceError, match="no verdict"):
        project.waived()


def test_a_refused_lookup_is_no_yes(project):
    project.say(WAIVE)
    project.tracker.fault = lambda request: Reply(404, {}) if "/collaborators" in request.path else None
    assert project.waived() == []
