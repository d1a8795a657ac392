"""The lines of figures below the checks: the counts, what shipping would carry, and the rising components."""

from datetime import date

from bot.assessment.assess import Assessment
from bot.assessment.checks import Status
from bot.assessment.risk import is_early
from bot.discovery.release_issues import LeftOut
from bot.discovery.tally import Tally
from bot.models.carry import ESCAPE_DAYS
from bot.quoting import counted
from bot.reporting import certainty, rounding
from bot.reporting.report import Paragraph, shortened
from bot.reporting.wording.bugs import listed
from bot.reporting.wording.testing import escapes

MOST_RISING = 3


def counts(assessment: Assessment) -> str:
    """Give the bugs found, open and not yet found in one line."""
    tally, formula, shipped = assessment.tonight.tally, assessment.bug_formula.result, assessment.cycle.shipped
    unknown, is_past = formula.bugs_left if formula else None, shipped and not tally.timeline.live
    knows_versions = tally.left_out.get(LeftOut.OTHER_RELEASE)
    found = f"Filed against {shortened(assessment.name)}" if knows_versions else "Found"
    found += f" since {rounding.day(tally.started, tally.as_of)}"
    figures = {
        "Found in testing" if shipped else found: f"{tally.series.total:,}",
        "Last 7 days": None if shipped or knows_versions or len(tally.per_date) <= 7 else _last_week(tally),
        "Left open" if is_past else "Open in this release": _open(tally),
        "Not yet found, by the bug formula": unknown and f"{rounding.about(unknown.mean)} ({rounding.span(unknown)})",
    }
    return " · ".join(f"{name}: {text}" for name, text in figures.items() if text)


def if_shipped(assessment: Assessment) -> Paragraph | None:
    """Say what shipping on the planned day, or else now, would carry. None where that would be a mere guess."""
    night, shipping = assessment.tonight, assessment.if_shipped
    is_rough, in_doubt = night.testing.status is Status.UNKNOWN, certainty.counts_in_doubt(night)
    is_guess = (is_rough or is_early(night)) and not (shipping.is_planned and night.checks["testing"].required)
    if is_guess or not night.tally.series.total or (in_doubt and certainty.awaits_answer(night)):
        return None
    text = f"expect {escapes(shipping.escapes, shipping.serious)}."
    if shipping.open and (shipping.date - night.tally.as_of).days > 1:
        still_open = f"{rounding.roughly(shipping.open, 'known bug')} of this release ({rounding.span(shipping.open)})"
        text += f" It would also carry {still_open}."
    elif shipping.at_once.usual is not None:
        text += f" Usually {rounding.whole(shipping.at_once.usual)}{' in all' * bool(shipping.serious)}."
    text += " On so little data, that is only a rough guess." * is_rough
    text += " That may be too low, as the data is in doubt." * in_doubt
    when = f"on {rounding.day(shipping.date, night.tally.as_of)}" if shipping.is_planned else "now"
    return Paragraph(text, f"If it ships {when}:")


def rising(assessment: Assessment) -> Paragraph | None:
    """Name the components whose bugs are coming faster."""
    rises = [
        f"{shortened(each.name)} ({counted(each.recent, 'bug')} in the last 2 weeks, up from {each.before:,})"
        for each in assessment.components
        if each.rising
    ]
    return Paragraph(f"{listed(rises, MOST_RISING)}.", "Rising:") if rises else None


def end_of_file(assessment: Assessment) -> str | None:
    """Warn that the file ends before the day that was asked for."""
    day = rounding.day(assessment.tonight.tally.as_of)
    return f"This is as of {day}, where the file ends." if assessment.outdated else None


def footer(assessment: Assessment, last_day: date) -> str:
    """Say which days were counted, and what the forecasts mean."""
    tally, started = assessment.tonight.tally, rounding.day(assessment.started)
    days = f"Counted from {started} to {rounding.day(last_day)}."
    if last_day < assessment.started:
        days = f"Counting starts with {started}."
    days += " Open bugs are as they are now." * bool(tally.timeline.live and tally.backlog)
    if not (tally.series.total and (assessment.tonight.deciding.result or assessment.cycle.shipped)):
        return days
    whose = ", those on later releases too" * bool(assessment.earlier and not certainty.knows_versions(assessment))
    return (
        f"{days} Bugs after shipping are the reports of the first {ESCAPE_DAYS} days{whose}. "
        "A range in brackets says what a figure could be, 9 times in 10."
    )


def _open(tally: Tally) -> str | None:
    """Count the open bugs, and say how many of them are not among those found, since they can outnumber them."""
    if not (tally.backlog and tally.serious):
        return None
    still_open, selection = tally.backlog.open, tally.serious.selection
    is_counted_yet = still_open.came < tally.timeline.end
    inherited = int((is_counted_yet & ~selection.finds.flags[still_open.original]).sum())
    return f"{len(still_open):,}" + f" ({inherited:,} inherited from earlier releases)" * bool(inherited)


def _last_week(tally: Tally) -> str:
    """Set the bugs found in the last 7 days against those of the 7 before."""
    last, before = int(tally.per_date[-7:].sum()), int(tally.per_date[-14:-7].sum())
    if len(tally.per_date) < 14:
        return f"{last:,}"
    change = "as in the week before" if last == before else f"{'up' if last > before else 'down'} from {before:,}"
    return f"{last:,} ({change})"
