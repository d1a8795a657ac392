import pytest

from bot.cycles.versions import version_of


@pytest.mark.parametrize("name", ["v2.1.0", "2.1", "Widget 2.1", "Release 2.1", "widget@2.1.0", "2.1.0-rc1", "REL_2_1"])
def test_one_release_has_many_spellings(name):
    assert version_of(name).is_same(version_of("v2.1.0"))


@pytest.mark.parametrize(
    "name", ["Backlog", "Sprint 12", "Sprint 26.3", "Q3 2026", "2026 Roadmap", "October 2026", "Phase 3", "2026.10"]
)
def test_a_name_of_another_kind_is_not_a_later_version(name):
    assert not version_of(name).is_after(version_of("2.1"))


@pytest.mark.parametrize(("one", "other"), [("2026 Q3", "2026 Q4"), ("api-2.1", "cli-2.1"), ("2.1", "2.10")])
def test_names_that_are_not_the_same(one, other):
    assert not version_of(one).is_same(version_of(other))


def test_numbers_are_compared_as_numbers():
    assert version_of("2.10").is_after(version_of("v2.9.3"))
    assert version_of("v3").is_after(version_of("2.10"))


@pytest.mark.parametrize(("name", "is_patch"), [("2.1.1", True), ("2.0.1", True), ("2.1.0", False), ("0.0.7", False)])
def test_patches(name, is_patch):
    assert version_of(name).is_patch == is_patch


@pytest.mark.parametrize(
    "name", ["2.1.0-rc.1", "2.1b2", "2.1 Beta", "2.1.0-SNAPSHOT", "nightly-2026-10-01", "2.1.0-next.3", "2.1.0-test.2"]
)
def test_previews(name):
    assert version_of(name).is_preview


@pytest.mark.parametrize(
    "name",
    [
        "3rd party",
        "3 rd party",
        "64-bit",
        "404 pages",
        "3D",
        "5 - Done",
        "i18n",
        "v8 upgrade",
        "untagged-a41276bcdef",
        "3.5mm jack",
        "2.5D maps",
        "802.11 support",
    ],
)
def test_a_number_in_a_phrase_is_no_version(name):
    assert version_of(name).numbers == ()


@pytest.mark.parametrize("name", ["3", "v3", "3.x", "Release 3", "3 LTS", "3 (Spring)", "3.0 Big rewrite", "3rc1"])
def test_a_version_may_have_one_number_or_a_remark(name):
    assert version_of(name).numbers == (3,)


@pytest.mark.parametrize("name", ["1.10 (next release)", "1.10 - next", "1.10 (in dev)", "1.10-ee", "1.10.Final"])
def test_a_remark_makes_no_pre_release(name):
    assert (version_of(name).numbers, version_of(name).is_preview) == ((1, 10), False)


def test_a_letter_counts_the_patches():
    assert version_of("3.5b").is_patch_of(version_of("3.5a"))
    assert version_of("3.5a").is_patch_of(version_of("3.5"))
