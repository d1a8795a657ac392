import os
import subprocess
from functools import partial
from pathlib import Path

import pytest
import yaml

from bot.config.load import load_config
from tests.init.checkouts import COSTS, RELEASE, ago, enter_checkout, files_in, git, init, type_answers, written
from tests.nights import MIDWAY, SHIPGAUGE, export_config, table_config
from tests.shared import ROOT, long

WORKFLOW = Path(".github/workflows/shipgauge.yml")


@pytest.fixture(autouse=True)
def checkout(tmp_path, monkeypatch):
    return enter_checkout(tmp_path / "widget", monkeypatch)


@pytest.fixture
def typing(monkeypatch):
    return partial(type_answers, monkeypatch)


def job(path=WORKFLOW):
    return yaml.safe_load(Path(path).read_text(encoding="utf-8"))["jobs"]["report"]


def test_without_a_token_it_writes_both_files_from_the_remote():
    ran = init(*RELEASE)
    assert ran.status == 0
    assert "No GitHub token was found" in ran.err
    assert written()["source"] == {"kind": "github", "repository": "acme/widget"}
    assert written()["costs"] == {"testing_per_day": 800, "escaped_bug": 2500}
    assert all(step in ran.out for step in ("GITHUB_TOKEN", "shipgauge doctor", "shipgauge run", "placeholder"))


def test_the_workflow_is_the_one_in_deploy():
    init(*RELEASE, "--offline")
    assert WORKFLOW.read_text() == (ROOT / "deploy/nightly.yml").read_text()


def test_it_proposes_the_trackers_own_names(github):
    github.add_issue(labels=["kind/bug", "priority: high", "beta-blocker", "not a bug", "area/ui"], type="Defect")
    assert init(*RELEASE, "--api-url", github.url).status == 0
    assert (written()["source"]["bug_labels"], written()["source"]["bug_types"]) == (["kind/bug"], ["Defect"])
    assert written()["severity"] == {"blocker": ["beta-blocker"], "critical": ["priority: high"]}
    assert github.writes == []


def test_it_says_where_nothing_marks_a_bug_or_a_blocker(github):
    github.add_issue(labels=["Virhe"])
    ran = init(*RELEASE, "--api-url", github.url)
    assert "none would be counted" in ran.err
    assert "Nothing marks a blocker" in ran.err


def test_every_flag_reaches_the_config(github):
    github.add_issue(labels=["Fehler", "muss, sofort", "P0"], type="Panne", milestone="Two")
    flags = "--currency EUR --timezone Asia/Tokyo --working-days sun,Monday --milestone two --issue 12"
    flags += f" --product Gadget --planned {ago(-30)}"
    marks = ("--bug-label", "Fehler", "--bug-type", "Panne", "--severity", "blocker=muss, sofort")
    ran = init(
        *RELEASE, *flags.split(), *marks, "--severity", "minor=P0", "--api-url", github.url, "--action", "a/b@v1"
    )
    config = load_config(Path("shipgauge.toml"))
    assert (ran.status, ran.err, "placeholder" in ran.out) == (0, "", False)
    assert (config.release.timezone, config.release.working_days) == ("Asia/Tokyo", ("sun", "mon"))
    assert (config.source.milestone, config.source.bug_labels, config.source.bug_types) == (
        "Two",
        ("Fehler",),
        ("Panne",),
    )
    assert (config.severity.blocker, config.severity.minor) == (("muss, sofort",), ("P0",))
    assert (config.release.product, config.release.planned) == ("Gadget", ago(-30))
    assert (config.report[0].issue, config.costs.currency) == (12, "EUR")
    assert job()["steps"][1]["uses"] == "a/b/deploy@v1"
    assert '"17 17 * * *"' in WORKFLOW.read_text()


