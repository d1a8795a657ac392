"""Picks the kind of source from the flags and the git checkout in which `init` runs."""

from pathlib import Path

from bot.form import Form, one_of
from bot.sources.catalog import TRACKERS
from bot.sources.protocol import Remote
from bot.sources.questions import Forge, Questions
from connectors.errors import InputError
from connectors.git import origin

KINDS = {tracker.kind: tracker.questions for tracker in TRACKERS if tracker.questions}
FORGES = [questions.forge for questions in KINDS.values() if questions.forge]


def root_of(folder: Path) -> Path:
    """Return the top of the git checkout that holds a folder, or the folder itself outside one."""
    folder = folder.resolve()
    return next((parent for parent in (folder, *folder.parents) if (parent / ".git").exists()), folder)


def remote_of(folder: Path) -> Remote | None:
    """Return the checkout's remote `origin`, if it has one."""
    return Remote(*found) if (found := origin(folder)) else None


def forge_of(remote: Remote | None) -> Forge | None:
    """Return the kind of server that a remote seems to be on, if it is a known one."""
    return next((forge for forge in FORGES if remote and forge.hosts(remote)), None)


def possible_kinds(form: Form, remote: Remote | None) -> dict[str, Questions]:
    """Return the kinds of source that accept all the given flags, with that of the remote first."""
    named = form.optional("--source", "", one_of(list(KINDS), "kind of source"))
    given = [flag for flag in form.given if any(flag in kind.flags for kind in KINDS.values())]
    kinds = {name: kind for name, kind in KINDS.items() if named in (None, name) and set(given) <= set(kind.flags)}
    if not kinds:
        takes = " ".join(f"--source {name} takes {', '.join(kind.flags)}." for name, kind in KINDS.items())
        raise InputError(f"{', '.join([*given, '--source'] if named else given)} do not go together. {takes}")
    forge = forge_of(remote)
    return dict(sorted(kinds.items(), key=lambda entry: forge is None or entry[1].forge is not forge))


def missing_flags(form: Form, kinds: dict[str, Questions], remote: Remote | None) -> list[str]:
    """Return the flags that the first kind still needs. Of several kinds, name one flag of each, joined by "or"."""
    lacking = [[flag for flag in kind.needed(remote) if flag not in form.given] for kind in kinds.values()]
    return [" or ".join(flags[0] for flags in lacking if flags)] if lacking[0] and lacking[1:] else lacking[0]


def choose_kind(form: Form, kinds: dict[str, Questions]) -> Questions:
    """Ask where the bug reports are, unless only one kind is possible."""
    question = f"Where are the bug reports ({', '.join(kinds)})?" if len(kinds) > 1 else ""
    return kinds[form.required("--source", question, one_of(list(kinds), "source"), next(iter(kinds)))]
