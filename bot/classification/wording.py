"""The fields of an issue that classification reads. Many issues share them, so each combination is read once."""

from typing import Protocol


class Rating(Protocol):
    """The fields that give an issue its severity."""

    @property
    def priority(self) -> str | None: ...
    @property
    def labels(self) -> tuple[str, ...]: ...


class Wording(Rating, Protocol):
    """The fields that say whether an issue is a bug, how severe it is and how it ended."""

    @property
    def issue_type(self) -> str | None: ...
    @property
    def resolution(self) -> str | None: ...
    @property
    def is_open(self) -> bool: ...


class Areas(Protocol):
    """The fields that name an issue's components."""

    @property
    def components(self) -> tuple[str, ...]: ...
    @property
    def labels(self) -> tuple[str, ...]: ...
