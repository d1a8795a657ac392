from dataclasses import replace
from pathlib import Path

from bot.reporting.questions import put

from bot.answers import Answer, Change
from bot.doubts.doubt import Doubt
from bot.reporting.compose import compose
from tests.nights import (
    FINISHED,
)
from tests.reporting.reading import facts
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
    assert report.lead[2] == 'If it may stay open, set in shipgauge.toml under [severity]: none = ["Wibble"]'
    assert facts(report)["Blockers"] == "in doubt"
    blocks, does_not = (f"{ONLY_ADAPTIVE}\n[severity]\n{step.code}" for step in report.opening[0].steps)
    verdicts = [of_tracker(FINISHED, [bug(1, 20, "Wibble")], more=more).tonight.verdict for more in (blocks, does_not)]
    assert verdicts == ["fix_blockers", "ship"]


def test_further_doubts_follow_and_those_that_hold_nothing_are_warnings():
    night = release("unknown_priority").tonight
    doubts = tuple(replace(night.held_by[0], question=f"is it {number}?") for number in range(7))
    report = compose(replace(release("unknown_priority"), tonight=replace(night, doubts=doubts, decisive=doubts[:6])))
    assert [paragraph.label for paragraph in report.opening] == ["", *(f"Also: Is it {n}?" for n in (1, 2, 3)), "Also:"]
    assert report.opening[-1].text.startswith("Is it 4? Is it 5?")
    assert [(warning.label, len(warning.steps)) for warning in report.warnings] == [("Is it 6?", 2)]


def test_a_line_too_long_to_show_is_not_cut():
    answer = Answer("If it does not", Change("severity.none", ["x" * 5000]), f'none = ["{"x" * 5000}"]')
    (step,) = put(Doubt(kind="k", question="does it?", message="Seen.", answers=(answer,)), Path("/config")).steps
    assert (step.code, "shipgauge doctor gives the line" in step.text) == ("", True)
