"""Which of the releases still to come is under test, and which others may be."""

import pytest

from connectors.errors import InputError
from tests.cycles.listing import cycles_of, entry, milestone, start_of, tags
from tests.nights import day

SHIPPED = tags("2.5 2.6 2.7 2.8", every=14)  # the last on day 43


def from_calendar(folder, rows, **settings):
    cells = [(row.version, row.released, row.started, row.planned) for row in [*SHIPPED, *rows]]
    lines = [",".join(str(cell or "") for cell in row) for row in cells]
    (folder / "releases.csv").write_text("\n".join(["version,released,started,planned", *lines]))
    return cycles_of([], calendar=str(folder / "releases.csv"), **settings)


@pytest.mark.parametrize(
    ("waiting", "version"),
    [
        ([entry("2.3"), entry("2.4", planned=55), entry("2.9", planned=57)], "2.9"),
        ([entry("3.0", planned=300), entry("2.9")], "2.9"),
        ([entry("2.10"), entry("2.9")], "2.9"),
        ([entry("2.10", planned=45), entry("2.9", planned=60)], "2.9"),
        ([entry("Docs 1"), entry("2.9")], "2.9"),
        ([entry("Python 3.14", planned=52), entry("3rd party", planned=52)], None),
        ([entry("Widget 2.9"), entry("Widget 2.10")], "Widget 2.9"),
        ([entry("2.9 (next release)", planned=60)], "2.9 (next release)"),
        ([entry("2.9-beta")], "2.9"),
        ([entry("2.8.1", planned=51), entry("2.9")], "2.9"),
        ([entry("2.9", planned=300)], "2.9"),
        ([entry("2.9", created=-300)], "2.9"),
        ([entry("3.0", planned=70)], "3.0"),
        ([entry("3.0", created=40)], "3.0"),
        ([entry("3.0", planned=300, started=43)], "3.0"),
        ([entry("3.0", planned=300)], None),
        ([entry("3.0", created=-300)], None),
        ([entry("3.0", created=-300, planned=10)], None),
        ([entry("3.0-alpha.1", released=45)], "3.0"),
        ([entry("3.0-alpha.1", released=40)], None),
        ([entry("2.9", planned=55), entry("3.0", released=60)], "3.0"),
    ],
)
def test_on_a_tracker(waiting, version):
    assert cycles_of([*SHIPPED, *waiting]).current.version == version


def test_a_far_off_release_is_next_once_the_others_stop():
    assert cycles_of([*SHIPPED, entry("3.0", planned=300)], on=100).current.version == "3.0"


def test_where_every_release_is_a_major_the_next_major_is_not_far_off():
    assert cycles_of([*tags("117 118 119 120", every=14), entry("121", created=-300)]).current.version == "121"


@pytest.mark.parametrize(
    ("waiting", "version"),
    [
        ([entry("3.0", planned=300)], "3.0"),
        ([entry("3.0", released=80), entry("2.9")], "2.9"),
        ([entry("2.9", released=80), entry("1.9.5", planned=60)], "1.9.5"),
        ([entry("2.4"), entry("2.9")], "2.9"),
        ([entry("Winter", started=90), entry("Summer", started=43)], "Summer"),
    ],
)
def test_in_a_calendar(tmp_path, waiting, version):
    assert from_calendar(tmp_path, waiting).current.version == version


@pytest.mark.parametrize("draft", ["2.9", "2.9-rc1", "3.0", "2.8.1", "next"])
@pytest.mark.parametrize("more", [[], [milestone("2.10")]])
def test_a_token_that_sees_drafts_judges_the_same_release(draft, more):
    assert cycles_of([*SHIPPED, *more, entry(draft, created=45, is_preview=True)]) == cycles_of([*SHIPPED, *more])


@pytest.mark.parametrize(
    ("previews", "candidate"),
    [("2.9-rc1 2.9-rc2 2.9-dev.7", "2.9-rc2"), ("2.9-alpha.1 2.9-beta.1", None), ("2.9", "2.9"), ("2.10-rc1", None)],
)
def test_the_candidate_is_the_newest_that_is_out(previews, candidate):
    out = [entry(name, released=at, is_preview=True) for at, name in enumerate(previews.split(), 45)]
    listed = [*SHIPPED, *out, entry("2.9-rc9", released=51, is_preview=True), milestone("2.9")]
    assert cycles_of(listed).current.candidate == candidate


