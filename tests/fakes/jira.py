"""A fake Jira Cloud or Data Center on loopback, speaking API 2.

with FakeJira(cloud=True) as jira:  # holds the project REL; sign in with jira.environment
    bug = jira.add_issue("2026-10-02T09:00", priority="Blocker", versions=["2.0"])
    jira.add_issue("2026-10-03", duplicate_of=bug)
    release = jira.add_issue("2026-09-01", type="Task")  # release.key is "REL-3"
    ...
    jira.comments(release), jira.attachments(release)
    jira.expire_token()
"""

import base64
import email
import itertools
import re
from collections import Counter
from datetime import timedelta, timezone
from urllib.parse import unquote

from tests.fakes.jira_issues import PRIORITIES, SEARCHABLE, SEVERITY, Attachment, Comment, Issue, moment, named
from tests.fakes.jira_jql import JqlError, Query
from tests.fakes.server import FakeServer, Reply

EMAIL = "bot@example.com"
TOKEN = "ATATTfakeJiraToken0123456789"
BOT = "shipgauge-bot"
PERMISSIONS = (
    *("ADD_COMMENTS", "EDIT_OWN_COMMENTS", "DELETE_OWN_COMMENTS", "CREATE_ATTACHMENTS", "DELETE_OWN_ATTACHMENTS"),
    *("EDIT_ALL_COMMENTS", "DELETE_ALL_COMMENTS", "DELETE_ALL_ATTACHMENTS"),  # so only the client spares others' work
)


class _Refusal(Exception):
    def __init__(self, status, message):
        self.reply = Reply(status, {"errorMessages": [message], "errors": {}})


