"""Over many generated releases, the verdict, its reason and the next step never contradict each other."""

import re
from collections import Counter
from datetime import datetime

import numpy as np
import pytest

from bot.config.gate import CHECKS
from bot.reporting.compose import compose
from bot.reporting.jira import to_jira
from bot.reporting.markdown import to_markdown
from bot.reporting.report import Mark
from tests.reporting.releases import COSTS, ONLY_ADAPTIVE, bug, of_counts, of_tracker, on
from tests.shared import long

HEADLINES = {
    "ship": r": (ready to|may) ship",
    "fix_blockers": r": fix .* before (shipping|\d+ \w+)$",
    "keep_testing": r": keep testing( for .*)?[,.] ",
    "not_enough_data": r": not enough data, | is on hold\. .*\?$",
}
STOP, GO_ON = r"(ready to|may|can) ship", r"keep testing(?!\")|must go on"
NEVER_WITH = {
    "ship": rf"{GO_ON}|must|anyway",
    "fix_blockers": rf"{GO_ON}|{STOP}",
    "keep_testing": STOP,
    "not_enough_data": STOP,
}
BROKEN = r"None|\bnan\b|\binf\b|\w [.,;]|\.\."
CONFUSING = (
    rf"{BROKEN}|Bugs left|at most \d|\d% (more|less)|Skipped|disagree|overlap yet|[\u0370-\u03ff]|Release Release"
)


def generated(seed):
    chance = np.random.default_rng(seed)

    def sometimes(share, text):
        return text if chance.random() < share else type(text)()

    def counts(days):
        return chance.poisson(np.geomspace(chance.uniform(1, 7), 10 ** chance.uniform(-2, 0.4), days)).tolist()

    found = counts(int(chance.integers(3, 110))) + sometimes(0.15, [0] * int(chance.integers(4, 40)))
    ahead = sometimes(0.4, f"planned = {on(len(found) + int(chance.integers(0, 90)))}\n")
    settings = (ahead or sometimes(0.25, f"shipped = {on(max(len(found) - 20, 2))}\n")) + sometimes(
        0.3, 'working_days = ["mon", "tue", "wed", "thu", "fri"]'
    )
    costs = sometimes(0.1, "max_remaining = { bugs = 20, confidence = 0.9 }") or COSTS
    more = ONLY_ADAPTIVE + sometimes(0.15, f'\ndecide = "{chance.choice(["dalal_mallows", "morali_soyer"])}"')
    if chance.random() < 0.15:
        return of_counts(found, release=settings, costs=costs, more=more)
    earlier = sometimes(0.35, [counts(40) for _ in range(3)])
    if earlier and chance.random() < 0.5:
        costs = more = ""
    rows = [bug(n, 0, name) for n, name in enumerate(("Blocker", "Critical", "Wibble")) if chance.random() < 0.2]
    more += sometimes(0.4, "\n[limits]\nopen = { critical = 0, total = 5 }")
    more += sometimes(0.25, f"\n[gate]\nrequire = {chance.choice(CHECKS, 2, replace=False).tolist()}")
    for of in ("W-0", "testing"):
        more += sometimes(0.2, f'\n[[waiver]]\nof = "{of}"\nrelease = "2.0"\nby = "ann"\nreason = "Known"')
    return of_tracker(found, rows, earlier=earlier, release=settings, costs=costs, more=more)


def check(assessment):
    """Returns what kind of report it was."""
    report, night = compose(assessment), assessment.tonight
    top = " ".join([report.headline, *report.lead])
    assert not re.search(CONFUSING, to_markdown(report).split("```mermaid")[0] + to_jira(report).replace("h3.", ""))
    if assessment.cycle.shipped:
        assert re.search(r" shipped on \d", report.headline)
        assert not re.search(rf"(?i){STOP}|{GO_ON}|If it ships|before shipping", top + str(report.notes))
        return "shipped"
    assert re.search(HEADLINES[report.state], report.headline)
    assert not re.search(NEVER_WITH[report.state], top)
    assert ("is on hold" in top) == bool(night.held_by)
    in_doubt = any(doubt.worst_case.open_bugs for doubt in night.doubts)
    assert ("No blocker is open" in top) == (night.tally.can_block and not (night.tally.blockers or in_doubt))
    assert ("1 blocker is open" in top) == bool(night.blockers)
    assert top.count("waived by ann") == len(night.waivers)
    in_the_way = {name for name, each in night.checks.items() if each.stands_in_the_way}
    assert {row.name.lower() for row in report.checks if row.mark in (Mark.FAILED, Mark.UNKNOWN)} == in_the_way
    assert "ready to" not in top or all(
        each.required or each.name in ("blockers", "limits") for each in night.checks.values()
    )
    assert "close call" not in top or "about the same" in top
    check_the_figures(night, top)
    return "held" if night.held_by else "close" if "close call" in top else report.state


def check_the_figures(night, top):
    if found := re.search(
        r"about ([\d.]+) bugs? a week[^.]*\. More of it pays (until that falls to|only above) ([\d.]+)", top
    ):
        pays = float(found[1]) > float(found[3])
        assert pays == (found[2] != "only above")
        assert pays == (night.testing.status == "failed") or re.search("too soon|own rule|relied on|costs alone", top)
    if found := re.search(r"\((\d+ \w{3})(?: \d{4})? to (\d+ \w{3})(?: \d{4})?\)", top):
        first, last = (datetime.strptime(f"{day} 2022", "%d %b %Y") for day in found.groups())
        assert 0 < (last - first).days % 365 <= 63


@pytest.mark.parametrize("seeds", [range(40), pytest.param(range(40, 600), marks=long)], ids=["few", "many"])
def test_no_report_contradicts_itself(seeds):
    kinds = Counter()
    for seed in seeds:
        try:
            kinds[check(generated(seed))] += 1
        except AssertionError as error:
            error.add_note(f"The seed is {seed}.")
            raise
    assert set(kinds) == {*HEADLINES, "held", "close", "shipped"}
