"""Fills in the sentences in templates/, which hold the wording and no markup."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from bot.reporting import rounding

_templates = Environment(loader=PackageLoader("bot.reporting"), undefined=StrictUndefined, auto_reload=False)
_templates.filters.update(
    about=rounding.about,
    whole=rounding.whole,
    span=rounding.span,
    bugs=rounding.bugs,
    counted=rounding.counted,
    percent=rounding.percent,
    day=rounding.day,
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
