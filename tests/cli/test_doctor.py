from contextlib import redirect_stdout
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

import pytest
import typer

from bot.cli.doctor import doctor as doctor_command
from bot.config.load import load_config
from bot.sources.protocol import BugRules, Description
from connectors.issue import Issue, IssueList, Vocabulary
from tests.fakes.chat import SECRET
from tests.init.checkouts import RELEASE, Terminal, ago, enter_checkout, with_releases
from tests.nights import (
    ALONE,
    FINISHED,
    MIDWAY,
    chat_report,
    export_config,
    fill,
    github_source,
    in_process,
    jira_source,
    table_config,
    write_config,
)

COMMENT = '[[report]]\nkind = "github_comment"\n'


@pytest.fixture(autouse=True)
def checkout(tmp_path, monkeypatch):
    return enter_checkout(tmp_path / "widget", monkeypatch)


def doctor(*flags):
    return in_process("doctor", *flags)


def lines(ran, mark):
    return [" ".join(line.split()[1:]) for line in ran.out.splitlines() if line.startswith(f"{mark} ")]


def test_a_sound_set_up_passes_and_nothing_is_posted(checkout, github, chat):
    fill(github, [2, 1], labels=["bug", "P2", "area/ui"])
    fill(github, [1], labels=["bug", "P0", "ouch"])
    fill(github, [3], labels=["question"])
    write_config(checkout, github_source(github), COMMENT + chat_report("slack") + chat_report("apprise"))
    ran = doctor()
    assert (ran.status, lines(ran, "warning"), github.writes, chat.requests) == (0, [], [], [])
    for fact in (
        "4 of the 7 issues",
        "no bug label or type (3). Open blockers: 1.",
        "1 blocker, 3 major",
        'no severity: "area/ui" (3), "ouch" (1).',
        "Would open the issue",
        "Would send to Slack",
        "journal.sqlite3",
    ):
        assert fact in ran.out
    assert SECRET not in ran.out + ran.err


def test_no_matching_bug_lists_the_labels_seen(checkout, github):
    fill(github, [2], labels=["Fehler\x1b[2J"])
    write_config(checkout, github_source(github))
    assert '"Fehler\\u001b[2J" (2)' in lines(doctor(), "warning")[0]


def test_typos_and_missed_labels_are_warned_of(checkout, github):
    fill(github, [1], labels=["bug", "regression", "ad-blocker", "must fix"])
    write_config(
        checkout, github_source(github) + '\nbug_labels = ["bug", "defcet"]', '[severity]\nblocker = ["mustfx"]'
    )
    ran = doctor()
    expected = ('matches "defcet"', 'lacks "regression"', 'matches "mustfx"', "marks a blocker", 'lacks "must fix".')
    assert ran.status == 0
    assert all(
        part in line for part, line in zip((*expected, "must fix", "mustfx"), lines(ran, "warning"), strict=True)
    )


def test_it_goes_on_after_a_failure(checkout, github, chat):
    github.token = "another"
    write_config(checkout, github_source(github), COMMENT + chat_report("slack"))
    ran = doctor()
    assert (ran.status, [line.split()[0] for line in lines(ran, "FAILED")]) == (3, ["Sign-in", "Report"])
    assert [line.split()[0] for line in lines(ran, "ok")] == ["Config", "Report", "Journal"]


def test_a_missing_secret_is_status_2(checkout, github, monkeypatch):
    monkeypatch.delenv("GITHUB_TOKEN")
    monkeypatch.delenv("SLACK_URL", raising=False)
    write_config(checkout, github_source(github), chat_report("slack"))
    ran = doctor()
    assert (ran.status, "No GitHub token" in ran.out, "SLACK_URL is not set" in ran.out) == (2, True, True)


def test_a_token_that_cannot_post_fails(checkout, github):
    github.scopes = "read:org"
    write_config(checkout, github_source(github))
    ran = doctor()
    assert (ran.status, len(lines(ran, "FAILED")), "may not write" in ran.out) == (3, 1, True)


