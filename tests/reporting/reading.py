"""Looks things up in a report."""

from bot.reporting.terminal import to_text


def rows(report):
    """The sign and the text of each check that the table shows."""
    return {row.name.lower(): f"{row.mark} {row.text}" for row in report.checks}


def labelled(report, label):
    """The text of the paragraph above the folds whose label starts so, or None."""
    return next(
        (
            each.text
            for each in (report.action, *report.opening, *report.notes)
            if each and each.label.startswith(label)
        ),
        None,
    )


def top(report):
    return " ".join([report.headline, *report.lead])


def whole_text(report):
    return " ".join(to_text(report).split())
