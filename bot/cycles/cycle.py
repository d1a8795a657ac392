"""One release's stretch of testing."""

from dataclasses import dataclass
from datetime import date

from bot.cycles.versions import version_of


@dataclass(frozen=True, kw_only=True)
class Cycle:
    """A release, with the days on which its testing started and ends."""

    version: str | None  # None until the tracker names it
    started: date | None  # None where nothing tells
    planned: date | None = None
    overdue: date | None = None  # in place of a planned day that has passed
    shipped: date | None = None  # only once that day is among those counted
    after: str | None = None  # the version that shipped before it
    has_own_start: bool = False  # the config, the calendar or the tracker says when its testing started
    candidate: str | None = None  # the newest release candidate of it that is out
    is_named: bool = False  # --release named it, so it is about to ship
    is_patch: bool = False  # a fix release of a line that has shipped, such as 2.1.1

    @property
    def name(self) -> str:
        """The version, or "the release after ..." while it has none."""
        return self.version or f"the release after {self.after}"

    @property
    def key(self) -> str:
        """An identifier that stays the same while the release goes from nameless to a milestone to a tag."""
        version = version_of(self.after or self.name)
        preview = version.text[version.span[1] :] if self.after and version.is_preview else ""
        return "after " * bool(self.after) + (".".join(map(str, version.numbers)) or version.text) + preview