def test_an_unknown_milestone_fails_the_read(checkout, github):
    write_config(checkout, github_source(github) + '\nmilestone = "9"')
    ran = doctor()
    assert (ran.status, lines(ran, "FAILED")[0].split()[0]) == (2, "Source")


def test_a_broken_config_does_not_stop_the_next(checkout):
    table_config(checkout, MIDWAY, ALONE, file="b.toml")
    (checkout / "a.toml").write_text("[relaese]")
    ran = doctor("-c", checkout)
    assert (ran.status, "Did you mean release?" in ran.out, f"table has {sum(MIDWAY)} " in ran.out) == (2, True, True)


def test_no_config_points_to_init():
    ran = doctor()
    assert (ran.status, "shipgauge init" in ran.err) == (2, True)


def test_jira(checkout, jira):
    fill(jira, [3], labels=["backend"])
    write_config(checkout, jira_source(jira), '[[report]]\nkind = "jira_comment"\nissue = "REL-1"')
    ran = doctor()
    assert (ran.status, "Would comment on REL-1" in ran.out, '"backend" (2)' in ran.out) == (0, True, True)
    jira.permissions.clear()
    assert "Add Comments" in lines(doctor(), "FAILED")[0]
    jira.expire_token()
    ran = doctor()
    assert (ran.status, "count as bugs" in ran.out, jira.writes) == (3, False, [])


def test_an_export_with_a_model_that_cannot_decide(checkout):
    export_config(checkout, MIDWAY, '[models]\ndecide = "vasanthi_arulmozhi"')
    warnings = "\n".join(lines(doctor(), "warning"))
    assert "vasanthi_arulmozhi decides, but" in warnings
    assert "no [[report]] table" in warnings


def test_a_release_that_started_today_has_no_day_yet(checkout, github):
    write_config(checkout, github_source(github), start=datetime.now(UTC).date())
    ran = doctor()
    assert (ran.status, "Testing started today" in ran.out) == (0, True)


def test_a_journal_that_cannot_be_kept_is_a_warning(checkout, monkeypatch):
    monkeypatch.setenv("SHIPGAUGE_STATE_DIR", str(table_config(checkout, MIDWAY) / "state"))
    ran = doctor()
    assert (ran.status, lines(ran, "warning")[-1].split()[0]) == (0, "Journal")


def test_the_placeholder_is_warned_of_until_it_is_replaced(github):
    in_process("init", *RELEASE, "--api-url", github.url)
    assert "cannot run until" in doctor().out
    workflow = Path(".github/workflows/shipgauge.yml")
    workflow.write_text(workflow.read_text().replace("OWNER/REPO/deploy@REF", "acme/tools/deploy@v1"))
    assert "cannot run until" not in doctor().out


def test_a_followed_release_is_shown_with_those_before_it(checkout, github):
    with_releases(github)
    github.add_milestone("1.4", due=str(ago(-10)))
    github.add_issue(f"{ago(3)}T10:00", labels=["bug", "critical", "area/payments"])
    text = f"[release]\nfollow = true\n[source]\n{github_source(github)}\n[limits]\nopen = {{ critical = 0 }}"
    Path("shipgauge.toml").write_text(text)
    ran = doctor()
    assert ran.status == 0
    for fact in (
        f"Under test: 1.4, since {ago(25)}, planned for {ago(-10)}.",
        f"v1.3 (shipped on {ago(25)}, with 6 found), v1.2",
        "the usual pace of 3 earlier releases decides",
        "Open bugs: 1 (1 critical). The limits are: critical 0.",
        "The critical limit of 0 is exceeded, with 1 open (#25)",
        'Bugs were found in "payments" (1)',
    ):
        assert fact in ran.out


