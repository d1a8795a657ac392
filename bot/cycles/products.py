"""Tells one product's releases from another's, where a repository holds several."""

from collections import Counter
from collections.abc import Sequence
from fnmatch import fnmatchcase
from itertools import groupby, pairwise

from bot.cycles.versions import version_of
from bot.quoting import quoted, some_of
from connectors.releases import ListedRelease

LATEST = 12  # releases in which several products show


class SeveralProducts(ValueError):
    """The releases are those of a monorepo. The message says how to pick one product's."""


def matching(listed: Sequence[ListedRelease], patterns: Sequence[str]) -> list[ListedRelease]:
    """Return the releases that match a pattern. A milestone is also tried with its tags' prefix."""

    def matches(name: str) -> bool:
        return not patterns or any(fnmatchcase(name.casefold(), pattern.casefold()) for pattern in patterns)

    leads = {_lead(release.version) for release in listed if matches(release.version)}

    def as_tags(name: str) -> list[str]:
        version = version_of(name)
        number = name[slice(*version.span)]
        return [lead + number + end for lead in leads for end in ("", ".0") if number and not version.prefix]

    return [
        release
        for release in listed
        if matches(release.version) or (release.is_milestone and any(map(matches, as_tags(release.version))))
    ]


def require_one_product(shipped: Sequence[str]) -> None:
    """Raise SeveralProducts if the shipped versions, oldest first, are those of a monorepo."""
    names = [name for name in shipped if version_of(name).numbers][-LATEST:]
    versions = list(map(version_of, names))
    runs = [prefix for prefix, _ in groupby(version.prefix for version in versions)]
    falls = any(one.prefix != other.prefix and one.numbers >= other.numbers for one, other in pairwise(versions))
    if falls or len(runs) > len(set(runs)):
        newest = {version_of(name).prefix: name for name in names}
        [(commonest, _)] = Counter(version.prefix for version in versions).most_common(1)
        raise SeveralProducts(
            f"The releases seem to be those of several products ({some_of(map(quoted, newest.values()))}). "
            f"Pick one product's under [release], as in versions = {quoted(_lead(newest[commonest]) + '[0-9]*')}."
        )


def _lead(name: str) -> str:
    return name[: version_of(name).span[0]]
