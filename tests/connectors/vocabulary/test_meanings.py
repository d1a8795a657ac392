import pytest

from connectors.vocabulary.meanings import priority_of, resolution_of, status_of, type_of

CASES = {
    type_of: {
        "bug": ["Bug", "🐛 Fehler", "Błąd w programie", "UI Bug", "Production defect", "1 - Ошибка"],
        "feature": ["Enhancement", "新功能"],
        None: ["Not a bug", "Bug task", "Bug/Feature", "Debugging", "Zorp", ""],
    },
    priority_of: {
        "highest": ["block", "Fatal", "Höchste", "S1 - Critical", "P0 Kritisch", "1-致命", "Sev 1"],
        "high": ["2 - High", "Élevée", "高(High)"],
        None: ["non-blocker", "Blocker: no", "2", "Zorp"],
    },
    resolution_of: {
        "unresolved": ["open", "Not Fixed", "aberto", "未解決", "Nicht erledigt"],
        "duplicate": ["DUPLICATE", "Closed - Duplicate", "二重登録"],
        "not a bug": ["no change required"],
        None: ["Fixed? Ask again"],
    },
    status_of: {
        "open": ["1 - New", "Do zrobienia", "Not fixed", "Fixed / Reopened"],
        "waiting": ["Deferred", "Fixed - pending retest"],
        "closed": ["✅ Done", "Terminé(e)", "Closed (Fixed)"],
        "ended": ["Won't fix", "Closed - Duplicate", "却下"],
        None: ["Fixed - not checked", "Zorp"],
    },
}


@pytest.mark.parametrize("read", CASES)
def test_meanings(read):
    expected = {word: english for english, words in CASES[read].items() for word in words}
    assert {word: read(word) for word in expected} == expected
