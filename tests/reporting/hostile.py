"""Text that a tracker might hold, and a report that has it in every place."""

from datetime import UTC, date, datetime

from bot.reporting.report import Item, Report, Section, Table
from connectors.issue import Issue

TEXTS = [
    "@octocat and @acme/everyone, see #12, GH-3 and acme/other#4",
    "**bold** _slanted_ `code` ~~gone~~ $x^2$ \\*",
    "[click](https://example.com) ![x](https://example.com/x.png) www.example.com me@example.com",
    "<img src=x onerror=alert(1)> </details> <!-- &amp; &#64;octocat",
    "a | b || c \\| d",
    "```mermaid",
    "# heading #",
    "- item",
    "1. item",
    "> quote :tada:",
    "{code} {color:red}x{color} [~admin] !x.png! h1. big -gone- +under+ ^up^ ??cite?? (x) :) \\\\",
    "h1. big",
]


def report_with(text):
    blocker = Issue(key="#7", created=datetime(2025, 1, 1, tzinfo=UTC), title=text, url="https://example.com/7")
    return Report(
        release=text,
        day=date(2025, 3, 1),
        state="fix_blockers",
        headline=text,
        lead=(text, text),
        facts=(Item("Found", text), Item("Open blockers", "1")),
        blockers=(blocker,),
        warnings=(text,),
        notes=(text,),
        sections=(Section("More", (text, Table(("A", "B"), ((text, text),)), (Item("Labels", text),))),),
        footer=text,
    )


PLACES = 12  # in which `report_with` shows its text
