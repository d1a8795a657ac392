"""Turns one line of a comment into a typed command, and writes such lines for the report to offer."""

import re
import tomllib
from dataclasses import dataclass

from bot.answers import Change
from bot.config.gate import CHECKS, LONGEST_REASON
from bot.fields import nearest
from bot.quoting import toml_value

PREFIX = "/shipgauge"
PLACEHOLDER = "REASON"  # ends the line that the report offers

_USAGE = (
    f"The commands are {PREFIX} waive BUG in VERSION REASON, {PREFIX} unwaive BUG in VERSION "
    f"and {PREFIX} set TABLE.KEY = VALUE."
)
_STRAIGHT_QUOTES = str.maketrans("\u201c\u201d\u201e\u00ab\u00bb\u2018\u2019", '"""""\'\'')
_QUOTED = r"[\"\u201c\u201e][^\"\u201c\u201d]+[\"\u201c\u201d]"
# A version is in quotes, or a product and a dotted number, or one word.
_TARGET = re.compile(
    rf"(?P<of>{_QUOTED}|\S+)(?:\s+in\s+(?P<release>{_QUOTED}|[^\s\d]+\s+v?\d+\.\d\S*|\S+))?(?P<rest>.*)", re.IGNORECASE
)
_ISSUE_ADDRESS = re.compile(r"https?://\S*?/(?:browse/(\w+-\d+)|([\w.-]+/[\w.-]+)/issues/(\d+))(?:[/?#]\S*)?")
_BARE_VERSION = re.compile(r"(?:(?:for|on|from)\s+)?v?\d+\.\d|in$", re.IGNORECASE)
_AROUND = ' "\u201c\u201d\u201e`*,:;.'


class BadCommand(Exception):
    """A command cannot be carried out. The message tells its author what to write instead."""


@dataclass(frozen=True)
class Waive:
    of: str  # a bug's key, or a check's name
    release: str | None  # None for the one under test
    reason: str


@dataclass(frozen=True)
class Unwaive:
    of: str
    release: str | None


Command = Waive | Unwaive | Change


def parse_command(line: str) -> Command:
    """Read a line that begins with /shipgauge. Raise BadCommand if it is mistyped."""
    prefix, verb, rest = (*line.split(maxsplit=2), "", "")[:3]
    verb = verb.lower()
    if prefix.lower() != PREFIX or verb not in ("waive", "unwaive", "set") or not rest:
        raise BadCommand(_USAGE)
    if verb == "set":
        return _parse_set(rest)
    target = _TARGET.fullmatch(rest)
    assert target  # any word can be the bug
    of, release = _bug_or_check(target["of"]), target["release"] and target["release"].strip(_AROUND)
    reason = target["rest"].lstrip(" \t:,-\u2013\u2014").strip()
    project = re.escape(of.rstrip("0123456789") or "#")
    if release is None and re.match(rf"(?:and\s+|&\s*)?(?:#|{project})\d", reason):
        raise BadCommand("A command takes one bug. Write a line for each.")
    if release == "" or (release is None and _BARE_VERSION.match(reason)):
        raise BadCommand(f'Name the release with "in", as in: {PREFIX} {verb} {of} in VERSION.')
    return Unwaive(of, release) if verb == "unwaive" else Waive(of, release, _checked_reason(reason))


def waive_line(of: str, release: str | None) -> str:
    """Write the comment that waives a bug or a check. Pass None for a release that has no name yet."""
    version = f" in {_one_word(release)}" if release else ""
    return f"{PREFIX} waive {_one_word(of)}{version} {PLACEHOLDER}"


def set_line(change: Change) -> str:
    """Write the comment that makes a change."""
    return f"{PREFIX} set {change.key} = {toml_value(change.value)}"


def _one_word(name: str) -> str:
    return f'"{name}"' if " " in name else name


def _bug_or_check(typed: str) -> str:
    """Return the check's name or the bug's key, which may have been pasted as the bug's address."""
    name = typed.strip(_AROUND + "[]")
    if address := _ISSUE_ADDRESS.fullmatch(name):
        return address[1] or f"{address[2]}#{address[3]}"
    if name.lower() in CHECKS:
        return name.lower()
    if not re.search(r"\d", name):
        near = nearest(name, CHECKS, cutoff=0.7)
        raise BadCommand(f"Did you mean {near}?" if near else f"Name a bug, or one of {', '.join(CHECKS)}.")
    return name


def _checked_reason(reason: str) -> str:
    if reason.strip(_AROUND + "<>") == PLACEHOLDER or not re.search(r"\w", reason):
        raise BadCommand("A waiver needs a reason. End the line with why the release may ship all the same.")
    if len(reason) > LONGEST_REASON:
        raise BadCommand(f"Keep the reason to {LONGEST_REASON} characters. More can follow on the next line.")
    return reason


def _parse_set(text: str) -> Change:
    key, _, value = text.partition("=")
    # Curly quotes are taken as typed first, since a label may hold one.
    for attempt in (value, value.translate(_STRAIGHT_QUOTES)):
        try:
            return Change(key.strip().lower(), tomllib.loads(f"value = {attempt}")["value"])
        except (ValueError, RecursionError):
            continue
    raise BadCommand(
        f'Write the value as in the config, on one line: {PREFIX} set severity.none = ["blocks-qa"]. '
        "Text goes in quotes, and dates read 2026-10-01."
    )
