"""Jira Cloud and Data Center, as a source and as a place to comment."""

import re
from dataclasses import replace
from datetime import tzinfo
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from bot.fields import Address, Table, Text, Texts, Variable
from bot.sources.protocol import BugRules, Description, NoCredentials, Noticeboard, Tracker
from connectors.errors import InputError
from connectors.issue import IssueList, IssueRequest, SourceDoubt, Vocabulary
from connectors.releases import ListedRelease

if TYPE_CHECKING:
    from connectors.jira.client import JiraClient

_BY_FIX_VERSION = re.compile(r'\bfix ?versions?(/s)?"?\s*(=|in\b)', re.IGNORECASE)
_HIDDEN_BY_QUERY = SourceDoubt(
    kind="deferred",
    question="are bugs put off to another fix version?",
    message="jql picks issues by their fix version, so a bug that is put off to a later one is never seen.",
    fix='Move the version from jql to fix_version, and add version_means = "fix_in". If it says which release a bug '
    'was found in, set under [source]: version_means = "found_in"',
)


def _issue_key(value: Any) -> str:
    if not isinstance(value, str) or not re.fullmatch(r"\w+-\d+", value.strip(), re.ASCII):
        raise ValueError('must be the key of a Jira issue, such as "REL-7".')
    return value.strip().upper()


class JiraAccess(Table):
    url: Address
    email_env: Variable = "JIRA_EMAIL"
    token_env: Variable = "JIRA_API_TOKEN"
    cloud_id: Annotated[str, Field(pattern=r"^[\w-]+$")] | None = None

    def client(self, *, anonymous: bool = False) -> "JiraClient":
        from connectors.jira.client import connect

        try:
            return connect(
                url=self.url,
                email_env=self.email_env,
                token_env=self.token_env,
                cloud_id=self.cloud_id,
                anonymous=anonymous,
            )
        except InputError as error:
            raise NoCredentials(str(error)) from None


class JiraSource(JiraAccess, BugRules):
    kind: Literal["jira"]
    project: Text | None = None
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

    def describe(self) -> Description:
        return Description(
            name=self.project or self.url,
            place=f"{self.url} {self.project or self.jql}",
            product=self.project,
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
            project=self.project,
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

        return list_releases(self.client(anonymous=self.anonymous), project=self.project) if self.project else ()

    def survey(self) -> Vocabulary:
        from connectors.jira.survey import survey

        return survey(self.client(anonymous=self.anonymous), project=self.project)

    def check(self) -> str:
        self.client(anonymous=self.anonymous).confirm_sign_in()
        return f"{self.describe().name} can be read."


class JiraComment(JiraAccess):
    kind: Literal["jira_comment"]
    issue: Annotated[str, BeforeValidator(_issue_key)]
    mode: Literal["edit", "append"] = "edit"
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
        from connectors.jira.comments import issue_thread
        from connectors.jira.discussion import IssueDiscussion
        from connectors.jira.pictures import replace_picture

        client = self.client()

        def attach(series: str, png: bytes) -> str:
            return replace_picture(client, issue=self.issue, series=series, png=png) or ""

        thread, discussion = issue_thread(client, issue=self.issue), IssueDiscussion(client, self.issue)
        return Noticeboard(thread, "jira", attach if self.picture else None, discussion)


TRACKER = Tracker(source=JiraSource, comment=JiraComment, access=JiraAccess, address_key="url")
