"""GitHub, as a source and as a place to comment."""

import re
from datetime import tzinfo
from typing import TYPE_CHECKING, ClassVar, Literal

from bot.fields import Address, Identifier, OneOrSeveral, Repository, Table, Text, Variable, each_of
from bot.form import Form, parser_of
from bot.sources.protocol import BugRules, Description, Noticeboard, Remote, Tracker
from bot.sources.questions import DEFAULTS_APPLY, ChosenSource, Forge, Questions, ask_milestone, look_at
from connectors.github.credentials import site_of
from connectors.issue import IssueList, IssueRequest, Vocabulary
from connectors.places import merge_vocabularies, pick_milestone, read_repositories
from connectors.releases import ListedRelease

if TYPE_CHECKING:
    from connectors.github.client import GitHubClient

_API = "https://api.github.com"
_TEAM = '["OWNER", "MEMBER", "COLLABORATOR"]'
_OTHER_HOST = re.compile(r"gitlab|bitbucket|gitea|forgejo|codeberg|azure\.com|visualstudio\.com|sr\.ht")


class GitHubAccess(Table):
    """The keys that say which repository is meant and how to sign in."""

    repository: OneOrSeveral[Repository]
    api_url: Address = _API
    token_env: Variable = "GITHUB_TOKEN"
    app_id: Identifier | None = None
    app_key_env: Variable = "GITHUB_APP_KEY"

    @property
    def first(self) -> str:
        """The repository that has the releases and the report."""
        return each_of(self.repository)[0]

    def client(self, repository: str | None = None) -> "GitHubClient":
        """Sign in for one of the repositories, by default the first."""
        from connectors.github.client import connect

        return connect(
            repository=repository or self.first,
            api_url=self.api_url,
            token_env=self.token_env,
            app_id=self.app_id,
            app_key_env=self.app_key_env if self.app_id else None,
        )


class GitHubSource(GitHubAccess, BugRules):
    """A [source] table that reads one or more GitHub repositories."""

    kind: Literal["github"]
    milestone: Text | None = None

    def describe(self) -> Description:
        return Description(
            name=", ".join(each_of(self.repository)),
            place=f"{self.api_url} {self.first}",
            product=self.first.partition("/")[2],
            version_key="milestone" if self.milestone else None,
            version=self.milestone,
            lists_upcoming=False,
            sign_in="Set GITHUB_TOKEN, or run `gh auth login`",
            home=Remote(site_of(self.api_url), self.first),
        )

    def read(self, request: IssueRequest, zone: tzinfo) -> IssueList:
        from connectors.github.issues import read_issues

        def read_one(repository: str, request: IssueRequest) -> tuple[str, IssueList]:
            listed = read_issues(client := self.client(repository), request)
            return client.repository, listed

        listed = read_repositories(each_of(self.repository), request, read_one)
        return pick_milestone(listed, self.milestone, self.first) if self.milestone else listed

    def list_releases(self, zone: tzinfo) -> tuple[ListedRelease, ...]:
        from connectors.github.releases import list_releases

        return list_releases(self.client(), zone)

    def survey(self) -> Vocabulary:
        from connectors.github.survey import survey

        return merge_vocabularies([survey(self.client(name)) for name in each_of(self.repository)])

    def check(self) -> str:
        from connectors.github.paging import read_repository

        for name in each_of(self.repository):
            read_repository(self.client(name), "isArchived")
        return f"{self.describe().name} can be read."


class GitHubComment(GitHubAccess):
    """A [[report]] table that comments on a GitHub issue."""

    kind: Literal["github_comment"]
    issue: Identifier | None = None
    mode: Literal["edit", "append"] = "edit"
    shows_permissions: ClassVar[bool] = True

    @property
    def label(self) -> str:
        return f"{self.first}#{self.issue}" if self.issue else f"the release issue of {self.first}"

    def key_in(self, source: Description) -> str | None:
        at_home = Remote(site_of(self.api_url), self.first).is_same(source.home)
        return f"#{self.issue}" if at_home and self.issue else None

    def check(self, subject: str) -> str:
        from connectors.github.survey import check_posting

        return check_posting(self.client(), issue=self.issue, release=subject)

    def noticeboard(self, subject: str, *, create: bool) -> Noticeboard | None:
        from connectors.github.comments import IssueThread
        from connectors.github.release_issue import ensure_release_issue, find_release_issue

        client = self.client()
        issue = self.issue or (ensure_release_issue if create else find_release_issue)(client, subject)
        return None if issue is None else Noticeboard(IssueThread(client, issue), "markdown")


def _may_host(remote: Remote | None) -> bool:
    """Say whether a git remote may be on GitHub. An unknown host is taken for an Enterprise Server."""
    return remote is not None and not _OTHER_HOST.search(remote.host) and remote.repository.count("/") == 1


def _is_enterprise_server(remote: Remote) -> bool:
    return remote.host != "github.com" and not remote.host.endswith(".ghe.com")


def api_url_of(remote: Remote) -> str:
    """Return the address of the API that belongs to a git remote."""
    return f"https://{remote.host}/api/v3" if _is_enterprise_server(remote) else f"https://api.{remote.host}"


def _ask_source(form: Form, remote: Remote | None) -> ChosenSource:
    """Ask for the repository and its server. No token goes to a server that was only guessed."""
    remote = remote if remote and _may_host(remote) else Remote("github.com", "")
    is_guess = _is_enterprise_server(remote)
    repository = form.required(
        "--repository", "Which repository (owner/name)?", parser_of(Repository), remote.repository
    )
    question = "What is the API address of your GitHub Enterprise Server?" if is_guess else ""
    api_url = form.required("--api-url", question, parser_of(Address), api_url_of(remote))
    table = {"kind": "github", "repository": repository} | ({} if api_url == _API else {"api_url": api_url})
    source = GitHubSource.model_validate(table)
    if is_guess and not form.ask and {"--api-url", "--offline"}.isdisjoint(form.given):
        form.note(
            f"{api_url} is a guess from the git remote, so no token was sent there; --api-url confirms it, and "
            f"--source names another kind of tracker. {DEFAULTS_APPLY}"
        )
        return ChosenSource(table=table, source=source)
    return ChosenSource(table=table, source=source, words=look_at(form, source))


_QUESTIONS = Questions(
    flags=("--repository", "--api-url", "--milestone", "--issue"),
    needed=lambda remote: () if _may_host(remote) else ("--repository",),
    ask_source=_ask_source,
    ask_version=ask_milestone,
    ask_report=lambda form: {"kind": "github_comment", "issue": form.optional("--issue", "", parser_of(Identifier))},
    forge=Forge(
        hosts=_may_host,
        folders=(".github/workflows",),
        default_folder=".github/workflows",
        by_teammate=f"contains(fromJSON('{_TEAM}'), github.event.comment.author_association)",
        checkout="actions/checkout@v6",
        needs_own_runner=_is_enterprise_server,
    ),
)
TRACKER = Tracker(
    source=GitHubSource,
    comment=GitHubComment,
    access=GitHubAccess,
    address_key="api_url",
    comments_by_default=True,
    questions=_QUESTIONS,
)
