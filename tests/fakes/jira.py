"""A fake Jira Cloud or Data Center on loopback, speaking API 2.

with FakeJira(cloud=True) as jira:  # holds the project REL; sign in with jira.environment
    bug = jira.add_issue("2026-10-02T09:00", priority="Blocker", versions=["2.0"])
    jira.add_issue("2026-10-03", duplicate_of=bug)
    release = jira.add_issue("2026-09-01", type="Task")  # release.key is "REL-3"
    jira.add_version("1.9", released="2026-08-31")
    ...
    jira.comments(release), jira.attachments(release)
    jira.expire_token()
"""

import base64
import email
import itertools
import re
from collections import Counter
from datetime import UTC, datetime, timedelta, timezone
from functools import partial
from urllib.parse import unquote

from tests.fakes import jira_search
from tests.fakes.jira_issues import (
    PRIORITIES,
    SEARCHABLE,
    SEVERITY,
    Attachment,
    Comment,
    Issue,
    Refusal,
    id_of,
    moment,
    named,
)
from tests.fakes.server import FakeServer, Reply

EMAIL = "bot@example.com"
TOKEN = "ATATTfakeJiraToken0123456789"
BOT = "shipgauge-bot"
PERMISSIONS = (
    *("ADD_COMMENTS", "EDIT_OWN_COMMENTS", "DELETE_OWN_COMMENTS", "CREATE_ATTACHMENTS", "DELETE_OWN_ATTACHMENTS"),
    *("EDIT_ALL_COMMENTS", "DELETE_ALL_COMMENTS", "DELETE_ALL_ATTACHMENTS"),  # so only the client spares others' work
    *("EDIT_ISSUES", "ADMINISTER_PROJECTS"),
)


