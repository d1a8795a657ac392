"""The folded sections of the report: the long lists, and how the verdict came about."""

from bot.assessment.assess import Assessment
from bot.assessment.outcome import Outcome
from bot.assessment.shipping import WEEK
from bot.classification.severity import UNRATED
from bot.discovery.tally import Tally
from bot.discovery.workdays import ONE_DAY
from bot.models.carry import ESCAPE_DAYS
from bot.models.costs import Prices
from bot.models.protocol import Reason, Verdict
from bot.quoting import counted
from bot.reporting import certainty, rounding
from bot.reporting.cost_table import cost_rows
from bot.reporting.overlay import overlay_of
from bot.reporting.report import Block, BugList, Item, Linked, Section, Table, shortened, without_folder
from bot.reporting.trend import Trend
from bot.reporting.wording.bugs import are_open, reason_of, severity_of, titled, was
from bot.reporting.wording.figures import if_shipped
from bot.reporting.wording.shipped import last_release
from bot.reporting.wording.testing import imported_bugs, labels_seen, usual_pace

MOST_WEEKS, MOST_COMPONENTS, MOST_NOTES = 8, 15, 10
_BECAUSE = {
    Reason.PAID_OFF: "more testing costs more than it saves",
    Reason.TARGET_MET: "its target for what is left is met",
    Reason.STILL_PAYS: "testing still saves more than it costs",
    Reason.NOT_SURE_YET: "it is too soon to be sure that testing no longer pays",
    Reason.TARGET_NOT_MET: "its target for what is left is not met",
    Reason.NO_DECLINE: "it sees no decline yet",
    Reason.NOT_IMPROVING: "testing is not lowering the failure rate",
    Reason.AWAITING_DELIVERY: "testing can pause until the next delivery of code",
    Reason.NEW_CODE: "new code has hardly been tested",
    Reason.SUDDEN_SILENCE: "reports stopped too abruptly to trust",
    Reason.SURGE: "bugs have surged in the last days",
    Reason.TOO_FEW_BUGS: "it needs more bugs",
}


def folds_of(assessment: Assessment, trend: Trend | None) -> tuple[Section, ...]:
    """Return the folds that have anything in them."""
    night, shows_models = assessment.tonight, certainty.shows_models(assessment)
    set_aside = BugList(
        night.set_aside, lambda bug: Linked(titled(bug.issue, severity_of(bug)), f" was {reason_of([bug])}.")
    )
    planned = BugList(assessment.planned_work, lambda issue: titled(issue, issue.issue_type, issue.assignee))
    last = None if assessment.cycle.shipped else last_release(assessment)
    folds = (
        Section("Known issues", _known_issues(assessment)),
        Section("Set aside", (set_aside,) * bool(set_aside.bugs)),
        Section("Planned work that is open", (planned,) * bool(planned.bugs)),
        Section("On the planned day", _on_the_planned_day(assessment)),
        Section("Components", _components(assessment)),
        Section("The last release", (last,) if last else ()),
        Section("Earlier releases", _earlier_releases(assessment), overlay_of(assessment)),
        Section("If your costs are off", _costs(assessment) * shows_models, trend if night.tally.backlog else None),
        Section("Other models", _other_models(assessment) * shows_models),
        Section("Bugs not yet found, by the bug formula", _bug_formula(assessment)),
        Section("Open bugs, week by week", _weeks(night.tally)),
        Section("What was counted and what was left out", _what_was_counted(assessment)),
    )
    return tuple(fold for fold in folds if fold.blocks)


def _known_issues(assessment: Assessment) -> tuple[Block, ...]:
    """List what the release would ship with, and say how that adds up from the count of its open bugs."""
    backlog, bugs = assessment.tonight.tally.backlog, assessment.known_issues
    if not (backlog and bugs):
        return ()
    # The table of checks counts the blockers, among which may be issues that are no bugs.
    classes = [
        f"{count:,} {'of unknown severity' if name == UNRATED else name}"
        for name, count in backlog.open.by_severity.items()
        if name != "blocker"
    ]
    text = f"{are_open(len(backlog.open), 'bug')} in this release{', including ' * bool(classes)}{', '.join(classes)}."
    if more := len(bugs) - len(backlog.open):
        text += f" The list has {more:,} more: bugs that were put off, and blockers that are not filed as bugs."
    text += " Older bugs that nobody has assigned to this release are not listed."
    return text, BugList(bugs, lambda bug: titled(bug.issue, severity_of(bug), bug.issue.assignee))


def _on_the_planned_day(assessment: Assessment) -> tuple[Block, ...]:
    """Without costs the table has the forecast for shipping now, so the one for a later day is kept apart."""
    is_later = (assessment.if_shipped.date - assessment.tonight.tally.as_of).days > 1
    forecast = if_shipped(assessment) if is_later and assessment.costs is None else None
    return (forecast,) if forecast else ()


