import json
from datetime import UTC, datetime
from importlib import import_module

import pytest

from tests.calendars import CYCLE, bug, bugs_of, product, run_on
from tests.nights import FINISHED, STEADY, day, export_config, in_process, table_config
from tests.shared import long


def backtest(tmp_path, *more, counts=FINISHED):
    return in_process("backtest", "-c", table_config(tmp_path, counts), "--as-of", day(len(counts)), *more)


def test_json_scores_each_model_asked_for(tmp_path):
    data = json.loads(backtest(tmp_path, "--format", "json", "--model", "adaptive", "--model", "dalal_mallows").out)
    assert (data["nights"], list(data["models"])) == (70, ["adaptive", "dalal_mallows"])
    # The true rate, 10 exp(-t / 12), crosses break-even on day 41.
    assert str(day(38)) <= data["models"]["dalal_mallows"]["first_ship"] <= str(day(44))


def test_text_has_a_row_for_each_model_or_its_reason(tmp_path):
    ran = backtest(tmp_path, counts=[0] * 5)
    assert (ran.status, ran.out.count("never")) == (0, 4)
    assert "Size-biased" in ran.out.partition("Not replayed")[2]


def test_an_unknown_model_gets_a_suggestion(tmp_path):
    ran = backtest(tmp_path, "--model", "adaptiv")
    assert (ran.status, "Did you mean adaptive?" in ran.err) == (2, True)


def test_hindsight_names_no_best_day_without_bugs_or_while_testing_pays(tmp_path):
    for counts, words in (([0] * 5, "No bugs were counted"), (STEADY, "yet to come")):
        assert words in " ".join(backtest(tmp_path, "--model", "adaptive", counts=counts).out.split())


def test_doubts_about_the_data_are_shown(tmp_path):
    arguments = ("backtest", "-c", table_config(tmp_path, STEADY), "--model", "adaptive")
    assert "The table ends on" in in_process(*arguments).out
    assert "The table ends on" in json.loads(in_process(*arguments, "--format", "json").out)["warnings"][0]


def test_the_first_day_of_testing_has_no_night_to_replay(tmp_path):
    ran = in_process("backtest", "-c", export_config(tmp_path, [], start=datetime.now(UTC).date()))
    assert (ran.status, "no night to replay" in ran.out, "never" in ran.out) == (0, True, False)


@long
def test_the_page_reviews_the_last_release_and_names_its_serious_escapes(tmp_path):
    bugs = [*bugs_of(CYCLE * 10), bug(50, None, "Blocker"), bug(130, None, "Critical")]
    config = product(tmp_path, {f"1.{minor}": 1 + 14 * minor for minor in range(10)}, bugs)
    assert run_on("backtest", config, 135, "-o", tmp_path / "review.html").out == ""
    page = (tmp_path / "review.html").read_text()
    assert page == run_on("backtest", config, 135, "--format", "html").out
    assert "<h2>1.9 shipped on 7 May</h2>" in page
    assert "<b>Critical or worse:</b> REL-252 (critical)." in page
    assert "<b>Blockers that it shipped with:</b> REL-251." in page
    assert (page.count("<img"), page.count("<td>1."), "could not be drawn" in page) == (2, 10, False)


@pytest.mark.parametrize(("name", "words"), [("counts.csv", "would be lost"), ("review.png", "has no picture")])
def test_an_output_that_cannot_be_is_refused(tmp_path, name, words):
    ran = backtest(tmp_path, "-o", tmp_path / name)
    assert (ran.status, words in ran.err) == (2, True)


def test_without_a_terminal_only_a_slow_run_logs_its_progress(tmp_path, monkeypatch):
    arguments = {"counts": [3, 2, 1]}
    assert backtest(tmp_path, "--model", "adaptive", **arguments).err == ""
    monkeypatch.setattr(import_module("bot.cli.backtest"), "LOG_EVERY", 0)
    lines = backtest(tmp_path, "--model", "adaptive", **arguments).err.splitlines()
    assert lines == [f"Nights replayed, of 3: {night}" for night in (1, 2, 3)]
