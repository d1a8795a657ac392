"""Matches the name that a person gave a release to a cycle, and puts a cycle into words."""

from bot.cycles.cycle import NAMELESS, Cycle
from bot.cycles.versions import version_of


def is_called(cycle: Cycle, name: str) -> bool:
    """Tell whether a name means this release, also if the release has got its own name since, or has none yet."""
    given, last = version_of(name), version_of(cycle.after or "")
    if name.casefold().startswith(NAMELESS):
        follows_it = cycle.after is not None and version_of(name[len(NAMELESS) :]).is_same(last)
        return follows_it and not (cycle.is_patch and cycle.is_named)
    if cycle.version is not None:
        return given.is_same(version_of(cycle.version))
    # Only the very next number can mean a nameless release, or a waiver for 9.0 would serve every release up to it.
    major, minor, *_ = (*last.numbers, 0, 0)
    return given.is_after(last) and given.numbers in ((major, minor + 1), (major + 1,))


def next_minor(name: str | None) -> str:
    """Return the version that would usually follow this one, as a name for a release that has none yet."""
    major, minor, *_ = (*version_of(name or "").numbers, 0, 0)
    return f"{major}.{minor + 1}"


def under_test(cycle: Cycle) -> str:
    """Say in a sentence which release is under test, and since when."""
    if cycle.shipped:
        return f"{cycle.name} was tested from {cycle.started}, and shipped on {cycle.shipped}."
    planned = f"planned for {cycle.planned}" if cycle.planned else "with no planned day"
    return f"Under test: {cycle.name}, since {cycle.started}, {planned}."
