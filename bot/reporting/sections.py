"""The folded sections of the report, for readers who want to know how the verdict came about."""

import math
from itertools import islice

from bot.assessment.outcome import Outcome
from bot.assessment.verdict import FARTHEST_DATE, Assessment
from bot.config.schema import WEEKDAYS, Config
from bot.discovery.bugs import LeftOut
from bot.discovery.history import History
from bot.models.costs import Prices
from bot.models.protocol import Verdict
from bot.reporting import rounding
from bot.reporting.report import Block, Item, Section, Table, shortened
from bot.reporting.wording import VERDICTS, Wording

MOST_LABELS = 20
MOST_WEEKS = 8

_LEFT_OUT = {
    LeftOut.DUPLICATE: "duplicates",
    LeftOut.NO_BUG: "resolved as no bug",
    LeftOut.NOT_MARKED_AS_BUG: "no bug label or type",
    LeftOut.OTHER_RELEASE: "not of this release",
    LeftOut.RELEASE_ISSUE: "the release issue",
}


def sections_of(assessment: Assessment) -> tuple[Section, ...]:
    formula, history = assessment.bug_formula, assessment.tonight.history
    say = Wording(
        "models",
        verdicts=VERDICTS,
        day_name=day_name(assessment.config),
        bug_formula=formula,
        overlap=formula.result and formula.result.details,
        farthest=FARTHEST_DATE,
        infinity=math.inf,
    )
    models = tuple(
        Item(outcome.title + " (decides)" * (outcome is assessment.tonight.deciding), say("says", outcome))
        for outcome in assessment.models.values()
    )
    sections = (
        Section("What each model says", (models,)),
        Section("If your costs are off", _costs(assessment)),
        Section("Unknown bugs, by the bug formula", say.all("formula", "formula_caveat")),
        Section("What was counted and what was left out", _counted(history)),
        Section("Known bugs, week by week", _weeks(history)),
    )
    return tuple(section for section in sections if section.blocks)


def day_name(config: Config) -> str:
    return "day" if set(config.release.working_days) == set(WEEKDAYS) else "working day"


def labels_seen(history: History) -> str:
    seen = [f"{shortened(name, 60)} ({count:,})" for name, count in islice(history.labels_seen.items(), MOST_LABELS)]
    more = len(history.labels_seen) - len(seen)
    return ", ".join(seen) + (f" and {more:,} more" if more else "")


def _costs(assessment: Assessment) -> tuple[Block, ...]:
    costs, history = assessment.costs, assessment.tonight.history
    if not (assessment.sensitivity and isinstance(costs, Prices)):
        return ()

    def row(factor: float, outcome: Outcome) -> tuple[str, ...]:
        verdict = Verdict.FIX_BLOCKERS if outcome.verdict == Verdict.SHIP and history.blockers else outcome.verdict
        left = outcome.result.periods_left if outcome.result else None
        days = rounding.whole(math.ceil(left.mean)) if left and left.mean <= FARTHEST_DATE else "no date"
        price = rounding.money(costs.testing * factor, assessment.config.costs.currency, 6)
        return price + " (as set)" * (factor == 1), VERDICTS[verdict], "0" if outcome.verdict == Verdict.SHIP else days

    unit = "A day" if history.evidence.effort is None else "A unit of effort"
    header = (f"{unit} costs", "Verdict", f"{day_name(assessment.config).capitalize()}s to go")
    return (
        Table(header, tuple(row(*step) for step in assessment.sensitivity.ladder)),
        "Only the ratio counts: testing at twice the cost is the same as an escaped bug at half.",
    )


def _counted(history: History) -> tuple[Block, ...]:
    evidence = history.evidence
    total = f"{rounding.counted(evidence.total, 'bug')} in {rounding.counted(evidence.periods, 'day')} of testing"
    items = [Item("Counted", f"{total}, from a table." if history.bugs is None else f"{total}, each bug once.")]
    if evidence.by_class:
        classes = (f"{found.sum():,} {name}" for name, found in evidence.by_class.items())
        items.append(Item("By severity", ", ".join(classes) + "."))
    if evidence.effort is not None:
        effort = f"{rounding.about(evidence.effort.sum(), 4)} units, lately {rounding.about(evidence.usual_effort)}"
        items.append(Item("Effort", f"{effort} a day. The cost of testing is per unit."))
    items += [Item(f"Left out, {_LEFT_OUT[why]}", f"{count:,}.") for why, count in history.left_out.items() if count]
    if history.labels_seen:
        items.append(Item("Labels and types seen", labels_seen(history) + "."))
    return (tuple(items),)


def _weeks(history: History) -> tuple[Block, ...]:
    if not (history.weeks and history.evidence.total):
        return ()
    rows = tuple(
        (rounding.day(week.starts, history.as_of), f"{week.new:,}", f"{week.removed:,}", f"{week.open:,}")
        for week in history.weeks[-MOST_WEEKS:]
    )
    table = Table(("Week of", "New", "Closed", "Still open"), rows)
    return (table,) if len(history.weeks) <= MOST_WEEKS else (table, "The JSON report has every week.")
