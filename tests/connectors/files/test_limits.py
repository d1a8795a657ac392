"""Past each limit comes a clear refusal. The real limits are met in a process whose memory and CPU time are capped."""

import io
import os
import subprocess
import sys
import zipfile

import pytest

from connectors.errors import InputError
from connectors.files import limits
from tests.shared import ROOT, long

pytest.importorskip("resource")

CAPPED = """
import resource, sys
from datetime import UTC
from pathlib import Path

resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
if sys.platform == "linux":
    resource.setrlimit(resource.RLIMIT_AS, (500_000_000, 500_000_000))

from connectors.errors import InputError
from connectors.files.runs import read_runs
from connectors.files.source import read_source

path = Path(sys.argv[1])
try:
    read_runs(path) if path.name == "runs.csv" else read_source(path, zone=UTC)
except InputError as error:
    print(error)
print("heavy imports:", sorted({"pandas", "scipy", "openpyxl", "charset_normalizer", "babel"} & set(sys.modules)))
"""


def capped(path):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", CAPPED, path]
    result = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=120)
    path.unlink()
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_plain_text_needs_no_heavy_import(save):
    assert capped(save("created\n01/Oct/26 9:15 AM\n")) == "heavy imports: []\n"


def test_file_size(save):
    path = save("created\n")
    os.truncate(path, limits.FILE_BYTES + 1)
    assert "larger than the limit of 1000 MB" in capped(path)


TEXTS = {
    "500,000 rows": lambda: "created\n" + "2026-10-01\n" * (limits.ROWS + 1),
    "2,000,000 empty rows": lambda: "sep=,\ncreated\n" + "2026-10-01\n" * 40 + "\n" * (limits.EMPTY_ROWS + 1),
    "5,000 columns": lambda: "created\n2026-10-01" + "," * limits.COLUMNS,
    "5,000,000 characters": lambda: 'created,title\n2026-10-01,"' + ("x" * 99 + "\n") * 60_000,
    "3,000,000 words": lambda: "created,labels\n" + ("2026-10-01," + "a;" * 1000 + "\n") * 3000,
    "100,000,000 characters": lambda: "created,title\n" + "".join(f"2026-10-01,{n:02000000}\n" for n in range(51)),
    "500,000 issues": lambda: '{"issues":[' + '{"created":1},' * limits.ROWS + '{"created":1}]}',
    "5,000 fields": lambda: (
        "<rss><channel><item>" + "".join(f"<a{n}/>" for n in range(5001)) + "</item></channel></rss>"
    ),
    "issue is longer": lambda: "<rss><channel><item>" + "<a/>" * 10_000_000,
    "20,000,000 values": lambda: "[{" + ",".join(f'"{key}":0' for key in range(4000)) + "}" + ",{}" * 5000 + "]",
}


@long
@pytest.mark.parametrize("limit", TEXTS)
def test_text(save, limit):
    message = capped(save(TEXTS[limit]()))
    assert "the limit of" in message
    assert limit in message


@long
@pytest.mark.parametrize(("row", "limit"), [("{0},a\n", "500 phases"), ("1,{0}\n", "20,000 bugs")])
def test_run_log(save, row, limit):
    content = "phase,bugs\n" + "".join(map(row.format, range(1, limits.RUN_LOG_BUGS + 2)))
    assert f"limit of {limit}" in capped(save(content, "runs.csv"))


@long
@pytest.mark.parametrize(
    ("part", "filling", "thousands", "message"),
    [
        ("xl/worksheets/sheet1.xml", b" " * 1000, 251, "250 MB unpacked"),
        ("xl/styles.xml", b"<xf/>", 2001, "10 MB of formatting"),
        ("xl/worksheets/sheet1.xml", b"<row><c><v>46300</v></c></row>", 501, "500,000 rows"),
        ("xl/worksheets/sheet1.xml", b"<c/>", 10_000, "what one row can hold"),
        ("xl/sharedStrings.xml", b"<si/>", 2001, "2,000,000 empty rows or different texts"),
    ],
    ids=["unpacked", "styles", "rows", "one row", "strings"],
)
def test_workbook(save, xlsx, part, filling, thousands, message):
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(xlsx([["created"]]))) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in set(source.namelist()) - {part}:
            target.writestr(name, source.read(name))
        with target.open(part, "w") as large:
            large.writelines([filling * 1000] * thousands)
    assert f"past the limit of {message}" in capped(save(stream.getvalue()))


LOWERED = {
    "ROWS": ("rows", "created\n" + "2026-10-01\n" * 31),
    "EMPTY_ROWS": ("empty rows", "created\n2026-10-01\n" + "\n" * 31),
    "COLUMNS": ("columns", "created\n2026-10-01" + "," * 30),
    "CELLS": ("cells", "id,created\n" + "1,2026-10-01\n" * 16),
    "SLOW_CELLS": ("cells", [["id", "created"], *[[1, "2026-10-01"]] * 15]),
    "ROW_CHARACTERS": ("characters", "created,title\n2026-10-01," + "x" * 30),
    "KEPT_CHARACTERS": ("characters in the columns", "created,title\n2026-10-01," + "x" * 30),
    "LISTED_WORDS": ("words", "created,labels\n2026-10-01," + "a;" * 30),
}


@pytest.mark.parametrize("limit", LOWERED)
def test_lowered_limits(read, xlsx, monkeypatch, limit):
    """It takes seconds to come to the real ones."""
    what, content = LOWERED[limit]
    monkeypatch.setattr(limits, limit, 30)
    with pytest.raises(InputError, match=f"limit of 30 {what}"):
        read(content if isinstance(content, str) else xlsx(content))
