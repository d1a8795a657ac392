"""The version that `check --release` names."""

import pytest

from connectors.errors import InputError
from tests.cycles.listing import cycles_of, entry, milestone, names, start_of, tags
from tests.nights import day

LISTED = [*tags("v1.9.0 v2.0.0 v2.1.0 v2.1.1 v1.10.0", every=10), milestone("2.2", planned=70), milestone("2.3")]


@pytest.mark.parametrize("is_published", [False, True])
@pytest.mark.parametrize(
    ("version", "start", "is_patch", "earlier"),
    [
        ("v2.2.0", 21, False, "v1.9.0 v2.0.0 v2.1.0"),
        ("v3.0.0", 21, False, "v1.9.0 v2.0.0 v2.1.0"),
        ("v2.4.1", 21, False, "v1.9.0 v2.0.0 v2.1.0"),
        ("v1.11.0", 41, False, "v1.9.0 v1.10.0"),
        ("v2.1.2", 31, True, ""),
        ("v2.0.1", 11, True, ""),
    ],
)
def test_a_version_starts_with_the_release_before_it_in_its_line(version, start, is_patch, earlier, is_published):
    cycles = cycles_of(LISTED + [entry(version, released=50)] * is_published, version=version)
    cycle = cycles.current
    assert (start_of(cycle), cycle.is_patch, names(cycles.shipped)) == (start, is_patch, earlier)
    assert (cycle.is_named, cycle.shipped, cycle.planned, cycles.rivals) == (True, None, None, ())


def test_a_version_that_shipped_long_ago_ignores_what_came_after_it():
    cycles = cycles_of(LISTED, version="2.0")
    assert (cycles.current.name, start_of(cycles.current), names(cycles.shipped)) == ("v2.0.0", 1, "v1.9.0")


def test_a_hotfix_on_the_day_of_its_release_is_a_patch():
    cycle = cycles_of([*LISTED, entry("v2.2.0", released=51)], version="v2.2.1").current
    assert (cycle.is_patch, cycle.after, start_of(cycle)) == (True, "v2.2.0", 50)


def test_a_candidate_is_judged_as_its_release():
    cycle = cycles_of(LISTED, version="v2.2.0-rc1").current
    assert (cycle.name, cycle.candidate, cycle.key) == ("2.2", "v2.2.0-rc1", cycles_of(LISTED).current.key)


def test_a_bug_can_be_put_off_from_a_patch_to_the_next_release():
    assert set(cycles_of(LISTED, version="v2.1.2").later) == {"2.2", "2.3"}


@pytest.mark.parametrize(
    ("version", "listed", "settings", "cycle"),
    [
        ("v2.1.0", LISTED, {}, ("2.1", 5, False)),
        ("v2.1.0-rc.2", LISTED, {"shipped": day(21)}, ("2.1", 5, False)),
        ("v2.1.2", LISTED, {}, ("v2.1.2", 31, True)),
        ("v2.1.1", [], {"shipped": day(21)}, ("v2.1.1", 21, True)),
        ("v2.1.1", [], {}, ("v2.1.1", 5, True)),
        ("v2.1.1", [], {"name": "2.1.1"}, ("2.1.1", 5, True)),
        ("Winter", [], {"name": "winter"}, ("winter", 5, False)),
        ("v5.1.1", [], {"name": "Spring release"}, ("Spring release", 5, False)),
    ],
)
def test_a_named_config_covers_its_release_and_the_patches(version, listed, settings, cycle):
    current = cycles_of(listed, version=version, testing_started=day(5), **{"name": "2.1", **settings}).current
    assert (current.name, start_of(current), current.is_patch, current.shipped) == (*cycle, None)


@pytest.mark.parametrize(
    ("version", "settings", "words"),
    [
        ("v2.2.0", {"name": "2.1"}, "is for 2.1 and its patches"),
        ("api@2.1.0", {"name": "2.1", "versions": ["v*"]}, "versions = "),
        ("v1.11.0", {"versions": ["v2.*"]}, "versions = "),
        ("chart-0.4.0", {}, "versions like v1.9.0, v2.0.0, v2.1.0"),
        ("latest", {}, "versions like"),
        ("Summer", {"name": "Spring"}, "is for Spring"),
        ("main", {}, "versions like"),
        ("", {}, "versions like"),
    ],
)
def test_a_version_that_the_config_does_not_cover_is_refused(version, settings, words):
    with pytest.raises(InputError, match=f'shipgauge.toml: the config does not cover --release "{version}".*{words}'):
        cycles_of(LISTED, version=version, **settings)
