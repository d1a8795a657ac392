"""What the command prints is safe in a workflow's log, and a reader that goes away changes nothing."""

import json
import os
import re
import subprocess

import pytest

from tests.nights import (
    ALONE,
    FINISHED,
    SHIPGAUGE,
    day,
    export_config,
    fill,
    github_source,
    in_process,
    reports,
    write_config,
)
from tests.shared import long

TITLE = "##[error]one ##vso[task.complete]two\n::error::three\r  ::add-mask::four ##teamcity[five]"


def runner_commands(log):
    return [line for line in re.split(r"[\r\n]", log) if line.strip().startswith("::") or re.search(r"##\w*\[", line)]


def blocked_by(title, folder):
    return export_config(folder, FINISHED, ALONE, rows=[f'REL-999,"{title}",Bug,Blocker,Open,{day(60)} 10:00,'])


@pytest.mark.parametrize("command", ["check", "check --format markdown", "run --dry-run", "overview"])
def test_a_title_is_never_a_runner_command(tmp_path, command):
    ran = in_process(*command.split(), "-c", blocked_by(TITLE, tmp_path), "--as-of", day(70))
    assert "blocker" in ran.out
    assert runner_commands(ran.out + ran.err) == []


@pytest.mark.parametrize("indent", range(0, 24, 4))
def test_nor_where_a_line_wraps_just_before_it(tmp_path, indent):
    ran = in_process("check", "-c", blocked_by("x" * indent + " ::error::x" * 9, tmp_path), "--as-of", day(70))
    assert ("error::x" in ran.out, runner_commands(ran.out)) == (True, [])


def test_json_still_holds_the_title_as_it_is(tmp_path):
    ran = in_process("check", "--format", "json", "-c", blocked_by("a ##[error]b", tmp_path), "--as-of", day(70))
    assert runner_commands(ran.out) == []
    assert "a ##[error]b" in json.dumps(json.loads(ran.out))


def test_nor_is_an_error_message(tmp_path):
    ran = in_process("check", "-c", tmp_path / "##[error]\n::error::.toml")
    assert (ran.status, "error]" in ran.err, runner_commands(ran.err)) == (2, True, [])


def into_closed_pipe(*arguments, errors_too=False):
    """Run the command with nobody reading its output, as after `| head` has ended."""
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        errors = pipe if errors_too else subprocess.PIPE
        done = subprocess.run([SHIPGAUGE, *map(str, arguments)], stdout=pipe, stderr=errors, timeout=120, check=False)
    return done.returncode, done.stderr or b""


@long
@pytest.mark.parametrize("output_format", ["text", "html"], ids=["within the buffer", "past it"])
def test_a_closed_pipe_keeps_a_closed_gate_closed(tmp_path, output_format):
    config = blocked_by("Crash", tmp_path)
    assert into_closed_pipe("check", "--format", output_format, "-c", config, "--as-of", day(70)) == (1, b"")


@long
def test_a_closed_pipe_is_no_error_and_hides_none(tmp_path):
    assert into_closed_pipe("check", "-c", export_config(tmp_path, FINISHED, ALONE), "--as-of", day(70)) == (0, b"")
    assert into_closed_pipe("--help") == (0, b"")
    assert into_closed_pipe("check", "-c", tmp_path / "absent.toml", errors_too=True) == (2, b"")


@long
def test_a_closed_pipe_stops_no_release_from_being_posted(tmp_path, github):
    fill(github, [3, 2, 1], labels=["bug"])
    for name in "abc":
        write_config(tmp_path, github_source(github), ALONE, name=name, file=f"{name}.toml")
    assert into_closed_pipe("run", "-c", tmp_path, "--jobs", 1, "--as-of", day(3)) == (0, b"")
    assert len(reports(github.comments())) == 3
