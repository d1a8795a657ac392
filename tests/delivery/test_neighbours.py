"""Two products or two lines can report on one issue, and neither touches the other's comment or commands."""

import pytest

from tests.commands.project import NAMED, SAMPLES
from tests.nights import day
from tests.shared import long

PAIRS = {
    "products by their tags": ('follow = true\nversions = ["cli-*"]', 'follow = true\nversions = ["core-*"]'),
    "products by name": (f'{NAMED}\nproduct = "cli"', f'{NAMED}\nproduct = "core"'),
    "lines": ('follow = true\nversions = ["v1.*"]', 'follow = true\nversions = ["v2.*"]'),
    "named products that follow": (
        'follow = true\nversions = ["cli-*"]\nproduct = "cli"',
        'follow = true\nversions = ["core-*"]\nproduct = "core"',
    ),
}


def both(project, pair):
    for tag in ("cli-1.9.0", "core-1.9.0", "v1.9.0", "v2.3.0"):
        project.tracker.add_release(tag, str(day(1)))
    return [project.configure(release=table, file=f"{number}.toml") for number, table in enumerate(PAIRS[pair])]


def started(project, pair):
    configs = both(project, pair)
    assert [project.run(68, config).status for config in configs] == [0, 0]
    return configs


@pytest.mark.parametrize(
    "pair", [pair if number < 2 else pytest.param(pair, marks=long) for number, pair in enumerate(PAIRS)]
)
def test_each_edits_and_withdraws_only_its_own(project, pair):
    first, _ = started(project, pair)
    before = project.reports
    project.run(69, first)
    assert [now == then for now, then in zip(project.reports, before, strict=True)] == [False, True]
    project.run(70, first.with_name("1.toml"))
    project.tracker.fault = lambda request: "500" if b"closedAt" in request.body else None
    project.run(71, first)
    assert ["No verdict" in report for report in project.reports] == [True, False]


@long
def test_one_that_fails_on_its_first_night_withdraws_nothing(project):
    first, second = both(project, "products by their tags")
    project.run(68, first)
    project.tracker.fault = lambda request: "500" if b"closedAt" in request.body else None
    assert project.run(69, second).status == 3
    assert ["No verdict" in report for report in project.reports] == [False]


@long
def test_two_products_may_have_their_configs_at_one_path(project):
    first, second = (config.read_text() for config in both(project, "products by their tags"))
    for text in (first, second, first):
        project.config.write_text(text)
        project.run()
    assert [("cli-1.9" in report, "core-1.9" in report) for report in project.reports] == [(True, False), (False, True)]


@long
def test_a_comment_that_they_shared_goes_to_one_of_them(project):
    project.say((SAMPLES / "1be5b66-github-named.txt").read_text(encoding="utf-8"), project.bot)
    started(project, "products by name")
    assert [report.splitlines()[1].split()[2] for report in project.reports] == ["cli", "core"]


def test_a_config_keeps_its_comment_when_it_is_edited_and_when_it_is_moved(project):
    project.run(68)
    project.run(69, project.configure(source='bug_labels = ["bug", "defect"]'))
    project.run(70, project.config.rename(project.folder / "moved.toml"))
    assert [str(day(70)) in report for report in project.reports] == [True]


def test_a_command_must_say_which_release_it_means(project):
    configs = started(project, "lines")
    project.say("/shipgauge waive testing fine\n/shipgauge set release.planned = 2025-04-01")
    project.say('/shipgauge set release.next = "2.5"\n/shipgauge set severity.none = ["blocks-qa"]')
    first, second = (project.instructions(config=config) for config in configs)
    assert first.waivers(lambda day: "1.10") == second.waivers(lambda day: "2.4") == ()
    assert [change.key for change in first.changes] == ["severity.none"]
    assert [change.key for change in second.changes] == ["release.next", "severity.none"]


@long
def test_a_command_from_before_the_second_line_stays_with_the_first(project):
    configs = both(project, "lines")
    project.run(68, configs[0])
    project.say("/shipgauge waive testing fine")
    project.run(69, configs[1])
    assert [len(project.waived(config=config)) for config in configs] == [1, 0]


def test_of_two_products_at_one_version_a_waiver_must_name_one(project):
    configs = started(project, "products by name")
    project.say("/shipgauge waive testing in 2.0 fine\n/shipgauge waive data in cli 2.0 fine")
    assert [project.waived(config=config) for config in configs] == [[("data", "cli 2.0")], []]


@long
@pytest.mark.parametrize(
    ("pair", "version", "waived"),
    [
        ("lines", "2.0", [0, 1]),
        ("lines", "1.10", [1, 0]),
        ("products by their tags", "2.0", [0, 0]),
        ("products by their tags", "core-2.0.0", [0, 1]),
        ("products by their tags", "cli 2.0", [1, 0]),
    ],
)
def test_a_waiver_reaches_only_the_line_or_product_that_it_names(project, pair, version, waived):
    configs = started(project, pair)
    project.say(f"/shipgauge waive testing in {version} fine")
    last = ("v1.9.0", "v2.3.0") if pair == "lines" else ("cli-1.9.0", "core-1.9.0")
    names = [f"the release after {tag}" for tag in last]
    assert [len(project.waived(70, *each)) for each in zip(configs, names, strict=True)] == waived
