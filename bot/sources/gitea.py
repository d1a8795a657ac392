"""Defines Gitea and Forgejo as a source, as a place to comment, and for `init`."""

import re
from datetime import tzinfo
from typing import TYPE_CHECKING, ClassVar, Literal
from urllib.parse import urlsplit

from bot.fields import Address, Identifier, OneOrSeveral, Repository, Table, Text, Variable, each_of
from bot.form import Form, parser_of
from bot.sources.protocol import BugRules, Description, Noticeboard, Remote, Tracker
from bot.sources.questions import ChosenSource, Forge, Questions, ask_milestone, look_at
from connectors.issue import IssueList, IssueRequest, Vocabulary
from connectors.places import merge_vocabularies, pick_milestone, read_repositories
from connectors.releases import ListedRelease

if TYPE_CHECKING:
    from connectors.gitea.client import GiteaClient

_KNOWN_HOST = re.compile(r"gitea|forgejo|codeberg")


class GiteaAccess(Table):
    """The keys that say which repository is meant and how to sign in."""

    url: Address
    repository: OneOrSeveral[Repository]
    token_env: Variable = "GITEA_TOKEN"

    @property
    def home(self) -> Remote:
        """The repository that has the releases and the report."""
        return Remote(urlsplit(self.url).netloc.lower(), each_of(self.repository)[0])

    def client(self, repository: str | None = None) -> "GiteaClient":
        """Sign in for one of the repositories, by default the first."""
        from connectors.gitea.client import GiteaClient

        name = repository or self.home.repository
        return GiteaClient(url=self.url, repository=name, token_env=self.token_env)


class GiteaSource(GiteaAccess, BugRules):
    """A [source] table that reads one or more repositories on a Gitea or Forgejo server."""

    kind: Literal["gitea"]
    milestone: Text | None = None

    def describe(self) -> Description:
        return Description(
            name=", ".join(each_of(self.repository)),
            place=f"{self.url} {self.home.repository}",
            product=self.home.repository.partition("/")[2],
            version_key="milestone" if self.milestone else None,
            version=self.milestone,
            lists_upcoming=False,
            sign_in=f"Set {self.token_env} to a token with the scopes read:user, read:repository and write:issue",
            home=self.home,
        )

    def read(self, request: IssueRequest, zone: tzinfo) -> IssueList:
        from connectors.gitea.issues import read_issues

        def read_one(repository: str, request: IssueRequest) -> tuple[str, IssueList]:
            client = self.client(repository)
            return client.repository.name, read_issues(client, request)

        listed = read_repositories(each_of(self.repository), request, read_one)
        return pick_milestone(listed, self.milestone, self.home.repository) if self.milestone else listed

    def list_releases(self, zone: tzinfo) -> tuple[ListedRelease, ...]:
        from connectors.gitea.releases import list_releases

        return list_releases(self.client(), zone)

    def survey(self) -> Vocabulary:
        from connectors.gitea.issues import survey

        return merge_vocabularies([survey(self.client(name)) for name in each_of(self.repository)])

    def check(self) -> str:
        return f"{', '.join(self.client(name).repository.name for name in each_of(self.repository))} can be read."


class GiteaComment(GiteaAccess):
    """A [[report]] table that comments on a Gitea or Forgejo issue."""

    kind: Literal["gitea_comment"]
    issue: Identifier | None = None
    mode: Literal["edit", "append"] = "edit"
    shows_permissions: ClassVar[bool] = True

    @property
    def label(self) -> str:
        return f"{self.home.repository}#{self.issue}" if self.issue else f"the release issue of {self.home.repository}"

    def key_in(self, source: Description) -> str | None:
        return f"#{self.issue}" if self.issue and self.home.is_same(source.home) else None

    def check(self, subject: str) -> str:
        from connectors.gitea.authors import read_authors
        from connectors.gitea.release_issue import check_posting

        return check_posting(read_authors(self.client()), self.issue, subject)

    def noticeboard(self, subject: str, *, create: bool) -> Noticeboard | None:
        from connectors.gitea.authors import read_authors
        from connectors.gitea.comments import IssueThread
        from connectors.gitea.release_issue import ensure_release_issue, find_release_issue

        authors = read_authors(self.client())
        issue = self.issue or (ensure_release_issue if create else find_release_issue)(authors, subject)
        return None if issue is None else Noticeboard(IssueThread(authors, issue), "markdown")


def _is_known_host(remote: Remote | None) -> bool:
    return remote is not None and bool(_KNOWN_HOST.search(remote.host))


def _ask_source(form: Form, remote: Remote | None) -> ChosenSource:
    """Ask for the server and the repository. The remote's path may begin with the folder that the server is in."""
    remote = remote if remote and remote.host != "github.com" else None
    parts = remote.repository.split("/") if remote else []
    likely_url = "/".join([f"https://{remote.host}", *parts[:-2]]) if remote else ""
    url = form.required("--url", "What is the server's address (https://HOST)?", parser_of(Address), likely_url)
    name = form.required("--repository", "Which repository (owner/name)?", parser_of(Repository), "/".join(parts[-2:]))
    table = {"kind": "gitea", "url": url.removesuffix(f"/{name}"), "repository": name}
    source = GiteaSource.model_validate(table)
    return ChosenSource(table=table, source=source, words=look_at(form, source))


def _needed_flags(remote: Remote | None) -> tuple[str, ...]:
    """Return the flags that the remote does not make needless. No token goes to a server that was only guessed."""
    if _is_known_host(remote):
        return ()
    return ("--url",) if remote and remote.host != "github.com" else ("--url", "--repository")


_QUESTIONS = Questions(
    flags=("--url", "--repository", "--milestone", "--issue"),
    needed=_needed_flags,
    ask_source=_ask_source,
    ask_version=ask_milestone,
    ask_report=lambda form: {"kind": "gitea_comment", "issue": form.optional("--issue", "", parser_of(Identifier))},
    forge=Forge(
        hosts=_is_known_host,
        folders=(".forgejo/workflows", ".gitea/workflows", ".github/workflows"),
        default_folder=".gitea/workflows",
        by_teammate="github.event.repository.permissions.push",  # Gitea gives the rights of the comment's author
        checkout="actions/checkout@v4",  # later ones need a newer Node than many runners have
        needs_full_address=True,
        token_variable="GITEA_TOKEN",
    ),
)
TRACKER = Tracker(
    source=GiteaSource,
    comment=GiteaComment,
    access=GiteaAccess,
    address_key="url",
    comments_by_default=True,
    questions=_QUESTIONS,
)
