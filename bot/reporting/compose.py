"""Picks what the report says about an assessment, and in which order."""

from dataclasses import replace
from datetime import date

from bot.assessment.assess import Assessment
from bot.assessment.checks import Status
from bot.assessment.decision import Decision
from bot.assessment.risk import Risk, risk_of
from bot.assessment.scope import Stage
from bot.reporting import rounding
from bot.reporting.report import UNASSESSED, Paragraph, Report, Section
from bot.reporting.trend import trend_of
from bot.reporting.wording import figures, folds, next_steps, questions, shipped
from bot.reporting.wording.bugs import since_yesterday
from bot.reporting.wording.checks import other_waivers, table_of_checks
from bot.reporting.wording.headline import headline_of
from bot.reporting.wording.title import with_product
from connectors.errors import InputError, ServiceError


def compose(assessment: Assessment) -> Report:
    """Write the report on a release."""
    return _on_shipped(assessment) if assessment.cycle.shipped else _under_test(assessment)


def compose_unassessed(release: str, day: date, error: Exception, product: str | None = None) -> Report:
    """Write the report of a night that failed. The error stays in the log, as it may name private hosts and paths."""
    causes = {InputError: "A setting or an input is wrong", ServiceError: "The tracker could not be read"}
    cause = next((text for kind, text in causes.items() if isinstance(error, kind)), "The run failed")
    return Report(
        release=release,
        day=day,
        state=UNASSESSED,
        tone=UNASSESSED,
        headline=f"No verdict for {with_product(product, release)}: the bug reports could not be assessed",
        opening=_paragraphs(
            f"{cause}, so any earlier verdict is out of date. Do not act on it.",
            "The log of the run says why, and so does shipgauge doctor. "
            "The next run that succeeds gives a verdict again.",
        ),
        footer=f"Tried for the days up to {rounding.day(day)}.",
    )


def _under_test(assessment: Assessment) -> Report:
    """Write the report on a release that has not shipped."""
    night, trend, risk = assessment.tonight, trend_of(assessment), risk_of(assessment.tonight)
    warnings, waiving = questions.worth_checking(assessment), next_steps.how_to_waive(assessment)
    action, asked = next_steps.who_acts(assessment, has_warnings=bool(warnings)), tuple(questions.to_answer(assessment))
    is_only_asking = len(night.held_by) == 1  # the answers are then the next step, and go above the table
    # Weeks before the end, nobody is looking for a way around the checks.
    early_fold = (Section("To ship before it is judged", (waiving,)),) if risk and waiving else ()
    return Report(
        release=assessment.name,
        day=night.tally.as_of,
        state=night.verdict.value,
        tone=_tone(night, risk),
        headline=headline_of(assessment),
        action=replace(asked[0], label="Next:", text=f"{action.text} {asked[0].text}") if is_only_asking else action,
        checks=table_of_checks(assessment),
        opening=_paragraphs(
            other_waivers(night),
            figures.end_of_file(assessment),
            *(() if is_only_asking else asked),
            next_steps.how_to_plan(assessment),
            since_yesterday(assessment),
            figures.counts(assessment),
            waiving if assessment.takes_commands and not risk else None,
        ),
        notes=_paragraphs(
            figures.if_shipped(assessment) if assessment.costs else None,
            figures.rising(assessment),
            None if assessment.takes_commands or risk else waiving,  # tables for the config are long
        ),
        warnings=warnings,
        trend=trend,
        sections=(*folds.folds_of(assessment, trend), *early_fold),
        footer=figures.footer(assessment, night.tally.as_of),
    )


def _tone(night: Decision, risk: Risk | None) -> str:
    """Pick the sign and the colour. Bugs that must be fixed are red, also where testing gives the verdict."""
    if risk:
        return "on_track" if risk is Risk.NONE else "at_risk"
    on_bugs = night.checks["blockers"], night.checks["limits"]
    return (
        "fix_blockers"
        if any(each.required and each.status is Status.FAILED for each in on_bugs)
        else night.verdict.value
    )


def _on_shipped(assessment: Assessment) -> Report:
    """Look back on a release that has shipped. A gate that asks about it is also told what is open now."""
    night, after, trend = assessment.tonight, assessment.after_release, trend_of(assessment)
    assert after
    is_gate = night.scope.stage is Stage.SHIPPED
    return Report(
        release=assessment.name,
        day=after.as_of,
        state=night.verdict.value,
        tone="shipped",
        headline=shipped.headline(assessment, after),
        action=shipped.if_the_day_slipped(after) if is_gate else None,
        checks=table_of_checks(assessment, ("scope", "blockers", "limits")) if is_gate else (),
        opening=_paragraphs(*shipped.what_followed(assessment, after)),
        notes=_paragraphs(*shipped.what_it_carried(night, after), figures.counts(assessment)),
        warnings=questions.worth_checking(assessment),
        trend=trend,
        sections=folds.folds_of(assessment, trend),
        footer=figures.footer(assessment, after.as_of),
    )


def _paragraphs(*parts: Paragraph | str | None) -> tuple[Paragraph, ...]:
    """Return the parts that have something to say, as paragraphs."""
    return tuple(Paragraph(part) if isinstance(part, str) else part for part in parts if part)
