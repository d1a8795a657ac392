"""Tells one product's releases from another's, where a repository holds several."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from fnmatch import fnmatchcase
from itertools import groupby, pairwise

from bot.cycles.known_releases import shipped_by
from bot.cycles.versions import version_of
from bot.quoting import quoted, some_of
from connectors.releases import ListedRelease

LATEST = 12  # releases in which several products show


class SeveralProducts(ValueError):
    """The releases are those of a monorepo. `patterns` has one for each product, the main product's first."""

    def __init__(self, examples: Sequence[str]) -> None:
        self.patterns = [_lead(name) + "[0-9]*" for name in examples]
        super().__init__(
            f"The releases seem to be those of several products ({some_of(map(quoted, examples))}). "
            f"Pick one product's under [release], as in versions = {quoted(self.patterns[0])}."
        )


def matching(listed: Sequence[ListedRelease], patterns: Sequence[str]) -> list[ListedRelease]:
    """Return the releases that match a pattern. "4.*" also takes v4.1, and a milestone is also tried as a tag."""
    patterns = [*patterns, *(f"v{pattern}" for pattern in patterns if pattern[:1].isdigit())] or ["*"]

    def matches(name: str) -> bool:
        return any(fnmatchcase(name.casefold(), pattern.casefold()) for pattern in patterns)

    leads = {_lead(each.version) for each in listed if matches(each.version)}
    leads |= set(map(before_number, patterns))

    def matches_as_tag(name: str) -> bool:
        number = "" if version_of(name).prefix else name[slice(*version_of(name).span)]
        return any(matches(lead + number + end) for lead in leads for end in ("", ".0") if number)

    return [each for each in listed if matches(each.version) or (each.is_milestone and matches_as_tag(each.version))]


def before_number(pattern: str) -> str:
    """Return the fixed text that a pattern has before its version number, as "cli-v" of "cli-v1.*"."""
    return re.split(r"[\d*?[]", pattern)[0]


def require_one_product(listed: Sequence[ListedRelease], last_day: date, product: str | None = None) -> None:
    """Raise SeveralProducts if a tracker's latest releases are those of a monorepo. One odd tag is no product."""
    names = {version_of(each.version): each.version for each in shipped_by(last_day, listed) if each.is_published}
    versions = [each for each in names if each.is_dotted and not each.is_preview]
    counts = Counter(each.prefix for each in versions)
    versions = [each for each in versions if counts[each.prefix] > 1] or versions
    latest = ([each for each in versions if not each.is_patch] or versions)[-LATEST:]
    runs = [prefix for prefix, _ in groupby(each.prefix for each in latest)]
    falls = any(one.prefix != other.prefix and one.numbers >= other.numbers for one, other in pairwise(latest))
    if falls or len(runs) > len(set(runs)):
        newest, own = {each.prefix: each for each in latest}, version_of(f"{product} 1.0").prefix
        main_last = sorted(newest.values(), key=lambda each: (each.prefix in ("", own), counts[each.prefix]))
        raise SeveralProducts([names[each] for each in reversed(main_last)])


def _lead(name: str) -> str:
    """Return what stands before the number: "cli@" of "cli@2.1"."""
    return name[: version_of(name).span[0]]
