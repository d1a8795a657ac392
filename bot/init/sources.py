"""All that `init` knows of each kind of source: its flags, its questions, and where its report goes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC
from typing import Any

from bot.classification.guesses import of_issues
from bot.init.answers import existing_file, key_of, one_of
from bot.init.checkout import GITHUB_API, Remote
from bot.init.form import Form
from bot.quoting import quoted, some_of
from bot.sources.file import FileSource
from bot.sources.github import GitHubComment, GitHubSource
from bot.sources.jira import JiraComment, JiraSource
from bot.sources.protocol import NoCredentials, Source
from connectors.errors import InputError, ServiceError
from connectors.issue import Glossary, Issue, IssueList, Vocabulary
from connectors.vocabulary.glossary import glossary_of

Keys = dict[str, Any]  # of one table of the config

VERSION_FLAGS = ("--milestone", "--affects-version", "--fix-version")
_DEFAULTS_STAND = "The usual names for bugs and severities apply; `shipgauge doctor` shows whether they fit."
_WHICH_VERSION = "Does one version mark this release's bugs? Name it, or press Enter for all."
_FIX_IN = {"version_means": "fix_in"}


@dataclass(frozen=True, kw_only=True)
class Chosen:
    table: Keys  # the start of [source]
    source: Source
    words: Vocabulary | None  # None where the source could not be looked at
    glossary: Glossary = field(default_factory=Glossary)
    all_bugs: bool = False
    knows_open: bool = True
    is_count_table: bool = False


@dataclass(frozen=True, kw_only=True)
class Kind:
    flags: tuple[str, ...]
    needed: Callable[[Remote | None], tuple[str, ...]]  # those of them that have no default
    choose: Callable[[Form, Remote | None, bool], Chosen]  # the last says whether to stay offline
    scope: Callable[[Form, Sequence[str] | None, Sequence[Issue]], Keys]  # from the versions, and some of the issues
    report: Callable[[Form], Keys]
    gets_workflow: Callable[[Remote | None], bool]  # unless the flags say otherwise
    needs_start: bool = True  # else that shows only once it is read


def implied_kind(form: Form) -> Kind | None:
    """The kind of source that the flags speak of, if they fit only one."""
    names = _fitting(form)
    return KINDS[names[0]] if len(names) == 1 else None


def missing_source_flags(form: Form, remote: Remote | None) -> list[str]:
    """Where the flags fit several kinds, the first is taken if it needs no more."""
    names = _fitting(form)
    lacking = [[flag for flag in KINDS[name].needed(remote) if flag not in form.given] for name in names]
    return [" or ".join(flags[0] for flags in lacking if flags)] if lacking[0] and lacking[1:] else lacking[0]


def choose_kind(form: Form) -> Kind:
    name, *others = names = _fitting(form)
    if others:
        name = form.required("", f"Where are the bug reports ({', '.join(names)})?", one_of(names, "source"), name)
    return KINDS[name]


def _fitting(form: Form) -> list[str]:
    given = [flag for flag in form.given if any(flag in kind.flags for kind in KINDS.values())]
    if names := [name for name, kind in KINDS.items() if set(given) <= set(kind.flags)]:
        return names
    raise InputError(f"{', '.join(given)} do not go together. A release has one source: GitHub, Jira or a file.")


def _github(form: Form, remote: Remote | None, offline: bool) -> Chosen:
    repository = form.required(
        "--repository",
        "Which repository (owner/name)?",
        key_of(GitHubSource, "repository"),
        remote.repository if remote else "",
    )
    guessed = remote is not None and remote.is_own_server
    question = "What is the API address of your GitHub Enterprise Server?" if guessed else ""
    api_url = form.required(
        "--api-url", question, key_of(GitHubSource, "api_url"), remote.api_url if remote else GITHUB_API
    )
    table = {"kind": "github", "repository": repository} | ({} if api_url == GITHUB_API else {"api_url": api_url})
    if guessed and not (form.ask or "--api-url" in form.given or offline):
        form.note(
            f"{api_url} is a guess from the git remote, so no token was sent there; --api-url confirms it. "
            + _DEFAULTS_STAND
        )
        offline = True
    source = GitHubSource.model_validate(table)
    return Chosen(table=table, source=source, words=None if offline else _survey(form, source))


def _github_scope(form: Form, known: Sequence[str] | None, issues: Sequence[Issue]) -> Keys:
    question = "Do only the open bugs of one milestone hold up this release? Name it, or press Enter for all."
    milestone = _version(form, "--milestone", question, known, "milestone")
    return {"milestone": milestone, **_FIX_IN} if milestone else {}


def _github_report(form: Form) -> Keys:
    return {"kind": "github_comment", "issue": form.optional("--issue", "", key_of(GitHubComment, "issue"))}


def _jira(form: Form, remote: Remote | None, offline: bool) -> Chosen:
    url = form.required("--jira-url", "What is Jira's address (https://NAME.atlassian.net)?", key_of(JiraSource, "url"))
    project = form.required("--project", "What is the project's key (REL in REL-7)?", _project_key)
    table = {"kind": "jira", "url": url.partition("/browse/")[0], "project": project}
    source = JiraSource.model_validate(table)
    words = None if offline else _survey(form, source)
    glossary = glossary_of(types=words.types, priorities=words.priorities, tracker="jira") if words else Glossary()
    return Chosen(table=table, source=source, words=words, glossary=glossary)


def _jira_scope(form: Form, known: Sequence[str] | None, issues: Sequence[Issue]) -> Keys:
    fix = _version(form, "--fix-version", "", known, "version")
    affects = _version(form, "--affects-version", "" if fix else _WHICH_VERSION, known, "version")
    if affects and "--affects-version" not in form.given and _is_only_fix_in(affects, issues):
        fix, affects = affects, None
    return {"affects_version": affects, "fix_version": fix} | (_FIX_IN if fix else {})


def _jira_report(form: Form) -> Keys:
    question = "Which issue gets the report (such as REL-7)? Press Enter for none."
    issue = form.optional("--issue", question, key_of(JiraComment, "issue"))
    return {"kind": "jira_comment", "issue": issue} if issue else {}


def _project_key(text: str) -> str:
    if not re.fullmatch(r"\w+", text, re.ASCII):
        raise ValueError("must be the project's key, such as REL in REL-7.")
    return text.upper()


def _file(form: Form, remote: Remote | None, offline: bool) -> Chosen:
    from connectors.files.source import read_source

    path = form.required("--file", "Which file holds the export or the daily counts?", existing_file)
    source = FileSource.model_construct(kind="file", path=path)
    unread = Chosen(table={"kind": "file", "path": path}, source=source, words=None, knows_open=False)
    try:
        content = read_source(path, zone=UTC)
    except InputError as error:  # the fix may be a setting, which needs a config to go in
        form.note(f"The file cannot be read as it is. {error}")
        return unread
    if not isinstance(content, IssueList):
        return replace(unread, words=Vocabulary(), all_bugs=True, is_count_table=True)
    words = of_issues(content.issues)
    return replace(
        unread, words=words, glossary=content.glossary, all_bugs=content.all_bugs, knows_open=content.knows_open
    )


def _file_scope(form: Form, known: Sequence[str] | None, issues: Sequence[Issue]) -> Keys:
    version = _version(form, "--affects-version", _WHICH_VERSION, known, "version")
    # The key picks by the column that fills `versions`, which may be one of milestones or fix versions.
    picked = [issue for issue in issues if issue.versions]
    is_fix_in = version and picked and all(map(_is_picked_by_fix_in, picked))
    return {"affects_version": version} | (_FIX_IN if is_fix_in else {})


def _version(form: Form, flag: str, question: str, known: Sequence[str] | None, what: str) -> str | None:
    """By default every bug counts: one left out for want of a version would make the release look readier."""
    if known and question:
        form.explain(f"\nThe {what}s are {some_of(map(quoted, known))}.", flag)
    return form.optional(flag, question if known else "", one_of(known, what))


def _is_only_fix_in(version: str, issues: Sequence[Issue]) -> bool:
    return any(version in issue.fix_in for issue in issues) and not any(version in issue.found_in for issue in issues)


def _is_picked_by_fix_in(issue: Issue) -> bool:
    return set(issue.versions) <= set(issue.fix_in) and not issue.found_in


def _survey(form: Form, source: Source) -> Vocabulary | None:
    try:
        return source.survey()
    except NoCredentials as error:
        form.note(f"The tracker was not looked at. {error} {_DEFAULTS_STAND}")
        return None
    except ServiceError as error:
        raise ServiceError(f"{error} Nothing was written; --offline goes on without the tracker.") from None


KINDS = {
    "github": Kind(
        flags=("--repository", "--api-url", "--milestone", "--issue"),
        needed=lambda remote: () if remote else ("--repository",),
        choose=_github,
        scope=_github_scope,
        report=_github_report,
        gets_workflow=lambda remote: True,
    ),
    "jira": Kind(
        flags=("--jira-url", "--project", "--affects-version", "--fix-version", "--issue"),
        needed=lambda remote: ("--jira-url", "--project"),
        choose=_jira,
        scope=_jira_scope,
        report=_jira_report,
        gets_workflow=lambda remote: remote is not None,
    ),
    "file": Kind(
        flags=("--file", "--affects-version"),
        needed=lambda remote: ("--file",),
        choose=_file,
        scope=_file_scope,
        report=lambda form: {},
        gets_workflow=lambda remote: False,
        needs_start=False,
    ),
}
