"""Which of the releases that have shipped start a cycle."""

import random

import pytest

from bot.cycles.cycle import Cycle
from connectors.errors import InputError
from tests.cycles.listing import cycles_of, entry, milestone, names, start_of, tags
from tests.nights import day


def shipped(published, on=100, *, more=(), **settings):
    return names(cycles_of([*tags(published)[::-1], *more], on, **settings).shipped)


@pytest.mark.parametrize(
    ("published", "starters"),
    [
        ("v2.0.0 v2.0.1 v1.9.5 v2.1.0-rc1 v2.1.0 latest", "v2.0.0 v2.1.0"),
        ("20.0.0 18.16.0 20.1.0 18.17.0 16.20.0 20.2.0", "20.0.0 20.1.0 20.2.0"),
        ("3.5.0 4.0.0 3.6.0 2.9.0 3.7.0 3.8.0 3.9.0 3.10.0", "3.5.0 4.0.0"),
        ("2.0.0 2.1.1 2.1.2 2.2.0", "2.0.0 2.1.1 2.2.0"),
        ("1.9.5 2.0.0", "2.0.0"),
        ("0.0.1 0.0.2 0.1.0 0.1.1 0.2.0", "0.0.1 0.0.2 0.1.0 0.2.0"),
        ("3.4 3.5 3.5a 3.6", "3.4 3.5 3.6"),
        ("2026.9.0 2026.9.1 2026.10.0", "2026.9.0 2026.10.0"),
        ("1.0 2026.10.01 2026.10.15 2026.10.15.1 2026.11.02", "1.0 2026.10.01 2026.10.15 2026.11.02"),
        ("2025.1 2025.2 1.0 1.1 2025.1.1", "2025.1 2025.2 1.0 1.1"),
        ("1.20 2021.8 2021.9 1.21 1.22", "1.20 2021.8 2021.9"),
    ],
)
def test_patches_and_older_lines_start_no_cycle(published, starters):
    assert shipped(published) == starters


@pytest.mark.parametrize(
    ("published", "starters"),
    [
        ("0.17.0 18.0.0 0.18.0", "0.17.0 0.18.0"),
        ("2.0 20.1 2.2 2.3 3.0", "2.0 2.2 2.3 3.0"),
        ("2.3.0 2.40.0 2.4.0", "2.3.0 2.4.0"),
        ("2.3.0 99.0.0 3.0.0", "2.3.0 3.0.0"),
        ("v2.3.0 sdk-3.0.0 v2.4.0", "v2.3.0 v2.4.0"),
        ("v2.2.0 v2.3.0 chart-7.1.0", "v2.2.0 v2.3.0"),
        ("v2.2.0 v2.3.0 chart-0.1.0", "v2.2.0 v2.3.0"),
        ("1.20.0 1.21.0b1 2021.8.0", "1.20.0 2021.8.0"),
        ("0.14.0 15.0.0 0.14.9", "0.14.0 15.0.0"),
        ("0.14.0 15.0.0 0.15.0 15.0.1", "0.14.0 15.0.0"),
        ("0.14.0 15.0.0-rc1 15.0.0 0.15.0", "0.14.0 15.0.0"),
        ("v1.7.0 widget-v1.8.0 v1.9.0", "v1.7.0 widget-v1.8.0 v1.9.0"),
        ("old-1.0 old-1.1 new-1.2", "old-1.0 old-1.1 new-1.2"),
        ("Aardvark-1.0 Badger-1.1 Cheetah-1.2", "Aardvark-1.0 Badger-1.1 Cheetah-1.2"),
    ],
)
def test_a_leap_or_a_new_prefix_is_a_stray_if_the_line_goes_on_without_it(published, starters):
    assert shipped(published) == starters


