"""Reads a config file. Whatever is wrong with it becomes one message that names the line and the fix."""

import tomllib
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from bot.config.problems import explain_syntax, explain_value
from bot.config.schema import Config
from connectors.errors import InputError
from connectors.files.text import read_text

LARGEST_CONFIG = 1_000_000  # bytes


def load_config(path: Path) -> Config:
    """Read and validate a config file. Raises `InputError` if anything is wrong with it."""
    return parse_config(read_text(path, limit=LARGEST_CONFIG), path)


def parse_config(text: str, path: Path) -> Config:
    """Validate `text` as if it were the file at `path`."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\u00a0", " ")  # as copied from a web page
    if not text.strip():
        raise InputError(f"{path}: the file is empty. Run `shipgauge init`, or start from config.example.toml.")
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(explain_syntax(error, text, path)) from None
    return validate(tables, text, path)


def validate(tables: dict[str, Any], text: str, path: Path) -> Config:
    """Check the tables that were parsed from `text`, the file at `path`."""
    context = {"path": path, "folder": path.parent, "text": text, "tables": tables}
    try:
        return Config.model_validate(tables, context=context)
    except ValidationError as invalid:
        raise InputError(explain_value(invalid, text, path)) from None
