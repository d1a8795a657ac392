import pytest

from connectors.issue import Glossary
from tests.classification.classifiers import classifier
from tests.connectors.jira.kinds import alike
from tests.fakes.server import Reply

GERMAN = {
    "Bug": "Fehler",
    "Blocker": "Sperrend",
    "Major": "Schwer",
    "Minor": "Gering",
    "Done": "Fertig",
    "Not A Bug": "Kein Fehler",
    "Closed": "Abgeschlossen",
    "Duplicate": "Dublette",
    "duplicates": "dupliziert",
}


@pytest.fixture(autouse=True)
def german_account(jira):
    jira.translations = GERMAN


def test_issues_keep_the_accounts_words_and_the_glossary_has_the_english(jira, read):
    jira.scheme = ["Blocker", "Major", "Minor"]
    jira.add_issue("2026-10-02", resolution="Not A Bug")
    jira.add_issue("2026-10-03")
    found = read()
    first = found.issues[0]
    assert (first.issue_type, first.priority, first.resolution) == ("Fehler", "Schwer", "Kein Fehler")
    assert found.offered.priorities == ("Sperrend", "Schwer", "Gering")
    assert found.glossary == Glossary(
        types={"Fehler": "Bug"},
        priorities={"Sperrend": "Blocker", "Schwer": "Major", "Gering": "Minor"},
        resolutions={"Kein Fehler": "Not A Bug"},
    )


@pytest.mark.parametrize("name", ["Blocker", "Sperrend"])
@pytest.mark.parametrize("in_window", ["Blocker", "Major"])
@alike
def test_an_older_blocker_is_found_by_either_name(jira, issues, name, in_window):
    jira.add_issue("2019-01-01", priority="Blocker")
    jira.add_issue("2019-01-02", priority="Minor")
    jira.add_issue("2026-10-02", priority=in_window)
    assert list(issues(priority_matters=name.__eq__)) == ["REL-1", "REL-3"]


@pytest.mark.parametrize("name", ["Duplicate", "Dublette", "dupliziert"])
@alike
def test_duplicates_are_known_by_either_name(jira, read, name):
    original = jira.add_issue("2020-01-01", resolution="Not A Bug")
    jira.add_issue("2026-10-02", duplicate_of=original)
    jira.add_issue("2026-10-03", resolution="Done").link(original)
    found = read(duplicate_links=[name])
    assert [issue.duplicate_of for issue in found.issues] == [None, "REL-1", "REL-1"]
    assert (found.glossary.resolutions["Kein Fehler"], found.warnings) == ("Not A Bug", ())


def test_an_issue_that_changes_meanwhile_teaches_no_wrong_word(jira, read):
    issue = jira.add_issue("2026-10-02", priority="Blocker")
    jira.scheme = ["Major"]
    jira.fault = lambda request: setattr(issue, "priority", "Minor") if request.headers["Accept-Language"] else None
    assert read().glossary.priorities.get("Sperrend") != "Minor"


def test_a_refusal_to_speak_english_is_no_failure(jira, issues):
    jira.add_issue("2026-10-02")
    jira.fault = lambda request: Reply(406) if request.headers["Accept-Language"] else None
    assert issues()["REL-1"].priority == "Schwer"


def test_a_site_that_has_no_english_is_looked_up(jira, read):
    jira.translations, jira.scheme = {}, ["Bloquant", "Majeur"]
    jira.add_issue("2026-10-02", type="Bogue", priority="Majeur", resolution="Doublon")
    jira.add_issue("2026-10-03", type="Bogue", priority="Majeur")
    found = read()
    first = classifier(found).classify(found.issues[0])
    assert (first.bug, first.severity, found.issues[0].is_duplicate) == (True, "major", True)
