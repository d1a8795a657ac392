"""Jira Cloud and Data Center, as a source and as a place to comment."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import tzinfo
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from bot.answers import Answer, Change
from bot.fields import Address, OneOrSeveral, Table, Text, Texts, Variable, each_of
from bot.form import Form, parser_of
from bot.sources.protocol import BugRules, Description, Noticeboard, Remote, Tracker
from bot.sources.questions import FIX_IN, WHICH_VERSION, ChosenSource, Keys, Questions, ask_version, look_at
from connectors.issue import Glossary, Issue, IssueList, IssueRequest, SourceDoubt, Vocabulary
from connectors.releases import ListedRelease
from connectors.vocabulary.glossary import glossary_of

if TYPE_CHECKING:
    from connectors.jira.client import JiraClient

_BY_FIX_VERSION = re.compile(r'\bfix ?versions?(/s)?"?\s*(=|in\b)', re.IGNORECASE)
_HIDDEN_BY_QUERY = SourceDoubt(
    kind="deferred",
    question="are bugs put off to another fix version?",
    message="jql picks issues by their fix version, so a bug that is put off to a later one is never seen.",
    fix='Move the version from jql to fix_version, and add version_means = "fix_in".',
    is_lasting=True,
)
_FOUND_IN = Answer(
    "If the fix version says which release a bug was found in", Change("source.version_means", "found_in")
)
_NO_PROJECT = (
    'A query in jql has no versions. Add project = "KEY" under [source], or for several projects '
    'project = ["A", "B"]; the first has the releases.'
)


def _issue_key(value: Any) -> str:
    if not isinstance(value, str) or not re.fullmatch(r"\w+-\d+", value.strip(), re.ASCII):
        raise ValueError('must be the key of a Jira issue, such as "REL-7".')
    return value.strip().upper()


class JiraAccess(Table):
    """The keys that say which Jira is meant and how to sign in."""

    url: Address
    email_env: Variable = "JIRA_EMAIL"
    token_env: Variable = "JIRA_API_TOKEN"
    cloud_id: Annotated[str, Field(pattern=r"^[\w-]+$")] | None = None

    def client(self, *, anonymous: bool = False) -> "JiraClient":
        from connectors.jira.client import connect

        return connect(
            url=self.url,
            email_env=self.email_env,
            token_env=self.token_env,
            cloud_id=self.cloud_id,
            anonymous=anonymous,
        )


class JiraSource(JiraAccess, BugRules):
    """A [source] table that reads one or more Jira projects, or a query."""

    kind: Literal["jira"]
    project: OneOrSeveral[Text] | None = None
    jql: Text | None = None
    affects_version: Text | None = None
    fix_version: Text | None = None
    severity_field: Text | None = None
    duplicate_links: Texts = ("Duplicate",)
    anonymous: bool = False

    @model_validator(mode="after")
    def _has_scope(self) -> Self:
        if not (self.project or self.jql):
            raise ValueError('needs project = "KEY", or a query of your own in jql.')
        return self

    @property
    def first(self) -> str | None:
        """The project that has the releases."""
        return next(iter(each_of(self.project)), None)

    def answers_to(self, doubt: SourceDoubt) -> tuple[Answer, ...]:
        return (_FOUND_IN,) if doubt.kind == _HIDDEN_BY_QUERY.kind else ()

    def describe(self) -> Description:
        return Description(
            name=", ".join(each_of(self.project)) or self.url,
            place=f"{self.url} {self.first or self.jql}",
            product=self.first,
            why_no_releases=None if self.project else _NO_PROJECT,
            version_key="fix_version" if self.fix_version else "affects_version" if self.affects_version else None,
            version=self.fix_version or self.affects_version,
            sign_in="Set JIRA_API_TOKEN, and for Jira Cloud JIRA_EMAIL too",
            secrets=(self.email_env, self.token_env),
        )

    def read(self, request: IssueRequest, zone: tzinfo) -> IssueList:
        from connectors.jira.issues import read_issues

        listed = read_issues(
            self.client(anonymous=self.anonymous),
            request,
            projects=each_of(self.project),
            jql=self.jql,
            affects_version=self.affects_version,
            fix_version=self.fix_version,
            severity_field=self.severity_field,
            duplicate_links=self.duplicate_links,
        )
        hides_deferred = _BY_FIX_VERSION.search(self.jql or "") and self.version_means != "found_in"
        return replace(listed, doubts=(*listed.doubts, _HIDDEN_BY_QUERY)) if hides_deferred else listed

    def list_releases(self, zone: tzinfo) -> tuple[ListedRelease, ...]:
        from connectors.jira.releases import list_releases

        return list_releases(self.client(anonymous=self.anonymous), project=self.first) if self.first else ()

    def survey(self) -> Vocabulary:
        from connectors.jira.survey import survey

        return survey(self.client(anonymous=self.anonymous), projects=each_of(self.project))

    def check(self) -> str:
        self.client(anonymous=self.anonymous).confirm_sign_in()
        return f"{self.describe().name} can be read."


class JiraComment(JiraAccess):
    """A [[report]] table that comments on a Jira issue."""

    kind: Literal["jira_comment"]
    issue: Annotated[str, BeforeValidator(_issue_key)]
    mode: Literal["edit", "append"] = "edit"
    shows_permissions: ClassVar[bool] = False
    picture: bool = True

    @property
    def label(self) -> str:
        return self.issue

    def key_in(self, source: Description) -> str:
        return self.issue  # an export of the same project lists it too

    def check(self, subject: str) -> str:
        from connectors.jira.survey import check_posting

        return check_posting(self.client(), issue=self.issue)

    def noticeboard(self, subject: str, *, create: bool) -> Noticeboard:
        from connectors.jira.comments import IssueThread
        from connectors.jira.pictures import replace_picture

        client = self.client()

        def attach(series: str, png: bytes) -> str:
            return replace_picture(client, issue=self.issue, series=series, png=png) or ""

        return Noticeboard(IssueThread(client, self.issue), "jira", attach if self.picture else None)


def _project_key(text: str) -> str:
    if not re.fullmatch(r"\w+", text, re.ASCII):
        raise ValueError("must be the project's key, such as REL in REL-7.")
    return text.upper()


def _ask_source(form: Form, remote: Remote | None) -> ChosenSource:
    """Ask for Jira's address and the project."""
    url = form.required("--jira-url", "What is Jira's address (https://NAME.atlassian.net)?", parser_of(Address))
    project = form.required("--project", "What is the project's key (REL in REL-7)?", _project_key)
    table = {"kind": "jira", "url": url.partition("/browse/")[0], "project": project}
    source = JiraSource.model_validate(table)
    words = look_at(form, source)
    glossary = glossary_of("jira", priorities=words.priorities) if words else Glossary()
    return ChosenSource(table=table, source=source, words=words, glossary=glossary)


