"""Writes several releases as one table, for people and for programs."""

from collections.abc import Sequence
from typing import Any

from bot.assessment.overview import Pace, Row, Summary, Unread
from bot.assessment.risk import Risk
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.data import SCHEMA_VERSION, plain_data
from bot.reporting.html import fill_page
from bot.reporting.report import SIGNS, UNASSESSED, VERDICTS, Block, Item, Section, Table, shortened
from bot.reporting.wording.bugs import listed, waived_by
from bot.reporting.wording.headline import judged_on
from bot.reporting.wording.questions import question_of
from bot.reporting.wording.title import title_of, with_product

HEADER = ("Release", "Verdict", "Planned", "Blockers", "Open bugs", "Trend")
LONGEST_TITLE = 80
UNKNOWN, NOTHING = "not known", "-"
_UNREAD_KEYS = (
    *("as_of", "verdict", "held_by", "planned", "shipped", "blockers"),
    *("over_limits", "open_bugs", "trend", "checks", "waivers"),
)


def overview_section(rows: Sequence[Row]) -> Section:
    """Return the table, and below it every waiver."""
    ready = [row for row in rows if isinstance(row, Summary) and _tone(row) == "ship"]
    claim = "may" if any(row.waivers or judged_on(row.checks.values(), row.limits) for row in ready) else "ready to"
    title = f"{counted(len(rows), 'release')}, {len(ready) or 'none'} {claim} ship"
    days = [row.as_of for row in rows if isinstance(row, Summary) and not (row.outdated or row.cycle.shipped)]
    notes = [f"Counted up to {rounding.day(max(days))}. The trend is that of new bugs."] if days else []
    if any(isinstance(row, Unread) for row in rows):
        notes.append("The log of the run says why a release could not be read, and so does shipgauge doctor.")
    waivers = tuple(
        Item(_title(row), f"{shortened(waiver.of)} was {waived_by(waiver)}.")
        for row in rows
        if isinstance(row, Summary)
        for waiver in row.waivers
    )
    blocks: tuple[Block, ...] = Table(HEADER, tuple(map(_cells, rows))), waivers, " ".join(notes)
    return Section(title, tuple(filter(None, blocks)))


def overview_page(rows: Sequence[Row]) -> str:
    return fill_page("overview.html", section=overview_section(rows), tones=list(map(_tone, rows)), nothing=NOTHING)


def _tone(row: Row) -> str:
    """Return the key of a row's sign and colour."""
    if isinstance(row, Unread):
        return UNASSESSED
    if row.cycle.shipped:
        return "shipped"
    return row.verdict.value if row.risk is None else "on_track" if row.risk is Risk.NONE else "at_risk"


def overview_data(rows: Sequence[Row]) -> dict[str, Any]:
    return {"schema_version": SCHEMA_VERSION, "releases": [plain_data(_entry(row)) for row in rows]}


def _title(row: Row) -> str:
    if isinstance(row, Unread):
        title = with_product(row.product, row.release) if row.release else row.product or row.config
    else:  # two files of bugs may both be for a "2.0"
        title = title_of(row.product, row.cycle) + ("" if row.product else f" ({row.config})")
    return shortened(title, LONGEST_TITLE)


def _cells(row: Row) -> tuple[str, ...]:
    if isinstance(row, Unread):
        return _title(row), f"{SIGNS[UNASSESSED]} Could not be read", *[NOTHING] * 4
    in_doubt = any(each.worst_case.unbounded or "blocker" in each.worst_case.open_bugs for each in row.held_by)
    critical = row.open_by_severity.get("critical")
    return (
        _title(row),
        f"{SIGNS[_tone(row)]} {_verdict(row)}",
        _planned(row),
        UNKNOWN if row.blockers is None or (in_doubt and not row.blockers) else f"{row.blockers:,}",
        UNKNOWN if row.open_bugs is None else f"{row.open_bugs:,}" + (f" ({critical:,} critical)" if critical else ""),
        _trend(row.pace) if row.pace and not row.cycle.shipped else NOTHING,
    )


def _verdict(row: Summary) -> str:
    """Word a release's verdict in a few words."""
    if row.cycle.shipped:
        return f"Shipped on {rounding.day(row.cycle.shipped, row.as_of)}"
    age = f" (as of {rounding.day(row.as_of)})" if row.outdated else ""
    if row.risk:
        return f"{'On track' if row.risk is Risk.NONE else 'At risk'}{age}"
    if row.held_by:
        return f"On hold{age}. {question_of(row.held_by[0])}"
    if row.verdict == "ship":
        alone = f", on {listed(judged)} alone" if (judged := judged_on(row.checks.values(), row.limits)) else ""
        waivers = f", with {counted(len(row.waivers), 'waiver')}" * bool(row.waivers)
        return f"Ship{alone}{waivers}{age}"
    is_limit = row.verdict == "fix_blockers" and not row.checks["blockers"].stands_in_the_way
    return f"{'Too many open bugs' if is_limit else VERDICTS[row.verdict]}{age}"


def _planned(row: Summary) -> str:
    if row.cycle.overdue:
        return f"{rounding.day(row.cycle.overdue, row.as_of)}, overdue"
    return rounding.day(row.cycle.planned, row.as_of) if row.cycle.planned else NOTHING


def _trend(pace: Pace) -> str:
    """Set the last week's bugs against those of the week before."""
    if pace.before is None:
        return f"{pace.found:,} in {counted(pace.days, 'day')}"
    found = f"{pace.found:,} a week"
    if pace.found == pace.before:
        return f"{found}, as before"
    return f"{found}, {'up' if pace.found > pace.before else 'down'} from {pace.before:,}"


def _entry(row: Row) -> dict[str, Any]:
    """Return a row for the JSON. Every row has every key."""
    entry = {"config": row.config, "product": row.product}
    if isinstance(row, Unread):
        return {**entry, "release": row.release, "status": "unread", "error": row.cause, **dict.fromkeys(_UNREAD_KEYS)}
    return {
        **entry,
        "release": row.cycle.name,
        "status": "shipped" if row.cycle.shipped else "testing",
        "error": None,
        "as_of": row.as_of,
        "verdict": row.verdict,
        "held_by": [{"kind": doubt.kind, "question": doubt.question} for doubt in row.held_by],
        "planned": row.cycle.overdue or row.cycle.planned,
        "shipped": row.cycle.shipped,
        "blockers": row.blockers,
        "over_limits": row.over_limits,
        "open_bugs": None if row.open_bugs is None else {"total": row.open_bugs, "by_severity": row.open_by_severity},
        "trend": row.pace,
        "checks": [
            {"name": each.name, "required": each.required, "status": each.status} for each in row.checks.values()
        ],
        "waivers": row.waivers,
    }
