import io
from datetime import UTC

import openpyxl
import pytest

from connectors.files.source import read_source
from tests.connectors.files.samples import oldest_first


@pytest.fixture
def save(tmp_path):
    """Saves text or bytes exactly as given, and returns the path."""

    def save(content, name="bugs.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def read(save):
    def read(content, zone=UTC, **settings):
        return oldest_first(read_source(save(content), zone=zone, setting="source.{}".format, **settings))

    return read


@pytest.fixture(scope="session")
def xlsx():
    """The bytes of a workbook, from the rows of each sheet."""

    def xlsx(*sheets, hidden=(), names=()):
        book, stream = openpyxl.Workbook(), io.BytesIO()
        book.remove(book.active)
        for number, rows in enumerate(sheets, 1):
            sheet = book.create_sheet(names[number - 1] if names else f"Sheet{number}")
            sheet.sheet_state = "hidden" if number in hidden else "visible"
            for row in rows:
                sheet.append(row)
        book.save(stream)
        return stream.getvalue()

    return xlsx
