"""Every model that can advise on shipping, in the order of the report."""

from typing import Any

from bot.models import (
    adaptive,
    dalal_mallows,
    dalal_mcintosh,
    growth_curves,
    morali_soyer,
    size_biased,
    vasanthi_arulmozhi,
)
from bot.models.protocol import Model

_ALL: tuple[Model[Any], ...] = (
    adaptive.MODEL,
    dalal_mallows.MODEL,
    dalal_mcintosh.MODEL,
    morali_soyer.MODEL,
    size_biased.MODEL,
    vasanthi_arulmozhi.MODEL,
    growth_curves.MODEL,
)
MODELS = {model.name: model for model in _ALL}