def test_an_open_milestone_shows_a_stray_and_a_forgotten_one_does_not():
    listed = [*tags("2.3.0 99.0.0"), milestone("2.4")]
    assert (names(cycles_of(listed).shipped), "99.0.0 is taken for a slip" in cycles_of(listed).notes[0]) == (
        "2.3.0",
        True,
    )
    assert (names(cycles_of(listed, next="99.1").shipped), cycles_of(listed, next="99.1").notes) == ("2.3.0 99.0.0", ())
    assert shipped("2.3.0 9.0.0", more=[milestone("2.4", planned=1)]) == "2.3.0 9.0.0"
    assert shipped("2.3.0 2.5.0", more=[milestone("2.4")]) == "2.3.0 2.5.0"


@pytest.mark.parametrize(
    "tag",
    [
        "untagged-a41276bcdef09c",
        "untagged-4127",
        "latest",
        "build-1234",
        "20260420",
        "2026-04-20",
        "nightly-2026-10-01",
        "4f2a9c1",
        "4127612",
        "docs-2026-04",
        "deploy-5",
    ],
)
def test_a_tag_that_is_no_version_starts_no_cycle(tag):
    assert shipped(f"v1.8.0 v1.9.0 {tag}") == "v1.8.0 v1.9.0"


@pytest.mark.parametrize("published", ["v2.2.0 v2.3.0 v1.1.0", "Badger Cheetah Aardvark"])
def test_an_old_draft_that_is_published_late_starts_no_cycle(published):
    first, second, old = published.split()
    listed = [entry(first, created=1, released=1), entry(second, created=9, released=9)]
    assert start_of(cycles_of([*listed, entry(old, created=-300, released=40)]).current) == 9


def test_the_second_number_is_the_patch_where_majors_ship_together():
    listed = tags("14.0 15.0 16.0", every=10) + [entry(name, released=30) for name in ("13.9", "14.5", "15.3", "16.1")]
    assert names(cycles_of(listed).shipped) == "14.0 15.0 16.0"
    assert cycles_of(listed, version="16.2").current.is_patch
    three_parts = [entry(f"{each.version}.0", released=(each.released - day(0)).days) for each in listed]
    assert names(cycles_of(three_parts).shipped) == "14.0.0 15.0.0 16.0.0 16.1.0"


def test_patches_and_previews_start_cycles_when_asked_for():
    published = "2.0.0 2.0.1 1.9.5 2.1.0-rc1 2.1.0"
    assert shipped(published, include_patches=True) == "2.0.0 2.0.1 2.1.0"
    assert shipped(published, include_prereleases=True) == "2.0.0 2.1.0-rc1 2.1.0"


@pytest.mark.parametrize("published", ["1.0.1 1.0.2 1.1.0", "Aardvark Badger 1.0", "2026.1.5 2026.1.9 2026.2.0"])
def test_a_later_way_of_naming_leaves_the_past_alone(published):
    assert shipped(published, on=2) == published.rpartition(" ")[0]


def test_closing_a_milestone_ships_it_only_until_releases_are_published():
    closed = [milestone(name, released=at) for name, at in {"1.8": -20, "1.9": -9, "2.0": -1, "2.2": 5}.items()]
    assert shipped("v2.0.0 v2.1.0", more=closed) == "1.8 1.9 v2.0.0 v2.1.0"
    assert shipped("v2.0.0 v2.1.0", on=0, more=closed) == "1.8 1.9 2.0"


def test_each_starts_when_the_one_before_shipped_unless_it_has_a_start():
    listed = [entry("1.10", released=20), entry("1.8", released=10), entry("1.9", released=20)]
    cycles = cycles_of([*listed, entry("2.0", released=30, started=15)], testing_started=day(2)).shipped
    starts = [(each.name, start_of(each), each.has_own_start) for each in cycles]
    assert starts == [("1.8", 2, True), ("1.9", 10, False), ("1.10", 20, False), ("2.0", 15, True)]


@pytest.mark.parametrize("seed", range(5))
def test_no_backport_patch_draft_or_odd_tag_changes_the_cycles(seed):
    chance = random.Random(seed)
    main = [*tags("v4.0.0 v4.1.0 v4.2.0 v5.0.0", every=10), milestone("5.1", planned=60)]
    odd = ["v3.{}.0", "v2.{}.0", "v4.0.{}", "build-{}", "untagged-{}f3a"]
    noise = [entry(chance.choice(odd).format(at), released=chance.randint(2, 50)) for at in range(1, 30)]
    noise += [entry(f"v{chance.randint(4, 6)}.{at}.0", created=40, is_preview=True) for at in range(3)]
    assert cycles_of(chance.sample(main + noise, len(main + noise))) == cycles_of(main)


