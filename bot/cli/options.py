"""The options that several commands share."""

from datetime import date
from enum import StrEnum, auto
from pathlib import Path
from typing import Annotated

import typer

_WHERE = "[default: shipgauge.toml, then .github/shipgauge.toml]"


class Format(StrEnum):
    TEXT = auto()
    MARKDOWN = auto()
    JSON = auto()
    HTML = auto()

    @classmethod
    def of(cls, output: Path) -> "Format":
        suffixes = {".md": cls.MARKDOWN, ".json": cls.JSON, ".html": cls.HTML, ".htm": cls.HTML}
        return suffixes.get(output.suffix.lower(), cls.TEXT)


def parse_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a date. Write year-month-day, such as 2026-10-01.") from None


ConfigFile = Annotated[Path | None, typer.Option("--config", "-c", metavar="FILE", help=f"The release. {_WHERE}")]
ConfigFiles = Annotated[
    list[Path] | None,
    typer.Option("--config", "-c", metavar="FILE_OR_DIR", help=f"A release, or a folder of them; repeatable. {_WHERE}"),
]
AsOf = Annotated[
    date | None,
    typer.Option(parser=parse_day, metavar="DATE", help="The last day counted. [default: yesterday]"),
]
ShipOn = Annotated[
    date | None,
    typer.Option(parser=parse_day, metavar="DATE", help="Report for shipping on this day. [default: release.planned]"),
]
FormatChoice = Annotated[Format | None, typer.Option("--format", help="[default: by the suffix of -o, else text]")]
Outputs = Annotated[
    list[Path] | None,
    typer.Option("--output", "-o", metavar="FILE", help="Save as .txt, .md, .json, .html or .png; repeatable."),
]
TableOutputs = Annotated[
    list[Path] | None,
    typer.Option("--output", "-o", metavar="FILE", help="Save as .txt, .md, .json or .html; repeatable."),
]
Jobs = Annotated[int, typer.Option(min=1, max=64, metavar="N", help="How many releases to work on at once.")]
