"""Merges the issues of a product that lives in several repositories."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from connectors.answers import did_you_mean
from connectors.errors import InputError
from connectors.issue import Issue, IssueList, IssueRequest, Vocabulary, oldest_first


def read_repositories(
    names: Sequence[str], request: IssueRequest, read: Callable[[str, IssueRequest], tuple[str, IssueList]]
) -> IssueList:
    """Read each repository with `read`, which returns its present name and its issues, and merge them."""
    readings: dict[str, IssueList] = {}

    def progress(count: int) -> None:
        request.progress(count + sum(len(reading.issues) for reading in readings.values()))

    for name in names:
        readings.setdefault(*read(name, replace(request, progress=progress)))
    return merge_repositories(readings)


def merge_repositories(readings: Mapping[str, IssueList]) -> IssueList:
    """Merge the readings of repositories, given by their present names, into one as seen from the first.

    Each reading calls its own issues "#12" and any other "owner/name#12". In the result, only the first
    repository's have the short form, and an issue is foreign only if it is in none of the repositories.
    """
    (home, first), *others = readings.items()
    if not others:
        return first
    prefixes = {name.lower(): name for name in readings} | {home.lower(): ""}

    def key_from_home(key: str, place: str) -> str:
        repository, _, number = key.rpartition("#")
        return f"{prefixes.get((repository or place).lower(), repository)}#{number}"

    issues: dict[str, Issue] = {}
    for place, reading in readings.items():
        for issue in reading.issues:
            key = key_from_home(issue.key, place)
            if key not in issues or not issue.foreign:  # a repository knows its own issues best
                original = issue.duplicate_of and key_from_home(issue.duplicate_of, place)
                foreign = key.rpartition("#")[0] not in prefixes.values()
                issues[key] = replace(issue, key=key, duplicate_of=original, foreign=foreign)
    lists = readings.values()
    offered = merge_vocabularies([each.offered for each in lists])
    priorities = _distinct(each.offered.priorities + each.other_priorities for each in lists)
    return replace(
        first,
        issues=oldest_first(issues.values()),
        whole_since=max((each.whole_since for each in lists if each.whole_since), default=None),
        offered=offered,
        other_priorities=tuple(name for name in priorities if name not in offered.priorities),
        warnings=_distinct(each.warnings for each in lists),
        notes=_distinct(each.notes for each in lists),
        how_read=_distinct(each.how_read for each in lists),
        doubts=tuple(
            replace(doubt, unrated=tuple(key_from_home(key, place) for key in doubt.unrated))
            for place, reading in readings.items()
            for doubt in reading.doubts
        ),
    )


def merge_vocabularies(lists: Sequence[Vocabulary]) -> Vocabulary:
    """Join the words that several places offer. The priorities are those of the first place that has any."""
    return Vocabulary(
        labels=_distinct(each.labels for each in lists),
        types=_distinct(each.types for each in lists),
        priorities=first_scale([each.priorities for each in lists])[0],
        versions=_distinct(each.versions for each in lists),
    )


def first_scale(scales: Sequence[tuple[str, ...]]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the first scale that is not empty, and the priorities that only the others have.

    Scales are never joined, since the top of one would then rank below the bottom of another.
    """
    scale = next(filter(None, scales), ())
    return scale, tuple(name for name in _distinct(scales) if name not in scale)


def pick_milestone(listed: IssueList, wanted: str, place: str) -> IssueList:
    """Mark which issues are in the milestone of this title, in any case. Raise if there is no such milestone."""
    titles = {*listed.offered.versions, *(title for issue in listed.issues for title in issue.versions)}
    matching = {title for title in titles if title.casefold().strip() == wanted.casefold().strip()}
    if not matching:
        advice = did_you_mean(wanted, sorted(titles)) or "It has none, so remove the setting."
        raise InputError(f'{place} has no milestone "{wanted}". {advice}')
    marked = (replace(it, in_release=not (it.foreign or matching.isdisjoint(it.versions))) for it in listed.issues)
    return replace(listed, issues=tuple(marked))


def _distinct(lists: Iterable[Iterable[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(chain.from_iterable(lists)))
