"""What an overview says of each release, and in which order."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from bot.assessment.decision import decide_on
from bot.assessment.policy import Policy
from bot.assessment.shipping import WEEK
from bot.cycles.cycle import Cycle
from bot.discovery.inputs import ReleaseInputs
from bot.doubts.doubt import Doubt
from bot.models.protocol import Verdict

_WORST_FIRST = (Verdict.FIX_BLOCKERS, Verdict.KEEP_TESTING, Verdict.NOT_ENOUGH_DATA, Verdict.SHIP)


@dataclass(frozen=True, kw_only=True)
class Pace:
    days: int  # the last 7, or all there are
    found: int
    before: int | None  # in the 7 before those; None until testing is two weeks old


@dataclass(frozen=True, kw_only=True)
class Summary:
    """Holds no issue, so that many fit in memory. Once a release has shipped, it is that of the eve."""

    config: str  # the file's name, without its folder
    product: str | None
    cycle: Cycle
    as_of: date
    outdated: bool  # the file ends before the day asked for
    verdict: Verdict
    held_by: tuple[Doubt, ...]
    blockers: int | None  # None where nothing in the source could be one
    over_limits: tuple[str, ...]  # classes, or the total
    open_bugs: int | None
    open_by_severity: dict[str, int]
    pace: Pace | None  # None before the first day is over


@dataclass(frozen=True, kw_only=True)
class Unread:
    """Without the error's own words, which may name private hosts and paths."""

    config: str
    product: str | None = None
    release: str | None = None
    cause: str


Row = Summary | Unread


def summarise(config: str, inputs: ReleaseInputs, policy: Policy) -> Summary:
    night = decide_on(inputs, policy, inputs.last_day)
    tally = night.tally
    last, before = tally.per_date[-WEEK:], tally.per_date[-2 * WEEK : -WEEK]
    pace = Pace(days=len(last), found=int(last.sum()), before=int(before.sum()) if len(before) == WEEK else None)
    return Summary(
        config=config,
        product=policy.product,
        cycle=inputs.cycle,
        as_of=tally.as_of,
        outdated=inputs.window.outdated,
        verdict=night.verdict,
        held_by=night.held_by,
        blockers=len(tally.blockers) if tally.blockers or tally.can_block else None,
        over_limits=tuple(excess.name for excess in night.over_limits),
        open_bugs=len(tally.backlog.open) if tally.backlog else None,
        open_by_severity=tally.backlog.open.by_severity if tally.backlog else {},
        pace=pace if pace.days else None,
    )


def worst_first(rows: Iterable[Row]) -> list[Row]:
    """Under one verdict: those with a question, with the most blockers, and then with the nearest day."""

    def rank(row: Row) -> tuple[int, ...]:
        if isinstance(row, Unread):
            return (0,)
        if row.cycle.shipped:
            return 2, -row.cycle.shipped.toordinal()
        due = row.cycle.overdue or row.cycle.planned or date.max
        return 1, _WORST_FIRST.index(row.verdict), not row.held_by, -(row.blockers or 0), due.toordinal()

    return sorted(rows, key=rank)
