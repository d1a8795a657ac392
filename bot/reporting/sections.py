"""The folded sections of the report, for readers who want to know how the verdict came about."""

from itertools import islice

from bot.assessment.assess import Assessment
from bot.discovery.tally import Tally
from bot.reporting import rounding
from bot.reporting.cost_table import cost_rows
from bot.reporting.overlay import overlay_of
from bot.reporting.report import Block, Item, Section, Table, shortened, without_folder
from bot.reporting.stance import Stance
from bot.reporting.trend import Trend
from bot.reporting.wording import LONGEST_NAME, Wording, common_words

MOST_LABELS = 20
MOST_WEEKS = 8
MOST_COMPONENTS = 15
MOST_NOTES = 10


def sections_of(assessment: Assessment, stance: Stance, trend: Trend | None) -> tuple[Section, ...]:
    formula, tally = assessment.bug_formula, assessment.tonight.tally
    say = Wording("folds", **vars(stance), **common_words(assessment), bug_formula=formula)
    # What rests on doubted data, or on a decision that has been taken, would only mislead.
    is_open = not (stance.asked or assessment.cycle.shipped)
    sections = (
        Section("Components", _components(assessment)),
        Section("Earlier releases", _earlier(assessment, say), overlay_of(assessment)),
        Section("If your costs are off", _costs(assessment, say) if is_open else (), trend if tally.backlog else None),
        Section("Other models", _models(assessment, say) if is_open else ()),
        Section("Bugs not yet found, by the bug formula", say.all("formula", "formula_caveat")),
        Section("Known bugs, week by week", _weeks(tally)),
        Section("What was counted and what was left out", _counted(assessment)),
    )
    return tuple(section for section in sections if section.blocks)


def labels_seen(tally: Tally) -> str:
    seen = [
        f"{shortened(name, LONGEST_NAME)} ({count:,})" for name, count in islice(tally.labels_seen.items(), MOST_LABELS)
    ]
    more = len(tally.labels_seen) - len(seen)
    return ", ".join(seen) + (f" and {more:,} more" if more else "")


def imported_bugs(assessment: Assessment) -> int:
    """Those that the deciding model sets aside as a bulk import."""
    result = assessment.tonight.deciding.result
    return int(result.details.get("imported_bugs", 0)) if result else 0


def _components(assessment: Assessment) -> tuple[Block, ...]:
    if not (components := assessment.components):
        return ()
    rows = tuple(
        (
            (shortened(each.name, LONGEST_NAME) or "?") + " (rising)" * each.rising,
            *(f"{count:,}" for count in (each.found, each.recent, each.open) if count is not None),
        )
        for each in components[:MOST_COMPONENTS]
    )
    table, more = Table(("Name", "Found", "Last 2 weeks", "Open")[: len(rows[0])], rows), len(components) - len(rows)
    return (table, f"The JSON report has {more:,} more.") if more else (table,)


def _earlier(assessment: Assessment, say: Wording) -> tuple[Block, ...]:
    as_of = assessment.tonight.tally.as_of
    rows = tuple(
        (
            f"{shortened(release.cycle.name, LONGEST_NAME)} ({rounding.day(release.day, as_of)})",
            f"{release.found[: release.shipped].sum():,}",
            "not known" if release.open_when_shipped is None else f"{release.open_when_shipped:,}",
            say("reported_after", release),
        )
        for release in reversed(assessment.earlier)
    )
    header = ("Release", "Found", "Left open", "After")
    return (Table(header, rows), say("about_earlier")) if rows else ()


def _costs(assessment: Assessment, say: Wording) -> tuple[Block, ...]:
    if not (costs := cost_rows(assessment)):
        return ()
    rows = tuple(
        (rounding.money(row.price, assessment.currency, 6) + " (as set)" * row.as_set, row.words) for row in costs
    )
    unit = "A day" if assessment.tonight.tally.series.effort is None else "A unit of effort"
    return *say.all("amounts", "margin"), Table((f"{unit} costs", "Verdict"), rows), say("ratio")


def _models(assessment: Assessment, say: Wording) -> tuple[Block, ...]:
    others = tuple(
        Item(outcome.title, say("says", outcome))
        for outcome in assessment.models.values()
        if outcome.name != assessment.tonight.deciding.name and outcome.status != "skipped"
    )
    return (say("about_models"), others) if others else ()


def _counted(assessment: Assessment) -> tuple[Block, ...]:
    tally, series = assessment.tonight.tally, assessment.tonight.tally.series
    days = rounding.counted(series.periods, assessment.workdays.day_name)
    how = ", from a table" if tally.bugs is None else ", each bug once" * bool(series.total)
    reports = f" in {rounding.counted(tally.reports, 'report')}" * (tally.reports > series.total)
    items = [Item("Counted", f"{rounding.counted(series.total, 'bug')}{reports} over {days} of testing{how}.")]
    if imported := imported_bugs(assessment):
        items.append(Item("Bulk import", f"{imported:,} of them came at once, and are kept out of the trend."))
    if series.by_class:
        classes = (f"{found.sum():,} {name}" for name, found in series.by_class.items())
        items.append(Item("By severity", ", ".join(classes) + "."))
    if series.effort is not None and series.effort.any():
        effort = rounding.counted(rounding.about(series.effort.sum(), 4), "unit")
        ahead = f"The forecast takes {rounding.about(series.usual_effort)} a day"
        items.append(Item("Effort", f"{effort}. {ahead}, and the cost of testing is per unit."))
    items += [Item(f"Left out, {why.words}", f"{count:,}") for why, count in tally.left_out.items() if count]
    if tally.labels_seen:
        items.append(Item("Labels and types seen", labels_seen(tally) + "."))
    notes = (shortened(without_folder(note, assessment.folder), 400) for note in tally.notes[:MOST_NOTES])
    return (tuple(items), *notes)


def _weeks(tally: Tally) -> tuple[Block, ...]:
    if not (tally.weeks and tally.series.total and tally.backlog):
        return ()
    rows = tuple(
        (rounding.day(week.starts, tally.as_of), f"{week.new:,}", f"{week.removed:,}", f"{week.open:,}")
        for week in tally.weeks[-MOST_WEEKS:]
    )
    note = "Bugs from before testing began are not in this table."
    more = " The JSON report has every week." * (len(tally.weeks) > MOST_WEEKS)
    return Table(("Week of", "New", "Closed", "Still open"), rows), note + more
