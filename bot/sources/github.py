"""GitHub, as a source and as a place to comment."""

from datetime import tzinfo
from typing import TYPE_CHECKING, Literal

from bot.fields import Address, Identifier, Repository, Table, Text, Variable
from bot.sources.protocol import BugRules, Description, NoCredentials, Noticeboard, Tracker
from connectors.errors import InputError
from connectors.issue import IssueList, IssueRequest, Vocabulary
from connectors.releases import ListedRelease

if TYPE_CHECKING:
    from connectors.github.client import GitHubClient


class GitHubAccess(Table):
    repository: Repository
    api_url: Address = "https://api.github.com"
    token_env: Variable = "GITHUB_TOKEN"
    app_id: Identifier | None = None
    app_key_env: Variable = "GITHUB_APP_KEY"

    def client(self) -> "GitHubClient":
        from connectors.github.client import connect

        try:
            return connect(
                repository=self.repository,
                api_url=self.api_url,
                token_env=self.token_env,
                app_id=self.app_id,
                app_key_env=self.app_key_env if self.app_id else None,
            )
        except InputError as error:
            raise NoCredentials(str(error)) from None


class GitHubSource(GitHubAccess, BugRules):
    kind: Literal["github"]
    milestone: Text | None = None

    def describe(self) -> Description:
        return Description(
            name=self.repository,
            place=f"{self.api_url} {self.repository}",
            product=self.repository.partition("/")[2],
            version_key="milestone" if self.milestone else None,
            version=self.milestone,
            lists_upcoming=False,
            sign_in="Set GITHUB_TOKEN, or run `gh auth login`",
            github_home=(self.api_url, self.repository),
        )

    def read(self, request: IssueRequest, zone: tzinfo) -> IssueList:
        from connectors.github.issues import read_issues

        return read_issues(self.client(), request, milestone=self.milestone)

    def list_releases(self, zone: tzinfo) -> tuple[ListedRelease, ...]:
        from connectors.github.releases import list_releases

        return list_releases(self.client(), zone)

    def survey(self) -> Vocabulary:
        from connectors.github.survey import survey

        return survey(self.client())

    def check(self) -> str:
        from connectors.github.paging import read_repository

        read_repository(self.client(), "isArchived")
        return f"{self.repository} can be read."


class GitHubComment(GitHubAccess):
    kind: Literal["github_comment"]
    issue: Identifier | None = None
    mode: Literal["edit", "append"] = "edit"

    @property
    def label(self) -> str:
        return f"{self.repository}#{self.issue}" if self.issue else f"the release issue of {self.repository}"

    def key_in(self, source: Description) -> str | None:
        at_home = source.github_home is not None and source.github_home[1].lower() == self.repository.lower()
        return f"#{self.issue}" if at_home and self.issue else None

    def check(self, subject: str) -> str:
        from connectors.github.survey import check_posting

        return check_posting(self.client(), issue=self.issue, release=subject)

    def noticeboard(self, subject: str, *, create: bool) -> Noticeboard | None:
        from connectors.github.comments import release_thread
        from connectors.github.discussion import IssueDiscussion
        from connectors.github.release_issue import ensure_release_issue, find_release_issue

        client = self.client()
        issue = self.issue or (ensure_release_issue if create else find_release_issue)(client, subject)
        if issue is None:
            return None
        thread = release_thread(client, issue=issue, release=subject)
        return Noticeboard(thread, "markdown", discussion=IssueDiscussion(client, issue))


TRACKER = Tracker(
    source=GitHubSource, comment=GitHubComment, access=GitHubAccess, address_key="api_url", comments_by_default=True
)
