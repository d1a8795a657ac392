"""How doubts, limits and components stand against a model's "ship"."""

from dataclasses import replace

import numpy as np
import pytest

from bot.answers import Answer
from bot.assessment import evidence as module
from bot.doubts.doubt import Doubt, WorstCase
from bot.models.catalog import MODELS
from bot.models.protocol import Reason, Result
from tests.nights import ALONE, FINISHED, MIDWAY, assessed, day, export_config, write_config

DAYS = len(FINISHED)


@pytest.fixture
def with_doubts(tmp_path, monkeypatch):
    def verdict(counts=FINISHED, more="", **worries):
        def doubts(tally):
            for kind, worry in worries.items() if len(tally.days) == len(counts) else ():
                yield Doubt(kind=kind, question="is it?", message=kind, answers=(Answer("Look."),), worst_case=worry)

        monkeypatch.setattr(module, "find_doubts", lambda _, tally, __: tuple(doubts(tally)))
        night = assessed(export_config(tmp_path, counts, ALONE + more), len(counts)).tonight
        return night.verdict, [doubt.kind for doubt in night.held_by], len(night.warnings)

    return verdict


def finds(*days):
    return WorstCase(finds=np.bincount(days, minlength=DAYS))


def test_only_the_doubt_that_changes_the_verdict_holds_it(with_doubts):
    assert with_doubts(early=finds(*[1] * 9), late=finds(*range(50, 70))) == ("not_enough_data", ["late"], 1)


def test_doubts_that_change_it_only_together_all_hold_it(with_doubts):
    one = WorstCase(open_bugs=["major"])
    held = with_doubts(more="[limits]\nopen = { major = 1 }", first=one, idle=finds(1), second=one)
    assert held == ("not_enough_data", ["first", "second"], 1)


def test_a_doubt_holds_nothing_but_ship(with_doubts):
    assert with_doubts(MIDWAY, missing=WorstCase(unbounded=True)) == ("keep_testing", [], 1)


def test_a_possible_blocker_is_harmless_where_nothing_blocks(with_doubts):
    blocker = WorstCase(open_bugs=["blocker"])
    assert with_doubts(name=blocker)[0] == "not_enough_data"
    assert with_doubts(more="[severity]\nblocking = []", name=blocker)[0] == "ship"


def test_a_component_above_break_even_keeps_a_release_from_shipping(tmp_path, monkeypatch):
    monkeypatch.setitem(
        MODELS, "adaptive", replace(MODELS["adaptive"], assess=lambda *_: Result(reason=Reason.PAID_OFF))
    )
    bugs = [(number, "Search") for number, found in enumerate(FINISHED, 1) for _ in range(found)]

    def night(payments):
        rows = [f"{key},{day(on)},Closed,{part}" for key, (on, part) in enumerate(bugs + payments)]
        (tmp_path / "bugs.csv").write_text("\n".join(["id,created,status,component", *rows]))
        return assessed(write_config(tmp_path, 'kind = "file"\npath = "bugs.csv"', ALONE), DAYS)

    assert night([(DAYS, "Payments")]).tonight.verdict == "ship"
    busy = night([(on, "Payments") for on in range(DAYS - 13, DAYS + 1)])
    assert (busy.tonight.verdict, [spot.name for spot in busy.tonight.hotspots]) == ("keep_testing", ["Payments"])
    assert [(part.name, part.found, part.recent, part.rising) for part in busy.components] == [
        ("Payments", 14, 14, True),
        ("Search", sum(FINISHED), sum(FINISHED[-14:]), False),
    ]
