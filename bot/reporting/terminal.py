"""Writes the report for a terminal, or as a plain text file."""

import io
from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text

from bot.reporting.report import Block, BugList, Paragraph, Report, Section, Table, plain, verbatim

WIDEST = 100  # columns
MOST_BUGS, LIST_ROOM = 10, 3_000  # lines and characters in one list


def to_text(report: Report, screen: Console | None = None) -> str:
    """Write the report in the width and the styles of `screen`, or as plain text without one."""
    return _rendered(_parts(report), screen)


def sections_to_text(sections: Iterable[Section], screen: Console | None = None) -> str:
    return _rendered((part for section in sections for part in _section(section)), screen).lstrip("\n")


def _rendered(parts: Iterable[RenderableType], screen: Console | None) -> str:
    styled = screen is not None and screen.is_terminal and screen.color_system is not None
    page = io.StringIO()
    console = Console(
        file=page,
        width=min(screen.width, WIDEST) if screen and screen.is_terminal else WIDEST,
        color_system="standard" if styled else None,
        force_terminal=styled,
    )
    for part in parts:
        console.print(part, soft_wrap=isinstance(part, Text) and bool(part.no_wrap))
    return "".join(line.rstrip() + "\n" for line in page.getvalue().splitlines())


def _parts(report: Report) -> Iterator[RenderableType]:
    yield _text(f"{report.sign} {report.headline}", "bold")
    if report.action:
        yield from _paragraph(report.action, 0)
    rows = [(f"{row.mark} {row.name}" * (not at), line) for row in report.checks for at, line in enumerate(row.lines)]
    if rows:
        yield Padding(_grid(None, rows), (1, 0, 1, 2))
    for paragraph in report.opening + report.notes:
        yield from _paragraph(paragraph, 0)
    if report.trend:
        yield _text(f"{report.trend.caption}: {report.trend.sparkline}")
    for section in (Section("Worth checking", report.warnings), *report.sections):
        yield from _section(section) if section.blocks else ()
    yield Padding(_text(report.footer, "dim"), (1, 0, 0, 0))


def _section(section: Section) -> Iterator[RenderableType]:
    yield Padding(_text(section.title, "bold"), (1, 0, 0, 0))
    for block in section.blocks:
        yield from _block(block)


def _block(block: Block) -> Iterable[RenderableType]:
    if isinstance(block, str | Paragraph):
        return _paragraph(Paragraph(block) if isinstance(block, str) else block, 2)
    if isinstance(block, BugList):
        grid = _grid(None, [("-", line) for line in block.first(MOST_BUGS, LIST_ROOM, plain)])
    elif isinstance(block, Table):
        grid = _grid(block.header, block.rows)
    else:
        grid = _grid(None, [(item.name, item.text) for item in block])
    return [Padding(grid, (0, 0, 0, 2))]


def _paragraph(paragraph: Paragraph, indent: int) -> Iterator[RenderableType]:
    text = _text(str(paragraph))
    text.stylize("bold", 0, len(plain(paragraph.label)))
    parts = [(text, paragraph.code, indent), *((_text(step.text), step.code, indent + 2) for step in paragraph.steps)]
    for words, code, left in parts:
        yield Padding(words, (0, 0, 0, left))
        # Four spaces before a command would make it a code block once it is pasted into a comment.
        yield from (Text(f"  {verbatim(line)}", "cyan", no_wrap=True) for line in code)


def _grid(header: Sequence[str] | None, rows: Iterable[Sequence[str]]) -> Grid:
    """Lay rows out in columns without rules. Without a header there are two."""
    grid = Grid(box=None, pad_edge=False, show_header=header is not None, header_style="underline")
    for name in header or ("", ""):
        grid.add_column(_text(name), overflow="fold")
    for row in rows:
        grid.add_row(*map(_text, row))
    return grid


def _text(text: str, style: str = "") -> Text:
    return Text(plain(text), style)
