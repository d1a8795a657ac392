"""Finds the line that sets a key, which the TOML parser does not keep."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

_HEADER = re.compile(r"\s*\[\[?([^\[\]=,]+)]")
_SETTING = re.compile(r"([^\[=#]+)=")


def place(path: Path, text: str, keys: Sequence[str | int]) -> str:
    """Name the file and the line that sets `keys`, or failing that the nearest table around them.

    A number in `keys` picks among repeated [[tables]].
    """
    wanted = [key for key in keys if key != 0]  # so that [report] is the first [[report]]
    longest, found = 0, str(path)
    table: list[str | int] = []
    repeats: Counter[tuple[str, ...]] = Counter()
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.match(line):
            name = tuple(_split(header[1]))
            here = table = [*name, repeats[name]] if repeats[name] else [*name]
            repeats[name] += 1
        elif setting := _SETTING.match(line):
            here = [*table, *_split(setting[1])]
        else:
            continue
        if len(here) > longest and here == wanted[: len(here)]:
            longest, found = len(here), f"{path}, line {number}"
    return found


def _split(dotted: str) -> list[str]:
    """Split a dotted key into its parts, without their quotes."""
    return [part.strip().strip("\"'") for part in dotted.split(".")]
