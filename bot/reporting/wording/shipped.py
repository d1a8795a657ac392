"""The sentences on a release that has shipped. They look back, and advise nothing."""

from collections.abc import Iterator

from bot.assessment.assess import Assessment
from bot.assessment.decision import Decision
from bot.assessment.scope import Stage
from bot.assessment.shipping import AfterRelease
from bot.discovery.workdays import ONE_DAY
from bot.models.carry import ESCAPE_DAYS
from bot.models.protocol import Verdict
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.certainty import knows_versions
from bot.reporting.report import VERDICTS, Linked, Paragraph, shortened
from bot.reporting.wording.bugs import MOST_WAIVERS, keys_of, listed, set_aside_sentences, titled, waived_by, was
from bot.reporting.wording.title import title_of

MOST_TITLES = 10


def headline(assessment: Assessment, after: AfterRelease) -> str:
    """Say when the release shipped, and whether that was against what the bot had posted."""
    text = f"{title_of(assessment.product, assessment.cycle)} shipped on {rounding.day(after.shipped, after.as_of)}"
    text += ", against the verdict" * (after.posted_verdict not in (None, Verdict.SHIP))
    return text + ", so the gate stays shut" * (assessment.tonight.scope.stage is Stage.SHIPPED)


def if_the_day_slipped(after: AfterRelease) -> Paragraph:
    """Tell someone who asks the gate about a shipped release what they may have meant."""
    return Paragraph(
        "If it has not gone out yet, move its day in the config, the calendar or the tracker. "
        f"For the verdict of its eve, run shipgauge check --as-of {after.shipped - ONE_DAY}.",
        "Next:",
    )


def what_followed(assessment: Assessment, after: AfterRelease) -> tuple[str | Paragraph | None, ...]:
    """Tell of the bugs since shipping, the serious ones by name, and of the last verdict."""
    return _bugs_since(assessment, after), _serious_escapes(after), _last_verdict(after)


def _bugs_since(assessment: Assessment, after: AfterRelease) -> str:
    """Set the bugs that were reported since shipping against the forecast of the eve."""
    is_over = after.days >= ESCAPE_DAYS
    in_all = f" For the first {ESCAPE_DAYS} days, the forecast was {rounding.bugs(after.escapes)}." * (not is_over)
    if not after.days:
        return f"No day has been counted since.{in_all}"
    whose = ", counting every later report" * (not knows_versions(assessment))
    outcome = "within the expected range"
    if not round(after.forecast.low) <= after.bugs <= round(after.forecast.high):
        outcome = f"{'more' if after.bugs > after.forecast.mean else 'fewer'} than expected"
    return (
        f"{counted(after.bugs, 'bug')} {was(after.bugs)} reported in the {counted(after.days, 'day')} "
        f"{'that followed' if is_over else 'since'}{whose}. "
        f"The forecast on that day was {rounding.bugs(after.forecast)}, so this is {outcome}.{in_all}"
    )


def _serious_escapes(after: AfterRelease) -> Paragraph | None:
    """Name the bugs since shipping that are critical or worse."""
    bugs = [titled(bug.issue, bug.severity) for bug in after.serious]
    return Paragraph(Linked(listed(bugs, MOST_TITLES), "."), "Critical or worse:") if bugs else None


def _last_verdict(after: AfterRelease) -> str:
    """Give the verdict that was last posted before shipping, or else that of a recount of the eve."""
    if after.posted_verdict:
        return f'The last verdict posted before it shipped was "{VERDICTS[after.posted_verdict].lower()}".'
    if after.verdict is None:
        return "No verdict can be worked out for the day before it shipped."
    verdict = "on hold" if after.was_held else VERDICTS[after.verdict].lower()
    caveat = " That is only for the record: one release cannot prove it right or wrong." * (verdict != "ship")
    return f'Worked out now, the verdict for the day before it shipped is "{verdict}".{caveat}'


def what_it_carried(night: Decision, after: AfterRelease) -> Iterator[Paragraph]:
    """Name the blockers that the release shipped with, what was waived, and the blockers that were set aside."""
    if blockers := [titled(bug.issue) for bug in after.blockers]:
        yield Paragraph(Linked(listed(blockers, MOST_TITLES), "."), "Blockers that it shipped with:")
    if waivers := [f"{shortened(each.of)} was {waived_by(each)}." for each in night.waivers[-MOST_WAIVERS:]]:
        yield Paragraph(" ".join(waivers), "Waivers:")
    set_aside = set_aside_sentences([bug for bug in night.set_aside if bug.is_blocker and not bug.waiver])
    if set_aside and night.scope.stage is not Stage.SHIPPED:  # a gate's table has them
        yield Paragraph(Linked.between(" ", set_aside), "Blockers set aside:")


def last_release(assessment: Assessment) -> Paragraph | None:
    """When following, say in a line how the release before this one has done."""
    after = assessment.after_release
    if not (after and after.days):
        return None
    forecast, whose = rounding.bugs(after.forecast), ", counting every report" * (not knows_versions(assessment))
    days = "on its first day" if after.days == 1 else f"in its first {after.days} days"
    text = f"{counted(after.bugs, 'bug')} {days}{whose}, against a forecast of {forecast}."
    serious = Linked(" Critical or worse, fixed or not: ", keys_of(after.serious), ".") if after.serious else ""
    return Paragraph(Linked(text, serious), f"Since {shortened(after.release)} shipped:")
