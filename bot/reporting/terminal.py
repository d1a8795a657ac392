"""The report for a terminal, or as a plain text file."""

import io
from collections.abc import Iterable, Iterator

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text

from bot.reporting.report import Block, Item, Report, Section, Table, plain

WIDEST = 100  # columns


def to_text(report: Report, screen: Console | None = None) -> str:
    """Takes its width and styles from `screen`; without one it is plain."""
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
        console.print(part)
    return "".join(line.rstrip() + "\n" for line in page.getvalue().splitlines())


def _parts(report: Report) -> Iterator[RenderableType]:
    yield _text(f"{report.sign} {report.headline}", "bold")
    yield from map(_text, report.lead)
    trend = (Item(report.trend.caption, report.trend.sparkline),) if report.trend else ()
    if report.facts:
        yield Padding(_block(report.facts + trend), (1, 0, 0, 2))
    if report.blockers:
        more = (Item("and", f"{report.more_blockers:,} more"),) if report.more_blockers else ()
        blockers = tuple(Item(issue.key, issue.title) for issue in report.blockers)
        yield from _section(Section("Open blockers", (blockers + more,)))
    if report.warnings:
        yield from _section(Section("Worth checking", (tuple(Item("!", warning) for warning in report.warnings),)))
    if report.notes:
        yield Padding(_text(" ".join(report.notes)), (1, 0, 0, 0))
    for section in report.sections:
        yield from _section(section)
    yield Padding(_text(report.footer, "dim"), (1, 0, 0, 0))


def _section(section: Section) -> Iterator[RenderableType]:
    yield Padding(_text(section.title, "bold"), (1, 0, 0, 0))
    for block in section.blocks:
        yield Padding(_block(block), (0, 0, 0, 2))


def _block(block: Block) -> RenderableType:
    if isinstance(block, str):
        return _text(block)
    rows = block.rows if isinstance(block, Table) else [(item.name, item.text) for item in block]
    grid = Grid(box=None, pad_edge=False, show_header=isinstance(block, Table), header_style="underline")
    for name in block.header if isinstance(block, Table) else ("", ""):
        grid.add_column(_text(name), overflow="fold")
    for row in rows:
        grid.add_row(*map(_text, row))
    return grid


def _text(text: str, style: str = "") -> Text:
    return Text(plain(text), style)