def _components(assessment: Assessment) -> tuple[Block, ...]:
    if not (components := assessment.components):
        return ()
    rows = tuple(
        (
            (shortened(each.name) or "?") + " (rising)" * each.rising,
            *(f"{count:,}" for count in (each.found, each.recent, each.open) if count is not None),
        )
        for each in components[:MOST_COMPONENTS]
    )
    table, more = Table(("Name", "Found", "Last 2 weeks", "Open")[: len(rows[0])], rows), len(components) - len(rows)
    return (table, f"The JSON report has {more:,} more.") if more else (table,)


def _earlier_releases(assessment: Assessment) -> tuple[Block, ...]:
    if not assessment.earlier:
        return ()
    rows = tuple(
        (
            f"{shortened(release.cycle.name)} ({rounding.day(release.day, assessment.tonight.tally.as_of)})",
            f"{release.found[: release.shipped].sum():,}",
            "not known" if release.open_when_shipped is None else f"{release.open_when_shipped:,}",
            f"{release.since.sum():,}{' so far' * (len(release.since) < ESCAPE_DAYS)}",
        )
        for release in reversed(assessment.earlier)
    )
    whose = "Nothing says which version a bug was found in, so it has every later report, the next release's too."
    if certainty.knows_versions(assessment):
        whose = "A report that names no version counts by its day alone."
    notes = [f'"After" has the bugs reported in the {ESCAPE_DAYS} days from the ship day. {whose}']
    if assessment.pace and assessment.tonight.tally.series.total and certainty.shows_models(assessment):
        yardstick = " With no costs set, your own past is the measure: a yardstick, and not a calculated optimum."
        notes.append(f"Testing found {usual_pace(assessment)}." + yardstick * (assessment.costs is None))
    return Table(("Release", "Found", "Left open", "After"), rows), *notes


def _costs(assessment: Assessment) -> tuple[Block, ...]:
    """Show what testing costs and saves, the costs at which that turns, and the verdict at other costs."""
    costs, scenarios, price = assessment.costs, assessment.cost_scenarios, assessment.bug_price
    if not (isinstance(costs, Prices) and scenarios and price):
        return ()
    unit = "day" if assessment.tonight.tally.series.effort is None else "unit of effort"
    margin = "The check of testing stays the same even if your costs are off a hundredfold."
    if factor := scenarios.flips_at:
        change, dearer, cheaper = ("could stop", "over", "under") if factor > 1 else ("would go on", "under", "over")
        testing, bug = (rounding.money(each, assessment.currency) for each in (costs.testing * factor, price / factor))
        margin = f"Testing {change} if a {unit} cost {dearer} {testing}, or an escaped bug {cheaper} {bug}."
    rows = tuple(
        (rounding.money(row.price, assessment.currency, 6) + " (as set)" * row.as_set, row.words)
        for row in cost_rows(assessment)
    )
    return (
        *filter(None, (_cost_of_a_day(assessment), _cost_of_a_week(assessment), margin)),
        Table((f"A {unit} costs", "Verdict"), rows),
        "Only the ratio counts: testing at twice the cost is the same as an escaped bug at half.",
    )


def _cost_of_a_day(assessment: Assessment) -> str:
    """Set the cost of a day of testing against that of the bugs which it finds."""
    result, day_cost, price = assessment.tonight.deciding.result, assessment.day_cost, assessment.bug_price
    if not (result and result.rate is not None and day_cost and price and certainty.turns_on_costs(assessment)):
        return ""
    cost = rounding.money(day_cost, assessment.currency, 6 if assessment.tonight.tally.series.effort is None else 2)
    text = (
        f"A {assessment.workdays.day_name} of testing costs {cost}, and the bugs that it finds would cost about "
        f"{rounding.money(result.rate * price, assessment.currency)} if they escaped."
    )
    chance = result.chance_pays
    return text if chance is None else f"{text} The chance that the next day pays is {rounding.percent(chance)}."


def _cost_of_a_week(assessment: Assessment) -> str:
    """Say what shipping a week later or earlier would save."""
    shipping, night = assessment.if_shipped, assessment.tonight
    if shipping.week_more is None or not certainty.turns_on_costs(assessment):
        return ""
    # From tonight on, an amount that points against the verdict is within what the verdict allows for.
    points_against = (shipping.week_more > 0) == (night.deciding.verdict == Verdict.SHIP)
    if (shipping.date - night.tally.as_of).days == 1 and (points_against or certainty.is_close_call(assessment)):
        return ""

    def gain(amount: float) -> str:
        money = rounding.money(abs(amount), assessment.currency)
        return f"save about {money}" if amount > 0 else f"cost about {money} more"

    day = rounding.day(shipping.date + WEEK * ONE_DAY, night.tally.as_of)
    later = (
        f"Shipping a week later, on {day}, would {gain(shipping.week_more)}, counting both testing and escaped bugs."
    )
    return later if shipping.week_less is None else f"{later} A week earlier would {gain(shipping.week_less)}."


