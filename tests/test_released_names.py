"""What a program written against a released Shipgauge may rely on. Names are added to the list, and never taken off."""

import dataclasses
import json

import typer

import bot
from bot.cli import app
from tests.config.samples import all_keys
from tests.nights import MIDWAY, day, export_config, in_process
from tests.shared import ROOT

# Their keys are the user's own words or figures.
_FREE = {"labels_seen", "by_severity", "left_out"}


def flags():
    root = typer.main.get_command(app)
    commands = {"shipgauge": root, **root.commands}
    return {
        f"{name} {flag}".strip()
        for name, command in commands.items()
        for flag in ("", *(flag for option in command.params for flag in (*option.opts, *option.secondary_opts)))
    }


def json_keys(value, path):
    if isinstance(value, list):
        return {key for entry in value for key in json_keys(entry, f"{path}[]")}
    if not isinstance(value, dict) or path.rpartition(".")[2] in _FREE:
        return {path}
    return {path}.union(*(json_keys(inner, f"{path}.{key}") for key, inner in value.items()))


def current_names(folder):
    more = "[bug_formula]\nknown = 3\nreported = 7\nshared = 2"
    config = export_config(folder, MIDWAY, more, rows=[f"REL-900,Loses data,Bug,Blocker,Open,{day(1)} 10:00,"])
    asked = ("-c", config, "--as-of", day(len(MIDWAY)), "--format", "json")
    outputs = {
        "demo": in_process("demo", "--format", "json"),
        "tracker": in_process("demo", "--example", "tracker", "--format", "json"),
        "check": in_process("check", *asked),
        "backtest": in_process("backtest", *asked, "--model", "adaptive"),
    }
    return {
        "commands": flags(),
        "config": {".".join(path) for path in all_keys()},
        "json": set().union(*(json_keys(json.loads(ran.out), name) for name, ran in outputs.items())),
        "python": {name for name in bot.__all__ if hasattr(bot, name)}
        | {f"{kind.__name__}.{member.name}" for kind in (bot.Verdict, bot.Reason) for member in kind}
        | {
            f"{name}.{field.name}"
            for name in bot.__all__
            if dataclasses.is_dataclass(kind := getattr(bot, name))
            for field in dataclasses.fields(kind)
        },
    }


def test_every_released_name_still_stands(tmp_path):
    released = json.loads((ROOT / "tests/data/released-names.json").read_text())
    current = current_names(tmp_path)
    assert {kind: sorted(set(names) - current[kind]) for kind, names in released.items()} == {
        kind: [] for kind in current
    }