class FakeJira(FakeServer):
    """`url` serves as the address, with or without a path after it."""

    def __init__(self, project="REL", *, cloud=True, public=False):
        super().__init__()
        self.project, self.cloud, self.public = project, cloud, public
        self.token = TOKEN
        self.zone = timezone(timedelta(hours=-8))  # the account's, in which JQL's dates are read
        self.page_size = 100 if cloud else 1000  # the most rows in a reply
        self.most_rows = 10_000  # Data Center refuses a page that ends past this row
        self.most_ingested = 10**9  # Cloud cuts a search off here, with a warning
        self.permissions = set(PERMISSIONS)
        self.issues = {}  # by key; remove one to delete it
        self.versions = {project: []}  # by project
        self.priorities = list(PRIORITIES)  # the site's
        self.scheme = None  # the project's priorities, where it has its own
        self.severities = ["S1", "S2", "S3", "S4"]
        self.translations = {}  # the account's word for each English one
        self.service_desk = False
        self.profiles = {}  # by user, what differs from the usual: displayName, emailAddress or accountType
        self.mails = []  # to the watchers: "added" or "edited", for each comment
        self.hidden_fields = set()
        self.link_types = {"Duplicate": ("duplicates", "is duplicated by"), "Blocks": ("blocks", "is blocked by")}
        self.field_names = {"summary": "Summary", "priority": "Priority", SEVERITY: "Severity"}
        self.severity_type = "option"
        self.searchable = dict(SEARCHABLE)
        self.flags_bad_tokens = True  # in a header, which a proxy may drop
        self._version_details = {}
        self._numbers = Counter()
        self._ids = itertools.count(10_001)
        self.by_project = {}

    @property
    def environment(self):
        return {"JIRA_API_TOKEN": TOKEN} | ({"JIRA_EMAIL": EMAIL} if self.cloud else {})

    @property
    def writes(self):
        return [request for request in self.requests if request.method != "GET" and "/jql/" not in request.path]

    def expire_token(self):
        self.token = "another"

    def add_issue(self, created="2026-01-01", *, project=None, key=None, closed=None, duplicate_of=None, **fields):
        """Takes the fields of `Issue`. `closed`, `resolution` or `duplicate_of` closes it."""
        project = key.rpartition("-")[0] if key else project or self.project
        number = int(key.rpartition("-")[2]) if key else self._numbers[project] + 1
        self._numbers[project] = max(self._numbers[project], number)
        if closed or duplicate_of or fields.get("resolution"):
            resolution = "Duplicate" if duplicate_of else "Fixed"
            ending = {"status": "Closed", "category": "done", "resolution": resolution}
            fields = ending | {"closed": moment(closed or created)} | fields
        issue = Issue(id=next(self._ids), key=f"{project}-{number}", created=moment(created), **fields)
        self.issues[issue.key] = issue
        self.by_project.setdefault(project, []).append(issue)
        known = self.versions.setdefault(project, [])
        known.extend(name for name in dict.fromkeys([*issue.versions, *issue.fix_versions]) if name not in known)
        if duplicate_of:
            issue.link(duplicate_of)
        return issue

    def add_version(self, name, *, released=None, planned=None, started=None, archived=False, project=None):
        """Takes dates or ISO text. `released=True` releases it without a date."""
        project = project or self.project
        if name not in self.versions.setdefault(project, []):
            self.versions[project].append(name)
        dates = {"releaseDate": planned if released is True else released or planned, "startDate": started}
        flags = {"released": bool(released), "archived": archived}
        self._version_details[project, name] = flags | {key: str(day) for key, day in dates.items() if day}

    def make_team_managed(self):
        self.hidden_fields.add("versions")
        del self.searchable["affectedversion"]

    def add_comment(self, issue, body, author="alice", at=None):
        """Here and below, `issue` is an issue or its key."""
        comment = Comment(next(self._ids), body, author, moment(at or datetime.now(UTC)))
        self._held(issue).comments.append(comment)
        return comment

    def add_attachment(self, issue, name, content, author="alice"):
        attachment = Attachment(next(self._ids), name, content, author)
        self._held(issue).attachments.append(attachment)
        return attachment

    def comments(self, issue=None):
        """Of one issue, or of all."""
        return [comment for held in self._chosen(issue) for comment in held.comments]

    def attachments(self, issue=None):
        return [attachment for held in self._chosen(issue) for attachment in held.attachments]

    def user(self, name):
        if name is None:
            return None
        on_cloud = {"accountId": f"557058:{name}", "accountType": "atlassian"}
        identity = on_cloud if self.cloud else {"key": f"JIRAUSER-{name}", "name": name}
        return identity | {"displayName": name} | self.profiles.get(name, {})

    def account(self, name):
        """The name by which a config lists that user as an approver."""
        return self.user(name)["accountId" if self.cloud else "name"]

    def stamp(self, at):
        return (
            at and at.astimezone(self.zone).isoformat(timespec="milliseconds")[:23] + f"{at.astimezone(self.zone):%z}"
        )

    def shown_attachment(self, attachment):
        return {
            "id": str(attachment.id),
            "filename": attachment.name,
            "size": len(attachment.content),
            "author": self.user(attachment.author),
        }

    def handle(self, request):
        given = request.headers.get("Authorization")
        basic = base64.b64encode(f"{EMAIL}:{self.token}".encode()).decode()
        request.signed_in = given == (f"Basic {basic}" if self.cloud else f"Bearer {self.token}")
        try:
            reply = self._route(request)
        except Refusal as refusal:
            reply = refusal.reply
        asked = (request.headers.get("Accept-Language", "")[:2], request.headers.get("X-Force-Accept-Language"))
        if self.translations and asked != ("en", "true"):
            reply.body = self._translated(reply.body)
        if not self.cloud:
            reply.headers["X-AUSERNAME"] = BOT if request.signed_in else "anonymous"
        # Under a bad token, Jira treats the caller as a visitor.
        if given and not request.signed_in and self.flags_bad_tokens:
            reply.headers["X-Seraph-LoginReason"] = "AUTHENTICATED_FAILED"
        return reply

    def _translated(self, value, name=None):
        if isinstance(value, dict):
            return {key: self._translated(item, key) for key, item in value.items()}
        if isinstance(value, list):
            return [self._translated(item) for item in value]
        return self.translations.get(value, value) if name in ("name", "outward", "inward") else value

    def _route(self, request):
        routes = {
            "GET serverInfo": lambda _: {"deploymentType": "Cloud" if self.cloud else "Server"},
            "GET myself": self._myself,
            "GET field": self._fields,
            "GET priority": lambda _: [named(name) for name in self.priorities],
            "GET priority/search": self._search_priorities,
            "GET issuetype": lambda _: self._types(self.issues.values()),
            "GET issueLinkType": self._link_types,
            "GET project/([^/]+)": self._project,
            "GET project/([^/]+)/versions": lambda _, key: self._project(request, key)["versions"],
            "GET mypermissions": self._permissions,
            "GET search": partial(jira_search.by_offset, self),
            "GET search/jql": partial(jira_search.by_token, self),
            "POST jql/parse": partial(jira_search.parse, self),
            "GET issue/([^/]+)": lambda _, key: self.shown(self._issue(request, key), request.query["fields"]),
            "GET issue/([^/]+)/editmeta": self._editable,
            "GET issue/([^/]+)/comment": self._list_comments,
            "POST issue/([^/]+)/comment": self._post_comment,
            r"(?:PUT|DELETE) issue/([^/]+)/comment/(\d+)": self._change_comment,
            "POST issue/([^/]+)/attachments": self._attach,
            r"DELETE attachment/(\d+)": self._detach,
        }
        asked = f"{request.method} {request.path.partition('/rest/api/2/')[2]}"
        for pattern, answer in routes.items():
            if found := re.fullmatch(pattern, asked):
                body = answer(request, *map(unquote, found.groups()))
                return body if isinstance(body, Reply) else Reply(200, body)
        raise Refusal(404, "No such resource.")

    def _myself(self, request):
        if not request.signed_in:
            raise Refusal(401, "Client must be authenticated to access this resource.")
        return self.user(BOT)

    def _fields(self, _):
        return [
            {"id": key, "name": name, "schema": {"type": self.severity_type if key == SEVERITY else "string"}}
            for key, name in self.field_names.items()
        ]

    def _link_types(self, _):
        kinds = self.link_types.items()
        return {"issueLinkTypes": [{"name": name, "outward": out, "inward": back} for name, (out, back) in kinds]}

    def _types(self, issues):
        return [named(name) for name in dict.fromkeys(["Bug", "Task", *(issue.type for issue in issues)])]

    def _project(self, request, key):
        if key not in self.versions or not (request.signed_in or self.public):
            raise Refusal(404, f"No project could be found with key '{key}'.")
        plain = {"released": False, "archived": False}
        versions = [named(name) | self._version_details.get((key, name), plain) for name in self.versions[key]]
        types = self._types(self.by_project.get(key, ()))
        return {"id": id_of(key), "key": key, "versions": versions, "issueTypes": types}

    def _search_priorities(self, request):
        if not self.cloud:
            raise Refusal(404, "No such resource.")
        scheme = self.scheme if request.query.get("projectId") == id_of(self.project) else None
        return self.page(request, "values", scheme or self.priorities, named)

    def _editable(self, request, key):
        if (
            self._issue(request, key).category == "done"
            or not request.signed_in
            or "EDIT_ISSUES" not in self.permissions
        ):
            return {"fields": {}}
        fields = {"priority": {"allowedValues": [named(name) for name in self.scheme or self.priorities]}}
        options = {"allowedValues": [named(name, "value") for name in self.severities]}
        return {"fields": fields | {SEVERITY: options if self.severity_type == "option" else {}}}

    def _permissions(self, request):
        self._issue(request, request.query["issueKey"])
        if self.cloud and "permissions" not in request.query:
            raise Refusal(400, "The 'permissions' query parameter is required.")
        asked = request.query["permissions"].split(",") if self.cloud else PERMISSIONS
        return {"permissions": {name: {"havePermission": name in self.permissions} for name in asked}}

    def shown(self, issue, fields):
        wanted = fields.split(",")
        shown = {name: value for name, value in issue.shown(self).items() if name in wanted or fields == "*all"}
        for name in self.hidden_fields:
            shown.pop(name, None)
        return {"id": str(issue.id), "key": issue.key, "fields": shown}

    def size(self, request):
        return min(int(request.query.get("maxResults", 50)), self.page_size)

    def page(self, request, name, rows, show):
        start, size = int(request.query.get("startAt", 0)), self.size(request)
        return {"startAt": start, "maxResults": size, "total": len(rows), name: [*map(show, rows[start:][:size])]}

    def _list_comments(self, request, key):
        def show(comment):
            extra = {"properties": comment.properties} if request.query.get("expand") == "properties" else {}
            return extra | {
                "id": str(comment.id),
                "body": comment.body,
                "author": self.user(comment.author),
                "updateAuthor": self.user(comment.editor or comment.author),
                "created": self.stamp(comment.created),
                "updated": self.stamp(comment.edited or comment.created),
            }

        return self.page(request, "comments", self._issue(request, key).comments, show)

    def _post_comment(self, request, key):
        issue = self._issue(request, key)
        self._require(request, "ADD_COMMENTS", 400)
        comment = self.add_comment(issue, self._body(request), BOT)
        comment.properties = request.json.get("properties", [])
        self.mails.append("added")
        return Reply(201, {"id": str(comment.id), "body": comment.body, "author": self.user(BOT)})

    def _change_comment(self, request, key, number):
        issue = self._issue(request, key)
        comment = next((comment for comment in issue.comments if comment.id == int(number)), None)
        if comment is None:
            raise Refusal(404, f"Can not find a comment for the id: {number}.")
        if request.method == "DELETE":
            self._require(request, "DELETE_OWN_COMMENTS", 400)
            issue.comments.remove(comment)
            return Reply(204)
        self._require(request, "EDIT_OWN_COMMENTS", 400)
        if self.cloud and request.query.get("notifyUsers") == "false":  # Data Center has no such switch
            self._require(request, "ADMINISTER_PROJECTS", 403)
        else:
            self.mails.append("edited")
        comment.edit(self._body(request), by=BOT)
        comment.properties = request.json.get("properties", comment.properties)
        return {"id": number, "body": comment.body}

    def _body(self, request):
        body = request.json.get("body")
        if not isinstance(body, str) or not body.strip():
            raise Refusal(400, "Comment body can not be empty!")
        if len(body.encode("utf-16-le")) > 2 * 32_767:
            raise Refusal(400, "The entered text is too long. It exceeds the allowed limit of 32,767 characters.")
        return body

    def _attach(self, request, key):
        issue = self._issue(request, key)
        self._require(request, "CREATE_ATTACHMENTS", 403)
        if request.headers.get("X-Atlassian-Token") != "no-check":
            raise Refusal(403, "XSRF check failed")
        form = email.message_from_bytes(
            f"Content-Type: {request.headers['Content-Type']}\r\n\r\n".encode() + request.body
        )
        files = [part for part in form.get_payload() if part.get_param("name", header="Content-Disposition") == "file"]
        added = [self.add_attachment(issue, part.get_filename(), part.get_payload(decode=True), BOT) for part in files]
        return [self.shown_attachment(attachment) for attachment in added]

    def _detach(self, request, number):
        self._require(request, "DELETE_OWN_ATTACHMENTS", 403)
        for issue in self.issues.values():
            for attachment in issue.attachments:
                if attachment.id == int(number):
                    issue.attachments.remove(attachment)
                    return Reply(204)
        raise Refusal(404, f"The attachment with id '{number}' does not exist")

    def _require(self, request, permission, status):
        if not request.signed_in or permission not in self.permissions:
            raise Refusal(status, "You do not have the permission to do this.")

    def _issue(self, request, key):
        issue = self.issues.get(key)
        if issue is None or issue.hidden or not (request.signed_in or self.public):
            raise Refusal(404, "Issue does not exist or you do not have permission to see it.")
        return issue

    def _held(self, issue):
        return self.issues[getattr(issue, "key", issue)]

    def _chosen(self, issue):
        return self.issues.values() if issue is None else [self._held(issue)]
