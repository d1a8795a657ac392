"""Picks what the report says about an assessment, and in which order."""

from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

from bot.assessment.assess import Assessment
from bot.models.adaptive.guards import LONG_QUIET, LONGEST_QUIET
from bot.reporting.facts import bug_lists_of, facts_of
from bot.reporting.questions import put, question_of
from bot.reporting.report import UNASSESSED, Paragraph, Report, shortened, without_folder
from bot.reporting.sections import imported_bugs, labels_seen, sections_of
from bot.reporting.stance import Stance, stance_of
from bot.reporting.title import with_product
from bot.reporting.trend import trend_of
from bot.reporting.wording import Wording, common_words
from connectors.errors import InputError, ServiceError

MOST_WARNINGS, MOST_EARLY = 10, 2
MOST_DOUBTS = 4  # in the opening, and again among the warnings


def compose(assessment: Assessment) -> Report:
    stance, tally, has_shipped = stance_of(assessment), assessment.tonight.tally, bool(assessment.cycle.shipped)
    config, trend = assessment.config_path, trend_of(assessment)
    faults = shown_warnings(tally.warnings, assessment.folder)
    # A fault in the data may be the very answer to the question.
    early = faults[:MOST_EARLY] if stance.asked else ()
    warnings = (*map(Paragraph, faults[len(early) :]), *_other_doubts(assessment, stance, config))
    words = {
        **vars(stance),
        **common_words(assessment),
        "question": question_of(stance.asked[0]) if stance.asked else None,
        "imported": imported_bugs(assessment),
        "labels": labels_seen(tally),
        "long_quiet": max(LONG_QUIET, LONGEST_QUIET // max(tally.series.total - imported_bugs(assessment), 1)),
        "has_warnings": bool(warnings),
    }
    say, carry = Wording("shipped" if has_shipped else "verdict", **words), Wording("carry", **words)
    sentences = say.all("reason", "outlook") + (() if has_shipped else say.all("in_the_way", "measure"))
    return Report(
        release=assessment.name,
        day=assessment.after_release.as_of if has_shipped and assessment.after_release else tally.as_of,
        state=assessment.tonight.verdict.value,
        has_shipped=has_shipped,
        headline=say("headline"),
        opening=(
            *_asking(stance, config, say),
            *(Paragraph(fault, "Worth checking:") for fault in early),
            *map(Paragraph, sentences),
        ),
        highlights=() if has_shipped else _labelled(carry, "if_shipped", "a_week", "rising"),
        facts=facts_of(assessment),
        bug_lists=bug_lists_of(assessment),
        warnings=warnings,
        notes=() if has_shipped else _labelled(carry, "backlog", "usual_pace", "last_release"),
        trend=trend,
        sections=sections_of(assessment, stance, trend),
        footer=say("footer"),
    )


def compose_unassessed(release: str, day: date, error: Exception, product: str | None = None) -> Report:
    causes = {InputError: "A setting or an input is wrong", ServiceError: "The tracker could not be read"}
    cause = next((text for kind, text in causes.items() if isinstance(error, kind)), "The run failed")
    say = Wording("unassessed", title=with_product(product, release), as_of=day, cause=cause)
    return Report(
        release=release,
        day=day,
        state=UNASSESSED,
        headline=say("headline"),
        opening=tuple(map(Paragraph, say.all("reason", "outlook"))),
        footer=say("footer"),
    )


def shown_warnings(warnings: Sequence[str], folder: Path) -> tuple[str, ...]:
    shown = [shortened(without_folder(warning, folder), 600) for warning in warnings[:MOST_WARNINGS]]
    if len(warnings) > MOST_WARNINGS:
        shown.append(f"The JSON report has {len(warnings) - MOST_WARNINGS:,} more.")
    return tuple(shown)


def _asking(stance: Stance, config: Path, say: Wording) -> Iterator[Paragraph]:
    """The headline has the first question."""
    if stance.asked:
        yield put(stance.asked[0], config, ending=say("until_answered"))
    yield from (put(doubt, config, label=f"Also: {question_of(doubt)}") for doubt in stance.asked[1:MOST_DOUBTS])
    if rest := stance.asked[MOST_DOUBTS:]:
        yield Paragraph(" ".join(map(question_of, rest)) + " For the answers, run shipgauge doctor.", "Also:")


def _other_doubts(assessment: Assessment, stance: Stance, config: Path) -> Iterator[Paragraph]:
    """Once a release has shipped, no answer would change anything."""
    night = assessment.tonight
    doubts = [] if assessment.cycle.shipped else [doubt for doubt in night.doubts if doubt not in stance.asked]
    yield from (put(doubt, config, label=question_of(doubt)) for doubt in doubts[:MOST_DOUBTS])
    if rest := doubts[MOST_DOUBTS:]:
        yield Paragraph(" ".join(map(question_of, rest)) + " For the answers, run shipgauge doctor.")


def _labelled(say: Wording, *names: str) -> tuple[Paragraph, ...]:
    return tuple(Paragraph(text, say(f"{name}_label")) for name in names if (text := say(name)))
