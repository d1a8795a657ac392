"""Text that a tracker might hold, and a report that has it in every place."""

from dataclasses import replace
from datetime import date

from bot.quoting import toml_value
from bot.reporting.report import BugList, CheckRow, Item, Linked, Mark, Paragraph, Report, Section, Step, Table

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


def report_with(text, url="https://example.com/7"):
    bug = Linked(Linked("#7", url=url), " ", text, " (", text, ")")
    return Report(
        release=text,
        day=date(2025, 3, 1),
        state="fix_blockers",
        tone="fix_blockers",
        headline=text,
        action=Paragraph(text),
        checks=(CheckRow("Blockers", Mark.FAILED, (text, bug)), CheckRow("Testing", Mark.PASSED, (text,))),
        opening=(Paragraph(text, steps=(Step(text),)),),
        notes=(Paragraph(text, f"Rising: {text}."),),
        warnings=(Paragraph(text),),
        sections=(
            Section("More", (text, Table(("A", "B"), ((text, text),)), (Item("Labels", text),), BugList((text,), str))),
        ),
        footer=text,
    )


PLACES = 17  # in which `report_with` shows its text
NAMES = [*TEXTS, "{noformat} {NoFormat}[~admin]", "two  spaces", "a\nb\u200b", "R&D <!channel> {{{x}}}", "long " * 40]


def setting_with(name):
    return f"none = {toml_value([name])}"


def asking_about(name):
    """A report with a line of config in its opening, and again in a warning."""
    asked = (Paragraph("Seen.", steps=(Step("If not, set:", (setting_with(name),)), Step("Or close it."))),)
    return replace(report_with("harmless"), opening=asked, warnings=asked)
