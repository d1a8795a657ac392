"""What an overview says of each release, and in which order."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from bot.assessment.checks import Check
from bot.assessment.decision import decide_on
from bot.assessment.risk import Risk, risk_of
from bot.assessment.shipping import WEEK
from bot.config.gate import CheckName
from bot.cycles.cycle import Cycle
from bot.discovery.inputs import ReleaseInputs
from bot.doubts.doubt import Doubt
from bot.models.protocol import Verdict
from bot.waivers import Waiver

_WORST_FIRST = (Verdict.FIX_BLOCKERS, Verdict.KEEP_TESTING, Verdict.NOT_ENOUGH_DATA, Verdict.SHIP)


@dataclass(frozen=True, kw_only=True)
class Pace:
    days: int  # the last 7, or all there are
    found: int
    before: int | None  # in the 7 before those; None until testing is two weeks old


@dataclass(frozen=True, kw_only=True)
class Summary:
    """One release's row, or its eve's once it has shipped. It holds no issue, so that many fit in memory."""

    config: str  # the file's name, without its folder
    product: str | None
    cycle: Cycle
    as_of: date
    outdated: bool  # the file ends before the day asked for
    verdict: Verdict
    checks: Mapping[CheckName, Check]
    limits: Mapping[str, int]
    risk: Risk | None  # None unless it is too early to judge
    waivers: tuple[Waiver, ...]
    held_by: tuple[Doubt, ...]
    blockers: int | None  # None where nothing in the source could be one
    over_limits: tuple[str, ...]  # classes, or the total
    open_bugs: int | None
    open_by_severity: dict[str, int]
    pace: Pace | None  # None before the first day is over


@dataclass(frozen=True, kw_only=True)
class Unread:
    """A release that could not be read. The error's own words are left out, as they may name private hosts."""

    config: str
    product: str | None = None
    release: str | None = None
    cause: str


Row = Summary | Unread


def summarise(config: str, inputs: ReleaseInputs) -> Summary:
    """Decide on a release, and keep the few figures that its row shows."""
    night = decide_on(inputs)
    tally = night.tally
    last, before = tally.per_date[-WEEK:], tally.per_date[-2 * WEEK : -WEEK]
    pace = Pace(days=len(last), found=int(last.sum()), before=int(before.sum()) if len(before) == WEEK else None)
    return Summary(
        config=config,
        product=inputs.config.product,
        cycle=inputs.cycle,
        as_of=tally.as_of,
        outdated=inputs.window.outdated,
        verdict=night.verdict,
        checks=night.checks,
        limits=dict(inputs.config.limits.open.items()),
        risk=risk_of(night),
        waivers=night.waivers,
        held_by=night.held_by,
        blockers=len(night.blockers) if tally.blockers or tally.can_block else None,
        over_limits=tuple(excess.name for excess in night.over_limits),
        open_bugs=len(tally.backlog.open) if tally.backlog else None,
        open_by_severity=tally.backlog.open.by_severity if tally.backlog else {},
        pace=pace if pace.days else None,
    )


def worst_first(rows: Iterable[Row]) -> list[Row]:
    """Sort rows by verdict, and under one verdict by open questions, most blockers and nearest day."""

    def rank(row: Row) -> tuple[int, ...]:
        if isinstance(row, Unread):
            return (0,)
        if row.cycle.shipped:
            return 2, -row.cycle.shipped.toordinal()
        due = row.cycle.overdue or row.cycle.planned or date.max
        return 1, _WORST_FIRST.index(row.verdict), not row.held_by, -(row.blockers or 0), due.toordinal()

    return sorted(rows, key=rank)
