"""Reads a release's issues: those of the window, older ones that matter, and the originals of duplicates."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import datetime, timedelta

from connectors.answers import understood
from connectors.github.authors import opened_by_bot
from connectors.github.client import GitHubClient
from connectors.github.fields import (
    LINKS,
    REOPENINGS,
    issue_fields,
    last_reopened,
    moment,
    rejected_parts,
    server_losses,
    to_issue,
)
from connectors.github.older import EVERYTHING, Filter, filters_for, list_arguments
from connectors.github.paging import LAST_UPDATED_FIRST, NEWEST_FIRST, Listing, look_up, pages
from connectors.github.priority import ISSUE_FIELDS, PrioritiesInUse, hidden_sources
from connectors.github.replies import Node, QueryRejected
from connectors.issue import Issue, IssueList, IssueRequest, SourceDoubt, Vocabulary, oldest_first
from connectors.places import first_scale

LONGEST_CHAIN = 5  # rounds of asking for the original of an original
MOST_SIFTED = 10_000  # older issues that are read only to find that they do not matter
SPARE_POINTS = 200  # earlier releases leave these for the older issues and for posting
_LISTS_AT_ONCE = 4

_LABELS = Listing("labels", "name", key="name", nullable=True)
MILESTONES = Listing("milestones", "title number", key="title", nullable=True)

# By where a priority can be hidden: the kind of doubt, the place in words, and how to let the token see it.
_HIDDEN = {
    "issueFieldValues": (
        "hidden_issue_field",
        "the Priority issue field",
        "Use a token that can read the organisation's issue fields.",
    ),
    "projectItems": (
        "hidden_project",
        "a Project's Priority field",
        "Use an App with the organisation permission Projects, or a token with the scope read:project "
        "(`gh auth refresh -s read:project`). A workflow's own token cannot read Projects.",
    ),
}


def read_issues(client: GitHubClient, request: IssueRequest) -> IssueList:
    """Read every issue of the window, the older ones that matter and their originals, but not the bot's own."""
    configured_name = client.repository
    left_out: dict[str, int] = {}  # each part of the query that was rejected, with the status
    while True:
        try:
            found = _Reader(client, request, left_out).read()
            break
        except QueryRejected as rejection:  # nearly always of the first request
            if not (parts := rejected_parts(rejection, left_out)):
                raise
            left_out |= dict.fromkeys(parts, rejection.status)
    warnings = server_losses(left_out)
    if client.repository.lower() != configured_name.lower():
        warnings.append(f"{configured_name} is now called {client.repository}. Put the new name in the config.")
    return replace(found, warnings=tuple(warnings))


