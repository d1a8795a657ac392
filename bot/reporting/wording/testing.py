"""The row of the check `testing`: what the deciding model says, in a manager's words."""

from itertools import islice

from bot.assessment.assess import Assessment
from bot.assessment.checks import Status
from bot.assessment.decision import Decision
from bot.assessment.risk import is_early
from bot.discovery.release_issues import LeftOut
from bot.discovery.tally import Tally
from bot.models.adaptive.guards import LONG_QUIET, LONGEST_QUIET
from bot.models.costs import Guarantee
from bot.models.protocol import Estimate, Reason, Result, Verdict
from bot.quoting import counted, some_of
from bot.reporting import certainty, rounding
from bot.reporting.report import shortened
from bot.reporting.wording.bugs import was

MOST_LABELS = 20
_REMARKS = {
    Reason.NOT_SURE_YET: "This may be only a lull, so it is too soon to be sure.",
    Reason.NO_DECLINE: "Bugs are not yet turning up less often.",
    Reason.NOT_IMPROVING: "Testing is not lowering the failure rate.",
    Reason.AWAITING_DELIVERY: "Testing can pause, but planned code will need it again.",
    Reason.NEW_CODE: "The latest code has hardly been tested.",
    Reason.SUDDEN_SILENCE: "There are too few reports to trust.",
}


def testing_sentences(assessment: Assessment) -> list[str]:
    """Say where testing stands and, if it must go on, for how long."""
    night, result = assessment.tonight, assessment.tonight.deciding.result
    if not (result or night.checks["testing"].required):
        return ["Testing is not required of this release, and was not judged."]
    if not night.tally.series.total:
        return [_without_bugs(assessment)]
    if is_early(night):
        return [_so_far(assessment)]
    if not result:
        how = "was skipped." if night.deciding.status == "skipped" else "failed:"
        return [f"{night.deciding.title} decides, and it {how} {shortened(night.deciding.reason or '', 400)}"]
    if night.testing.status is Status.UNKNOWN:
        return [f"{_too_little(assessment, result)} {_what_is_needed(assessment, result)}".strip()]
    if certainty.awaits_answer(night) and certainty.counts_in_doubt(night):
        return ["Nothing can be forecast until the question is answered."]
    if assessment.costs is None:
        return [_against_the_past(assessment, result), _expected_escapes(assessment)]
    if night.hotspots:
        first = night.hotspots[0]
        alone = f"{counted(first.bugs, 'bug')} in the last {counted(first.periods, assessment.workdays.day_name)}"
        return [f"{shortened(first.name)} alone had {alone}, which is enough for more testing to pay."]
    return [_against_the_costs(assessment, result), _when_done(assessment)]


def escapes(total: Estimate, serious: Estimate | None, when: str = "after shipping") -> str:
    """Write "about 12 bugs after shipping (5 to 24), 2 of them critical or worse"."""
    text = f"{rounding.roughly(total, 'bug')} {when} ({rounding.span(total)})"
    if serious is None or total.mean < 0.5:
        return text
    return (
        f"{text}, {rounding.whole(serious.mean) if serious.mean >= 0.5 else 'probably none'} of them critical or worse"
    )


def usual_pace(assessment: Assessment) -> str:
    """Set the pace of the last weeks against that just before the earlier releases."""
    pace, week = assessment.pace, assessment.tonight.tally.series.periods_per_week
    if pace is None:
        return ""
    return (
        f"{counted(rounding.pace(pace.recent * week), 'bug')} a week over the last "
        f"{counted(pace.window, assessment.workdays.day_name)}, against typically {rounding.pace(pace.usual * week)} "
        f"just before your last {pace.releases} releases"
    )


def labels_seen(tally: Tally) -> str:
    """List the commonest labels and issue types, each with its count."""
    named = [f"{shortened(name)} ({count:,})" for name, count in islice(tally.labels_seen.items(), MOST_LABELS)]
    return some_of([*named, *[""] * (len(tally.labels_seen) - len(named))], MOST_LABELS)


def imported_bugs(night: Decision) -> int:
    """Count the bugs that the deciding model takes for a bulk import."""
    return int(night.deciding.result.details.get("imported_bugs", 0)) if night.deciding.result else 0


