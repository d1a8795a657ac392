"""A fake GitHub on loopback: GraphQL for reads, REST for writes and App sign-in.

with FakeGitHub() as github:  # holds acme/widget, and accepts TOKEN
    bug = github.add_issue("2026-10-02T09:00", labels=["bug"])
    github.add_issue("2026-10-03", duplicate_of=bug)
    github.add_issue("2026-10-04", priority="Urgent", in_projects=["P0"], milestone="2.0")
    github.repository("acme/other").add_issue("2026-10-02")
    github.add_release("v1.9.0", "2026-09-30T16:00")
    github.add_milestone("2.0", due="2026-12-15")
    github.roles["ann"] = "write"
    github.add_comment(bug.number, "Seen here too", author="ann", at="2026-10-05T09:00").edit("Not any more")
"""

import itertools
import json
import math
import re
import time
from dataclasses import dataclass, field
from datetime import UTC, datetime

import jwt

from tests.fakes.github_graphql import answer
from tests.fakes.server import FakeServer, Reply

TOKEN = "ghs_fakeWorkflowToken0123456789"
INSTALLATION_TOKEN = "ghs_fakeInstallationToken987654"
BOT = "github-actions"
OLDER_ENTERPRISE = ("stateReason", "duplicateOf", "issueType", "issueField", "projectItems")

_comment_ids = itertools.count(3_000_000_001)


def _moment(value):
    """A datetime, a date or ISO text; UTC unless it says otherwise."""
    moment = datetime.fromisoformat(str(value))
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


@dataclass
class Comment:
    id: int
    body: str
    author: str
    url: str
    association: str
    created: datetime
    edited: datetime | None = None

    def edit(self, body, at=None):
        self.body, self.edited = body, _moment(at or datetime.now(UTC))


@dataclass
class Release:
    tag: str
    created: datetime
    published: datetime | None  # None for a draft
    prerelease: bool


@dataclass(eq=False, kw_only=True)
class Issue:
    repository: "Repository" = field(repr=False)
    number: int
    created: datetime
    title: str = "Something is wrong"
    body: str = ""
    labels: list = ()
    type: str | None = None
    milestone: str | None = None
    priority: str | None = None  # of the issue field
    in_projects: list = ()  # its Priority, or None, in each Project that holds it
    status: str | None = None  # in those Projects
    assignee: str | None = None
    author: str | None = "alice"  # None for a deleted account
    association: str = "MEMBER"
    closed: datetime | None = None
    reopened: datetime | None = None
    reason: str | None = None  # COMPLETED, NOT_PLANNED, DUPLICATE or REOPENED
    duplicate_of: "Issue | None" = None
    locked: bool = False
    lock_reason: str | None = None  # as REST writes it, such as "too heated"
    retitled: datetime | None = None
    indexed: bool = True  # search finds it
    comments: list = field(default_factory=list)
    events: list = field(default_factory=list, repr=False)

    @property
    def url(self):
        return f"{self.repository.site}/{self.repository.name}/issues/{self.number}"

    @property
    def state(self):
        return "CLOSED" if self.closed else "OPEN"

    @property
    def updated(self):
        return max(filter(None, [self.retitled, self.closed, self.reopened, self.created]))

    def add_comment(self, body, author="alice", association="MEMBER", at=None):
        identity = next(_comment_ids)
        url = f"{self.url}#issuecomment-{identity}"
        self.comments.append(Comment(identity, body, author, url, association, _moment(at or datetime.now(UTC))))
        return self.comments[-1]

    def mark_duplicate(self, original, event="MarkedAsDuplicateEvent"):
        """As a "Duplicate of #N" comment does. A bare number stands for a pull request."""
        for issue in (self, original):
            if isinstance(issue, Issue):
                issue.events.append((event, original))

    def unmark_duplicate(self, original):
        self.mark_duplicate(original, "UnmarkedAsDuplicateEvent")

    def retitle(self, title, when="2026-12-01"):
        self.events.append(("RenamedTitleEvent", self.title))
        self.title, self.retitled = title, _moment(when)

    def reopen(self, when):
        self.closed, self.reason, self.reopened = None, "REOPENED", _moment(when)
        self.events.append(("ReopenedEvent", self.reopened))

    def close(self, when, reason="COMPLETED"):
        self.closed, self.reason = _moment(when), reason


