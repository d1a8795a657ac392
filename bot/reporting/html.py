"""Writes the report as one web page, with its charts inside it."""

from base64 import b64encode
from html import escape

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from bot.assessment.assess import Assessment
from bot.quoting import counted
from bot.reporting.report import BugList, Paragraph, Report, Table, marked_up, verbatim


def _as_html(value: object) -> object:
    """Escape any text that a template prints, and turn its links into anchors, so that no field can be forgotten."""
    if not isinstance(value, str) or isinstance(value, Markup):
        return value
    return Markup(marked_up(value, escape, lambda key, url: f'<a href="{escape(url)}">{escape(key)}</a>'))


_templates = Environment(
    loader=PackageLoader("bot.reporting"),
    autoescape=True,
    finalize=_as_html,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)
_templates.filters.update(
    base64=lambda data: Markup(b64encode(data).decode("ascii")),
    code=lambda lines: Markup(escape("\n".join(map(verbatim, lines)))),
    counted=counted,
)
_templates.tests.update(
    table=lambda block: isinstance(block, Table),
    paragraph=lambda block: isinstance(block, Paragraph),
    bug_list=lambda block: isinstance(block, BugList),
)


def fill_page(name: str, **values: object) -> str:
    """Fill in one of the pages in templates/."""
    return _templates.get_template(name).render(**values)


def to_html(assessment: Assessment, report: Report) -> str:
    from bot.reporting.charts.canvas import PHONE
    from bot.reporting.charts.gallery import gallery

    return fill_page("page.html", report=report, groups=gallery(assessment), size=PHONE)
