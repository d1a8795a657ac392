"""Reads a config file, and turns whatever is wrong with it into a message that names the line and the fix."""

import re
import tomllib
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from bot.config.fields import suggestion
from bot.config.schema import Config
from connectors.errors import InputError
from connectors.files.text import read_text

LARGEST_CONFIG = 2**20  # bytes

_PROBLEMS = {
    "missing": "is missing. Add it; config.example.toml shows how.",
    "string_type": "must be text in double quotes.",
    "string_too_short": "is empty. Fill it in or remove it.",
    "string_pattern_mismatch": "is not written as expected; config.example.toml shows how.",
    "tuple_type": "must be a list in square brackets.",
    "too_short": "has too few entries; config.example.toml shows how.",
    "model_type": "must be a table; config.example.toml shows how.",
    "model_attributes_type": "must be a table; config.example.toml shows how.",
    "path_type": "must be a path in double quotes.",
    "union_tag_not_found": "needs a kind; config.example.toml lists them.",
}


def load_config(path: Path) -> Config:
    return parse_config(read_text(path, limit=LARGEST_CONFIG), path)


def parse_config(text: str, path: Path) -> Config:
    """Validate `text` as if it were the file at `path`."""
    try:
        tables = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML: {error}. {_syntax_hint(text, str(error))}") from None
    try:
        return Config.model_validate(tables, context={"path": path, "folder": path.parent})
    except ValidationError as invalid:
        # A misspelt key also leaves its right spelling missing, so it is the one to show.
        first = min(invalid.errors(), key=lambda error: error["type"] != "extra_forbidden")
        raise InputError(_explain(first, text, path)) from None


def _syntax_hint(text: str, error: str) -> str:
    place = re.search(r"line (\d+)", error)
    line = text.split("\n")[int(place[1]) - 1 :][:1] if place else []
    if re.search("[\u201c\u201d\u201e\u2018\u2019]", "".join(line)):
        return 'Replace the curly quotes with straight ones (").'
    if "\\" in "".join(line):
        return "Write a Windows path in single quotes, or with forward slashes."
    return 'Text goes in quotes ("2.0"), numbers have no separators (2500), and dates read 2026-10-01.'


def _explain(error: ErrorDetails, text: str, path: Path) -> str:
    keys, table = _follow(error["loc"])
    context = error.get("ctx", {})
    if error["type"] == "extra_forbidden":
        problem = f"is not a known key. {_nearest_key(keys[-1], table)}"
    elif error["type"] == "union_tag_invalid":
        keys.append("kind")
        problem = "is not a known kind. " + suggestion(context["tag"], re.findall(r"\w+", context["expected_tags"]))
    elif error["type"] == "literal_error":
        problem = "is not known. " + suggestion(str(error["input"]), re.findall(r"'(\w+)'", context["expected"]))
    else:
        stated = error["msg"].removeprefix("Value error, ").replace("Input should", "must", 1)
        problem = _PROBLEMS.get(error["type"], stated.rstrip(".") + "." * (not stated.endswith("?")))
    entry = next((part for part in error["loc"][:2] if isinstance(part, int)), 0)
    line = _line_of(keys, entry, text)
    return f"{path}{f', line {line}' if line else ''}: {'.'.join(keys)} {problem}"


def _follow(location: tuple[int | str, ...]) -> tuple[list[str], type[BaseModel]]:
    """The keys along pydantic's path, without its own additions, and the table that holds the last."""
    keys: list[str] = []
    holder: type[BaseModel] = Config
    tables: list[type[BaseModel]] = [Config]
    for part in location:
        if isinstance(part, int) or "[" in part:
            continue
        if len(tables) > 1:  # a union: this part is the kind that chose among them
            tables = [table for table in tables if part in get_args(table.model_fields["kind"].annotation)]
            continue
        keys.append(part)
        holder = tables[0] if tables else holder
        field = holder.model_fields.get(part)
        tables = _tables_in(field.annotation) if field else []
    return keys, holder


def _tables_in(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [table for inner in get_args(annotation) for table in _tables_in(inner)]


def _nearest_key(key: str, holder: type[BaseModel]) -> str:
    if f"{key}_env" in holder.model_fields:
        return f"Secrets come from the environment: name the variable in {key}_env."
    nearest = suggestion(key, holder.model_fields)
    for name, field in Config.model_fields.items():
        tables = _tables_in(field.annotation)
        if not nearest.endswith("?") and holder not in tables and any(key in table.model_fields for table in tables):
            return f"It belongs under [{name}]."
    return nearest


def _line_of(keys: list[str], entry: int, text: str) -> int | None:
    """The line that sets the longest leading part of `keys`; `entry` picks among repeated [[tables]]."""
    best: tuple[int, int | None] = (0, None)
    table: list[str] = []
    repeats = -1
    for number, line in enumerate(text.splitlines(), 1):
        if header := re.match(r"\s*\[+([\w. ]+)]", line):
            here = table = [part.strip() for part in header[1].split(".")]
            repeats += table == keys[:1]
        elif setting := re.match(r"\s*([\w.-]+)\s*=", line):
            here = table + setting[1].split(".")
        else:
            continue
        if here == keys[: len(here)] and len(here) > best[0] and repeats <= entry and (repeats == entry or not entry):
            best = (len(here), number)
    return best[1]