# Several products and lines


@pytest.mark.parametrize(
    ("published", "pattern"),
    [
        ("cli@1.0 api@1.1 cli@1.2 api@1.3 cli@1.4", "cli@"),
        ("cli@3.0 cli@3.1 api@0.1 api@0.2 api@0.3", "api@"),
        ("cli@1.0 api@1.0", "cli@|api@"),
        ("v5.0.0 create-widget@5.0.0 create-widget@5.1.0 v5.1.0 create-widget@5.2.0", "v"),
        ("widget@5.0 docs@1.0 docs@1.1 docs@1.2 widget@5.1", "widget@"),
    ],
)
def test_several_products_get_the_pattern_of_the_main_one(published, pattern):
    with pytest.raises(InputError, match=rf'versions = "({pattern})\[0-9\]\*"'):
        cycles_of(tags(published))


@pytest.mark.parametrize(
    ("tag", "pattern"), [("v2.1.0", "v2.*"), ("v2.1.0", "2.*"), ("v2.1.0", "V*.*.0"), ("cli@2.1.0", "cli@*")]
)
def test_a_milestone_is_matched_as_its_tag_would_be(tag, pattern):
    listed = [*tags(f"api@2.0.0 {tag} api@2.1.0"), milestone("api 2.2", planned=51), milestone("2.2")]
    cycles = cycles_of(listed, versions=[pattern])
    assert (names(cycles.shipped), cycles.current.name) == (tag, "2.2")


TWO_LINES = [*tags("v3.4.0 v3.5.0 v3.6.0 v4.0.0 v3.7.0", every=10), milestone("3.8"), milestone("4.1")]


def test_two_lines_are_followed_side_by_side():
    old, new = (cycles_of(TWO_LINES, versions=[pattern]) for pattern in ("v3.*", "v4.*"))
    assert (old.current.name, start_of(old.current), set(old.later)) == ("3.8", 41, {"v4.0.0", "4.1"})
    assert (new.current.name, start_of(new.current), new.later) == ("4.1", 31, ())
    assert names(new.shipped) == "v3.4.0 v3.5.0 v3.6.0 v4.0.0"
    assert not {each.key for each in old.nightly} & {each.key for each in new.nightly}


@pytest.mark.parametrize(("settings", "start"), [({}, 21), ({"testing_started": day(25)}, 25)])
def test_a_line_that_has_shipped_nothing_borrows_from_the_one_before(settings, start):
    listed = [*tags("v3.4.0 v3.5.0 v3.6.0", every=10), entry("cli@3.9.0", released=24), milestone("4.0")]
    cycles = cycles_of(listed, versions=["v4.*"], **settings)
    assert (cycles.current.key, start_of(cycles.current), names(cycles.shipped)) == ("4", start, "v3.4.0 v3.5.0 v3.6.0")


# Keys


def test_a_release_keeps_its_key_from_nameless_to_shipped():
    first, second = tags("v2.0.0 v2.1.0")
    nameless, planned = (cycles_of([first, *more]).current for more in ([], [milestone("2.1")]))
    assert nameless.key == planned.key == cycles_of([first, second]).shipped[-1].key == "after 2"


@pytest.mark.parametrize(
    ("after", "key"),
    [
        ("v2.1.0", "after 2.1"),
        ("2.1.0-RC1", "after 2.1-rc1"),
        ("1.10 (next release)", "after 1.10 (next release)"),
        ("3.5a", "after 3.5"),
        ("3rd drop", "after 3"),
        ("2.1-test", "after 2.1"),
        ("Sprint 12", "after sprint 12"),
    ],
)
def test_keys_are_those_that_posted_comments_hold(after, key):
    assert Cycle(version=None, started=None, after=after).key == key