def test_names_stay_text(github):
    label, name = "bug: \"a\" \\ '''\n[costs]\x1b[31m\x7f\u2028🐛", '2.0 "x" \\ {{ 1 }} ${{ secrets.X }} # é'
    github.add_issue(labels=[label])
    ran = init(*RELEASE, "--release", name, "--api-url", github.url, "-c", 'it\'s: #a "b".toml')
    config = written('it\'s: #a "b".toml')
    assert (config["release"]["name"], config["source"]["bug_labels"]) == (name, [label])
    assert job(next(WORKFLOW.parent.iterdir()))["steps"][1]["with"]["config"] == 'it\'s: #a "b".toml'
    assert "\x1b" not in ran.out + ran.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--started", "01/02/2025"), "--started must be a date"),
        (("--started", "2999-01-01"), "--started is in the future"),
        (("--started", "1925-01-01"), "--started is more than 10,000 days ago"),
        (("--release", " "), "--release is needed"),
        (("--release", "x" * 121), "--release must have at most 120"),
        (("--release", "a\nb"), "--release must be one line"),
        (("--release", "a\udcff"), "--release must"),
        (("--escaped-bug", "-5"), "--escaped-bug must be a number above 0"),
        (("--escaped-bug", "0"), "--escaped-bug must be above 0"),
        (("--testing-per-day", "2.500"), "--testing-per-day must be a number"),
        (("--timezone", "Berlin"), "Did you mean Europe/Berlin?"),
        (("--working-days", "some"), "--working-days must be"),
        (("--repository", "widget"), "--repository must be owner/name"),
        (("--api-url", "https://me:secret@example.com"), "--api-url must hold no user name"),
        (("--milestone", "2.1"), 'names no milestone: "2.1". Did you mean "2.0"?'),
        (("--bug-label", "bugg"), 'names no label: "bugg". Did you mean "bug"?'),
        (("--severity", "P0"), "CLASS=NAME"),
        (("--severity", "blokcer=P0"), "Did you mean blocker?"),
        (("--severity", "blocker=\udcff"), "do not make a valid config"),
        (("--planned", "2025-02-01"), "--planned has passed"),
        (("--product", "a\nb"), "--product must be one line"),
        (("--calendar", "missing.csv"), "--calendar names no file"),
        (("--follow",), "but --release names one"),
        (("--fix-version", "2.0"), "do not go together"),
        (("--issue", "REL-7"), "--issue must be a whole number"),
        (("--project", "REL"), "do not go together"),
        (("--require", "none"), "--require must name at least one"),
        (("--source", "gitlab"), "--source names no kind of source"),
        (("--source", "jira"), "do not go together"),
        (("--action", "a/b"), "--action must be OWNER/REPO@REF"),
        (("-c", "../outside.toml"), "outside"),
        (("-c", "${{ env.X }}.toml"), "plainer name"),
    ],
)
def test_a_bad_value_is_named_and_nothing_is_written(checkout, github, flags, message):
    github.add_issue(labels=["bug"], milestone="2.0")
    ran = init(*RELEASE, "--api-url", github.url, *flags)
    assert (ran.status, ran.out, files_in(checkout)) == (2, "", [])
    assert message in ran.err


def test_with_no_terminal_every_missing_flag_is_named(checkout):
    assert "Give --started, --testing-per-day, --escaped-bug," in init("--release", "2.0").err
    assert "Give --jira-url," in init(*RELEASE, "--project", "REL").err
    assert "Give --jira-url or --file," in init(*RELEASE, "--affects-version", "2.0").err
    git(checkout, "remote", "remove", "origin")
    ran = init(*RELEASE)
    assert (ran.status, "Give --repository" in ran.err, files_in(checkout)) == (2, True, [])


def test_a_tracker_that_refuses_is_status_3(checkout, github):
    github.token = "another"
    ran = init(*RELEASE, "--api-url", github.url)
    assert (ran.status, "--offline" in ran.err, files_in(checkout)) == (3, True, [])
    assert init(*RELEASE, "--api-url", github.url, "--offline").status == 0


@pytest.mark.parametrize("taken", ["shipgauge.toml", ".github/shipgauge.toml", str(WORKFLOW)])
def test_it_overwrites_nothing(checkout, taken):
    WORKFLOW.parent.mkdir(parents=True)
    Path(taken).write_text("mine")
    before = files_in(checkout)
    ran = init(*RELEASE, "--offline")
    assert (ran.status, Path(taken).read_text(), files_in(checkout)) == (2, "mine", before)
    assert f"{taken} exists" in ran.err


def test_a_workflow_that_cannot_be_written_takes_the_config_back(checkout):
    Path(".github").write_text("a file")
    ran = init(*RELEASE, "--offline", "-c", "releases/2.0.toml")
    assert (ran.status, files_in(checkout)) == (2, [".github"])


def test_a_second_release_gets_a_workflow_of_its_own():
    init(*RELEASE, "--offline")
    ran = init(*RELEASE, "--offline", "-c", "releases/2.1.toml")
    assert job(".github/workflows/shipgauge-releases-2.1.yml")["steps"][1]["with"] == {"config": "releases/2.1.toml"}
    assert "shipgauge run -c releases/2.1.toml" in ran.out


def test_from_a_subfolder_the_workflow_goes_to_the_root(checkout, monkeypatch):
    (checkout / "app").mkdir()
    monkeypatch.chdir("app")
    init(*RELEASE, "--offline")
    assert job(checkout / ".github/workflows/shipgauge-app.yml")["steps"][1]["with"]["config"] == "app/shipgauge.toml"


def test_a_guessed_enterprise_server_gets_no_token(checkout, github):
    git(checkout, "remote", "set-url", "origin", f"{github.url}/acme/widget.git")
    ran = init(*RELEASE)
    assert (ran.status, "no token was sent" in ran.err, github.requests) == (0, True, [])
    assert written()["source"]["api_url"] == github.url.replace("http", "https") + "/api/v3"
    assert job()["runs-on"] == "self-hosted"


