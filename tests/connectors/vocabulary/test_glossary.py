import pytest

from bot.classification.severity import Severities
from bot.config.schema import CLASSES, Severity
from connectors.issue import Glossary, Vocabulary
from connectors.vocabulary.glossary import glossary_of, scale_of, tracker_of
from connectors.vocabulary.words import scales


def classes(tracker, words):
    english = glossary_of(tracker, priorities=words).priorities
    return list(map(Severities(Severity(), english, vocabulary=Vocabulary(priorities=words)).of_priority, words))


def test_only_words_with_a_sense_of_the_trackers_own_are_listed():
    words = {"priorities": ["Urgent", "Hoch"], "resolutions": ["Abgewiesen", "Fixed"]}
    assert glossary_of("redmine", **words) == Glossary(resolutions={"Abgewiesen": "invalid"})
    assert glossary_of("linear", **words) == Glossary(priorities={"Urgent": "highest"})


@pytest.mark.parametrize(
    ("tracker", "words", "expected"),
    [
        (None, ["1 - Critical"], "blocker"),
        (None, ["5-Urgent"], "blocker"),
        (None, ["1 - Critical", "0 - Blocker"], "critical"),
        (None, ["2 - Critical"], "critical"),
        (None, ["1 - High"], "critical"),
        ("linear", ["Urgent"], "blocker"),
        ("redmine", ["Urgent"], "critical"),
        ("jira", ["Muy alta"], "blocker"),
        ("azure", ["1"], "blocker"),
        (None, ["1"], "unrated"),
    ],
)
def test_the_top_of_a_trackers_own_scale_blocks(tracker, words, expected):
    assert classes(tracker, words)[0] == expected


@pytest.mark.parametrize("tracker", ["jira", "azure", "linear", "redmine", "mantis", "bugzilla", "youtrack"])
def test_every_scale_falls_from_one_blocker(tracker):
    assert scales(tracker)
    for scale in scales(tracker):
        ranks = list(map(CLASSES.index, classes(tracker, scale)))
        assert (ranks, ranks.count(0)) == (sorted(ranks), 1), scale


def test_a_scale_is_offered_only_if_it_has_all_the_priorities_seen():
    assert tracker_of(["#", "トラッカー", "題名"]) == "redmine"
    assert [tracker_of(["Date Submitted", other]) for other in ("Reproducibility", "Title")] == ["mantis", None]
    assert scale_of("redmine", ["hoch", "Normal"]) == ("Sofort", "Dringend", "Hoch", "Normal", "Niedrig")
    assert scale_of("redmine", ["Hoch", "Zorp"]) == scale_of(None, ["Hoch"]) == scale_of("redmine", []) == ()
