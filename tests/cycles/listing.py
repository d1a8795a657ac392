"""A tracker that lists releases and nothing else, for asking find_cycles directly."""

from dataclasses import dataclass

from bot.config.release_table import ReleaseTable
from bot.reading.find_cycles import find_cycles
from bot.sources.protocol import Description
from connectors.releases import ListedRelease
from tests.nights import START, day


@dataclass
class Tracker:
    listed: list[ListedRelease]
    lists_upcoming: bool = False

    def describe(self):
        return Description(name="acme/widget", place="", product="widget", lists_upcoming=self.lists_upcoming)

    def list_releases(self, zone):
        return tuple(self.listed)


def entry(version, *, is_milestone=False, is_preview=False, **days):
    days = {name: day(number) for name, number in days.items()}
    return ListedRelease(version=version, is_milestone=is_milestone, is_preview=is_preview, **days)


def milestone(title, **days):
    return entry(title, is_milestone=True, **days)


def tags(names, every=1):
    """Published in that order, from day 1 on."""
    return [entry(name, released=1 + every * at) for at, name in enumerate(names.split())]


def cycles_of(listed, on=50, *, version=None, **settings):
    release = ReleaseTable(**{"follow": "name" not in settings, **settings})
    return find_cycles(release, Tracker(listed), day(on), "shipgauge.toml", version=version)


def start_of(cycle):
    return (cycle.started - START).days + 1


def names(cycles):
    return " ".join(cycle.name for cycle in cycles)