class _Reader:
    """One reading of a repository, without the parts of the query that have been rejected."""

    def __init__(self, client: GitHubClient, request: IssueRequest, left_out: Mapping[str, int]) -> None:
        self._client = client
        self._request = request
        self._left_out = left_out
        self._fields = f"body {issue_fields(left_out)}"
        self._issues: dict[str, Issue] = {}
        self._labels: dict[str, None] = {}
        self._milestones: dict[str, int] = {}
        self._priorities = PrioritiesInUse()
        self._start = min(request.since, request.earlier_since or request.since)  # moves up if the reading is cut
        self._is_cut = False
        self._reopened: dict[str, datetime] = {}  # the issues that were reopened in the window
        self._nodes: dict[str, Node] = {}  # of the repository's own issues that are kept

    def read(self) -> IssueList:
        backlog = self._read_window()
        seen, can_filter = self._issues.values(), "fieldFilter" not in self._left_out
        is_whole = self._read_older(
            filters_for(
                self._request, seen, self._labels, self._milestones, self._priorities, can_filter_fields=can_filter
            )
        )
        for node, issue in backlog:  # an old bug may be the only one whose priority is hidden
            if issue.key not in self._issues and hidden_sources(node, self._refused):
                self._keep(node, issue)
        self._read_by_key()
        scale, other_priorities = first_scale(self._priorities.scales)
        return IssueList(
            issues=oldest_first(self._issues.values()),
            whole_since=self._start if self._is_cut else None,
            offered=Vocabulary(labels=tuple(self._labels), priorities=scale, versions=tuple(self._milestones)),
            other_priorities=other_priorities,
            url=f"{self._client.site}/{self._client.repository}/issues",
            doubts=(*self._hidden_priorities(), *(() if is_whole else [_unsifted(self._client.repository)])),
        )

    def _read_window(self) -> list[tuple[Node, Issue]]:
        """Read the issues back to the start, and return the page of open issues that changed last.

        The same requests list the labels, milestones and issue fields, and which older issues were reopened.
        """
        since = self._request.since
        listings = [
            Listing("issues", self._fields, arguments=NEWEST_FIRST, far_enough=lambda node: not self._in_window(node)),
            Listing(
                "issues",
                self._fields,
                alias="backlog",
                arguments=f"states: [OPEN], {LAST_UPDATED_FIRST}",
                far_enough=lambda _: True,
            ),
            Listing(
                "issues",
                f"number createdAt {REOPENINGS}",
                alias="updated",
                arguments=list_arguments(EVERYTHING, since),
                far_enough=lambda node: moment(node["createdAt"]) >= since,
            ),
            *([] if "issueFields" in self._left_out else [ISSUE_FIELDS]),
        ]
        backlog = []
        for page in pages(self._client, *listings, _LABELS, MILESTONES, optional=LINKS):
            with understood(self._client.host):
                self._labels |= dict.fromkeys(label["name"] for label in page["labels"])
                self._milestones |= {found["title"]: int(found["number"]) for found in page["milestones"]}
                self._priorities.see(page.get("issueFields", ()), page["issues"] + page["backlog"])
                moments = {f"#{node['number']:d}": last_reopened(node) for node in page["updated"]}
            self._reopened |= {key: at for key, at in moments.items() if at and at >= since}
            backlog += self._parsed(page["backlog"])
            for node, issue in self._parsed(page["issues"]):
                is_spent = len(self._issues) >= self._request.most_issues or self._client.points_left < SPARE_POINTS
                if is_spent and self._start <= issue.created < since:
                    self._start, self._is_cut = min(issue.created + timedelta(seconds=1), since), True
                if issue.created >= self._start:
                    self._keep(node, issue)
            self._request.progress(len(self._issues))
        return backlog

    def _read_older(self, filters: list[Filter]) -> bool:
        """Read the older issues that pass any of the filters. Return False if there were too many to read."""
        sifted: set[str] = set()
        # Closing updates an issue. The second round has both states, to catch one reopened between the two.
        for updated_since in (None, self._request.open_at):
            listing = Listing("issues", self._fields, far_enough=self._in_window)
            listings = [
                replace(listing, alias=f"older{index}", arguments=list_arguments(chosen, updated_since))
                for index, chosen in enumerate(filters)
            ]
            for first in range(0, len(listings), _LISTS_AT_ONCE):
                for page in pages(self._client, *listings[first : first + _LISTS_AT_ONCE], optional=LINKS):
                    for node, issue in self._parsed([node for found in page.values() for node in found]):
                        if self._request.wants_older(issue):
                            self._keep(node, issue)
                        elif issue.is_open and issue.created < self._start:
                            sifted.add(issue.key)
                    self._request.progress(len(self._issues))
                    if len(sifted) > MOST_SIFTED:
                        return False
        return True

    def _read_by_key(self) -> None:
        """Look up the reopened issues and the originals of duplicates that no list has brought."""
        asked: set[str] = set()
        for _ in range(LONGEST_CHAIN):
            named = self._reopened.keys() | {
                issue.duplicate_of for issue in self._issues.values() if issue.duplicate_of
            }
            missing = sorted(named - self._issues.keys() - asked)
            asked.update(missing)
            for node, issue in self._parsed(look_up(self._client, missing, self._fields)):
                self._keep(node, issue)
        self._request.progress(len(self._issues))

    def _hidden_priorities(self) -> list[SourceDoubt]:
        """Return a doubt for each place where the token could not see the priority of some issues."""
        unrated, refused = defaultdict(list), self._refused
        for key, node in self._nodes.items():
            for source in hidden_sources(node, refused):
                unrated[source].append(key)
        return [
            SourceDoubt(
                kind=kind,
                question="is a priority hidden from the token?",
                message=f"The token cannot read {place} in {self._client.repository}, "
                "so a blocker that is marked only there would be missed.",
                fix=fix,
                names=(self._client.repository,),
                worse=(),
                unrated=tuple(unrated[source]),
                is_lasting=True,
            )
            for source, (kind, place, fix) in _HIDDEN.items()
            if source in unrated
        ]

    @property
    def _refused(self) -> Collection[str]:
        """The parts that the token may not ask for, without the issue field where there is known to be none."""
        refused = {part for part, status in self._left_out.items() if status == 403}
        return refused if self._priorities.issue_field or "issueFields" in refused else refused - {"issueFieldValues"}

    def _in_window(self, node: Node) -> bool:
        return moment(node["createdAt"]) >= self._start

    def _parsed(self, found: list[Node]) -> list[tuple[Node, Issue]]:
        """Pair each of GitHub's answers with the `Issue` made from it."""
        with understood(self._client.host):
            return [(node, to_issue(node, self._client.repository)) for node in found]

    def _keep(self, node: Node, issue: Issue) -> None:
        """Add an issue to the result, unless the bot opened it."""
        with understood(self._client.host):
            if not opened_by_bot(self._client, node):
                # The marks of many duplicates can push a reopening out of the events that come with an issue.
                self._issues[issue.key] = replace(issue, reopened=self._reopened.get(issue.key, issue.reopened))
                if not issue.foreign:
                    self._nodes[issue.key] = {part: node.get(part) for part in _HIDDEN}


def _unsifted(repository: str) -> SourceDoubt:
    """Return the doubt for a backlog that was too long to search for blockers."""
    return SourceDoubt(
        kind="older_issues_unread",
        question="is an older issue a blocker?",
        message=f"GitHub cannot pick out the older issues of {repository} by their priority, "
        f"and only {MOST_SIFTED:,} of them were read.",
        fix="Mark blockers with a label or the Priority issue field, and use a token that cannot read Projects.",
        names=(repository,),
    )
