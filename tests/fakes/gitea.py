"""The part of Gitea's API that the quick tests need. The long ones run against the real server."""

import re

from tests.fakes.server import FakeServer, Reply

TOKEN = "0123456789abcdef0123456789abcdef01234567"
BOT, ANN, STRANGER = {"id": 1, "login": "gauge"}, {"id": 2, "login": "ann"}, {"id": 3, "login": "sam"}
REPOSITORY = "/repos/acme/widget"


class FakeGitea(FakeServer):
    """Serves `data` by path, and lists of it in pages of `page_size`."""

    def __init__(self):
        super().__init__()
        self.page_size = 50
        self.repository = {"full_name": "acme/widget", "created_at": "2020-01-01T00:00:00Z"}
        self.repository |= {"archived": False, "has_issues": True}
        self.issues = []
        self.data = {"/user": BOT, REPOSITORY: self.repository, f"{REPOSITORY}/assignees": [BOT, ANN]}
        self.data |= {f"{REPOSITORY}/{name}": [] for name in ("labels", "milestones", "releases", "teams")}

    @property
    def source(self):
        return f'kind = "gitea"\nurl = "{self.url}"\nrepository = "acme/widget"'

    def add_issue(self, created="2025-01-01T10:00", *, labels=("bug",), closed=None, user=ANN, **fields):
        number = len(self.issues) + 1
        issue = self._written(number, created, user) | {"number": number, "title": "Wrong", "body": ""}
        issue |= {"state": "closed" if closed else "open", "closed_at": closed and f"{closed}Z", "is_locked": False}
        issue |= {"labels": [{"name": name} for name in labels], "milestone": None, "assignees": None, **fields}
        self.issues.append(issue)
        self.data |= {f"{REPOSITORY}/issues/{number}": issue, f"{REPOSITORY}/issues/{number}/comments": []}
        return issue

    def comments(self, number):
        return self.data[f"{REPOSITORY}/issues/{number}/comments"]

    def handle(self, request):
        path = request.path.removeprefix("/api/v1")
        if request.headers.get("Authorization") != f"token {TOKEN}":
            return Reply(401, {"message": "invalid username, password or token"})
        if request.method != "GET":
            return self._write(path, request.json)
        found = self._listed(request.query) if path == f"{REPOSITORY}/issues" else self.data.get(path)
        if found is None:
            return Reply(404, {"message": "not found"})
        if "page" not in request.query:
            return Reply(body=found)
        first = (int(request.query["page"]) - 1) * self.page_size
        return Reply(body=found[first : first + self.page_size], headers={"X-Total-Count": len(found)})

    def _listed(self, query):
        wanted = [
            it for it in self.issues if query["state"] in ("all", it["state"]) and query.get("q", "") in it["body"]
        ]
        return sorted(wanted, key=lambda issue: (issue["created_at"], issue["id"]), reverse=True)

    def _write(self, path, body):
        if path == f"{REPOSITORY}/issues":
            return Reply(201, self.add_issue("2025-06-01T00:00", labels=(), user=BOT, **body))
        if edited := re.search(r"/issues/comments/(\d+)$", path):
            every = (comment for issue in self.issues for comment in self.comments(issue["number"]))
            comment = next(comment for comment in every if comment["id"] == int(edited[1]))
            comment |= body
            return Reply(200, comment)
        self.data[path].append(comment := self._written(len(self.requests), "2025-06-01T00:00", BOT) | body)
        return Reply(201, comment)

    def _written(self, key, when, user):
        times = {"created_at": f"{when}Z", "updated_at": f"{when}Z"}
        return {"id": key, "html_url": f"{self.url}/acme/widget/issues/{key}", "user": user, **times}