class FakeJira(FakeServer):
    """`url` serves as the address, with or without a path after it."""

    def __init__(self, project="REL", *, cloud=True, public=False):
        super().__init__()
        self.project, self.cloud, self.public = project, cloud, public
        self.token = TOKEN
        self.zone = timezone(timedelta(hours=-8))  # the account's, in which JQL's dates are read
        self.page_size = 100 if cloud else 1000  # the most rows in a reply
        self.permissions = set(PERMISSIONS)
        self.issues = {}  # by key; remove one to delete it
        self.versions = {project: []}  # by project
        self.link_types = {"Duplicate": ("duplicates", "is duplicated by"), "Blocks": ("blocks", "is blocked by")}
        self.field_names = {"summary": "Summary", "priority": "Priority", SEVERITY: "Severity"}
        self.severity_type = "option"
        self.searchable = dict(SEARCHABLE)
        self.flags_bad_tokens = True  # in a header, which a proxy may drop
        self._numbers = Counter()
        self._ids = itertools.count(10_001)
        self._by_project = {}

    @property
    def environment(self):
        return {"JIRA_API_TOKEN": TOKEN} | ({"JIRA_EMAIL": EMAIL} if self.cloud else {})

    @property
    def writes(self):
        return [request for request in self.requests if request.method != "GET"]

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
        self._by_project.setdefault(project, []).append(issue)
        known = self.versions.setdefault(project, [])
        known.extend(name for name in dict.fromkeys([*issue.versions, *issue.fix_versions]) if name not in known)
        if duplicate_of:
            issue.link(duplicate_of)
        return issue

    def add_comment(self, issue, body, author="alice"):
        """Here and below, `issue` is an issue or its key."""
        comment = Comment(next(self._ids), body, author)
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
        identity = {"accountId": f"557058:{name}"} if self.cloud else {"key": f"JIRAUSER-{name}", "name": name}
        return identity | {"displayName": name}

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
        except _Refusal as refusal:
            reply = refusal.reply
        if not self.cloud:
            reply.headers["X-AUSERNAME"] = BOT if request.signed_in else "anonymous"
        # Under a bad token, Jira treats the caller as a visitor.
        if given and not request.signed_in and self.flags_bad_tokens:
            reply.headers["X-Seraph-LoginReason"] = "AUTHENTICATED_FAILED"
        return reply

    def _route(self, request):
        routes = {
            "GET serverInfo": lambda _: {"deploymentType": "Cloud" if self.cloud else "Server"},
            "GET myself": self._myself,
            "GET field": self._fields,
            "GET priority": lambda _: [named(name) for name in PRIORITIES],
            "GET issuetype": lambda _: self._types(self.issues.values()),
            "GET issueLinkType": self._link_types,
            "GET project/([^/]+)": self._project,
            "GET mypermissions": self._permissions,
            "GET search": self._search_by_offset,
            "GET search/jql": self._search_by_token,
            "GET issue/([^/]+)": lambda _, key: self._shown(self._issue(request, key), request.query["fields"]),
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
        raise _Refusal(404, "No such resource.")

    def _myself(self, request):
        if not request.signed_in:
            raise _Refusal(401, "Client must be authenticated to access this resource.")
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
            raise _Refusal(404, f"No project could be found with key '{key}'.")
        versions = [named(name) for name in self.versions[key]]
        return {"key": key, "versions": versions, "issueTypes": self._types(self._by_project.get(key, ()))}

    def _permissions(self, request):
        self._issue(request, request.query["issueKey"])
        if self.cloud and "permissions" not in request.query:
            raise _Refusal(400, "The 'permissions' query parameter is required.")
        asked = request.query["permissions"].split(",") if self.cloud else PERMISSIONS
        return {"permissions": {name: {"havePermission": name in self.permissions} for name in asked}}

    def _search_by_offset(self, request):
        if self.cloud:
            raise _Refusal(410, "The requested API has been removed. Please migrate to /rest/api/3/search/jql.")
        fields = request.query.get("fields", "*all")
        return self._page(request, "issues", self._found(request), lambda issue: self._shown(issue, fields))

    def _search_by_token(self, request):
        if not self.cloud:
            raise _Refusal(404, "No such resource.")
        found = self._found(request)
        if token := request.query.get("nextPageToken"):  # names the last row sent
            last = int(token.removeprefix("after-"))
            place = next((at for at, issue in enumerate(found) if issue.id == last), None)
            if place is None:
                raise _Refusal(400, "The provided next page token is invalid or expired.")
            found = found[place + 1 :]
        page = found[: self._size(request)]
        fields = request.query.get("fields")
        rows = [self._shown(issue, fields) if fields else {"id": str(issue.id)} for issue in page]
        is_last = len(page) == len(found)
        return {"issues": rows, "isLast": is_last} | ({} if is_last else {"nextPageToken": f"after-{page[-1].id}"})

    def _found(self, request):
        try:
            query = Query(request.query.get("jql", ""), self._searchable, self.zone)
        except JqlError as error:
            raise _Refusal(400, str(error)) from None
        if self.cloud and not query.is_bounded:
            raise _Refusal(400, "Unbounded JQL queries are not allowed here.")
        if not (request.signed_in or self.public):
            return []
        if not self.cloud and request.query.get("validateQuery") != "false":
            for name, value in query.values:
                if value.upper() not in {"project": self.versions, "key": self.issues}.get(name, [value.upper()]):
                    raise _Refusal(400, f"The value '{value}' does not exist for the field '{name}'.")
        found = [issue for issue in self._candidates(request) if not issue.hidden and query.matches(issue)]
        for name, descending in reversed(query.order or [("key", True)]):
            found.sort(key=self._searchable(name), reverse=descending)
        return found

    def _candidates(self, request):
        """Skips other projects where the query plainly does, so that a site with hundreds of them stays quick."""
        plain = re.match(r'project = "(\w+)" AND ', jql := request.query.get("jql", ""))
        while plain and (flatter := re.sub(r"\([^()]*\)", "", jql)) != jql:
            jql = flatter
        if not plain or " or " in jql.lower():
            return self.issues.values()
        return [issue for issue in self._by_project.get(plain[1].upper(), ()) if issue.key in self.issues]

    def _searchable(self, name):
        if name not in self.searchable:
            raise JqlError(f"Field '{name}' does not exist or you do not have permission to view it.")
        return self.searchable[name]

    def _shown(self, issue, fields):
        wanted = fields.split(",")
        shown = {name: value for name, value in issue.shown(self).items() if name in wanted or fields == "*all"}
        return {"id": str(issue.id), "key": issue.key, "fields": shown}

    def _size(self, request):
        return min(int(request.query.get("maxResults", 50)), self.page_size)

    def _page(self, request, name, rows, show):
        start, size = int(request.query.get("startAt", 0)), self._size(request)
        return {"startAt": start, "maxResults": size, "total": len(rows), name: [*map(show, rows[start:][:size])]}

    def _list_comments(self, request, key):
        def show(comment):
            extra = {"properties": comment.properties} if request.query.get("expand") == "properties" else {}
            return {"id": str(comment.id), "body": comment.body, "author": self.user(comment.author)} | extra

        return self._page(request, "comments", self._issue(request, key).comments, show)

    def _post_comment(self, request, key):
        issue = self._issue(request, key)
        self._require(request, "ADD_COMMENTS", 400)
        comment = self.add_comment(issue, self._body(request), BOT)
        comment.properties = request.json.get("properties", [])
        return Reply(201, {"id": str(comment.id), "body": comment.body, "author": self.user(BOT)})

    def _change_comment(self, request, key, number):
        issue = self._issue(request, key)
        comment = next((comment for comment in issue.comments if comment.id == int(number)), None)
        if comment is None:
            raise _Refusal(404, f"Can not find a comment for the id: {number}.")
        if request.method == "DELETE":
            self._require(request, "DELETE_OWN_COMMENTS", 400)
            issue.comments.remove(comment)
            return Reply(204)
        self._require(request, "EDIT_OWN_COMMENTS", 400)
        comment.body, comment.properties = self._body(request), request.json.get("properties", comment.properties)
        return {"id": number, "body": comment.body}

    def _body(self, request):
        body = request.json.get("body")
        if not isinstance(body, str) or not body.strip():
            raise _Refusal(400, "Comment body can not be empty!")
        if len(body.encode("utf-16-le")) > 2 * 32_767:
            raise _Refusal(400, "The entered text is too long. It exceeds the allowed limit of 32,767 characters.")
        return body

    def _attach(self, request, key):
        issue = self._issue(request, key)
        self._require(request, "CREATE_ATTACHMENTS", 403)
        if request.headers.get("X-Atlassian-Token") != "no-check":
            raise _Refusal(403, "XSRF check failed")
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
        raise _Refusal(404, f"The attachment with id '{number}' does not exist")

    def _require(self, request, permission, status):
        if not request.signed_in or permission not in self.permissions:
            raise _Refusal(status, "You do not have the permission to do this.")

    def _issue(self, request, key):
        issue = self.issues.get(key)
        if issue is None or issue.hidden or not (request.signed_in or self.public):
            raise _Refusal(404, "Issue does not exist or you do not have permission to see it.")
        return issue

    def _held(self, issue):
        return self.issues[getattr(issue, "key", issue)]

    def _chosen(self, issue):
        return self.issues.values() if issue is None else [self._held(issue)]