def test_another_repository_needs_another_token():
    assert "works only on acme/widget" in init(*RELEASE, "--offline", "--repository", "acme/tracker").err


def test_jira(jira):
    jira.add_issue(versions=["2.0"])
    flags = (
        "--jira-url",
        f"{jira.url}/browse/REL-1",
        "--project",
        "rel",
        "--affects-version",
        "2.0",
        "--issue",
        "rel-1",
    )
    ran = init(*RELEASE, *flags, "--bug-label", "escaped")
    config = load_config(Path("shipgauge.toml"))
    assert (config.source.url, config.source.project, config.source.affects_version) == (jira.url, "REL", "2.0")
    assert (config.report[0].issue, config.severity.blocker, jira.writes) == ("REL-1", ("Blocker", "Highest"), [])
    assert job()["steps"][1]["env"]["JIRA_API_TOKEN"] == "${{ secrets.JIRA_API_TOKEN }}"
    assert "issues: write" not in WORKFLOW.read_text()
    assert "JIRA_EMAIL and JIRA_API_TOKEN" in ran.out


def test_an_unknown_jira_project_is_refused(checkout, jira):
    ran = init(*RELEASE, "--jira-url", jira.url, "--project", "NOPE")
    assert (ran.status, 'no project "NOPE"' in ran.err, files_in(checkout)) == (2, True, [])


def test_a_count_table_needs_no_start_and_gets_no_workflow(checkout):
    table_config(checkout, MIDWAY).unlink()
    assert init("--file", "counts.csv", "--release", "2.0", *COSTS, "-c", "releases/a.toml").err == ""
    assert written("releases/a.toml")["source"] == {"kind": "file", "path": "../counts.csv"}
    assert not WORKFLOW.parent.exists()


def test_an_export_needs_a_start_and_lends_its_priorities(checkout):
    export_config(checkout, MIDWAY).unlink()
    assert "--started is needed" in init("--file", "export.csv", "--release", "2.0", *COSTS).err
    assert "names no file" in init("--file", "missing.csv", *RELEASE).err
    assert init("--file", "export.csv", *RELEASE, "--workflow").status == 0
    assert (written()["severity"], WORKFLOW.exists()) == ({"major": ["Major"]}, True)


def test_a_file_that_needs_a_setting_still_gets_a_config():
    Path("export.csv").write_text("id,Created\n1,01/02/2025\n")
    ran = init("--file", "export.csv", *RELEASE)
    assert (ran.status, "date_format" in ran.err, "limits" in written()) == (0, True, False)


def test_the_questions_repeat_until_an_answer_will_do(github, typing):
    github.add_issue(labels=["bug", "Fehler, alt", "P0", "must fix"], milestone="2.0")
    labels, release = ("bgu", 'bug, "Fehler, alt"', "must fix"), ("", "2.0", "", "soon", "2025-01-01", "weekdays")
    typing("", *labels, *release, "2.0", "2,500", "800", "2500.5", "")
    ran = init("--api-url", github.url)
    config = load_config(Path("shipgauge.toml"))
    assert (ran.status, ran.err.count("  The answer "), "?" in ran.out) == (0, 4, False)
    assert (config.source.bug_labels, config.source.milestone) == (("bug", "Fehler, alt"), "2.0")
    assert (config.severity.blocker, config.severity.critical) == (("must fix",), ("P0",))
    assert (len(config.release.working_days), config.costs.escaped_bug) == (5, 2500.5)


def test_a_bad_flag_is_asked_for_again_on_a_terminal(typing):
    typing("", "", "", "2025-01-01", "", "2500", "")
    ran = init("--offline", "--release", "2.0", "--started", "May", "--testing-per-day", "800")
    assert (ran.status, "--started must be a date" in ran.err) == (0, True)


def test_enough_flags_ask_nothing_even_on_a_terminal(typing):
    typing()
    assert init(*RELEASE, "--offline").status == 0


def test_input_that_ends_early_writes_nothing(checkout, typing):
    typing("github", "", "2.0")
    ran = init("--offline")
    assert (ran.status, files_in(checkout)) == (2, [])


@long
def test_the_installed_command_asks_on_a_real_terminal():
    keyboard, terminal = pytest.importorskip("pty", reason="needs a POSIX terminal").openpty()
    os.write(keyboard, b"\n\n2.0\n\n2025-01-01\n\n800\n2500\nEUR\n")
    try:
        subprocess.run([SHIPGAUGE, "init", "--offline"], stdin=terminal, capture_output=True, timeout=60, check=True)
    finally:
        os.close(keyboard)
        os.close(terminal)
    assert written()["costs"] == {"testing_per_day": 800, "escaped_bug": 2500, "currency": "EUR"}
