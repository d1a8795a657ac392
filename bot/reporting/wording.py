"""Fills in the sentences in templates/, which hold the wording and no markup."""

from statistics import median

from jinja2 import Environment, PackageLoader, StrictUndefined

from bot.assessment.assess import Assessment
from bot.assessment.shipping import WEEK
from bot.discovery.workdays import ONE_DAY
from bot.models.carry import ESCAPE_DAYS
from bot.reporting import rounding
from bot.reporting.report import shortened
from bot.reporting.title import title_of

LONGEST_NAME = 60

_templates = Environment(loader=PackageLoader("bot.reporting"), undefined=StrictUndefined, auto_reload=False)
_templates.filters.update(
    about=rounding.about,
    whole=rounding.whole,
    pace=rounding.pace,
    span=rounding.span,
    bugs=rounding.bugs,
    counted=rounding.counted,
    percent=rounding.percent,
    day=rounding.day,
    money=rounding.money,
    joined=rounding.joined,
    thousands="{:,}".format,
    short=lambda name: shortened(name, LONGEST_NAME),
)

VERDICTS = {
    "ship": "Ship",
    "fix_blockers": "Fix blockers",
    "keep_testing": "Keep testing",
    "not_enough_data": "Not enough data",
}


class Wording:
    """One template's sentences, filled in from one set of values."""

    def __init__(self, template: str, **values: object) -> None:
        self._sentences = _templates.get_template(f"{template}.jinja").make_module(values)

    def __call__(self, sentence: str, *arguments: object) -> str:
        return " ".join(getattr(self._sentences, sentence)(*arguments).split())

    def all(self, *sentences: str) -> tuple[str, ...]:
        """Those that have something to say."""
        return tuple(filter(None, map(self, sentences)))


def common_words(assessment: Assessment) -> dict[str, object]:
    """What every template on an assessment may use."""
    night = assessment.tonight
    return {
        "assessment": assessment,
        "night": night,
        "tally": night.tally,
        "series": night.tally.series,
        "as_of": night.tally.as_of,
        "result": night.deciding.result,
        "why": night.deciding.result.reason if night.deciding.result else None,
        "day_name": assessment.workdays.day_name,
        "currency": assessment.currency,
        "title": title_of(assessment.product, assessment.cycle),
        "verdicts": VERDICTS,
        "one_week": WEEK * ONE_DAY,
        "usual_reports": _usual_reports(assessment),
        "escape_days": ESCAPE_DAYS,
    }


def _usual_reports(assessment: Assessment) -> float | None:
    """What 90 days bring at the pace that followed the earlier releases, leaving this one's own days out."""
    after = (release.since[: max((assessment.started - release.day).days, 0)] for release in assessment.earlier)
    paces = [found.mean() for found in after if len(found) >= 2 * WEEK]
    return float(median(paces)) * ESCAPE_DAYS if paces else None
