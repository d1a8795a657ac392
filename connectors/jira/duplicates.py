"""Decides which issue duplicates which, given that people draw the links both ways round."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from connectors.issue import Issue
from connectors.jira.catalog import folded
from connectors.jira.fields import Link, Row
from connectors.jira.language import English
from connectors.vocabulary.meanings import means_duplicate


@dataclass(frozen=True)
class Duplicates:
    """Reads duplicates from the link types that are named, and from resolutions."""

    link_names: Collection[str]  # folded
    english: English
    could_block: Callable[[Issue], bool]

    def links(self, row: Row) -> list[Link]:
        """Return an issue's links of the duplicate types."""
        return [
            link
            for link in row.links
            if any(name in self.link_names for name in link.type.wordings)
            or folded(self.english.of("issuelinks", link.type.name)) in self.link_names
        ]

    def possible_originals(self, row: Row) -> list[str]:
        """Return the keys of the issues that this one may duplicate."""
        forwards = self._linked(row, to_original=True)
        if self._is_closed_as_one(row):
            return forwards or self._linked(row, to_original=False)
        if not forwards or (row.issue.is_open and self.could_block(row.issue)):
            return []  # or it would stop blocking once the other was closed as no bug
        # A link does not outweigh a resolution such as Fixed. Done says nothing: many workflows set no other.
        return forwards if self.english.is_bare(row.issue.resolution) else []

    def originals(self, rows: Mapping[str, Row]) -> dict[str, str | None]:
        """Map each duplicate's key to its original's, or to None where that is unknown."""
        closed = {key for key, row in rows.items() if self._is_closed_as_one(row)}
        found: dict[str, str | None] = {}
        for key in closed:
            forwards, backwards = (self._linked(rows[key], to_original=way) for way in (True, False))
            standing = (other for other in backwards if other in rows and other not in closed)
            found[key] = forwards[0] if forwards else next(standing, None)
        for key, row in rows.items():
            if key not in closed:
                # On a link's word alone, an issue gives way only to one that is at hand to be counted in its place.
                standing = (other for other in self.possible_originals(row) if other in rows)
                if original := next((other for other in standing if found.get(other) != key), None):
                    found[key] = original
        return found

    def _linked(self, row: Row, *, to_original: bool) -> list[str]:
        """Return the issues that this one is linked to as their duplicate, or else as their original."""
        return [link.other for link in self.links(row) if (link.is_outward != link.type.is_reversed) == to_original]

    def _is_closed_as_one(self, row: Row) -> bool:
        """Return whether the issue's resolution or status says duplicate, or is named as the link type is."""
        ending = () if row.issue.is_open else (("resolution", row.issue.resolution), ("status", row.issue.status))
        words = (word for field, name in ending if name for word in (name, self.english.of(field, name)))
        return any(means_duplicate(word) or folded(word) in self.link_names for word in words)