@dataclass(eq=False)
class Repository:
    name: str
    site: str
    issues: dict = field(default_factory=dict)  # by number; remove one to delete it
    labels: list = field(default_factory=list)
    milestones: list = field(default_factory=list)
    milestone_days: dict = field(default_factory=dict)  # title: (created, due, closed)
    releases: list = field(default_factory=list)
    priorities: list = field(default_factory=list)  # the issue field's options; none means no such field
    project_priorities: list = field(default_factory=lambda: ["P0", "P1", "P2"])
    issue_types: list = field(default_factory=list)
    hidden: bool = False  # from the token
    archived: bool = False
    has_issues: bool = True
    last_number: int = 0

    def add_issue(self, created="2026-01-01", *, number=None, closed=None, **fields):
        """Takes the fields of `Issue`. `duplicate_of` closes it as a duplicate."""
        number = number or self.last_number + 1
        self.last_number = max(self.last_number, number)
        issue = self.issues[number] = Issue(repository=self, number=number, created=_moment(created), **fields)
        if closed or issue.duplicate_of or issue.reason:
            issue.closed = _moment(closed or created)
            issue.reason = issue.reason or ("DUPLICATE" if issue.duplicate_of else "COMPLETED")
        if issue.priority and not self.priorities:
            self.priorities += ["Urgent", "High", "Medium", "Low"]
        for known, used in (
            (self.priorities, [issue.priority]),
            (self.labels, issue.labels),
            (self.milestones, [issue.milestone]),
            (self.issue_types, [issue.type]),
        ):
            known.extend(name for name in used if name and name not in known)
        return issue

    def add_release(self, tag, published=None, *, prerelease=False, created=None):
        """Without `published`, it is a draft."""
        created = _moment(created or published or datetime.now(UTC))
        self.releases.append(Release(tag, created, published and _moment(published), prerelease))

    def add_milestone(self, title, *, due=None, closed=None, created="2020-01-01"):
        if title not in self.milestones:
            self.milestones.append(title)
        self.milestone_days[title] = tuple(day and _moment(day) for day in (created, due, closed))


