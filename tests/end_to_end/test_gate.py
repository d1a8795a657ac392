"""Commands, from the comment to the verdict, the reply and the record."""

import json
import re

import cmarkgfm
import pytest

from bot.commands.record import SeriousBugs
from tests.commands.project import NAMED, everywhere
from tests.fakes.gitea import ANN, STRANGER
from tests.nights import ALONE, FINISHED, chat_report, day, fill, in_process, notices, write_config
from tests.shared import long

WAIVE = "/shipgauge waive BUG in 2.0 Only on IE 11"


@everywhere
def test_an_approvers_waiver_opens_the_gate_and_unwaive_closes_it(project):
    project.say("/shipgauge waive BUG in 2.0 Trustme", "eve", on=67)
    project.say(WAIVE, on=69)
    project.say("/shipgauge unwaive BUG in 2.0", "bob", on=70)
    assert [project.check(on=night).status for night in (68, 69, 70)] == [1, 0, 1]


@everywhere
def test_the_comment_and_the_json_say_what_was_waived(project):
    project.run(68)
    project.say("/shipgauge waive BUG in 2.0 Trustme", "eve")
    project.say(WAIVE)
    project.run(69)
    (report,), (waiver,) = project.reports, project.data()["waivers"]
    assert ("-ship-" in report, "Only on IE 11" in report, "Trustme" in report) == (True, True, False)
    assert (waiver["of"], waiver["by"].lower(), waiver["reason"]) == (project.key, "ann", "Only on IE 11")
    assert (len(notices(project.issue.comments)), project.replies) == (1, [])


def test_commands_count_on_gitea_too(gitea, tmp_path):
    fill(gitea, FINISHED)
    blocker = gitea.add_issue("2023-01-01T10:00", labels=["bug", "blocker"])["number"]
    issue = gitea.add_issue("2023-01-02T10:00", labels=[])["number"]
    config = write_config(tmp_path, gitea.source, f'{ALONE}[[report]]\nkind = "gitea_comment"\nissue = {issue}')
    for night, user in [(69, STRANGER), (70, ANN)]:
        times = dict.fromkeys(("created_at", "updated_at"), f"{day(night)}T12:00:00Z")
        body = f"/shipgauge waive #{blocker} rare"
        gitea.comments(issue).append(
            {"id": night, "html_url": f"{gitea.url}/{night}", "user": user, "body": body} | times
        )
    assert [in_process("check", "-c", config, "--as-of", day(night)).status for night in (69, 70)] == [1, 0]


def test_check_honours_commands_with_a_token_that_cannot_write(project):
    project.tracker.may_write = False
    project.say(f"{WAIVE}\n/shipgauge wave")
    assert (project.check().status, project.tracker.writes) == (0, [])


def test_overview_honours_commands(project):
    project.say(WAIVE)
    ran = in_process("overview", "-c", project.config, "--as-of", day(70), "--format", "json")
    assert '"verdict": "ship"' in ran.out


def test_unreadable_comments_give_no_verdict(project):
    project.unlabel_blocker()
    project.tracker.fault = lambda request: "503" if b"comments(" in request.body else None
    ran = project.check()
    assert (ran.status, ran.out, "no verdict" in ran.err) == (3, "", True)


def test_the_report_says_that_a_permission_could_not_be_checked(project):
    project.tracker.shows_roles = False
    project.say(WAIVE)
    ran = project.check("--format", "markdown")
    assert (ran.status, "could not be checked" in ran.out, "IE 11" in ran.out) == (1, True, False)


@long
def test_a_waiver_holds_for_one_release(project):
    project.follow()
    project.say("/shipgauge waive BUG Only on IE 11", on=60)
    assert project.data(on=69)["verdict"] == "ship"
    project.tracker.add_release("v2.0.0", str(day(70)))
    statuses = {check["name"]: check["status"] for check in project.data(on=72)["checks"]}
    assert statuses["blockers"] == "failed"


@long
def test_a_hotfix_is_waived_before_it_is_tagged(project):
    project.follow()
    project.say("/shipgauge waive BUG in 1.9.1 Not worse than in 1.9.0")
    assert [project.check("--release", version).status for version in ("v1.9.1", "v1.9.2", "v2.0.0")] == [0, 1, 1]
    assert (project.run().status, project.replies) == (0, [])


def test_set_answers_a_doubt(project):
    project.blocker.labels = ["bug", "blocks-qa"]
    project.tracker.home.labels.append("blocks-qa")
    project.say('/shipgauge set severity.none = ["blocks-qa"]', on=70)
    assert [project.data(on=night)["verdict"] for night in (69, 70)] == ["not_enough_data", "ship"]


@everywhere
def test_a_mistyped_command_gets_one_reply_and_a_strangers_none(project):
    project.say("/shipgauge waive BUG in 2.0\n/shipgauge set costs.escaped_bug = 1")
    project.say("/shipgauge wave Trustme", "eve")
    assert [project.run(night).status for night in (69, 70)] == [0, 0]
    (reply,) = project.replies
    assert ("needs a reason" in reply, "cannot set that key" in reply, "Trustme" in reply) == (True, True, False)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("waive #9999 in 2.0 rare", "is not among the bugs of 2.0"),
        ("waive BUG in 20 rare", "No release 20 is known"),
        ("unwaive BUG in 2.0", "has no waiver in 2.0"),
    ],
)
def test_a_command_about_something_that_does_not_exist_gets_a_reply(project, line, said):
    project.say(f"/shipgauge {line}")
    project.run(69)
    assert [said in reply for reply in project.replies] == [True]


