import json
from dataclasses import asdict, replace

import pytest

from bot import Release, assess_release
from bot.models.catalog import MODELS
from bot.models.protocol import Estimate, Reason, Result
from tests.calendars import CALENDAR, CYCLE, SHIPPED, bugs_of, json_on, product
from tests.nights import ALONE, MIDWAY, assessed, day, fill, github_source, in_process, table_config, write_config

DAYS = len(MIDWAY)


def check(config, *flags):
    return in_process("check", "-c", config, "--as-of", day(DAYS), "--format", "json", *flags)


def test_the_planned_day_gets_the_figures_of_the_python_function(tmp_path):
    opened = [number for number, found in enumerate(MIDWAY) for _ in range(found)]
    closed = [on + 4 if key % 3 and on + 4 < DAYS else None for key, on in enumerate(opened)]
    rows = [
        f"{key},{day(on + 1)},{'' if end is None else day(end + 1)}"
        for key, (on, end) in enumerate(zip(opened, closed, strict=True))
    ]
    (tmp_path / "bugs.csv").write_text("\n".join(["id,created,closed", *rows]))
    config = write_config(tmp_path, 'kind = "file"\npath = "bugs.csv"', ALONE, release=f"planned = {day(DAYS + 15)}")
    result = assess_release(Release(opened, closed, DAYS), testing_per_day=800, escaped_bug=2500)
    for ahead, flags in ((14, ()), (0, ("--ship-on", day(DAYS + 1)))):
        shipping = json.loads(check(config, *flags).out)["if_shipped"]
        assert shipping["date"] == str(day(DAYS + 1 + ahead))
        for name, expected in asdict(result.if_shipped_in(ahead)).items():
            assert shipping[name] == (expected and pytest.approx(expected))
    assert shipping["open"]["mean"] == closed.count(None)


@pytest.mark.parametrize("week", ["", 'working_days = ["mon", "tue", "wed", "thu", "fri"]'])
def test_without_costs_the_escapes_that_decide_are_those_of_the_report(tmp_path, week):
    bugs = [(*bug[:2], "Major" if key % 5 else "Critical", "", "") for key, bug in enumerate(bugs_of(CYCLE * 5))]
    data = json_on(product(tmp_path, {**SHIPPED, "1.5": None}, bugs, release=f"{CALENDAR}\n{week}", costs=""), 70)
    shipping = data["if_shipped"]
    assert data["models"]["usual_pace"]["details"]["escapes"] == shipping["at_once"]
    assert (shipping["escapes"], shipping["serious"]) == (shipping["at_once"]["total"], shipping["at_once"]["serious"])
    assert shipping["serious"]["mean"] == pytest.approx(shipping["escapes"]["mean"] / 5, rel=0.1)
    # The rest of their 90 days is filled in: more than any has had so far, and no more than if reports never faded.
    assert 100 < shipping["at_once"]["usual"] < 25 / 14 * 90


def test_a_planned_day_that_has_passed(tmp_path):
    config = table_config(tmp_path, MIDWAY, ALONE, release=f"planned = {day(DAYS)}")
    report = json.loads(check(config).out)
    assert (report["if_shipped"]["date"], report["if_shipped"]["open"], report["open_bugs"]) == (
        str(day(DAYS + 1)),
        None,
        None,
    )
    assert f"The planned day, {day(DAYS)}, has passed" in report["warnings"][0]
    refused = check(config, "--ship-on", day(DAYS))
    assert (refused.status, f"is among the days counted. Give {day(DAYS + 1)}" in refused.err) == (2, True)


def test_a_week_more_or_less_is_priced_by_its_working_days(tmp_path, monkeypatch):
    steady = Result(reason=Reason.STILL_PAYS, rate=2, forecast=lambda days: Estimate(2 * days, days, 3 * days))
    monkeypatch.setitem(MODELS, "adaptive", replace(MODELS["adaptive"], assess=lambda *_: steady))
    release = (
        f'planned = {day(DAYS + 8)}\nworking_days = ["mon", "tue", "wed", "thu", "fri"]\nholidays = [{day(DAYS + 1)}]'
    )
    shipping = assessed(table_config(tmp_path, MIDWAY, ALONE, release=release), DAYS).if_shipped
    # A day finds 2 bugs at 2,500 and costs 800. The week before the planned day has a holiday.
    assert (shipping.week_more, shipping.week_less) == (5 * 4200, -4 * 4200)


def test_labels_name_components(tmp_path, github):
    for label in ("area/payments", "Component: Search", "A-parser", "a11y", "needs-area"):
        fill(github, [2], labels=["bug", label])
    github.home.issues[1].closed = github.home.issues[1].created
    report = json.loads(check(write_config(tmp_path, github_source(github), ALONE)).out)
    assert [(part["name"], part["found"], part["open"]) for part in report["components"]] == [
        ("Search", 2, 2),
        ("parser", 2, 2),
        ("payments", 2, 1),
    ]
