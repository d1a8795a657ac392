"""Decides whether a comment may make a change to the config. It may answer a doubt, but not weaken the gate."""

from datetime import date

from bot.answers import ANSWER_KEYS, Change
from bot.classification.names import Names
from bot.classification.severity import Severities
from bot.commands.parse import BadCommand
from bot.config.changes import changed
from bot.config.schema import CLASSES, Config
from bot.fields import nearest
from connectors.errors import InputError

PLANNED = "release.planned"
SETTABLE = ANSWER_KEYS | {PLANNED}
_DATED = (PLANNED, "release.quiet_confirmed", "release.next", "source.max_age_days")  # a later answer replaces these
_USE_CONFIG = "Change that in the config, or waive the bug."


def checked_change(config: Config, change: Change, day: date) -> Config:
    """Return the config with the change that a comment asked for on `day`. Raise BadCommand if it may not."""
    if change.key not in SETTABLE:
        near = nearest(change.key, sorted(SETTABLE), cutoff=0.85)
        hint = f"Did you mean {near}?" if near else f"It can set {', '.join(sorted(SETTABLE))}."
        raise BadCommand(f"A comment cannot set that key. {hint}")
    if not hasattr(getattr(config, change.table), change.name):
        raise BadCommand(f"This kind of source has no {change.key}.")
    if change.value in ([], {}):
        raise BadCommand(f"A comment adds to {change.key}, and cannot empty it.")
    try:
        after = changed(config, change)
    except InputError as error:
        # The message begins with a place in the file, where this value does not stand.
        raise BadCommand(str(error).removeprefix(str(config.path)).partition(": ")[2]) from None
    if refusal := _weakening(config, after, change) or _out_of_place(after, change, day):
        raise BadCommand(refusal)
    return after


def _weakening(before: Config, after: Config, change: Change) -> str | None:
    """Say how the change would weaken the gate, if it would."""
    old, new = (getattr(getattr(config, change.table), change.name) for config in (before, after))
    if change.key == "limits.open":
        is_looser = any(new[name] > most for name, most in old.items())
        return f"A comment cannot raise a limit. {_USE_CONFIG}" if is_looser else None
    if change.table == "severity" and change.name != "blocking":
        lowered = [name for name in new if name not in old and _is_lowered(name, change.name, before)]
        return f'A comment cannot lower the severity of "{lowered[0]}". {_USE_CONFIG}' if lowered else None
    if change.key == "source.other_work":
        rules = before.source.rules
        is_bug = Names((*rules.bug_labels, *rules.bug_types)).any_of([name for name in new if name not in old])
        return f"A comment cannot turn the config's bugs into other work. {_USE_CONFIG}" if is_bug else None
    is_kept = isinstance(old, tuple) or (old.items() <= new.items() if isinstance(old, dict) else old == new)
    if is_kept or change.key in _DATED or change.name not in before.origin["tables"].get(change.table, {}):
        return None
    return f"{change.key} is set already, and a comment cannot overrule that. Change it where it was set."


def _is_lowered(name: str, to: str, config: Config) -> bool:
    """Say whether a label or priority would leave a class that blocks or has a limit for a milder one."""
    severities, ranks = Severities(config.severity), (*CLASSES, "none")
    rank = severities.of_name(name)
    return (rank in severities.blocking or rank in config.limits.open) and ranks.index(to) > ranks.index(rank)


def _out_of_place(after: Config, change: Change, day: date) -> str | None:
    """Say why a value that is valid in itself cannot be used, if it cannot."""
    if change.key == "release.quiet_confirmed" and (after.release.quiet_confirmed or day) > day:
        return f"That day is in the future. Give the last day on which testing went on, {day} at the latest."
    if change.key == "release.next" and not after.release.follow:
        return "release.next is for a config that follows its releases, and this one names its release."
    return None
