"""Whatever a reader is fed, it gives a result or an InputError."""

import io
import json
import math
import zipfile
from contextlib import suppress
from datetime import date
from functools import partial
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from connectors.errors import InputError
from connectors.files.calendar import read_calendar
from connectors.files.counts import CountTable, read_effort
from connectors.files.runs import read_runs
from connectors.files.source import read_source
from connectors.files.text import read_text
from tests.shared import ROOT, long

SAMPLES = [
    *(path.read_bytes() for path in sorted((ROOT / "tests/data/exports").iterdir())),
    b"date;found;effort;churn\n01.10.2026;9;4,8;16.012\n13.10.2026;3;2;-12\n",
    b"phase,run,bugs\n1,1,a b\n1,2,\n2,1,b\n",
]
ODD = [
    *("", " ", '"', "\n", "\r", "\0", "\ufeff", ",", ";", "-", "Total", "created", "NaN", "1e99", "9" * 5000, "²", "٣"),
    *("1,234", "1.234", "(1)", "9999-12-31T23:59-23:59", "1950-01-01T00:00+23:59", "2026-10-01 10:00 +99:99"),
    *("31/02/26", "01/02/03", "13/13/13", "2026-10-01 24:00", "69999.9", "0001-01-01"),
]
DATES = ["2026-10-01", "13/10/2026 10:00", "02/Oct/26 1:00 PM", "46300"]
NUMBERS = ["0", "1", "2", "3"]
COLUMNS = {
    **dict.fromkeys(["created", "date", "resolved"], DATES),
    **dict.fromkeys(["id", "duplicate of", "period", "found", "cumulative effort", "churn", "phase", "bugs"], NUMBERS),
    **dict.fromkeys(["released", "started", "Zorp"], DATES),
    **dict.fromkeys(["T", "FC", "FT", "IF", "version", "Quux"], NUMBERS),
    **dict.fromkeys(["Blah", "title", "severity"], ("Blocker", "Bug", "Task", "Done", "It is wrong", "")),
    **dict.fromkeys(["status", "resolution", "labels", "versions", "type"], ("Open", "Duplicate", "bug, 2.0")),
}
STARTS = [["created"], ["date", "found"], ["period", "found"], ["date", "cumulative effort"], ["phase", "bugs"]]
STARTS += [["Zorp", "Blah"], ["T", "FC"], ["FT"], ["version", "released"]]


@pytest.fixture(scope="module")
def feed(tmp_path_factory):
    path = tmp_path_factory.mktemp("any") / "input"

    def feed(content, **settings):
        path.write_bytes(content)
        for reader in (read_calendar, read_effort, read_runs, read_text, partial(checked_source, **settings)):
            with suppress(InputError):
                reader(path)

    return feed


def checked_source(path, **settings):
    result = read_source(path, zone=ZoneInfo("Pacific/Auckland"), **settings)
    if isinstance(result, CountTable):
        assert min(result.found) >= 0
        assert all(map(math.isfinite, (*(result.effort or ()), *(result.code_changed or ()))))
    else:
        assert len({issue.key for issue in result.issues}) == len(result.issues)
        assert all(issue.created.astimezone(ZoneInfo("America/Adak")).year > 1900 for issue in result.issues)


@st.composite
def damaged(draw, samples):
    content = draw(st.sampled_from(samples))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(content)))
        patch = draw(st.binary(max_size=3) | st.sampled_from(ODD).map(str.encode))
        content = content[:at] + patch + content[at + draw(st.sampled_from([0, 1, 5, 10_000])) :]
    return content


@st.composite
def tables(draw):
    """Mostly right, so that a wrong cell is met deep in the reader."""
    header = draw(st.sampled_from(STARTS)) + draw(st.lists(st.sampled_from(list(COLUMNS)), max_size=4, unique=True))
    rows = [[draw(st.sampled_from(COLUMNS[name])) for name in header] for _ in range(draw(st.integers(1, 4)))]
    draw(st.sampled_from(rows))[draw(st.integers(0, len(header) - 1))] = draw(st.sampled_from(ODD) | st.text())
    return [header, *rows]


@given(st.binary() | st.text().map(str.encode), st.sampled_from([None, "utf-16", "cp1252", "utf-7", "idna"]))
def test_any_bytes(feed, content, encoding):
    feed(content, encoding=encoding)


@given(damaged(SAMPLES))
def test_damaged_files(feed, content):
    feed(content)


@given(tables(), st.sampled_from(",;\t"), st.sampled_from([None, "day-first", "%Y-%m-%d", "%"]), st.booleans())
def test_any_cell(feed, rows, delimiter, date_format, cumulative):
    feed("\n".join(map(delimiter.join, rows)).encode(), date_format=date_format, cumulative=cumulative or None)


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from([*ODD, *DATES, "\ud800"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["name", "login", "x"]), inner),
    max_leaves=4,
)


@given(st.lists(st.dictionaries(st.sampled_from([*COLUMNS, "\ud800"]), VALUES, max_size=4), max_size=3))
def test_any_json(feed, records):
    feed(json.dumps([{"created": DATES[0]} | record for record in records]).encode())


@long
@given(st.data())
def test_damaged_workbooks(feed, xlsx, data):
    book = xlsx([["date", "found", "effort"], [date(2026, 10, 1), 4, 1.5]])
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as source, zipfile.ZipFile(stream, "w") as target:
        victim = data.draw(st.sampled_from(["xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml", None]))
        for name in source.namelist():
            target.writestr(name, data.draw(damaged([source.read(name)])) if name == victim else source.read(name))
    feed(stream.getvalue() if victim else book[: data.draw(st.integers(4, 2000))] + book[-500:])
