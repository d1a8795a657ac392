from dataclasses import replace
from pathlib import Path

from bot.answers import Answer, Change
from bot.reporting.compose import compose
from bot.reporting.wording.questions import answer_step
from tests.nights import (
    FINISHED,
)
from tests.reporting.reading import rows, top
from tests.reporting.releases import (
    ONLY_ADAPTIVE,
    bug,
    of_tracker,
    release,
)


def test_a_held_verdict_asks_its_question_and_the_line_that_it_shows_settles_it():
    report = compose(release("unknown_priority"))
    assert (report.state, report.headline) == (
        "not_enough_data",
        'Widget 2.0 is on hold. Does the priority "Wibble" block the release?',
    )
    assert 'If it may stay open, set in shipgauge.toml under [severity]: none = ["Wibble"]' in report.lead
    assert (rows(report)["blockers"][:24], "No blocker" in top(report)) == ("🔍 A blocker may be open:", False)
    blocks, does_not = (f"{ONLY_ADAPTIVE}\n[severity]\n{step.code[0]}" for step in report.action.steps)
    verdicts = [of_tracker(FINISHED, [bug(1, 20, "Wibble")], more=more).tonight.verdict for more in (blocks, does_not)]
    assert verdicts == ["fix_blockers", "ship"]


def test_further_doubts_follow_and_those_that_hold_nothing_are_warnings():
    night = release("unknown_priority").tonight
    doubts = tuple(replace(night.held_by[0], question=f"is it {number}?") for number in range(7))
    report = compose(replace(release("unknown_priority"), tonight=replace(night, doubts=doubts, decisive=doubts[:6])))
    assert [each.label for each in report.opening[:5]] == [*(f"Is it {n}?" for n in range(4)), "Also:"]
    assert report.opening[4].text.startswith("Is it 4? Is it 5?")
    assert [(warning.label, len(warning.steps)) for warning in report.warnings] == [("Is it 6?", 2)]


def test_a_line_too_long_to_show_is_not_cut():
    answer = Answer("If it does not", Change("severity.none", ["x" * 5000]), f'none = ["{"x" * 5000}"]')
    step = answer_step(answer, Path("/config"))
    assert (step.code, "shipgauge doctor gives the line" in step.text) == ((), True)
