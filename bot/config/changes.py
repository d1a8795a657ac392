"""Applies an answer's change to a config, and writes the line that makes the same change in the file."""

from typing import Any

from bot.answers import Change
from bot.config.load import validate
from bot.config.schema import Config
from bot.quoting import toml_value


def changed(config: Config, change: Change) -> Config:
    """Return the config with one change made. Raise InputError if the new value is not valid."""
    origin = config.origin
    table = origin["tables"].get(change.table, {}) | {change.name: merged_value(config, change)}
    return validate(origin["tables"] | {change.table: table}, origin["text"], origin["path"])


def config_line(config: Config, change: Change) -> str:
    """Write the line that replaces the key's line in the file, keeping what the key holds already."""
    return f"{change.name} = {toml_value(merged_value(config, change))}"


def merged_value(config: Config, change: Change) -> object:
    """Return the key's value after the change. A default counts as being there, so that it is not lost."""
    parsed = getattr(getattr(config, change.table), change.name)
    current = config.origin["tables"].get(change.table, {}).get(change.name, parsed)
    if isinstance(parsed, dict) and isinstance(change.value, dict):
        return current | change.value
    if isinstance(parsed, tuple):
        entries = _as_list(current)
        return entries + [entry for entry in _as_list(change.value) if entry not in entries]
    return change.value


def _as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]