def _other_models(assessment: Assessment) -> tuple[Block, ...]:
    deciding = assessment.tonight.deciding
    others = tuple(
        Item(outcome.title, _opinion(outcome, assessment))
        for outcome in assessment.models.values()
        if outcome.name != deciding.name and outcome.status != "skipped"
    )
    about = f"Testing is judged by the {deciding.title} model. These are second opinions, and need no action."
    return (about, others) if others else ()


def _opinion(outcome: Outcome, assessment: Assessment) -> str:
    """Say what a model would do, and why."""
    if not (result := outcome.result):
        return "failed. The JSON report says why."
    because = _BECAUSE.get(result.reason, "it needs more testing")
    if result.needed and result.reason is Reason.TOO_FEW_BUGS:
        because = f"it needs {counted(result.needed, 'bug')}"
    elif result.needed:
        days = max(result.needed - assessment.tonight.tally.series.periods, 1)
        because = f"it needs {counted(days, f'more {assessment.workdays.day_name}')} of testing"
    says = {Verdict.SHIP: "would stop testing", Verdict.KEEP_TESTING: "would test on"}
    return f"{says.get(result.verdict, 'cannot tell yet')}, as {because}."


def _bug_formula(assessment: Assessment) -> tuple[Block, ...]:
    """Show how the bug formula came to its estimate, or what it lacks. A team that uses no model is spared that."""
    formula = assessment.bug_formula
    if not (assessment.tonight.deciding.result or (formula.result and formula.result.bugs_left)):
        return ()
    if not (formula.result and (overlap := formula.result.details)):
        return (f"The bug formula estimates the bugs that nobody has found yet. {formula.reason}",)
    found = (
        f"The team found {counted(overlap['known'], 'bug')}, outsiders found {overlap['reported']:,}, "
        f"and {overlap['shared']:,} of these {was(overlap['shared'])} found by both."
    )
    if not (overlap["shared"] and formula.result.bugs_left):
        return (
            f"{found} An estimate needs some bugs that both found. To get one, mark repeated reports as duplicates "
            "of their original, and list the team under [bug_formula].",
        )
    return (
        f"{found} The less the two overlap, the more bugs neither has seen: "
        f"about {rounding.about(overlap['unknown'])} ({rounding.span(formula.result.bugs_left)}).",
        "People who search before they file lower the overlap, and so raise this estimate. It never decides.",
    )


def _weeks(tally: Tally) -> tuple[Block, ...]:
    """Count the bugs that came and went in each of the last weeks, so that the last row ends at the open bugs."""
    if not (tally.weeks and tally.series.total and tally.backlog):
        return ()
    line, came, went = tally.timeline, tally.backlog.standing.came, tally.backlog.standing.went
    mondays = [week.starts for week in tally.weeks[-MOST_WEEKS:]]
    edges = [*(line.midnights[max((monday - line.started).days, 0)] for monday in mondays), line.moment]
    rows = []
    for monday, start, end in zip(mondays, edges, edges[1:], strict=False):
        flags = (came >= start) & (came < end), (went >= start) & (went < end), (came < end) & (went >= end)
        rows.append((rounding.day(monday, tally.as_of), *(f"{each.sum():,}" for each in flags)))
    note = "These are the bugs that stand against this release, whenever and in whichever version they were found."
    return Table(("Week of", "New", "Closed", "Still open"), tuple(rows)), note


def _what_was_counted(assessment: Assessment) -> tuple[Block, ...]:
    tally, series = assessment.tonight.tally, assessment.tonight.tally.series
    days = counted(series.periods, assessment.workdays.day_name)
    how = ", from a table" if tally.bugs is None else ", each bug once" * bool(series.total)
    reports = f" in {counted(tally.reports, 'report')}" * (tally.reports > series.total)
    items = [Item("Found", f"{counted(series.total, 'bug')}{reports} over {days} of testing{how}.")]
    if imported := imported_bugs(assessment.tonight):
        items.append(Item("Bulk import", f"{imported:,} of them came at once, and are kept out of the trend."))
    if series.by_class:
        classes = (f"{found.sum():,} {name}" for name, found in series.by_class.items())
        items.append(Item("Found by severity, fixed or not", ", ".join(classes) + "."))
    if series.effort is not None and series.effort.any():
        effort = counted(rounding.about(series.effort.sum(), 4), "unit")
        ahead = f"The forecast takes {rounding.about(series.usual_effort)} a day"
        items.append(Item("Effort", f"{effort}. {ahead}, and the cost of testing is per unit."))
    items += [Item(f"Left out, {why.words}", f"{count:,}") for why, count in tally.left_out.items() if count]
    if tally.labels_seen:
        items.append(Item("Labels and types seen", labels_seen(tally) + "."))
    notes = (shortened(without_folder(note, assessment.folder), 400) for note in tally.notes[:MOST_NOTES])
    return (tuple(items), *notes)