@long
def test_correcting_a_command_by_editing_it_gets_a_second_reply(project):
    comment = project.say("/shipgauge waive BUG")
    project.run(69)
    comment.edit(f"{comment.body} Forged")
    project.run(70)
    project.run(71)
    assert [("was edited" in reply, "Forged" in reply) for reply in project.replies] == [(False, False), (True, False)]


@long
def test_a_waived_bug_that_is_fixed_later_gets_no_reply(project):
    project.say(WAIVE)
    project.run(69)
    del project.tracker.issues[project.blocker.number]
    assert ([project.run(night).status for night in (70, 71, 72, 73)], project.replies) == ([0] * 4, [])


@long
def test_the_lines_that_the_bot_offers_are_no_commands_when_it_posts_as_an_approver(project):
    project.tracker.viewer = "ann"
    project.say("/shipgauge wave")
    now = ("run", "-c", project.config)  # the bot's comments are of today
    assert [in_process(*now).status for _ in range(2)] == [0, 0]
    assert (len(project.replies), project.waived(on=9999)) == (1, [])


@long
@pytest.mark.parametrize("kind", ["markdown", "html", "text"])
def test_a_reason_is_text(project, kind):
    project.say("/shipgauge waive BUG in 2.0 <img src=x> @all **so** | \x1b[31m ![a](b)")
    shown = project.check("--format", kind).out
    page = cmarkgfm.github_flavored_markdown_to_html(shown) if kind == "markdown" else shown
    assert "**so**" in page
    assert "\x1b" not in page
    assert kind == "text" or "<img src=" not in page
    assert kind != "markdown" or "@all" not in page


@long
@everywhere
def test_a_reply_and_a_reason_are_text_in_the_tracker(project):
    hostile = "@all [~bob] <b>x</b> !a.png!"
    project.say(f"/shipgauge waive BUG in 2.0 {hostile}\n/shipgauge wave {hostile}")
    project.run()
    active = ("@all", "<b>") if project.on_github else ("[~bob]", "!a.png!")
    assert [("a.png" in body, any(map(body.__contains__, active))) for body in project.reports + project.replies] == [
        (True, False)
    ] * 2


@long
@everywhere
def test_a_release_that_went_out_against_the_verdict_says_so(project):
    project.run(70)
    project.configure(release=f"{NAMED}\nshipped = {day(71)}")
    project.unlabel_blocker()
    project.run(72)
    after = project.data(on=72)["after_release"]
    assert (after["posted_verdict"], "against the verdict" in project.reports[0].splitlines()[1]) == (
        "fix_blockers",
        True,
    )


@long
def test_the_record_keeps_a_waiver_whose_comment_is_deleted(project):
    project.follow()
    comment = project.say(WAIVE)
    project.run(70)
    project.tracker.add_release("v2.0.0", str(day(71)))
    project.issue.comments.remove(comment)
    project.run(72)
    assert ("Only on IE 11" in project.reports[0], "against the verdict" in project.reports[0]) == (True, False)
    assert project.data(on=72)["after_release"]["posted_verdict"] == "ship"


@long
@everywhere
def test_last_nights_blockers_outlast_a_second_run_and_are_known_only_from_the_bot(project):
    project.run(69)
    project.unlabel_blocker()
    project.run(70)
    project.run(70)
    remembered = SeriousBugs(release="2", day=day(69), standing=frozenset([project.key]))
    assert project.instructions().last_night("2", day(70)) == remembered
    project.say(project.issue.comments.pop(0).body, "bob")
    assert project.instructions().remembered == ()


@long
def test_a_run_after_a_command_tells_chats_only_of_a_change(project, chat, monkeypatch, tmp_path):
    project.configure(chat_report("webhook"))
    project.run(69)
    for runner, command in enumerate(['/shipgauge set severity.none = ["x"]', WAIVE, "/shipgauge wave"]):
        monkeypatch.setenv("SHIPGAUGE_STATE_DIR", str(tmp_path / str(runner)))
        project.say(command)
        project.run(69, None, "--changes-only")
    assert [message["state"] for message in chat.messages("webhook")] == ["fix_blockers", "ship"]
    assert json.dumps(chat.messages("webhook")[-1]).count("Only on IE 11")


@long
@everywhere
def test_the_line_that_the_report_offers_opens_the_gate(project):
    project.run(69)
    (offered,) = (line for line in project.reports[0].splitlines() if line.strip().startswith("/shipgauge"))
    project.say(offered.replace("REASON", "Only on IE 11"))
    assert project.check().status == 0


PRODUCTS, LINES = {"cli-v": "cli", "core-v": "core"}, {"v": "Widget", "v1": "Widget"}


@long
@pytest.mark.parametrize(
    ("products", "milestones"),
    [
        (PRODUCTS, []),
        (PRODUCTS, ["cli-v1.2.0", "core-v1.2.0"]),
        (PRODUCTS, ["1.2"]),
        (LINES, []),
        (LINES, ["1.2", "11.2"]),
    ],
    ids=str,
)
def test_the_offered_waiver_names_its_own_release_on_a_shared_issue(project, products, milestones):
    configs = []
    for start, product in products.items():
        project.tracker.add_release(f"{start}1.1.0", str(day(1)))
        release = f'follow = true\nproduct = "{product}"\nversions = "{start}1.*"'
        configs.append(project.configure(release=release, file=f"{start}.toml"))
    for title in milestones:
        project.tracker.add_milestone(title)
    assert [project.run(69, config).status for config in configs] == [0, 0]

    def check(config):
        return in_process("check", "-c", config, "--as-of", day(70), "--require", "blockers", "--format", "markdown")

    project.say(re.search(r"/shipgauge waive .*REASON", check(configs[0]).out)[0].replace("REASON", "Rare"), on=70)
    assert [check(config).status for config in configs] == [0, 1]