def _ask_version(form: Form, known: Sequence[str] | None, issues: Sequence[Issue]) -> Keys:
    """Ask for the release's version. One that is typed goes to the field in which the issues have it."""
    fix = ask_version(form, "--fix-version", "", known)
    affects = ask_version(form, "--affects-version", "" if fix else WHICH_VERSION, known)
    is_fix = any(affects in issue.fix_in for issue in issues) and not any(affects in issue.found_in for issue in issues)
    if is_fix and "--affects-version" not in form.given:
        fix, affects = affects, None
    return {"affects_version": affects, "fix_version": fix} | (FIX_IN if fix else {})


def _ask_report(form: Form) -> Keys:
    issue = form.optional("--issue", "Which issue gets the report (such as REL-7)? Press Enter for none.", _issue_key)
    return {"kind": "jira_comment", "issue": issue} if issue else {}


_QUESTIONS = Questions(
    flags=("--jira-url", "--project", "--affects-version", "--fix-version", "--issue"),
    needed=lambda remote: ("--jira-url", "--project"),
    ask_source=_ask_source,
    ask_version=_ask_version,
    ask_report=_ask_report,
)
TRACKER = Tracker(source=JiraSource, comment=JiraComment, access=JiraAccess, address_key="url", questions=_QUESTIONS)