def _without_bugs(assessment: Assessment) -> str:
    """Explain a count of no bugs. A setting is blamed only where nothing else explains it."""
    tally, since = assessment.tonight.tally, rounding.day(assessment.started)
    if not tally.series.periods:
        return f"No whole {assessment.workdays.day_name} of testing has passed since it started on {since}."
    if others := tally.left_out.get(LeftOut.OTHER_RELEASE):
        return (
            f"No bug has been reported against {shortened(assessment.name)} since {since}. "
            f"{counted(others, 'issue')} of that time {was(others)} filed against other versions, or none."
        )
    if assessment.earlier and tally.series.periods <= tally.series.periods_per_week:  # so the settings do find bugs
        return f"No bug has been reported since testing started on {since}."
    if tally.labels_seen:
        advice = f"Labels and types seen: {labels_seen(tally)}. If one marks bugs, add it to bug_labels or bug_types."
    elif tally.bugs is None:
        advice = "Check the table's dates against testing_started."
    else:
        advice = "Check [source] and testing_started."
    return (
        f"No bug since {since} matches the settings. That is far more often a wrong label, version or date than a "
        f"flawless release. {advice}"
    )


def _so_far(assessment: Assessment) -> str:
    """Set an early release's bugs against those of the earlier releases at the same age."""
    series, progress = assessment.tonight.tally.series, assessment.progress
    found = f"{counted(series.total, 'bug')} in {counted(series.periods, assessment.workdays.day_name)} so far."
    if progress is None:
        return f"{found} There are too few earlier releases to compare with."
    return (
        f"{found} Your last {progress.releases} releases typically had {rounding.whole(progress.usual)} at this point."
    )


def _too_little(assessment: Assessment, result: Result) -> str:
    """Say why the bugs so far cannot show a trend."""
    series, imported = assessment.tonight.tally.series, imported_bugs(assessment.tonight)
    found, days = counted(series.total, "bug"), counted(series.periods, assessment.workdays.day_name)
    if result.reason is Reason.TOO_FEW_BUGS and imported:
        return f"{counted(imported, 'bug')} came at once, like an import. The rest are too few to show a trend."
    if result.reason is Reason.TOO_FEW_BUGS:
        return f"{found} in {days} cannot show a trend."
    if (tested := int((series.exposure > 0).sum())) < series.periods:
        return f"Effort is recorded on {tested or 'none'} of {days}, which cannot show a trend."
    return f"{days} of testing cannot show a trend, even with {found}."


