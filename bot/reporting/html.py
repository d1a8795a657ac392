"""The report as one web page, with its charts inside it."""

from base64 import b64encode
from html import escape

from jinja2 import Environment, PackageLoader, StrictUndefined

from bot.assessment.assess import Assessment
from bot.reporting import rounding
from bot.reporting.report import Report, Table, plain, safe_url, verbatim

_templates = Environment(
    loader=PackageLoader("bot.reporting"),
    autoescape=True,
    finalize=lambda value: plain(value) if isinstance(value, str) else value,  # so that no field can be forgotten
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)


class _Base64:
    """Not a `str`, so that `plain` does not take part of a picture for a secret."""

    def __init__(self, data: bytes) -> None:
        self._data = data

    def __html__(self) -> str:
        return b64encode(self._data).decode("ascii")


class _Code:
    """Not a `str`, so that `plain` leaves its spaces alone."""

    def __init__(self, code: str) -> None:
        self._code = code

    def __html__(self) -> str:
        return escape(verbatim(self._code))


_templates.filters.update(base64=_Base64, code=_Code, safe_url=safe_url, counted=rounding.counted)
_templates.tests.update(table=lambda block: isinstance(block, Table))


def fill_page(name: str, **values: object) -> str:
    return _templates.get_template(name).render(**values)


def to_html(assessment: Assessment, report: Report) -> str:
    from bot.reporting.charts.canvas import PHONE
    from bot.reporting.charts.gallery import gallery

    return _templates.get_template("page.html").render(report=report, groups=gallery(assessment), size=PHONE)
