"""What the bot's comment remembers from one night to the next, packed into its hidden first line."""

import base64
import json
import zlib
from dataclasses import asdict, dataclass, replace
from datetime import date
from functools import cache
from typing import Self

from pydantic import TypeAdapter

from bot.config.schema import Config
from connectors.comments import release_id

MOST_BUGS = 500  # of one night; with more, none are kept
MOST_VERDICTS = 20
LONGEST_MEMO = 12_000  # characters, of the 32,767 that a Jira comment may have
_LARGEST_UNPACKED = 200_000  # bytes


@dataclass(frozen=True, kw_only=True)
class SeriousBugs:
    """The keys of a release's open serious bugs, as one night's report had them."""

    release: str  # `Cycle.key`
    day: date  # the last day counted
    standing: frozenset[str] = frozenset()
    set_aside: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Owner:
    """Tells a config from the others that report on the same issue.

    It has two hashes, so that a config is still known after it was edited, and after it was moved.
    """

    settings: str  # of what picks its bugs and releases
    file: str  # of its path and product

    @classmethod
    def of(cls, config: Config) -> Self:
        release, source = config.release, config.origin["tables"].get("source", {})
        picks = {key: value for key, value in source.items() if not key.endswith("_env") and key != "app_id"}
        settings = [config.product, release.versions, release.calendar and release.calendar.name, picks]
        # Containers give every config the same path, so the path alone would not tell two products apart.
        prefixes = sorted({pattern.rstrip("0123456789.*?[]-") for pattern in release.versions} - {"", "v"})
        file = [config.path.absolute(), config.product, prefixes]
        return cls(*(release_id(json.dumps(part, default=str, sort_keys=True)) for part in (settings, file)))


@dataclass(frozen=True, kw_only=True)
class Record:
    """What a report comment says of itself. A new field needs a default, since older comments must still open."""

    name_id: str  # `release_id` of the name under which it was posted
    owner: Owner | None = None  # None in a comment from before there were records
    product: str | None = None
    release: str = ""
    verdicts: tuple[tuple[date, str], ...] = ()  # each change before it shipped, with the last day counted then
    nights: tuple[SeriousBugs, ...] = ()  # tonight's and the one before, which a second run on one day needs
    shipped: date | None = None
    withdrawn: str = ""  # the report that a failed night replaced

    def verdict_before(self, day: date) -> str | None:
        """Return the last verdict that was posted on the days before `day`."""
        return next((state for since, state in reversed(self.verdicts) if since < day), None)

    def with_night(self, day: date, state: str, bugs: SeriousBugs | None) -> Self:
        """Return the record with one more night. Later days are forgotten, as after a run with an earlier --as-of."""
        verdicts = [entry for entry in self.verdicts if entry[0] <= day]
        if not verdicts or verdicts[-1][1] != state:
            verdicts.append((day, state))
        nights = [night for night in self.nights if night.day < day][-1:]
        if bugs:
            nights = [*nights, bugs] if len(bugs.standing) + len(bugs.set_aside) <= MOST_BUGS else []
        return replace(self, verdicts=tuple(verdicts[-MOST_VERDICTS:]), nights=tuple(nights), shipped=None)


def pack(record: Record) -> str:
    """Write a record in letters and digits, which no markup changes. What would make it too long is left out."""
    for shorter in (record, replace(record, withdrawn=""), replace(record, withdrawn="", nights=())):
        text = json.dumps(
            asdict(shorter), default=lambda value: sorted(value) if isinstance(value, frozenset) else str(value)
        )
        memo = base64.b32encode(zlib.compress(text.encode())).decode().rstrip("=").lower()
        if len(memo) <= LONGEST_MEMO:
            break
    return memo


def unpack(memo: str) -> Record | None:
    """Read what `pack` wrote. Return None if it is missing or damaged."""
    try:
        packed = base64.b32decode(memo + "=" * (-len(memo) % 8), casefold=True)
        return _reader().validate_json(zlib.decompressobj().decompress(packed, _LARGEST_UNPACKED)) if memo else None
    except (ValueError, zlib.error):
        return None


@cache
def _reader() -> TypeAdapter[Record]:
    return TypeAdapter(Record)