def _what_is_needed(assessment: Assessment, result: Result) -> str:
    """Say how many more bugs or days the deciding model needs."""
    night, series, day = assessment.tonight, assessment.tonight.tally.series, assessment.workdays.day_name
    if not result.needed:
        return ""
    if result.reason is not Reason.TOO_FEW_BUGS:
        return f"A verdict needs {counted(max(result.needed - series.periods, 1), f'more {day}')} of testing."
    quiet = max(LONG_QUIET, LONGEST_QUIET // max(series.total - imported_bugs(night), 1))
    or_quiet = f", or has found none for {counted(quiet, day)}" * (night.deciding.name == "adaptive")
    return f"A verdict comes once testing has turned up {counted(result.needed, 'bug')} in all{or_quiet}."


def _expected_escapes(assessment: Assessment) -> str:
    """Quote the figures that decide without costs."""
    expected = assessment.if_shipped.at_once
    text = f"Expect {escapes(expected.total, expected.serious)}."
    if expected.usual is None:
        return text
    is_above = round(expected.total.mean) > 1.1 * round(expected.usual)
    remark = {Reason.ABOVE_USUAL_ESCAPES: ", so that is too many", Reason.AS_READY_AS_USUAL: ", which is near enough"}
    why, in_all = assessment.tonight.deciding.why, " in all" * (expected.serious is not None)
    return f"{text} Usually {rounding.whole(expected.usual)}{in_all}{remark.get(why, '') if why and is_above else ''}."


def _against_the_past(assessment: Assessment, result: Result) -> str:
    """Without costs, give any objection that the expected escapes do not show."""
    pace = assessment.pace
    if result.reason is Reason.SHORT_OF_USUAL_TESTING and pace:
        return (
            f"It has had only {counted(pace.tested, assessment.workdays.day_name)} of testing. "
            f"Your last {pace.releases} releases typically had {rounding.whole(pace.usual_length)}."
        )
    if result.reason is Reason.ABOVE_USUAL_PACE:
        return f"Bugs still come too fast: {usual_pace(assessment)}."
    return _remark(assessment, result)


def _remark(assessment: Assessment, result: Result) -> str:
    """Put the model's reason into a sentence, where the figures do not show it."""
    if result.reason is Reason.SURGE and (surge := result.details.get("surge")):
        days = counted(surge["periods"], assessment.workdays.day_name)
        return f"The last {days} brought {counted(surge['bugs'], 'bug')}, far more than was forecast."
    return _REMARKS.get(result.reason, "")


def _against_the_costs(assessment: Assessment, result: Result) -> str:
    """Set the pace against its cost or its target. Where the model says other than the pace suggests, say why."""
    even, stops = certainty.break_even(assessment), result.verdict == Verdict.SHIP
    pays = result.rate > even if result.rate is not None and even else None
    remark = _remark(assessment, result)
    if certainty.is_close_call(assessment):
        remark = "That saves about what it costs, so either choice costs about the same."
    elif result.reason in (Reason.TARGET_MET, Reason.TARGET_NOT_MET):
        remark = _target(assessment, is_met=stops) + " By your costs alone, testing still pays." * bool(pays and stops)
    elif pays and stops:
        remark = "By your costs alone, testing still pays."
    elif pays is False and result.reason is Reason.NO_DECLINE:
        remark = "But with no decline in sight, that is not to be relied on."
    elif pays is False and result.reason is Reason.STILL_PAYS:
        remark = f"{assessment.tonight.deciding.title} still sees a gain in going on, by its own rule."
    elif result.rate is None and not remark:
        remark = f"More testing is expected to save {'less' if stops else 'more'} than it costs."
    leans = "This leans on your earlier releases, which calmed down in the same way."
    sentences = (_pace(assessment, result), remark, leans * bool(result.details.get("by_earlier_releases")))
    return " ".join(filter(None, sentences))


def _pace(assessment: Assessment, result: Result) -> str:
    """Say how many bugs testing finds in a week by the trend, and how many make it worth its cost."""
    tally, even = assessment.tonight.tally, certainty.break_even(assessment)
    if result.rate is None or result.reason is Reason.SURGE:
        return ""
    weekly, lately = result.rate * tally.series.periods_per_week, int(tally.per_date[-7:].sum())
    finds = "hardly any bugs now" if weekly < 0.1 else f"about {counted(rounding.pace(weekly), 'bug')} a week"
    text = f"{'By the trend, testing' if abs(weekly - lately) > max(3, weekly / 3) else 'Testing'} finds {finds}."
    if not (even and certainty.turns_on_costs(assessment)) or certainty.is_close_call(assessment):
        return text
    needed = even * tally.series.periods_per_week
    until = "until that falls to" if weekly > needed else "only above"
    shown = rounding.about(needed) if rounding.pace(needed) == rounding.pace(weekly) else rounding.pace(needed)
    return f"{text} More of it pays {until} {counted(shown, 'bug')} a week."


def _target(assessment: Assessment, *, is_met: bool) -> str:
    """Say whether the guarantee, or the model's own target, is met."""
    costs, yet = assessment.costs, "" if is_met else "not yet "
    if not isinstance(costs, Guarantee):
        return f"The target of the deciding model, {assessment.tonight.deciding.title}, is {yet}met."
    left = f"no more than {counted(costs.bugs, 'bug')} {'is' if costs.bugs == 1 else 'are'} left"
    return f"It is {yet}{costs.confidence * 100:g}% sure that {left}{', if the decline goes on as it has' * is_met}."


def _when_done(assessment: Assessment) -> str:
    """Say when testing should be done, as exactly as that is known, and whether that is in time."""
    ship_date, as_of, planned = assessment.tonight.ship_date, assessment.tonight.tally.as_of, assessment.cycle.planned
    if ship_date is None or certainty.is_close_call(assessment):
        return ""
    earliest = rounding.day(ship_date.earliest, as_of)
    if certainty.has_narrow_date(assessment.tonight) and ship_date.latest:
        span = f" ({earliest} to {rounding.day(ship_date.latest, as_of)})" * (ship_date.latest > ship_date.earliest)
        text, day, how = (
            f"It should be done around {rounding.day(ship_date.expected, as_of)}{span}",
            ship_date.expected,
            "about",
        )
    elif (ship_date.earliest - as_of).days > 3:
        text, day, how = f"It will not be done before {earliest}", ship_date.earliest, "at least"
    else:
        return ""
    if planned and day > planned:
        return f"{text}, {how} {counted((day - planned).days, 'day')} after the planned {rounding.day(planned, as_of)}."
    return f"{text}{', in time for the planned day' * bool(planned and how == 'about')}."
