from bot.classification.guesses import likely_bugs, likely_severities


def test_labels_that_mark_a_bug():
    marks = ("bug", "type: bug", "kind/bug", "C-bug", "🐛 Bug", "bug: crash", "UI bug", "Defect", "regression")
    assert likely_bugs([*marks, "not a bug", "non-bug", "bug fix", "debug", "debugging", "upstream bug"]) == marks


def test_labels_that_mark_a_severity():
    names = ["P0", "beta-blocker", "security critical", "priority: low", "blocked", "non-blocker", "area/ui"]
    names += ["ad-blocker", "docs-blocker", "blocks-3.0"]
    expected = {"P0": "blocker", "beta-blocker": "blocker", "security critical": "critical", "priority: low": "minor"}
    assert likely_severities(names) == expected


def test_a_glossary_lends_its_meanings():
    assert likely_bugs(["Fehler", "Aufgabe"], {"Fehler": "Bug", "Aufgabe": "Task"}) == ("Fehler",)
    assert likely_severities(["Bloquant"], {"Bloquant": "blocker"}) == {"Bloquant": "blocker"}
