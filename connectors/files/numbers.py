"""Reads columns of numbers, deciding between decimal point and decimal comma for a whole column."""

import re
import unicodedata

from connectors.files import limits
from connectors.files.table import Table

_COLUMNS = ("found", "effort", "code_changed")
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} ']\d\d\d)+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d\d?)?"
    )
    for mark, group in ((".", ","), (",", "."))
}
_ACCOUNTANTS_MINUS = re.compile(r"\((.+)\)|(.+)-")
_TYPESET = str.maketrans("\u2019\u2212", "'-")  # the Swiss thousands mark and the true minus


def read_numbers(table: Table, name: str, *, whole: bool = False, signed: bool = False) -> list[float]:
    """Read a column in which every row has a number."""
    readings = _readings(table, name)
    usable = {mark: values for mark, values in readings.items() if len(values) == len(table.lines)}
    if not usable:
        row = max(map(len, readings.values()))
        if not table.cells[name][row]:
            raise table.error(row, name, ". Write 0 if that is meant, or delete the row.")
        raise table.error(row, name, ", which is no number or is not written like those above. Correct it.")
    values = usable[_decimal_mark(table, name, usable, whole)]
    for row, value in enumerate(values):
        if abs(value) > limits.LARGEST_NUMBER:
            raise table.error(row, name, f", which is past the limit of {limits.LARGEST_NUMBER:,}. Correct it.")
        if value < 0 and not signed:
            raise table.error(row, name, ", but it cannot be negative. Correct it.")
        if whole and not value.is_integer():
            raise table.error(row, name, ", but it must be a whole number. Correct it.")
    return values


def _readings(table: Table, name: str) -> dict[str, list[float]]:
    """Read the column by each decimal mark, as far as the first cell that does not fit."""
    readings: dict[str, list[float]] = {}
    for mark, form in _FORMS.items():
        values = readings[mark] = []
        for cell in table.cells[name]:
            text = unicodedata.normalize("NFKC", cell).translate(_TYPESET)
            if negative := _ACCOUNTANTS_MINUS.fullmatch(text):
                text = f"-{negative[1] or negative[2]}"
            if not form.fullmatch(text):
                break
            values.append(float(re.sub(rf"[^\deE+\-{mark}]", "", text).replace(mark, ".")))
    return readings


def _decimal_mark(table: Table, name: str, usable: dict[str, list[float]], whole: bool) -> str:
    """Tell 1.234 from 1,234 where the column itself does not."""
    if len(usable) == 1 or usable["."] == usable[","]:
        return next(iter(usable))
    has_commas = any("," in cell for cell in table.cells[name])
    if table.grid.form != "text" and not has_commas:  # true numbers, which have no written form
        return "."
    shown = set()
    for other in _COLUMNS & table.cells.keys():
        entered = table.only(table.cells[other])
        marks = [mark for mark, values in _readings(entered, other).items() if len(values) == len(entered.lines)]
        shown.update(marks if len(marks) == 1 else [])
    if len(shown) == 1:
        return shown.pop()
    # Counts of bugs and of lines are whole, so their marks group thousands, unless every cell has one: 5.000, 7.000.
    same = [a == b for a, b in zip(usable["."], usable[","], strict=True)]
    thousands = [mark for mark, values in usable.items() if all(value.is_integer() for value in values)]
    if whole and thousands and (len(thousands) == 1 or any(same)):
        return max(thousands, key=lambda mark: sum(usable[mark]))
    if table.grid.delimiter == "," and not has_commas:
        return "."
    if name == "code_changed" and thousands and any(same):
        return max(thousands, key=lambda mark: sum(map(abs, usable[mark])))
    raise table.error(
        same.index(False),
        name,
        ", where the mark could be a decimal mark or group thousands. Write it without grouping, or add a decimal 0.",
    )
