"""Each line that the report offers is pasted as it stands in the comment, and must then do what it says."""

import re

import pytest

from bot.reporting.chat import to_message
from bot.reporting.compose import compose
from connectors.chat import Code
from tests.calendars import bugs_of, following, run_on, write_calendar, write_export
from tests.commands.project import FOLLOWED, NAMED, everywhere
from tests.nights import ALONE, FINISHED, MIDWAY, assessed, day, export_config, table_config


def blocks(ran):
    assert ran.status == 1, ran.err
    return re.findall(r"(?ms)^ *```(?:toml|text)\n(.*?)\n *```", ran.out)


def offered(project):
    """The code blocks of the comment that the bot posts."""
    assert project.run().status == 0
    return re.findall(r"(?s)(?:```text|\{noformat\})\n(.*?)\n *(?:```|\{noformat\})", project.reports[-1])


def row(key, priority):
    return f"W-{key},Wrong,Bug,{priority},Open,{day(2)} 10:00,"


@pytest.mark.parametrize(
    ("counts", "rows", "limits", "waived"),
    [
        (FINISHED, [row(1, "Blocker")], "", ["W-1"]),
        (
            MIDWAY,
            [row(1, "Blocker"), row(2, "Critical"), row(3, "Critical")],
            "critical = 1",
            ["W-1", "W-3", "testing"],
        ),
        (FINISHED, [row(1, "Blocker"), row(2, "Minor"), row(3, "Minor")], "total = 1", ["W-1", "W-3"]),
        (FINISHED, [row(number, "Critical") for number in range(9)], "critical = 0", ["limits"]),
        ([1, 1], [], "", ["testing"]),
    ],
)
def test_the_tables_for_the_config_let_it_ship(tmp_path, counts, rows, limits, waived):
    config = export_config(tmp_path, counts, f"{ALONE}[limits]\nopen = {{ {limits} }}", rows=rows)
    (tables,) = blocks(run_on("check", config, len(counts), "--format", "markdown"))
    assert re.findall('of = "(.*)"', tables) == waived
    config.write_text(config.read_text() + tables)
    assert run_on("check", config, len(counts)).status == 0


def test_a_check_that_cannot_be_made_is_waived_by_its_name(tmp_path):
    config = table_config(tmp_path, FINISHED, f'{ALONE}[gate]\nrequire = ["blockers"]')
    config.write_text(config.read_text() + blocks(run_on("check", config, 70, "--format", "markdown"))[0])
    assert run_on("check", config, 70).status == 0


def test_a_release_without_a_name_can_be_waived(project):
    project.tracker.add_release("v1.9.0", str(day(1)))
    project.config = project.configure(release=FOLLOWED)
    project.say(offered(project)[-1].replace("REASON", "Trade fair"), on=70)
    assert project.check().status == 0


def test_the_line_for_the_planned_day_says_how_far_along_it_is(tmp_path):
    write_calendar(tmp_path, {"1.0": 1, "1.1": None})
    write_export(tmp_path, bugs_of(FINISHED))
    ran = run_on("check", following(tmp_path), 70, "--format", "markdown")
    assert "1.1: too early to say. When is it planned to ship?" in ran.out
    config = following(tmp_path, release=f'calendar = "releases.csv"\n{blocks(ran)[0]}')
    assert "1.1: on track for 8 Apr" in run_on("check", config, 70).out


@everywhere
def test_the_comment_that_waives_lets_it_ship_once_it_has_a_reason(project):
    (line,) = offered(project)
    assert line == f"/shipgauge waive {project.key} in 2.0 REASON"
    project.say(line.replace("REASON", "Only on IE 11"), on=70)
    assert project.check().status == 0


@pytest.mark.parametrize("name", ["@acme/widget@2.0", "Spring Release"])
def test_the_comment_as_a_chat_shows_it_works_for_an_awkward_name(project, name):
    project.config = project.configure(release=NAMED.replace("2.0", name))
    (line,) = (
        each for each in to_message(compose(assessed(project.config, 70)), None, {}).lines if isinstance(each, Code)
    )
    project.say(line.replace("REASON", "Only on IE 11"), on=70)
    assert project.check().status == 0


def test_the_comment_that_sets_the_planned_day_does(project):
    project.tracker.add_release("v1.9.0", str(day(1)))
    project.config = project.configure(release=FOLLOWED)
    project.say(offered(project)[0], on=70)
    assert project.data()["if_shipped"]["date"] == "2025-04-08"


@pytest.mark.parametrize(("answer", "verdict"), [(0, "fix_blockers"), (1, "ship")])
def test_each_comment_that_answers_a_question_settles_it(project, answer, verdict):
    project.blocker.labels = ["bug", "no-boot-blocker"]
    project.tracker.home.labels.append("no-boot-blocker")
    assert project.data()["held_by"]
    project.say(offered(project)[answer].strip(), on=70)
    assert project.data()["verdict"] == verdict
