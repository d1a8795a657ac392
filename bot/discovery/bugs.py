"""Groups reports into distinct bugs, finds the open blockers, and tallies what was left out."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum, auto

from bot.config.destinations import GitHubComment, JiraComment
from bot.config.schema import Config
from bot.discovery.names import Names
from bot.discovery.severity import UNRATED, Severities, worst
from connectors.issue import Issue, Reading

OWN_TITLE = "Release readiness: "
_DUPLICATE = Names(["duplicate"])
_OTHER_WORK = Names(["enhancement", "feature", "feature request", "documentation", "docs", "question", "task", "epic"])


class LeftOut(StrEnum):
    DUPLICATE = auto()
    NO_BUG = auto()  # by its resolution
    NOT_MARKED_AS_BUG = auto()
    OTHER_RELEASE = auto()
    RELEASE_ISSUE = auto()


@dataclass(frozen=True, slots=True)
class Bug:
    original: Issue
    reports: tuple[Issue, ...]  # up to the day assessed, earliest first
    severity: str


@dataclass(frozen=True)
class Found:
    bugs: tuple[Bug, ...]  # first reported in the window, earliest first
    blockers: tuple[Issue, ...]  # open at the window's end, of any age
    unassigned_blockers: tuple[Issue, ...]  # open too, but in no release
    left_out: Mapping[LeftOut, int]  # with `bugs`, adds up to the issues created in the window


def find_bugs(reading: Reading, config: Config, start: datetime, end: datetime) -> Found:
    """The bugs first reported from `start` until just before `end`."""
    rules = _Rules(reading, config)
    bugs, blockers, unassigned = [], [], []
    left_out: Counter[LeftOut] = Counter()
    for original, group in _groups(reading.issues):
        reports = tuple(sorted((issue for issue in group if issue.created < end), key=lambda issue: issue.created))
        if not reports:
            continue
        bug = Bug(original, reports, rules.severity(original, reports))
        why_not = rules.why_not(bug)
        in_window = [issue for issue in reports if issue.created >= start and not issue.foreign]
        if why_not is None and reports[0].created >= start:
            bugs.append(bug)
            in_window.pop()
        left_out.update(why_not or LeftOut.DUPLICATE for _ in in_window)
        if blocker := rules.blocker(bug, end):
            if any(issue.in_release and not issue.foreign for issue in reports):
                blockers.append(blocker)
            elif not blocker.versions and not blocker.foreign:
                unassigned.append(blocker)
    bugs.sort(key=lambda bug: bug.reports[0].created)
    return Found(tuple(bugs), _oldest_first(blockers), _oldest_first(unassigned), dict(sorted(left_out.items())))


def is_open_at(issue: Issue, moment: datetime) -> bool:
    return issue.is_open or (issue.closed is not None and issue.closed >= moment)


def _oldest_first(issues: Iterable[Issue]) -> tuple[Issue, ...]:
    return tuple(sorted(issues, key=lambda issue: (issue.created, issue.key)))


def _groups(issues: Iterable[Issue]) -> list[tuple[Issue, list[Issue]]]:
    """Each original with all its reports, following chains. In a cycle the earliest report is the original."""
    by_key = {issue.key: issue for issue in issues}
    originals: dict[str, str] = {}
    groups: defaultdict[str, list[Issue]] = defaultdict(list)
    for issue in by_key.values():
        path: dict[str, None] = {}
        key = issue.key
        while key not in originals and key not in path:
            path[key] = None
            following = by_key[key].duplicate_of
            key = following if following is not None and following in by_key else key
        if key not in originals:
            cycle = list(path)[list(path).index(key) :]
            originals[key] = min(cycle, key=lambda member: (by_key[member].created, member))
        originals.update(dict.fromkeys(path, originals[key]))
        groups[originals[issue.key]].append(issue)
    return [(by_key[key], group) for key, group in groups.items()]


class _Rules:
    def __init__(self, reading: Reading, config: Config) -> None:
        source = config.source
        self._all_bugs = reading.all_bugs
        self._keys = {issue.key for issue in reading.issues}
        self._labels, self._types = Names(source.bug_labels), Names(source.bug_types)
        self._not_bugs = Names(source.not_bugs)
        self._severities = Severities(config.severity)
        self._own = {report.issue for report in config.report if isinstance(report, JiraComment)} | {
            f"#{report.issue}"
            for report in config.report
            if isinstance(report, GitHubComment) and source.kind == "github" and report.repository == source.repository
        }

    def severity(self, original: Issue, reports: Iterable[Issue]) -> str:
        """The original is the one that was triaged; its duplicates speak only where it is silent."""
        own = self._severities.of_issue(original)
        return own if own != UNRATED else worst(map(self._severities.of_issue, reports))

    def why_not(self, bug: Bug) -> LeftOut | None:
        original = bug.original
        in_release = [issue for issue in bug.reports if issue.in_release and not issue.foreign]
        if self._is_own(original):
            return LeftOut.RELEASE_ISSUE
        if not in_release:
            return LeftOut.OTHER_RELEASE
        if not any(map(self._is_marked, (original, *bug.reports))):
            return LeftOut.NOT_MARKED_AS_BUG
        if self._is_no_bug(original):
            return LeftOut.NO_BUG
        in_cycle = original.duplicate_of in self._keys
        if original.foreign or (self._is_duplicate(original) and not in_cycle):
            return LeftOut.DUPLICATE
        return None

    def blocker(self, bug: Bug, moment: datetime) -> Issue | None:
        """The issue to name, if this bug holds up a release at that moment."""
        original, blocking = bug.original, self._severities.blocking
        candidates = [issue for issue in bug.reports if self._severities.of_issue(issue) in blocking]
        if bug.severity in blocking:
            candidates.insert(0, original)
        if not candidates or self._is_own(original) or (self._is_no_bug(original) and not original.is_open):
            return None
        # A "release-blocker" that nobody labelled "bug" still blocks; a top-priority feature does not.
        if not any(map(self._is_marked, bug.reports)) and (original.issue_type or _OTHER_WORK.any_of(original.labels)):
            return None
        return next((issue for issue in candidates if is_open_at(issue, moment)), None)

    def _is_own(self, issue: Issue) -> bool:
        return issue.key in self._own or issue.title.startswith(OWN_TITLE)

    def _is_marked(self, issue: Issue) -> bool:
        return self._all_bugs or issue.issue_type in self._types or self._labels.any_of(issue.labels)

    def _is_no_bug(self, issue: Issue) -> bool:
        return issue.resolution in self._not_bugs or self._not_bugs.any_of(issue.labels)

    def _is_duplicate(self, issue: Issue) -> bool:
        return issue.is_duplicate or issue.duplicate_of is not None or _DUPLICATE.any_of(issue.labels)
