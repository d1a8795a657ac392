"""What a reader looks for in a file, and what the user has said about that file."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from connectors.errors import SettingName


@dataclass(frozen=True, kw_only=True)
class Layout:
    known: Mapping[str, str]  # our names for the columns, each with its lists of headings
    suffices: Callable[[Collection[str]], bool]  # whether these columns are enough
    needs: str  # tells the user what would be
    as_shown: bool = False  # whether a workbook's numbers keep the decimals that they show, as version 2.10 must
    chosen: Mapping[str, str] = field(default_factory=dict)  # the user's own choice of headings
    encoding: str | None = None
    date_format: str | None = None  # "day-first", "month-first" or a strptime pattern
    setting: SettingName = lambda name: ""  # gives nothing for a file that has no settings

    @property
    def pattern(self) -> str | None:
        """Return the strptime pattern of the dates, if the user gave one."""
        return None if self.date_format in ("day-first", "month-first") else self.date_format
