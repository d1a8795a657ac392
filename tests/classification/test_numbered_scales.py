import pytest

from bot.classification.severity import Severities
from bot.config.schema import Severity
from connectors.issue import Vocabulary


def unclear(names, **table):
    severities = Severities(Severity(**table), vocabulary=Vocabulary(labels=names))
    return [name for name in names if severities.is_unclear_label(name)]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("p2-edge-case|p4-important", "p4-important"),
        ("p1-chore|p2-nice-to-have|p3-minor-bug|p3-significant|p5-urgent|P4", "p3-significant|p5-urgent|P4"),
        ("severity(2): confusing|severity(5): regression|sev6-gremlins", "severity(5): regression|sev6-gremlins"),
        ("S1: cosmetic|S2|S3|S4", "S3|S4"),
        ("P0: blocker|P3: next year|P4: crash", "P4: crash"),
    ],
)
def test_words_that_belie_their_numbers_are_unclear(names, expected):
    assert unclear(names.split("|")) == expected.split("|")


@pytest.mark.parametrize(
    "names",
    [
        "P0|P1|P2|P3|P4|P5",
        "P0: Blocker|P1: Critical|P2: Important|P3: Somewhat important|P4: Low|P5: Not important",
        "Blocker - P1|Critical - P2|Major - P3|Minor - P4|Trivial - P5",
        "Sev1 - Critical|Sev2 - Minor|Sev3 - Cosmetic",
        "priority: p1|priority: p3|P4 priority|p3-backlog|s3: uploads",
    ],
)
def test_ordinary_scales_raise_no_question(names):
    assert unclear(names.split("|")) == []


def test_a_disputed_number_gives_no_class_and_the_config_settles_it():
    assert list(map(Severities(Severity()).of_label, ["p4-important", "p5-urgent"])) == ["unrated", "critical"]
    assert unclear(["p4-important", "p5-urgent"], major=["p4-important"], blocker=["p5-urgent"]) == []


def test_a_priority_below_a_harmless_one_is_harmless():
    severities = Severities(Severity(), scale=["Zorp", "p5-urgent", "Zap", "Medium", "Meh"])
    assert list(map(severities.is_unknown_priority, ["Zorp", "Zap", "Meh"])) == [True, True, False]
