"""Explains why a config was refused. No value is repeated, since it may be a secret."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from bot.config.lines import place
from bot.config.schema import CLASSES, Config, Limits
from bot.fields import WINDOWS_PATH, looks_secret, nearest, suggestion

_SEE = "config.example.toml shows how."
_NUMBER = "must be a number without quotes or units."
_PROBLEMS = {
    "missing": f"is missing. Add it; {_SEE}",
    "string_type": "must be text in double quotes.",
    "string_too_short": "is empty. Fill it in or remove it.",
    "string_too_long": "is too long. Keep it to {max_length} characters.",
    "string_pattern_mismatch": f"is not written as expected; {_SEE}",
    "tuple_type": "must be a list in square brackets.",
    "too_short": f"has too few entries; {_SEE}",
    "too_long": "has too many entries. Give at most {max_length}.",
    **dict.fromkeys(("model_type", "model_attributes_type", "dict_type"), f"must be a table; {_SEE}"),
    **dict.fromkeys(("bool_type", "bool_parsing"), "must be true or false."),
    **dict.fromkeys(("float_type", "float_parsing", "finite_number"), _NUMBER),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), "must be a whole number."),
    "union_tag_not_found": "needs a kind; config.example.toml lists them.",
}
_SECRET_KEY = re.compile(r"token|password|secret|api_?key|private_?key|webhook", re.IGNORECASE)
_SYNTAX_HINTS = {
    "[\u201c\u201d\u201e\u2018\u2019]": 'Replace the curly quotes with straight ones (").',
    "[\u200b\u202f\ufeff]": "The line holds an invisible character from pasting. Type it again.",
    "^```": "Remove the lines of backticks around what was pasted.",
    r"\\": WINDOWS_PATH,
    r"=\s*(True|False|TRUE|FALSE|yes|no)\b": "Write true or false, in lower case.",
    r"^[^=]*:": "Write each setting as key = value.",
    "": 'Text goes in quotes ("2.0"), numbers have no separators (2500), and dates read 2026-10-01.',
}


def explain_syntax(error: Exception, text: str, path: Path) -> str:
    """Write the message for a config that is not valid TOML, with its line and a likely fix."""
    lines = text.split("\n")
    at = re.search(r"\(at (?:line (\d+), column \d+|end of document)\)$", str(error))
    if not at:
        return f"{path}: this is not valid TOML, as a number is too long or brackets nest too deep. Simplify it."
    number = int(at[1]) if at[1] else text.rstrip().count("\n") + 1
    if str(error).startswith("Cannot "):  # overwrite, declare twice, redefine
        hint = "It sets a key or opens a table a second time. Keep one; only [[double brackets]] may repeat."
    elif not at[1] and str(error).startswith(("Unclosed", "Unterminated")):
        hint = "A bracket or quote on this line or above is never closed."
    else:
        hint = next(hint for sign, hint in _SYNTAX_HINTS.items() if re.search(sign, lines[number - 1]))
    return f"{path}, line {number}: this is not valid TOML. {hint}"


def explain_value(invalid: ValidationError, text: str, path: Path) -> str:
    """Write the message for a wrong, missing or unknown setting, with its line and the fix."""
    # A misspelt key also leaves its right spelling missing, so it is the one to show.
    error = min(invalid.errors(), key=lambda error: error["type"] != "extra_forbidden")
    keys, holder = _keys_at(error["loc"])
    if error["type"] == "union_tag_invalid":
        keys.append("kind")
    problem = _problem(error, str(keys[-1]), holder)
    name = ".".join(_shown(key) for key in keys if isinstance(key, str))
    if isinstance(keys[-1], int) and not isinstance(error["input"], dict) and error["type"] != "missing":
        name += f", entry {keys[-1] + 1},"
    return f"{place(path, text, keys)}: {name} {problem}"


def _problem(error: ErrorDetails, key: str, holder: type[BaseModel]) -> str:
    """Say what is wrong with a key of the table `holder`, as the rest of a sentence that starts with its name."""
    kind, context = error["type"], error.get("ctx", {})
    if kind == "extra_forbidden":
        return f"is not a known key. {_advice_on_key(key, holder)}"
    if kind == "union_tag_invalid":
        return "is not a known kind. " + suggestion(context["tag"], re.findall(r"\w+", context["expected_tags"]))
    if kind == "literal_error":
        return "is not known. " + suggestion(str(error["input"]), re.findall(r"'(\w+)'", context["expected"]))
    if kind == "missing" and isinstance(error["loc"][-1], int):
        kind = "too_short"
    if kind in _PROBLEMS:
        return _PROBLEMS[kind].format(**context)
    stated = error["msg"].removeprefix("Value error, ").replace("Input should", "must", 1)
    return stated if stated.endswith((".", "?")) else f"{stated}."


def _shown(key: str) -> str:
    """Return a key for a message, unless it could be a secret or steer the terminal."""
    return key if re.fullmatch(r"[\w -]{1,40}", key) and not looks_secret(key) else "(the key on this line)"


def _keys_at(location: tuple[int | str, ...]) -> tuple[list[int | str], type[BaseModel]]:
    """Turn pydantic's path to an error into the config's keys, and find the table that holds the last of them."""
    keys: list[int | str] = []
    holder: type[BaseModel] = Config
    tables: list[type[BaseModel]] = [Config]
    free_keys = False
    for part in location:
        if isinstance(part, int) or free_keys:
            keys.append(part)
            free_keys = False
        elif len(tables) > 1:  # a union: this part is the kind that chose among them
            tables = [table for table in tables if part in _kinds(table)]
        elif tables:
            keys.append(part)
            holder = tables[0]
            annotation = holder.model_fields[part].annotation if part in holder.model_fields else None
            tables, free_keys = _tables_in(annotation), get_origin(annotation) is dict
    return keys, holder


def _kinds(table: type[BaseModel]) -> tuple[str, ...]:
    """List the values of `kind` that choose this table."""
    return get_args(table.model_fields["kind"].annotation) if "kind" in table.model_fields else ()


def _tables_in(annotation: Any) -> list[type[BaseModel]]:
    """List the tables that a field of this type can hold."""
    if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [table for inner in get_args(annotation) for table in _tables_in(inner)]


def _advice_on_key(key: str, holder: type[BaseModel]) -> str:
    """Suggest what was meant by a key that the table `holder` does not have."""
    known = holder.model_fields
    variable = next((name for name in (f"{key}_env", "token_env", "url_env") if name in known), None)
    if variable and (variable == f"{key}_env" or (_SECRET_KEY.search(key) and "env" not in key.lower())):
        return f"Secrets come from the environment: name the variable in {variable}."
    if holder is Limits and key in (*CLASSES, "total"):
        return f"Write it inside open, as in open = {{ {key} = 0 }}."
    if not nearest(key, known, cutoff=0.85) and (homes := list(dict.fromkeys(_tables_with(key, Config)))):
        return f"It belongs {' or '.join(homes[:2])}."
    return suggestion(key, known)


def _tables_with(key: str, table: type[BaseModel], name: str = "", repeats: bool = False) -> Iterator[str]:
    """Name each table of the config that has a key of this name, as in "under [costs]"."""
    if key in table.model_fields:
        kind = "".join(f' with kind = "{kind}"' for kind in _kinds(table)[:1])
        own = _header(key, get_origin(table.model_fields[key].annotation) is tuple)
        yield f"under {_header(name, repeats)}{kind}" if name else f"in a table of its own, {own}"
    for inner, field in table.model_fields.items():
        for held in _tables_in(field.annotation):
            yield from _tables_with(key, held, f"{name}.{inner}".lstrip("."), get_origin(field.annotation) is tuple)


def _header(name: str, repeats: bool) -> str:
    return f"[[{name}]]" if repeats else f"[{name}]"
