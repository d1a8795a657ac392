"""A real Gitea on loopback, with accounts, and with repositories whose history is dated as a test wishes."""

import json
import os
import shutil
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from itertools import count
from pathlib import Path

import requests

from tests.shared import free_port, program, serving

SCOPES = "read:user,read:repository,write:issue"  # as docs/gitea.md asks for
WRITERS = ("ann", "bob", "gauge")  # may push to every repository; gauge is the bot's account
STRANGER = "sam"
_AS_NOBODY = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}  # it refuses root
_SETTINGS = """
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = {port}
ROOT_URL = http://127.0.0.1:{port}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
SQLITE_JOURNAL_MODE = WAL
[security]
INSTALL_LOCK = true
PASSWORD_HASH_ALGO = pbkdf2_v1
[indexer]
ISSUE_INDEXER_TYPE = db
[cron.update_checker]
ENABLED = false
[log]
logger.router.MODE =
logger.access.MODE = console
"""


@contextmanager
def running_gitea():
    """Start a new server with the administrator `admin`, the organisation `acme`, the writers and a stranger."""
    binary = program("gitea")
    with tempfile.TemporaryDirectory(prefix="gitea-") as folder:  # pytest's folders are closed to other users
        gitea = Gitea(binary, Path(folder))
        try:
            gitea.install()
            yield gitea
        finally:
            gitea.stop()


