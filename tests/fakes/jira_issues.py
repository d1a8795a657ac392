"""The records of the fake Jira, as its API and its JQL show them."""

import zlib
from dataclasses import dataclass, field
from datetime import UTC, datetime

from tests.fakes.server import Reply

SEVERITY = "customfield_10050"
PRIORITIES = ("Blocker", "Highest", "Critical", "High", "Major", "Medium", "Minor", "Low", "Lowest", "Trivial")
_CATEGORY_IDS = {"new": 2, "done": 3, "indeterminate": 4}


class Refusal(Exception):
    def __init__(self, status, message):
        self.reply = Reply(status, {"errorMessages": [message], "errors": {}})


def moment(value):
    """A datetime, a date or ISO text; UTC unless it says otherwise."""
    parsed = datetime.fromisoformat(str(value))
    return parsed if parsed.tzinfo else parsed.replace(tzinfo=UTC)


def id_of(name):
    return str(zlib.crc32(name.encode()))


def named(name, key="name"):
    return None if name is None else {"id": id_of(name), key: name}


@dataclass
class Comment:
    id: int
    body: str
    author: str | None
    created: datetime
    properties: list = field(default_factory=list)
    edited: datetime | None = None
    editor: str | None = None

    def edit(self, body, at=None, by=None):
        self.body, self.edited, self.editor = body, moment(at or datetime.now(UTC)), by

    @property
    def is_internal(self):
        return {"key": "sd.public.comment", "value": {"internal": True}} in self.properties


@dataclass
class Attachment:
    id: int
    name: str
    content: bytes
    author: str


@dataclass(eq=False, kw_only=True)
class Issue:
    id: int
    key: str
    created: datetime
    title: str = "Something is wrong"
    type: str = "Bug"
    priority: str | None = "Major"
    severity: object = None  # an option's name, or anything else as it is
    labels: list = ()
    versions: list = ()  # affected
    fix_versions: list = ()
    components: list = ()
    reporter: str | None = "alice"
    assignee: str | None = None
    status: str = "Open"
    category: str = "new"  # or "indeterminate" or "done"
    resolution: str | None = None
    closed: datetime | None = None
    hidden: bool = False  # from the account
    links: list = field(default_factory=list, repr=False)  # (type, "outwardIssue" or "inwardIssue", the other issue)
    history: list = field(default_factory=list)  # (moment, {field: (before, after)})
    comments: list = field(default_factory=list)
    attachments: list = field(default_factory=list)

    @property
    def project(self):
        return self.key.rpartition("-")[0]

    @property
    def rank(self):
        return self.project, int(self.key.rpartition("-")[2])

    def link(self, other, link_type="Duplicate"):
        """This issue, the type's outward phrase, the other."""
        self.links.append((link_type, "outwardIssue", other))
        other.links.append((link_type, "inwardIssue", self))

    @property
    def updated(self):
        return max([self.closed or self.created, *(at for at, _ in self.history)])

    def move(self, when, status, category, resolution=None):
        """Takes it a step through the workflow, and notes that in its history."""
        changes = {"status": (self.status, status), "resolution": (self.resolution, resolution)}
        self.history.append((moment(when), {name: pair for name, pair in changes.items() if pair[0] != pair[1]}))
        self.status, self.category, self.resolution = status, category, resolution
        self.closed = moment(when) if category == "done" else None

    def reopen(self, when):
        self.move(when, "Reopened", "new")

    def changelog(self, jira):
        def item(name, before, after):
            return {"field": name, "from": before and id_of(before), "to": after and id_of(after)}

        entries = [(at, [item(name, *pair) for name, pair in changes.items()]) for at, changes in self.history]
        return {"histories": [{"created": jira.stamp(at), "items": items} for at, items in entries]}

    def shown(self, jira):
        stamp = jira.stamp

        def link(name, side, other):
            outward, inward = jira.link_types[name]
            return {"type": {**named(name), "outward": outward, "inward": inward}, side: {"key": other.key}}

        category = {"id": _CATEGORY_IDS[self.category], "key": self.category}
        return {
            "summary": self.title,
            "created": stamp(self.created),
            "issuetype": named(self.type),
            "priority": named(self.priority),
            SEVERITY: named(self.severity, "value") if jira.severity_type == "option" else self.severity,
            "labels": list(self.labels),
            "versions": [named(name) for name in self.versions],
            "fixVersions": [named(name) for name in self.fix_versions],
            "components": [named(name) for name in self.components],
            "project": {"key": self.project, "projectTypeKey": "service_desk" if jira.service_desk else "software"},
            "reporter": jira.user(self.reporter),
            "assignee": jira.user(self.assignee),
            "status": {**named(self.status), "statusCategory": category},
            "resolution": named(self.resolution),
            "resolutiondate": stamp(self.closed) if self.resolution else None,
            "issuelinks": [link(*parts) for parts in self.links if not parts[2].hidden],
            "attachment": [jira.shown_attachment(attachment) for attachment in self.attachments],
        } | ({"statuscategorychangedate": stamp(self.closed or self.created)} if jira.cloud else {})


def _choices(*names):
    return [(id_of(str(name)), str(name)) for name in names if name is not None]


SEARCHABLE = {
    "project": lambda issue: _choices(issue.project),
    "key": lambda issue: [(issue.id, issue.key)],
    "summary": lambda issue: [(issue.title,)],
    "created": lambda issue: [issue.created],
    "updated": lambda issue: [issue.updated],
    "resolved": lambda issue: [issue.closed] if issue.resolution else [],
    "type": lambda issue: _choices(issue.type),
    "issuetype": lambda issue: _choices(issue.type),
    "priority": lambda issue: _choices(issue.priority),
    "cf[10050]": lambda issue: _choices(issue.severity),
    "severity": lambda issue: _choices(issue.severity),
    "labels": lambda issue: [(label,) for label in issue.labels],
    "affectedversion": lambda issue: _choices(*issue.versions),
    "fixversion": lambda issue: _choices(*issue.fix_versions),
    "component": lambda issue: _choices(*issue.components),
    "reporter": lambda issue: _choices(issue.reporter),
    "status": lambda issue: _choices(issue.status),
    "statuscategory": lambda issue: [(_CATEGORY_IDS[issue.category], issue.category)],
    "resolution": lambda issue: _choices(issue.resolution),
}
