"""A release as a tracker or a calendar lists it."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True, kw_only=True)
class ListedRelease:
    """A release, milestone or version, as its source lists it."""

    version: str  # a tag, a milestone's title or a version's name
    released: date | None = None
    planned: date | None = None
    started: date | None = None
    created: date | None = None  # when it was first listed, where the source says
    is_preview: bool = False  # a draft or a pre-release, by the tracker's own flag
    is_milestone: bool = False  # then `released` is only the day on which it was closed

    @property
    def is_draft(self) -> bool:
        """Whether it is flagged and unpublished, so that only some tokens see it."""
        return self.is_preview and self.released is None

    @property
    def is_published(self) -> bool:
        """Whether it has a day of release and is no milestone."""
        return self.released is not None and not self.is_milestone

    @property
    def day(self) -> date:
        """The day that puts it in order among the others, or the last of all days if it has none."""
        return self.released or self.planned or self.started or date.max