@pytest.mark.parametrize(
    ("waiting", "signs"),
    [
        ([milestone("2.9"), milestone("3.0")], []),
        ([milestone("2.9"), milestone("3.0", planned=70)], []),
        ([milestone("2.9", planned=52), milestone("3.0", planned=55)], []),
        ([milestone("2.9", planned=49), milestone("2.10", planned=63)], []),
        ([milestone("2.9"), milestone("3.0", planned=10)], []),
        ([milestone("2.9"), entry("3.0-alpha.1", released=48)], []),
        ([milestone("2.9"), entry("1.9-rc1", released=48), entry("2.8.1-rc1", released=48)], []),
        ([milestone("2.9"), milestone("3.0", planned=55)], [f"3.0 is due on {day(55)}."]),
        ([milestone("2.9", planned=45), milestone("3.0", planned=49)], [f"3.0 was due on {day(49)}."]),
        ([entry("2.9-rc1", released=44), milestone("3.0", planned=52)], [f"3.0 is due on {day(52)}."]),
        ([milestone("2.9", planned=60), entry("3.0-rc1", released=48)], [f"3.0-rc1 came out on {day(48)}."]),
        ([milestone("2.9"), entry("3.0-beta.2", released=48)], [f"3.0-beta.2 came out on {day(48)}."]),
    ],
)
def test_a_candidate_or_a_near_day_makes_a_rival_and_next_settles_it(waiting, signs):
    cycles = cycles_of([*SHIPPED, *waiting])
    assert (cycles.current.name, [rival.sign for rival in cycles.rivals]) == ("2.9", signs)
    for cycle in (cycles.current, *(rival.cycle for rival in cycles.rivals)):
        answered = cycles_of([*SHIPPED, *waiting], next=cycle.name)
        assert (answered.current, answered.rivals, answered.warnings) == (cycle, (), ())


def test_a_calendar_has_rivals_and_next_too(tmp_path):
    rows = [entry("2.9"), entry("3.0", released=53)]
    assert [rival.cycle.name for rival in from_calendar(tmp_path, rows).rivals] == ["3.0"]
    assert from_calendar(tmp_path, rows, next="3.0").current.planned == day(53)


@pytest.mark.parametrize(
    ("more", "answer", "cycle", "warning"),
    [
        ([], "4.0", ("4.0", 43), ""),
        ([milestone("3.0", planned=300)], "v3.0.0", ("3.0", 43), ""),
        ([milestone("2.9")], "2.8", ("2.9", 43), ""),
        ([entry("99.0", released=45)], "2.9", ("2.9", 43), ""),
        ([entry("3.0", released=45), entry("2.9", released=47)], "2.10", ("2.10", 47), ""),
        ([entry("3.0", released=45)], "2.9", (None, 45), "3.0 has shipped since"),
        ([], "Backlog", (None, 43), "not among the releases"),
    ],
)
def test_next_is_under_test_until_it_has_shipped(more, answer, cycle, warning):
    cycles = cycles_of([*SHIPPED, *more], next=answer)
    assert (cycles.current.version, start_of(cycles.current)) == cycle
    assert [warning in each for each in cycles.warnings] == [True] * bool(warning)


@pytest.mark.parametrize("settings", [{}, {"name": "2.9"}])
def test_later_holds_every_later_release_and_nothing_else(settings):
    titles = ["2.4", "2.8.1", "2.9", "2.9.1", "2.10", "5.0", "3rd party", "Sprint 12", "Python 3.14", "Backlog"]
    listed = [*SHIPPED, *map(milestone, titles), milestone("Sprint 13", planned=90), entry("3.0-alpha.1", released=9)]
    assert set(cycles_of(listed, **settings).later) == {"2.9.1", "2.10", "3.0", "5.0"}


def test_without_numbers_a_later_day_makes_a_later_release():
    waiting = [entry("Cheetah", planned=60), entry("Dingo", planned=90), entry("Ideas"), entry("Sprint 12", planned=70)]
    assert cycles_of([*tags("Aardvark Badger"), *waiting]).later == ("Dingo",)


@pytest.mark.parametrize("name", ["2.4", "Winter"])
@pytest.mark.parametrize("is_listed", [False, True])
def test_a_sprint_is_no_later_release_where_only_sprints_have_shipped(name, is_listed):
    sprints = [milestone("Sprint 11", released=40), milestone("Sprint 12", planned=70)]
    assert cycles_of(sprints + [milestone(name, planned=60)] * is_listed, name=name).later == ()


def test_a_calendar_covers_its_rows_and_their_patches(tmp_path):
    rows = [entry("2.9", started=40), entry("Summer")]
    for version, cycle in {"v2.9.0": ("2.9", 40, False), "2.7.1": ("2.7.1", 29, True)}.items():
        current = from_calendar(tmp_path, rows, version=version).current
        assert (current.name, start_of(current), current.is_patch) == cycle
    for version in ("3.0", "main"):
        with pytest.raises(InputError, match=r"follows the rows of releases\.csv and their patches"):
            from_calendar(tmp_path, rows, version=version)


def test_a_release_is_under_test_up_to_its_ship_day():
    cycles = cycles_of([*SHIPPED, milestone("2.9")], version="2.8.1")
    assert [cycles.release_on(day(number)) for number in (29, 30, 43, 44, 51)] == ["2.7", "2.8", "2.8", "2.9", "2.9"]
    assert cycles_of(SHIPPED, version="2.9").release_on(day(50)) == "2.9"
    assert cycles_of(SHIPPED, version="2.8.1", name="2.8", shipped=day(43)).release_on(day(50)) == "2.8"