class Gitea:
    def __init__(self, binary, folder):
        self.binary, self.folder, self.port = binary, folder, free_port()
        self.url, self.log = f"http://127.0.0.1:{self.port}", folder / "log.txt"  # the log has a line for each request
        self.tokens, self._running, self._numbers = {}, ExitStack(), count(1)
        environment = {"PATH": os.environ["PATH"], "HOME": str(folder), "GITEA_WORK_DIR": str(folder)}
        self._options = {"cwd": folder, "env": environment, **_AS_NOBODY}

    def install(self):
        (self.folder / "custom/conf").mkdir(parents=True)
        (self.folder / "custom/conf/app.ini").write_text(_SETTINGS.format(port=self.port))
        self._hand_over(self.folder)
        self._run(self.binary, "migrate")
        account = ("--username", "admin", "--password", "admin-password", "--email", "admin@example.com", "--admin")
        self._run(self.binary, "admin", "user", "create", *account, "--must-change-password=false")
        self.start()
        self.tokens["admin"] = self.new_token("admin", "all")
        self.api("POST", "/orgs", username="acme")
        for login in (*WRITERS, STRANGER):
            self.add_user(login)

    def start(self):
        self._running.enter_context(serving([self.binary, "web"], self.port, self.log, **self._options))

    def stop(self):
        """Kill the server, as a crash would."""
        self._running.close()

    def add_user(self, login):
        account = {"username": login, "email": f"{login}@example.com", "password": f"{login}-password"}
        self.api("POST", "/admin/users", **account, must_change_password=False)
        self.tokens[login] = self.new_token(login, SCOPES if login == "gauge" else "all")

    def new_token(self, login, scopes):
        wanted = {"name": f"token-{next(self._numbers)}", "scopes": scopes.split(",")}
        path, sign_in = f"{self.url}/api/v1/users/{login}/tokens", (login, f"{login}-password")
        return requests.post(path, json=wanted, auth=sign_in, timeout=60).json()["sha1"]

    def api(self, verb, path, *, by="admin", **body):
        headers = {"Authorization": f"token {self.tokens[by]}"}
        reply = requests.request(verb, f"{self.url}/api/v1{path}", json=body or None, headers=headers, timeout=60)
        assert reply.ok, f"{verb} {path}: {reply.status_code} {reply.text}"
        return reply.json() if reply.content else None

    def repository(self, issues=(), *, labels=(), milestones=(), releases=(), comments=(), name=None):
        """Make a repository from dated records, in the form of `gitea dump-repo`, since the API sets no past dates."""
        name = name or f"widget-{next(self._numbers)}"
        dump = self.folder / f"dump-{name}"
        (dump / "comments").mkdir(parents=True)
        issues = [{"number": number, **issue} for number, issue in enumerate(issues, 1)]
        names = dict.fromkeys([*labels, *(label["name"] for issue in issues for label in issue["labels"])])
        files = {
            "repo": {"name": name, "owner": "acme", "clone_addr": str(dump / "git"), "service_type": "1"},
            "label": [{"name": label, "color": "cccccc"} for label in names],
            "milestone": milestones,
            "release": releases,
            "issue": issues,
        } | {f"comments/{comment['issue_index']}": [comment] for comment in comments}
        for file, records in files.items():
            (dump / f"{file}.yml").write_text(json.dumps(records))
        self._hand_over(dump)
        self._run("git", "init", "--bare", "--initial-branch=main", dump / "git")
        git = ("git", "-C", dump / "git", "-c", "user.name=Test", "-c", "user.email=test@example.com")
        commit = self._run(*git, "commit-tree", "-m", "Start", self._run(*git, "mktree"))
        for ref in ("heads/main", *(f"tags/{release['tag_name']}" for release in releases if not release["draft"])):
            self._run(*git, "update-ref", f"refs/{ref}", commit)
        units = "labels,milestones,releases,issues,comments"
        self._run(
            self.binary, "restore-repo", "-r", dump, "--owner_name", "acme", "--repo_name", name, "--units", units
        )
        for login in WRITERS:
            self.api("PUT", f"/repos/acme/{name}/collaborators/{login}", permission="write")
        return Repository(self, f"acme/{name}")

    def _hand_over(self, folder):
        for path in (folder, *folder.rglob("*")) if _AS_NOBODY else ():
            shutil.chown(path, _AS_NOBODY["user"], _AS_NOBODY["group"])

    def _run(self, *command):
        done = subprocess.run(command, input="", capture_output=True, text=True, check=False, **self._options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.strip()


@dataclass
class Repository:
    """What people do in one repository, through Gitea's API."""

    gitea: Gitea
    name: str

    @property
    def url(self):
        return f"{self.gitea.url}/{self.name}"

    @property
    def source(self):
        return f'kind = "gitea"\nurl = "{self.gitea.url}"\nrepository = "{self.name}"'

    def api(self, verb, path="", **body):
        return self.gitea.api(verb, f"/repos/{self.name}{path}", **body)

    def open_issue(self, title="Wrong", labels=(), *, by="ann", **fields):
        number = self.api("POST", "/issues", by=by, title=title, **fields)["number"]
        if labels:
            self.api("POST", f"/issues/{number}/labels", labels=list(labels))
        return number

    def comment(self, number, body, *, by):
        return self.api("POST", f"/issues/{number}/comments", by=by, body=body)

    def comments(self, number):
        return self.api("GET", f"/issues/{number}/comments")

    def issues_by(self, login):
        return self.api("GET", f"/issues?state=all&created_by={login}")


def issue(created, labels=("Kind/Bug",), *, closed=None, **fields):
    times = {"created": _time(created), "updated": _time(closed or created), "closed": _time(closed)}
    state = "closed" if closed else "open"
    return {"title": "Wrong", "state": state, "labels": [{"name": name} for name in labels], **times, **fields}


def milestone(title, created, *, due=None, closed=None):
    times = {"created": _time(created), "deadline": _time(due), "closed": _time(closed)}
    return {"title": title, "state": "closed" if closed else "open", **times}


def release(tag, day, *, draft=False, prerelease=False):
    times = {"created": _time(day), "published": _time(day)}
    return {"tag_name": tag, "name": tag, "target_commitish": "main", "draft": draft, "prerelease": prerelease, **times}


def _time(when):
    """A day stands for its noon in UTC."""
    if isinstance(when, datetime):
        return when.isoformat()
    return f"{when}T12:00:00Z" if isinstance(when, date | str) else None
