"""What a tracker gives `shipgauge init`: its questions, and how workflows run on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from bot.form import Form, one_of
from bot.quoting import quoted, some_of
from bot.sources.protocol import Remote, Source
from connectors.errors import NoCredentials, ServiceError
from connectors.issue import Glossary, Issue, Vocabulary

Keys = dict[str, Any]  # of one table of the config

DEFAULTS_APPLY = "The usual names for bugs and severities apply; `shipgauge doctor` shows whether they fit."
WHICH_VERSION = "Does one version mark this release's bugs? Name it, or press Enter for all."
FIX_IN = {"version_means": "fix_in"}


@dataclass(frozen=True, kw_only=True)
class ChosenSource:
    """The source that the user named, and what a first look at it showed."""

    table: Keys  # the start of [source]
    source: Source
    words: Vocabulary | None = None  # None where the source was not looked at
    glossary: Glossary = field(default_factory=Glossary)
    all_bugs: bool = False
    knows_open: bool = True
    is_count_table: bool = False


@dataclass(frozen=True, kw_only=True)
class Forge:
    """How workflows run on a tracker that also hosts code."""

    hosts: Callable[[Remote], bool]  # whether a git remote seems to be on such a server
    folders: tuple[str, ...]  # it reads workflows from the first of these that exists
    default_folder: str
    by_teammate: str  # the workflow condition that a comment's author is no stranger
    checkout: str  # the action that checks out the code
    needs_own_runner: Callable[[Remote], bool] = lambda home: False
    needs_full_address: bool = False  # whether `uses:` must name the action's server too
    token_variable: str | None = None  # gets the workflow's own token, where the Action does not see to that


@dataclass(frozen=True, kw_only=True)
class Questions:
    """The flags and questions of one kind of source. Each question is also given the checkout's remote or a sample."""

    flags: tuple[str, ...]
    needed: Callable[[Remote | None], tuple[str, ...]]  # the flags that have no default
    ask_source: Callable[[Form, Remote | None], ChosenSource]
    ask_version: Callable[[Form, Sequence[str] | None, Sequence[Issue]], Keys]  # given the versions and some issues
    ask_report: Callable[[Form], Keys] = lambda form: {}
    forge: Forge | None = None
    is_file: bool = False  # then it gets no workflow unasked, and may not need a start of testing


def look_at(form: Form, source: Source) -> Vocabulary | None:
    """Fetch the tracker's labels and versions. Return None with --offline, or without credentials."""
    try:
        return None if "--offline" in form.given else source.survey()
    except NoCredentials as error:
        form.note(f"The tracker was not looked at. {error} {DEFAULTS_APPLY}")
        return None
    except ServiceError as error:
        raise ServiceError(f"{error} Nothing was written; --offline goes on without the tracker.") from None


def ask_version(form: Form, flag: str, question: str, known: Sequence[str] | None, what: str = "version") -> str | None:
    """Ask for one of the known versions. The default is none, as bugs left out would make the release look readier."""
    if known and question:
        form.explain(f"\nThe {what}s are {some_of(map(quoted, known))}.", flag)
    return form.optional(flag, question if known else "", one_of(known, what))


def ask_milestone(form: Form, known: Sequence[str] | None, issues: Sequence[Issue]) -> Keys:
    """Ask for the milestone whose open bugs hold up the release."""
    question = "Do only the open bugs of one milestone hold up this release? Name it, or press Enter for all."
    milestone = ask_version(form, "--milestone", question, known, "milestone")
    return {"milestone": milestone, **FIX_IN} if milestone else {}
