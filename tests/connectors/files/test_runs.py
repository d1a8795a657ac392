import csv
from collections import Counter

import pytest

from connectors.errors import InputError
from connectors.files.runs import RunLog, read_runs
from tests.shared import shared_file


@pytest.mark.parametrize(
    "content",
    [
        "phase,run,bugs\n1,1,a b\n1,2,a\n1,3,\n2,1,b\n",
        "Test cycle;Bug IDs\nCycle 10;b\nCycle 9;a, b\nCycle 9;none\nCycle 9;a\n",
        "phase,run,bug\n1,x,a\n1,x,b\n1,y,a\n1,y,a\n1,z,-\n2,x,b\n",
        "phase,run,bug,bug\n1.0,1,a,b\n1.0,2,,a\n1.0,3\n2.0,1,b,\n",
    ],
    ids=["clean", "no run column", "a row a hit", "a column a hit"],
)
def test_ways_to_write_one_log(save, content):
    assert read_runs(save(content)) == RunLog((3, 1), {"a": (2, 0), "b": (1, 1)})


def test_the_real_log_matches_a_plain_reading():
    path = shared_file("data/test-cycles.csv")
    with path.open(newline="") as stream:
        hits = Counter((bug, int(row["phase"])) for row in csv.DictReader(stream) for bug in set(row["bugs"].split()))
    log = read_runs(path)
    assert (len(log.runs_per_phase), sum(log.runs_per_phase)) == (4, 8746)
    assert log.hits == {bug: tuple(hits[bug, phase] for phase in (1, 2, 3, 4)) for bug, _ in hits}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("phase,run,bugs\n", "no rows"),
        ("phase,run\n1,1\n", "needs the columns"),
        ("phase,run,bugs\nbeta,1,a\n", "line 2.*Number the phases"),
        ("phase,run,bugs\nAlpha 1,1,a\nBeta 1,1,a\n", "line 3.*Number the phases"),
        ("phase,run,bugs\n1,1,a\n1,,a\n", "line 3: 'run' is empty"),
        ("phase,run,bugs\n1,1,2\n1,2,0\n", "line 3.*seems to count bugs"),
    ],
)
def test_errors(save, content, message):
    with pytest.raises(InputError, match=message):
        read_runs(save(content))


def test_a_log_pasted_with_its_code_fence(save):
    assert read_runs(save("```csv\nphase,bugs\n1,a\n2,\n```\n")).runs_per_phase == (1, 1)