@pytest.mark.parametrize(("counts", "effect"), [(FINISHED, 'Holds back "ship" now'), (MIDWAY[:3], "Would hold back")])
def test_a_doubt_is_listed_with_what_it_does(checkout, github, counts, effect):
    start = ago(len(counts))
    fill(github, counts, start, labels=["bug"])
    github.add_issue(f"{start}T10:00", labels=["bug", "docs-blocker"])
    write_config(checkout, github_source(github), start=start)
    (doubt,) = (line for line in lines(doctor(), "warning") if line.startswith("Doubt"))
    assert (doubt.startswith(f"Doubt {effect}"), 'does the label "docs-blocker" block the release?' in doubt) == (
        True,
        True,
    )


def test_on_a_narrow_terminal_a_setting_stays_whole_and_settles_its_doubt(checkout, github, monkeypatch):
    names = ["blocker of the handbook and of its translations", "blocker of the web site and of the blog"]
    fill(github, [1], labels=["bug", *names])
    path = write_config(checkout, github_source(github))
    monkeypatch.setenv("COLUMNS", "60")
    with redirect_stdout(Terminal()) as screen, pytest.raises(typer.Exit):
        doctor_command()
    (setting,) = (line for line in screen.getvalue().splitlines() if "none = " in line)
    assert max(len(line) for line in screen.getvalue().splitlines() if line.startswith("warning")) <= 60
    path.write_text(f"{path.read_text()}[severity]\n{setting}\n")
    assert "handbook" not in doctor().out


@pytest.mark.parametrize("jira", ["cloud"], indirect=True)
def test_a_translated_name_is_not_said_to_match_nothing(checkout, jira):
    jira.translations = {"Bug": "Fehler", "Highest": "Höchste"}
    fill(jira, [2], priority="Highest")
    write_config(checkout, jira_source(jira) + '\nbug_types = ["Bug"]')
    ran = doctor()
    assert ("Of the bugs, 2 blocker." in ran.out, "no severity" in ran.out) == (True, False)
    assert [line for line in lines(ran, "warning") if line.startswith(("Bugs", "Severity"))] == []


def test_it_shows_how_a_file_was_read(checkout):
    export_config(checkout, [2])
    read = "\n".join(line for line in lines(doctor(), "ok") if line.startswith("Read"))
    assert all(name in read for name in ("Created", "Priority", "Major", "Closed"))
    table_config(checkout, MIDWAY)
    ran = doctor()
    assert any(line.startswith("Read") and "found" in line for line in lines(ran, "ok"))
    assert "does not say which bugs are open" in ran.out


def test_any_source_that_keeps_to_the_protocol_is_checked(checkout, monkeypatch):
    @dataclass
    class Notebook:
        rules: BugRules

        def describe(self):
            return Description(name="notebook", place="desk")

        def read(self, request, zone):
            issue = Issue(key="p. 1", created=datetime(2025, 1, 2, tzinfo=zone), labels=("bug",))
            return IssueList(issues=(issue,), notes=("Pencil was taken for ink.",))

        def list_releases(self, zone):
            return ()

        def survey(self):
            return Vocabulary()

        def check(self):
            return "The notebook is open."

    config = load_config(table_config(checkout, MIDWAY)).model_copy(update={"source": Notebook(BugRules())})
    monkeypatch.setattr("bot.doctor.checkup.load_config", lambda path: config)
    ran = doctor()
    assert ran.status == 0
    assert all(fact in ran.out for fact in ("notebook is open", "1 of the 1 issues", "taken for ink"))


def test_it_shows_the_gate_the_waivers_and_what_comments_have_set(project):
    project.say("/shipgauge waive BUG in 2.0 Only on IE 11")
    project.say('/shipgauge set severity.none = ["blocks-qa"]')
    shown = " ".join(doctor("-c", project.configure('[severity]\nnone = ["blocks-docs"]')).out.split())
    assert "blockers (waived)" in shown
    assert f'ann waived {project.key} in 2.0: "Only on IE 11"' in shown
    assert 'write under [severity]: none = ["blocks-docs", "blocks-qa"]' in shown


def test_a_gate_that_can_never_open_is_warned_of(checkout, github):
    fill(github, [1], labels=["bug"])
    write_config(checkout, github_source(github), '[gate]\nrequire = ["blockers"]')
    assert any("stays closed" in line for line in lines(doctor(), "warning"))
