"""Runs the Action's shell steps as a runner does. Each assessment starts Python anew, so it is long."""

import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml

from tests.fakes.github import TOKEN
from tests.nights import (
    ALONE,
    COSTS,
    FINISHED,
    MIDWAY,
    chat_report,
    day,
    fill,
    github_source,
    reports,
    table_config,
    write_config,
)
from tests.shared import ROOT, long

FILE = ROOT / "deploy/action.yml"
ACTION = yaml.safe_load(FILE.read_text())
STEPS = {step["id"]: step for step in ACTION["runs"]["steps"] if "run" in step}
SELF_HOSTED_FILE = ROOT / "deploy/self-hosted/action.yml"
SELF_HOSTED = yaml.safe_load(SELF_HOSTED_FILE.read_text())


@dataclass
class Result:
    status: int
    log: str
    outputs: dict
    summary: str


def evaluate(expression, context):
    """All that the steps use: names, with || between."""
    names = re.fullmatch(r"\$\{\{ (.+) \}\}", expression)[1].split(" || ")
    return next(filter(None, [context[name] for name in names]), "")


@pytest.fixture
def runner(tmp_path, tool, monkeypatch, github):
    monkeypatch.delenv("GITHUB_TOKEN")
    bash, temp = tool("bash"), tmp_path / "runner temp"
    temp.mkdir()
    # The job's own code, under names that the Action's must win over.
    for name in ("bot", "venv", "pip", "json"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit(99)")

    def run(step, set_up=sys.executable, **given):
        inputs = {name: given.pop(name.replace("-", "_"), at["default"]) for name, at in ACTION["inputs"].items()}
        context = {f"inputs.{name}": str(value) for name, value in inputs.items()}
        context |= {"github.token": TOKEN, "env.GITHUB_TOKEN": "", "steps.python.outputs.python-path": str(set_up)}
        assert not given
        script, output, summary = temp / "step.sh", temp / "output", temp / "summary"
        for path, text in ((script, STEPS[step]["run"]), (output, ""), (summary, "")):
            path.write_text(text)
        places = {"RUNNER_TEMP": temp, "GITHUB_OUTPUT": output, "GITHUB_STEP_SUMMARY": summary, "PYTHONPATH": tmp_path}
        env = {name: str(path) for name, path in (places | {"GITHUB_ACTION_PATH": FILE.parent}).items()}
        env |= {name: evaluate(value, context) for name, value in STEPS[step]["env"].items()}
        status, log = bash("--noprofile", "--norc", "-eo", "pipefail", script, env=env, cwd=tmp_path)
        outputs = dict(line.split("=", 1) for line in output.read_text().splitlines())
        return Result(status, log, outputs, summary.read_text(encoding="utf-8"))

    run.temp = temp
    return run


@pytest.fixture
def assess(runner):
    """The last step, with the tests' own environment in place of an install."""
    (runner.temp / "shipgauge").symlink_to(sys.prefix)
    return lambda **inputs: runner("assess", **inputs)


@pytest.fixture
def stand_in(runner):
    """A Python that starts only where its libraries are on the path, notes its arguments, and writes what -o names."""
    python = runner.temp / "shipgauge/bin/python"
    python.parent.mkdir(parents=True)
    python.write_text(
        '#!/bin/bash\n[[ $LD_LIBRARY_PATH == "$RUNNER_TEMP/shipgauge/lib:/jobs/own" ]] || exit 127\n'
        'echo "$*" >> "$RUNNER_TEMP/calls"\n'
        'while (($#)); do [[ $1 != -o ]] || echo report > "$2"; shift; done\n'
    )
    python.chmod(0o755)
    return python


@pytest.mark.parametrize("step", STEPS)
def test_the_python_that_was_set_up_finds_its_libraries(runner, stand_in, monkeypatch, step):
    monkeypatch.setenv("LD_LIBRARY_PATH", "/jobs/own")
    assert runner(step, set_up=stand_in).status == 0
    assert runner(step, set_up="", python=stand_in).status != 0


def test_pip_installs_where_uv_cannot(runner, stand_in, monkeypatch):
    monkeypatch.setenv("LD_LIBRARY_PATH", "/jobs/own")
    result = runner("install", set_up=stand_in)  # whose pip leaves no uv behind
    last = (runner.temp / "calls").read_text().splitlines()[-1]
    assert (result.status, "so pip does it" in result.log) == (0, True)
    assert last == f"-I -m pip install --quiet --constraint {ROOT}/constraints.txt {ROOT}"


@pytest.mark.parametrize(
    ("settings", "index"),
    [
        ("global.extra-index-url='http://127.0.0.1/extra'", ""),
        (":env:.index-url='http://127.0.0.1/a'\nglobal.index-url='http://127.0.0.1/b'", "http://127.0.0.1/a"),
        ("global.no-index='true'", None),
    ],
)
def test_uv_goes_only_to_the_index_that_pip_would(runner, stand_in, monkeypatch, settings, index):
    monkeypatch.delenv("UV_DEFAULT_INDEX", raising=False)
    stand_in.write_text(f'#!/bin/bash\n[[ $* != *"config list" ]] || echo "{settings}"\n')
    (uv := runner.temp / "shipgauge-uv/bin/uv").parent.mkdir(parents=True)
    uv.write_text('#!/bin/bash\necho "uv at [$UV_DEFAULT_INDEX]"\n')
    uv.chmod(0o755)
    assert re.findall(r"uv at \[(.*)]", runner("install", set_up=stand_in).log) == ([] if index is None else [index])


def test_uv_is_pinned():
    assert re.search(r"^uv==\d", (ROOT / "constraints.txt").read_text(), re.MULTILINE)


def test_too_old_a_python_is_named(runner):
    result = runner("install", set_up="", python="false")
    assert (result.status, "::error::Shipgauge needs Python 3.11" in result.log) == (2, True)


def test_the_self_hosted_action_nests_none_and_is_otherwise_the_same():
    assert [step for step in SELF_HOSTED["runs"]["steps"] if "uses" in step] == []
    assert list(SELF_HOSTED["outputs"]) == list(ACTION["outputs"]) == ["verdict", "json", "page"]
    both = SELF_HOSTED["inputs"], ACTION["inputs"]
    different = {name for name in both[0] | both[1] if both[0].get(name) != both[1].get(name)}
    assert different == {"artifact", "page", "python"}
    passed_on = SELF_HOSTED["runs"]["steps"][-1]["env"]
    assert {name for name, _ in passed_on.items() ^ STEPS["assess"]["env"].items()} == {
        "INPUT_ARTIFACT",
        "INPUT_PAGE",
        "SET_UP_PYTHON",
    }


@pytest.mark.parametrize(
    ("server", "uploads"),
    [("https://github.com", True), ("https://acme.ghe.com", True), ("https://git.example", False)],
)
def test_the_page_is_uploaded_only_where_that_can_work(runner, stand_in, monkeypatch, server, uploads):
    monkeypatch.setenv("LD_LIBRARY_PATH", "/jobs/own")
    monkeypatch.setenv("GITHUB_SERVER_URL", server)
    result = runner("assess", set_up=stand_in, artifact="page")
    assert (result.status, Path(result.outputs["page"]).exists()) == (0, True)
    assert (result.outputs.get("upload") == "true", "::warning::" in result.log) == (uploads, not uploads)
    assert "steps.assess.outputs.upload == 'true'" in ACTION["runs"]["steps"][-1]["if"]


@pytest.mark.parametrize(
    ("ref", "inputs", "flags"),
    [
        ("tags/v2.1.1", {}, ["--release=v2.1.1"]),
        ("tags/cli/REL_2_1", {}, ["--release=cli/REL_2_1"]),
        ("tags/widget-v3", {}, ["--release=widget-v3"]),
        ("tags/135", {}, ["--release=135"]),
        ("tags/build-1042", {}, []),
        ("tags/latest", {}, []),
        ("heads/release-2.1", {}, []),
        ("tags/v2.1.1", {"release": "none"}, []),
        (
            "tags/v2.1.1",
            {"release": "2.2", "require": "blockers,limits"},
            ["--release=2.2", "--require=blockers,limits"],
        ),
        ("tags/v2.1.1", {"command": "run"}, []),
    ],
)
def test_check_is_given_the_tag_if_it_is_a_version(runner, stand_in, monkeypatch, ref, inputs, flags):
    monkeypatch.setenv("LD_LIBRARY_PATH", "/jobs/own")
    monkeypatch.setenv("GITHUB_REF", f"refs/{ref}")
    assert runner("assess", set_up=stand_in, **{"command": "check"} | inputs).status == 0
    assert re.findall(r"--re\S+", (runner.temp / "calls").read_text()) == flags


def test_nested_actions_are_pinned_to_commits():
    used = [step["uses"] for step in ACTION["runs"]["steps"] if "uses" in step]
    assert [bool(re.fullmatch(r"actions/[\w-]+@[0-9a-f]{40}", name)) for name in used] == [True, True]


@long
def test_it_fits_the_schema(tool):
    assert tool("check-jsonschema")("--builtin-schema", "vendor.github-actions", FILE, SELF_HOSTED_FILE)[0] == 0


def test_shellcheck_has_no_complaint(tool):
    assert tool("shellcheck")(*FILE.parent.glob("*.sh"), ROOT / ".ci/run") == (0, "")


def test_inputs_reach_the_shell_only_through_the_environment():
    assert [step for step in (*STEPS.values(), *SELF_HOSTED["runs"]["steps"]) if "${{" in step["run"]] == []


@long
def test_run_posts_and_gives_the_summary_the_verdict_and_the_page(assess, tmp_path, github):
    fill(github, MIDWAY, labels=["bug"])
    config = write_config(tmp_path, github_source(github), ALONE, file='-a "b" $(touch ran) *.toml')
    result = assess(config=config.name, as_of=day(30), artifact="page")
    assert (result.status, result.outputs["verdict"], len(reports(github.comments()))) == (0, "keep_testing", 1)
    assert "2.0: keep testing" in result.summary
    assert "<html" in Path(result.outputs["page"]).read_text(encoding="utf-8")
    assert json.loads(Path(result.outputs["json"]).read_text())["bugs_found"] == sum(MIDWAY)
    assert all(evaluate(at["value"], {f"steps.assess.outputs.{name}": 1}) for name, at in ACTION["outputs"].items())
    assert (TOKEN in result.log, (tmp_path / "ran").exists()) == (False, False)


@long
@pytest.mark.parametrize(("labels", "status", "verdict"), [(["bug"], 0, "ship"), (["bug", "P0"], 1, "fix_blockers")])
def test_check_passes_only_on_ship_and_posts_nothing(assess, tmp_path, github, labels, status, verdict):
    fill(github, FINISHED, labels=["bug"])
    github.add_issue(day(1), labels=labels)
    write_config(tmp_path, github_source(github), ALONE)
    result = assess(command="check", as_of=day(70))
    assert (result.status, result.outputs["verdict"], github.writes) == (status, verdict, [])
    assert ("page" in result.outputs, "::error::" in result.log) == (False, bool(status))
    assert "2.0" in result.summary.partition("\n")[0]


@long
def test_the_tag_and_the_required_checks_decide_the_gate(assess, tmp_path, github, monkeypatch):
    fill(github, MIDWAY, labels=["bug"])
    github.add_issue(day(1), labels=["bug", "P0"], closed=day(2))
    write_config(tmp_path, github_source(github), ALONE)
    monkeypatch.setenv("GITHUB_REF", "refs/tags/v2.0.0")
    result = assess(command="check", require="blockers,limits", as_of=day(30))
    assert (result.status, result.outputs["verdict"]) == (0, "ship"), result.log
    monkeypatch.setenv("GITHUB_REF", "refs/tags/v7.3.0")
    result = assess(command="check", require="blockers,limits", as_of=day(30))
    assert (result.status, result.outputs, "7.3.0" in result.log, "release: none" in result.log) == (2, {}, True, True)


@long
def test_a_rejected_token_closes_the_gate_with_no_verdict(assess, tmp_path, github):
    write_config(tmp_path, github_source(github), ALONE)
    result = assess(command="check", token="ghs_expiredToken0123456789")
    assert (result.status, result.outputs) == (3, {})
    assert result.summary.startswith("### No verdict")


@long
def test_a_failed_delivery_fails_the_step_but_keeps_the_verdict(assess, tmp_path, github):
    github.may_write = False
    write_config(tmp_path, github_source(github), ALONE)
    result = assess(as_of=day(3))
    assert (result.status, result.outputs["verdict"]) == (3, "not_enough_data")


@long
def test_a_run_on_a_comment_does_not_repeat_the_nightly_chat(assess, tmp_path, github, chat, monkeypatch):
    github.add_issue(day(1), labels=["bug", "P0"])
    write_config(tmp_path, github_source(github), f'{ALONE}[[report]]\nkind = "github_comment"\n{chat_report("slack")}')
    for event in ("schedule", "issue_comment"):
        monkeypatch.setenv("GITHUB_EVENT_NAME", event)
        monkeypatch.setenv("SHIPGAUGE_STATE_DIR", str(tmp_path / event))  # each runner is new
        assert (assess(as_of=day(3)).status, len(chat.messages("slack"))) == (0, 1)


@long
def test_a_dry_run_of_a_folder(assess, tmp_path, github):
    (tmp_path / "releases").mkdir()
    write_config(tmp_path / "releases", github_source(github), ALONE, name="first", file="a.toml")
    table_config(tmp_path / "releases", MIDWAY, ALONE, name="second", file="b.toml")
    result = assess(config="releases", dry_run="true", as_of=day(30))
    assert (result.status, result.outputs, github.writes) == (0, {}, [])
    assert all(name in result.summary for name in ("first", "second: keep testing"))


@long
def test_a_config_that_follows_the_releases_needs_no_name(assess, tmp_path, github):
    fill(github, MIDWAY, labels=["bug"])
    github.add_release("v1.9.0", day(0))
    text = f"[release]\nfollow = true\nproduct = 'Widget'\n[source]\n{github_source(github)}\n[costs]\n{COSTS}\n{ALONE}"
    (tmp_path / "shipgauge.toml").write_text(text)
    for number in (29, 30):
        result = assess(as_of=day(number))
        assert (result.status, result.outputs["verdict"]) == (0, "keep_testing"), result.log
    assert (len(reports(github.comments())), "Keep testing" in result.summary) == (1, True)
    assert github.issues[max(github.issues)].title == "Release readiness: Widget"


@pytest.mark.parametrize("inputs", [{"command": "serve"}, {"dry_run": "yes"}, {"release": "2.0"}])
def test_an_unknown_input_is_refused(assess, inputs):
    result = assess(**inputs)
    assert (result.status, result.log.startswith("::error::")) == (2, True)
