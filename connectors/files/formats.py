"""Opens a file as grids. Its kind is told from its content, never from its name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from connectors.errors import InputError
from connectors.files.delimited import delimited_grids
from connectors.files.grid import Grid
from connectors.files.json_list import is_json, json_records
from connectors.files.layout import Layout
from connectors.files.records import records_grid
from connectors.files.remarks import Remarks
from connectors.files.text import TextFile, first_bytes, text_file

_OTHER_FORMS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
}
_DECLARED = re.compile(
    rb"""<\?xml[^>]* encoding=["'](iso-8859-\d+|windows-125\d|shift_jis|gbk|gb2312)""", re.IGNORECASE
)
_XML_EXPORT = re.compile(r"[\s\ufeff]*(?:This XML file[^<]*)?<.*?(?<=<)(?:rss|bugzilla|issues)[\s>]", re.DOTALL)
_MARKUP = re.compile(r"[\s\ufeff]*<(?:[!?]|html|head|body|table|feed|meta|div|workbook)", re.IGNORECASE)


@contextmanager
def open_grids(path: Path, layout: Layout, remarks: Remarks) -> Iterator[tuple[list[Grid], str | None]]:
    """Open a file, and give its grids and the code page if that had to be guessed."""
    start = first_bytes(path)
    for mark, form in _OTHER_FORMS.items():
        if start.startswith(mark):
            raise InputError(f"{path} is {form}. Export it as CSV or plain xlsx.")
    if start.startswith(b"PK\x03\x04"):
        from connectors.files.workbook import workbook_grids

        with workbook_grids(path, as_shown=layout.as_shown) as sheets:
            yield sheets, None
    else:
        declared = _DECLARED.match(start)
        encoding = layout.encoding or (declared[1].decode() if declared else None)
        file = text_file(path, encoding=encoding, setting=layout.setting("encoding"))
        yield _text_grids(file, remarks), file.encoding if file.guessed else None


def _text_grids(file: TextFile, remarks: Remarks) -> list[Grid]:
    """Open a text file as XML, JSON or CSV, by how it begins."""
    with file.open() as stream:
        start = stream.read(8192)
    if _XML_EXPORT.match(start):
        from connectors.files.xml_list import xml_records

        return [records_grid(file.path, partial(xml_records, file), remarks)]
    if _MARKUP.match(start):
        raise InputError(f"{file.path} is a web page, or XML of an unknown kind. Export it as CSV or plain xlsx.")
    return [records_grid(file.path, partial(json_records, file), remarks)] if is_json(file) else delimited_grids(file)
