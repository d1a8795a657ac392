import pytest

from bot.classification.names import Names

BUG = Names(["bug"], scoped=True)


@pytest.mark.parametrize(
    "label",
    [
        *("bug", "BUG", " Bug ", "type: bug", "Type:Bug", "type::bug", "type-bug", "[Type] Bug", "kind/bug", "C-bug"),
        *("🐛 Bug", "bug 🐞", ":bug:", "type: :bug:", ":beetle: bug", "Type: Bug :bug:", ">bug", "Issue-Bug"),
        *("00 - Bug", "0.kind: bug", "confirmed-bug", "bug report", "bug: crash", "bug/regression", "ｂｕｇ"),
    ],
)
def test_spellings_of_bug(label):
    assert label in BUG


@pytest.mark.parametrize(
    "label",
    ["debug", "not a bug", "not-a-bug", "no bug", "bugzilla", "bug bash", "bugfix", "area/debug", "type", "", None],
)
def test_labels_that_only_look_like_it(label):
    assert label not in BUG


def test_a_name_with_a_prefix_asks_for_that_prefix():
    names = Names(["kind/bug"])
    assert "Kind: Bug" in names
    assert "bug" not in names


def test_other_scripts_and_bare_emoji():
    names = Names(["Ошибка", "🔥"])
    assert names.any_of(["type: ошибка"])
    assert "🔥" in names
    assert "🎉" not in names


def test_a_scope_does_not_take_a_bug_out():
    assert "incomplete: docs" not in Names(["Incomplete"])
