"""Says from an issue's versions and milestones how it belongs to one release."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

from bot.config.schema import Config
from bot.cycles.cycle import Cycle, Cycles
from bot.cycles.versions import version_of
from bot.discovery.issue_table import Traits
from bot.discovery.set_aside import Aside

_WHOLE_MAJOR = re.compile(r"(?<![\d.])\d+\.[x*]")


@dataclass(frozen=True, slots=True)
class Membership:
    is_find: bool  # if it was reported during testing, testing found it
    is_assigned: bool = False  # it is the release's at any age
    is_planned: bool = False  # its milestone or fix version is this release
    aside: Aside | None = None  # why it does not stand against the release while it is open
    versions: tuple[str, ...] = ()  # those behind `aside`


_OUTSIDE_QUERY = Membership(is_find=False, aside=Aside.OUTSIDE_QUERY)


def membership_rule(config: Config, cycles: Cycles, cycle: Cycle) -> Callable[[Traits], Membership]:
    """Choose how issues are tied to a release: by following, by the version that the config picks, or not at all."""
    order, picked = _Order(cycles, cycle), config.source.describe().version
    if cycles.follows:
        return partial(_when_following, order)
    if not picked:
        return partial(_when_all_are_read, order)
    counts_all = config.source.rules.version_means == "fix_in"
    return partial(_when_picked, order, picked if cycle == cycles.current else None, counts_all)


class _Order:
    """Places a version's name before, at or after one release."""

    def __init__(self, cycles: Cycles, cycle: Cycle) -> None:
        names = [each.version or "" for each in (*cycles.shipped, cycles.current)]
        at = names.index(cycle.version or "") if cycle.shipped and cycle.version in names else len(cycles.shipped)
        self.own, self._last = version_of(cycle.version or ""), version_of(cycle.after or "")
        self._before = [version_of(name) for name in names[:at]]
        self._after = [version_of(name) for name in (*names[at:], *cycles.later) if name and name != cycle.version]
        self.is_found_here, self.is_later = cache(self._is_found_here), cache(self._is_later)

    def is_among(self, names: Sequence[str]) -> bool:
        return any(version_of(name).is_same(self.own) for name in names)

    def are_later(self, names: Sequence[str]) -> bool:
        return bool(names) and all(map(self.is_later, names))

    def _is_found_here(self, name: str) -> bool | None:
        """Tell whether a found-in version means this release. None where it tells nothing, as "trunk" or "2.x"."""
        version, own, last = version_of(name), self.own, self._last
        if version.is_same(own):
            return True
        if _WHOLE_MAJOR.search(version.text):
            return None
        if any(map(version.is_same, (*self._before, *self._after))):
            return False
        if not own.text:
            return version.is_after(last) and not version.is_patch_of(last) if version.is_comparable(last) else None
        return version.is_patch_of(own) if version.is_comparable(own) else None

    def _is_later(self, name: str) -> bool:
        """Tell whether this is a known later release: one that is listed as such, or a plainly higher version."""
        version = version_of(name)
        if version.is_same(self.own) or self.own.is_after(version):
            return False
        # "Python 3.14" is another product's version, and "3 volunteers" is none.
        is_plain = version.prefix in ("", self.own.prefix) and (version.is_dotted or version.text[-1:].isdigit())
        return any(map(version.is_same, self._after)) or (is_plain and version.is_after(self.own))


def _when_following(order: _Order, issue: Traits) -> Membership:
    """A found-in version says whose find a bug is; without one, the day does. A later fix version puts it off."""
    if not issue.in_query:
        return _OUTSIDE_QUERY
    found_here, is_planned = set(map(order.is_found_here, issue.found_in)), order.is_among(issue.fix_in)
    membership = partial(Membership, found_here != {False}, True in found_here or is_planned, is_planned)
    if order.are_later(issue.fix_in):
        return membership(Aside.PUT_OFF, issue.fix_in)
    if found_here == {False} and order.are_later(issue.found_in) and not is_planned:
        return membership(Aside.OTHER_LINE, issue.found_in)
    return membership()


def _when_all_are_read(order: _Order, issue: Traits) -> Membership:
    """The config picks no version, so every issue within its query is the release's."""
    if not issue.in_release:
        return _OUTSIDE_QUERY
    is_planned = order.is_among(issue.fix_in)
    return Membership(is_find=True, is_assigned=is_planned or order.is_among(issue.found_in), is_planned=is_planned)


def _when_picked(order: _Order, picked: str | None, counts_all: bool, issue: Traits) -> Membership:
    """The config picks a milestone or version. For an earlier release, `picked` is None and its own name serves."""
    if not issue.in_query:
        return _OUTSIDE_QUERY
    own = version_of(picked) if picked else order.own

    def has_own(names: Sequence[str]) -> bool:
        # Someone who gates 2.0 means 2.0-rc1 too, but not the other way round.
        return not own.is_preview and (order.is_among(names) or any(version_of(name).is_same(own) for name in names))

    is_named = issue.in_release if picked else has_own(issue.versions)
    membership = partial(Membership, counts_all or is_named)
    if is_named or has_own((*issue.versions, *issue.fix_in)):
        return membership(True, has_own(issue.fix_in) or picked in issue.fix_in)
    if order.are_later(issue.fix_in):
        return membership(aside=Aside.PUT_OFF, versions=issue.fix_in)
    if not issue.versions:
        return membership(aside=Aside.UNASSIGNED)
    versions, is_to_be_fixed = list(map(version_of, issue.versions)), set(issue.versions) <= set(issue.fix_in)
    are_earlier = all(map(own.is_after, versions))
    if order.are_later(issue.versions) or (is_to_be_fixed and are_earlier and all(each.is_patch for each in versions)):
        return membership(aside=Aside.OTHER_LINE, versions=issue.versions)
    if are_earlier and not is_to_be_fixed:
        return membership(aside=Aside.EARLIER_VERSION, versions=issue.versions)
    return membership()  # an overdue milestone, or a name that is no release
