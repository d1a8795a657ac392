import pytest

from bot.classification.severity import Severities
from bot.config.schema import Severity

NAMES = {
    "blocker": "Blocker|release-blocker|P0|priority/P0|priority: 0|P0: drop everything|Highest|Blocker - P1|P1-blocker"
    "|1 - Blocker|severity::1|Sev 1|S1|🚨 Release Blocker|release-blocker: 2.0",
    "critical": "Critical|P1|P-high|High priority|priority/critical-urgent|Critical - P2|severity: 2",
    "major": "Major|Medium|normal|Major - P3|P2: Important",
    "minor": "Minor|low severity|Priority: Low|P3",
    "trivial": "Trivial|Lowest|cosmetic|P4",
    "unrated": "bug|non-blocker|not a blocker|ad-blocker|blocked|high-dpi|P10|s390|2.0|priority|",
}


@pytest.mark.parametrize(("name", "rank"), [(name, rank) for rank in NAMES for name in NAMES[rank].split("|")])
def test_built_in_names(name, rank):
    assert Severities(Severity()).of_name(name) == rank


def test_the_config_adds_names_and_overrules_built_in_ones():
    severities = Severities(Severity(blocker=["data loss", "twice"], critical=["Highest"], minor=["twice", "S1"]))
    names = ["Data-Loss", "highest", "twice", "severity: S1", "P0"]
    assert [severities.of_name(name) for name in names] == ["blocker", "critical", "blocker", "minor", "blocker"]


@pytest.mark.parametrize(
    ("blocking", "blocks"),
    [(["blocker"], ["P0"]), (["critical"], ["P0", "P1"]), (["major"], ["P0", "P1", "P2"]), ([], [])],
)
def test_a_class_worse_than_a_blocking_one_blocks_too(blocking, blocks):
    assert list(filter(Severities(Severity(blocking=blocking)).is_blocking, ["P0", "P1", "P2", "P3", "bug"])) == blocks


def test_a_translated_priority_answers_to_both_its_names():
    english = {"Hoch": "High", "Höchste": "Highest"}
    severities = Severities(Severity(blocker=["High", "Critical"], minor=["Höchste"]), english)
    assert list(map(severities.of_name, [*english, "Alta"])) == ["blocker", "minor", "critical"]
