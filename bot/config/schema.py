"""The tables of the config, and the whole."""

from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr, model_validator

from bot.config.cron import parse_cron
from bot.config.gate import Doubts, Gate, WaiverTable
from bot.config.kinds import Destination, SourceTable, completed
from bot.config.lines import place
from bot.config.models import Models
from bot.config.release_table import ReleaseTable
from bot.fields import (
    Amount,
    Chance,
    Count,
    Day,
    Encoding,
    LocalPath,
    Table,
    Text,
    Texts,
    as_list,
    one_line,
)
from bot.models.costs import Costs, Guarantee, Prices

SeverityClass = Literal["blocker", "critical", "major", "minor", "trivial"]
CLASSES: tuple[SeverityClass, ...] = get_args(SeverityClass)  # worst first


def _cron(line: str) -> str:
    parse_cron(line)
    return line


class MaxRemaining(Table):
    bugs: Count
    confidence: Chance = 0.95


class CostTable(Table):
    testing_per_day: Amount | None = None
    escaped_bug: Amount | None = None
    currency: Annotated[Text, Field(max_length=20), AfterValidator(one_line)] | None = None
    by_severity: dict[SeverityClass, Amount] = Field(default_factory=dict)
    max_remaining: MaxRemaining | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        self.for_models()
        return self

    def for_models(self) -> Costs | None:
        """None where no costs are given: then the earlier releases are the measure."""
        if self.max_remaining:
            if self.testing_per_day or self.escaped_bug or self.by_severity:
                raise ValueError("has both costs and max_remaining, which takes their place. Remove one or the other.")
            return Guarantee(self.max_remaining.bugs, self.max_remaining.confidence)
        if not (self.testing_per_day or self.escaped_bug or self.by_severity):
            return None
        if not (self.testing_per_day and self.escaped_bug):
            raise ValueError("needs both testing_per_day and escaped_bug, or max_remaining in their place.")
        by_class: dict[str, float] = dict(self.by_severity.items())
        # Left at the average, a blocker would be cheaper than a critical bug, and a trivial one dearer than a minor.
        for milder, name in pairwise(reversed(CLASSES)):
            if by_class.get(milder, 0) > self.escaped_bug:
                by_class.setdefault(name, by_class[milder])
        if "minor" in by_class:
            by_class.setdefault("trivial", min(by_class["minor"], self.escaped_bug))
        return Prices(self.testing_per_day, self.escaped_bug, by_class)


class Severity(Table):
    blocker: Texts = ()
    critical: Texts = ()
    major: Texts = ()
    minor: Texts = ()
    trivial: Texts = ()
    none: Texts = ()
    blocking: Annotated[tuple[SeverityClass, ...], BeforeValidator(as_list)] = ("blocker",)


class Limits(Table):
    open: dict[Literal[SeverityClass, "total"], Count] = Field(default_factory=dict)


class BugFormula(Table):
    team: Texts = ()
    team_labels: Texts = ()
    outside_labels: Texts = ()
    known: Count | None = None
    reported: Count | None = None
    shared: Count | None = None

    @model_validator(mode="after")
    def _adds_up(self) -> Self:
        given = [count for count in (self.known, self.reported, self.shared) if count is not None]
        if len(given) not in (0, 3):
            raise ValueError("needs all three of known, reported and shared, or none of them.")
        if given and given[2] > min(given):
            raise ValueError("has shared above known or reported, yet shared bugs are counted in both. Lower it.")
        return self


class Effort(Table):
    path: LocalPath
    date_format: Text | None = None
    encoding: Encoding | None = None


class PlannedDelivery(Table):
    date: Day
    lines: Amount


class Code(Table):
    checkout: LocalPath | None = None
    branch: Text | None = None
    include: Texts = ()
    exclude: Texts = ()
    planned: tuple[PlannedDelivery, ...] = ()


class Schedule(Table):
    cron: Annotated[Text, AfterValidator(_cron)] = "17 2 * * *"


class Config(Table):
    release: ReleaseTable
    source: SourceTable
    costs: CostTable = CostTable()
    limits: Limits = Limits()
    gate: Gate = Gate()
    waiver: tuple[WaiverTable, ...] = ()
    doubts: Doubts = Doubts()
    severity: Severity = Severity()
    models: Models = Models()
    bug_formula: BugFormula = BugFormula()
    effort: Effort | None = None
    code: Code = Code()
    schedule: Schedule = Schedule()
    report: tuple[Destination, ...] = ()
    _path: Path = Path("shipgauge.toml")
    _text: str = ""
    _tables: dict[str, Any] = PrivateAttr(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _complete(cls, tables: dict[str, Any]) -> dict[str, Any]:
        return completed(tables)

    def model_post_init(self, context: Any) -> None:
        self._path = (context or {}).get("path", self._path)
        self._text = (context or {}).get("text", self._text)
        self._tables = (context or {}).get("tables", self._tables)

    @property
    def origin(self) -> dict[str, Any]:
        """The file's path, its text, and its tables as TOML gave them."""
        return {"path": self._path, "folder": self._path.parent, "text": self._text, "tables": self._tables}

    def place(self, *keys: str) -> str:
        """The file and the line that sets a key, for what is found wrong only later."""
        return place(self._path, self._text, keys)

    @property
    def path(self) -> Path:
        """The file that this was read from, for messages."""
        return self._path

    @property
    def product(self) -> str | None:
        return self.release.product or self.source.describe().product

    @property
    def subject(self) -> str:
        """What the report is on, night after night. It names the release issue, so it must not change."""
        if self.release.name and not self.release.follow:
            return self.release.name
        return self.product or self._path.stem

    @property
    def files(self) -> list[Path]:
        """This one, and those that it has read."""
        named = (
            self.source.describe().file,
            self.effort.path if self.effort else None,
            self.models.size_biased.runs,
            self.release.calendar,
        )
        return [self._path, *filter(None, named)]
