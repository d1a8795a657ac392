import json

import pytest

from tests.nights import ALONE, FINISHED, MIDWAY, day, fill, github_source, in_process, table_config, write_config
from tests.shared import long, shared_file


def check(config, number, *more):
    return in_process("check", "-c", config, "--as-of", day(number), *more)


@pytest.mark.parametrize(("counts", "status"), [(FINISHED, 0), (MIDWAY, 1), ([1, 1], 1)])
def test_only_ship_exits_with_0(tmp_path, counts, status):
    ran = check(table_config(tmp_path, counts, ALONE), len(counts))
    assert (ran.status, ran.err) == (status, "")


def test_the_hadoop_export(tmp_path):
    source = f"kind = 'file'\npath = '{shared_file('data/hadoop-jira-export.csv')}'\naffects_version = '3.3.0'"
    config = write_config(tmp_path, source, start="2020-01-01")
    assert "164 bugs in 182 reports" in in_process("check", "-c", config, "--as-of", "2021-12-31").out


def test_it_never_posts(tmp_path, github):
    fill(github, MIDWAY, labels=["bug"])
    ran = check(write_config(tmp_path, github_source(github), ALONE), 30, "--format", "json")
    assert (json.loads(ran.out)["bugs_found"], github.writes) == (sum(MIDWAY), [])


@pytest.mark.parametrize("chosen", ["text", "markdown", "json", pytest.param("html", marks=long)])
def test_the_same_data_gives_the_same_report(tmp_path, chosen):
    config = table_config(tmp_path, MIDWAY)
    first, second = (check(config, 30, "--format", chosen).out for _ in range(2))
    assert "2.0: keep testing" in first
    assert first == second


def test_a_file_takes_the_format_of_its_suffix(tmp_path):
    ran = check(table_config(tmp_path, MIDWAY, ALONE), 30, "-o", tmp_path / "report.json")
    assert (ran.out, json.loads((tmp_path / "report.json").read_text())["verdict"]) == ("", "keep_testing")


@pytest.mark.parametrize("name", ["counts.csv", "shipgauge.toml", "missing/report.txt", "."])
def test_an_output_that_cannot_or_must_not_be_written(tmp_path, name):
    config = table_config(tmp_path, MIDWAY, ALONE)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    ran = check(config, 30, "-o", tmp_path / name)
    assert (ran.status, {path: path.read_bytes() for path in tmp_path.iterdir()}) == (2, before)
    assert "Give -o" in ran.err


def test_the_default_config_is_found_under_dot_github(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "shipgauge init" in in_process("check").err
    (tmp_path / ".github").mkdir()
    table_config(tmp_path / ".github", FINISHED, ALONE)
    assert in_process("check", "--as-of", day(70)).status == 0


@pytest.mark.parametrize(
    ("old", "new", "status", "told"),
    [
        ("escaped_bug", "escaped_bugs", 2, "Did you mean escaped_bug?"),
        ("= 800", "= -800", 2, "testing_per_day"),
        ("2025-01-01", "2999-01-01", 2, "in the future"),
        ("api_url", 'token_env = "NO_SUCH_TOKEN"\napi_url', 2, "NO_SUCH_TOKEN"),
        ("acme/widget", "acme/gadget", 3, "acme/gadget"),
        ("api_url", 'milestone = "9.9"\napi_url', 2, "9.9"),
    ],
)
@pytest.mark.parametrize("command", ["check", "run"])
def test_bad_input_gets_one_message(tmp_path, github, command, old, new, status, told):
    config = write_config(tmp_path, github_source(github))
    config.write_text(config.read_text().replace(old, new))
    ran = in_process(command, "-c", config)
    assert (ran.status, ran.out, len(ran.err.splitlines())) == (status, "", 1)
    assert told in ran.err


def test_a_bug_of_ours_is_no_verdict_and_no_traceback(tmp_path, monkeypatch):
    monkeypatch.setattr("bot.assessment.assess.assess", lambda *_: {}["\x1b[2J"])
    ran = check(table_config(tmp_path, MIDWAY), 30)
    assert (ran.status, ran.out, len(ran.err.splitlines())) == (3, "", 1)
    assert "SHIPGAUGE_DEBUG" in ran.err


def test_a_wrong_date_names_the_form(tmp_path):
    ran = in_process("check", "--as-of", "20.12.2026")
    assert (ran.status, "year-month-day" in ran.err) == (2, True)


@pytest.mark.parametrize(("gate", "status"), [("", 0), ('[gate]\napprovers = ["ann"]', 2)])
def test_a_file_needs_no_token_for_its_destination_until_approvers_are_listed(tmp_path, gate, status):
    report = '[[report]]\nkind = "github_comment"\nrepository = "acme/widget"\napi_url = "http://127.0.0.1:9"\n'
    ran = in_process("check", "-c", table_config(tmp_path, FINISHED, report + gate), "--as-of", day(len(FINISHED)))
    assert (ran.status, "no token for" in " ".join(ran.out.split())) == (status, status == 0)