class FakeGitHub(FakeServer):
    """`url` and `url + "/api/v3"` both serve as api_url. `lacking=OLDER_ENTERPRISE` drops the newer fields."""

    def __init__(self, repository="acme/widget", *, token=TOKEN, lacking=()):
        super().__init__()
        self.token = token
        self.lacking = tuple(lacking)
        self.hides_duplicates = False  # as Enterprise Server 3.17 and 3.18 do without `enableDuplicate`
        self.viewer = BOT
        self.apps = {BOT}  # the accounts that are no people
        self.roles = {}  # login: "triage", "write", "maintain" or "admin"; anyone else may read
        self.shows_roles = True  # a person's token without push access gets 403
        self.lists_collaborators = True
        self.projects = "forbidden"  # null nodes, as to a workflow's token; or "omitted", "readable" or "no scope"
        self.field_visibility = "ALL"
        self.field_values = "readable"  # or "omitted", or "forbidden" for null nodes
        self.forbidden = ()  # the fields that the token may not read
        self.points, self.most_points = 0, math.inf  # GraphQL points spent and allowed
        self.may_change_others = True  # their comments
        self.may_unlock = True
        self.may_write = True
        self.permission = None  # a person's role, such as "READ"; an installation has none
        self.scopes = None  # of a classic token, such as "repo, gist"
        self.app = None  # (id, public key) of the App that is installed
        self.repositories = {}
        self.home = self.repository(repository)
        self.issues = self.home.issues
        self.add_issue = self.home.add_issue
        self.add_release = self.home.add_release
        self.add_milestone = self.home.add_milestone

    def repository(self, name):
        """The repository of that name, made if need be."""
        return self.repositories.setdefault(name.lower(), Repository(name, self.url))

    def rename(self, name):
        self.home.name = name
        self.repositories[name.lower()] = self.home

    def load(self, path):
        """Fills the repository from a github.json, which lists its `releases`, `milestones` and `issues`."""
        held = json.loads(path.read_text(encoding="utf-8"))
        adders = {"releases": self.add_release, "milestones": self.add_milestone, "issues": self.add_issue}
        for kind, add in adders.items():
            for fields in held.get(kind, ()):
                add(**fields)

    def add_comment(self, number, body, author="alice", association="MEMBER", at=None):
        return self.issues[number].add_comment(body, author, association, at)

    def comments(self, number=None):
        """The comments of one issue, or of all."""
        issues = self.issues.values() if number is None else [self.issues[number]]
        return [comment for issue in issues for comment in issue.comments]

    @property
    def reads(self):
        return [request for request in self.requests if not is_write(request)]

    @property
    def writes(self):
        return [request for request in self.requests if is_write(request)]

    def handle(self, request):
        path = request.path.removeprefix("/api/v3")
        credential = request.headers.get("Authorization", "").partition(" ")[2]
        if path.endswith(("/installation", "/access_tokens")):
            return self._sign_in_app(path, credential)
        if credential not in (self.token, self.app and INSTALLATION_TOKEN):
            return _error(401, "Bad credentials")
        if request.path in ("/graphql", "/api/graphql"):
            body = answer(self, request.json["query"], request.json.get("variables"))
            return Reply(200, body, self._headers())
        if asked := re.fullmatch(r"/repos/[^/]+/[^/]+/collaborators(?:/([^/]+)/permission)?", path):
            return self._collaborators(request, asked[1])
        if path == "/user":
            return _error(403, "Resource not accessible by integration")
        route = re.fullmatch(r"/repos/([^/]+/[^/]+)/issues(.*)", path)
        repository = route and self.repositories.get(route[1].lower())
        if not repository or repository.hidden:
            return _error(404, "Not Found")
        if repository.name.lower() != route[1].lower():
            moved = f"{self.url}/repos/{repository.name}/issues{route[2]}"
            return Reply(307, {"message": "Moved Permanently"}, {"Location": moved})
        return self._refusal(repository, request) or self._write(repository, request, route[2].split("/")[1:])

    def _collaborators(self, request, login):
        if not self.shows_roles or not (login or self.lists_collaborators):
            return _error(403, "Must have push access to view repository collaborators.")
        if login:
            role = self.roles.get(login, "read")
            permission = {"maintain": "write", "triage": "read"}.get(role, role)
            return Reply(200, {"permission": permission, "role_name": role})
        pushers = [name for name, role in self.roles.items() if role in ("write", "maintain", "admin")]
        size, page = int(request.query["per_page"]), int(request.query["page"])
        users = [{"login": name, "permissions": {"push": True}} for name in pushers]
        return Reply(200, users[size * (page - 1) : size * page])

    def _headers(self):
        headers = {"X-OAuth-Scopes": self.scopes} if self.scopes else {}
        if self.most_points < math.inf:
            left = max(self.most_points - self.points, 0)
            headers |= {"X-RateLimit-Remaining": left, "X-RateLimit-Reset": int(time.time()) + 3600}
        return headers

    def _sign_in_app(self, path, credential):
        try:
            jwt.decode(credential, self.app[1], algorithms=["RS256"], issuer=str(self.app[0]))
        except (jwt.PyJWTError, TypeError):
            return _error(401, "A JSON web token could not be decoded")
        if path == "/app/installations/77/access_tokens":
            permissions = {"issues": "write" if self.may_write else "read"}
            return Reply(201, {"token": INSTALLATION_TOKEN, "permissions": permissions})
        name = path.removeprefix("/repos/").removesuffix("/installation").lower()
        repository = self.repositories.get(name)
        if not repository or repository.hidden:
            return _error(404, "Not Found")
        if repository.name.lower() != name:
            return Reply(301, {}, {"Location": f"{self.url}/repos/{repository.name}/installation"})
        return Reply(200, {"id": 77})

    def _refusal(self, repository, request):
        if not self.may_write:
            return _error(403, "Resource not accessible by integration")
        if repository.archived:
            return _error(403, "Repository was archived so is read-only.")
        if not repository.has_issues:
            return _error(410, "Issues are disabled for this repo")
        if request.body and len(request.json.get("body", "")) > 65_536:
            return _error(422, "Validation Failed")
        return None

    def _write(self, repository, request, steps):
        match request.method, steps:
            case "POST", []:
                issue = repository.add_issue(datetime.now(UTC), author=self.viewer, association="NONE", **request.json)
                return Reply(201, {"number": issue.number, "html_url": issue.url})
            case "PATCH" | "DELETE", ["comments", identity]:
                return self._change_comment(repository, request, int(identity))
            case _, [number, *_] if int(number) not in repository.issues:
                deleted = int(number) <= repository.last_number
                return _error(410, "This issue was deleted") if deleted else _error(404, "Not Found")
            case "PATCH", [number]:
                issue = repository.issues[int(number)]
                issue.closed, issue.reason = datetime.now(UTC), request.json["state_reason"].upper()
                return Reply(200, {"number": issue.number})
            case "PUT" | "DELETE", [number, "lock"]:
                return self._change_lock(repository.issues[int(number)], request)
            case "POST", [number, "comments"]:
                issue = repository.issues[int(number)]
                if issue.locked and self.permission not in ("WRITE", "MAINTAIN", "ADMIN"):
                    return _error(403, "Unable to create comment because issue is locked.")
                return _comment_reply(201, issue.add_comment(request.json["body"], self.viewer, "NONE"))
        return _error(404, "Not Found")

    def _change_lock(self, issue, request):
        if not self.may_unlock:
            return _error(403, "Must have admin rights to Repository.")
        reason = request.json.get("lock_reason") if request.body else None
        if reason not in (None, "off-topic", "too heated", "resolved", "spam"):
            return _error(422, "Validation Failed")
        issue.locked, issue.lock_reason = request.method == "PUT", reason
        return Reply(204)

    def _change_comment(self, repository, request, identity):
        """As on GitHub, `issues: write` allows this on anyone's comment."""
        for issue in repository.issues.values():
            for comment in issue.comments:
                if comment.id == identity and comment.author != self.viewer and not self.may_change_others:
                    return _error(403, "Must have admin rights to Repository.")
                if comment.id == identity and request.method == "DELETE":
                    issue.comments.remove(comment)
                    return Reply(204)
                if comment.id == identity:
                    comment.edit(request.json["body"])
                    return _comment_reply(200, comment)
        return _error(404, "Not Found")


def is_write(request):
    return request.method != "GET" and not request.path.endswith(("/graphql", "/access_tokens"))


def _comment_reply(status, comment):
    return Reply(status, {"id": comment.id, "html_url": comment.url, "body": comment.body})


def _error(status, message):
    return Reply(status, {"message": message})
