import json
from datetime import UTC, datetime

from tests.nights import FINISHED, STEADY, day, export_config, in_process, table_config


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
