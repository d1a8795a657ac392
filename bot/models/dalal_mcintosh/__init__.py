"""Dalal and McIntosh (1994): the Dalal-Mallows economics for code that changes while it is tested."""

from bot.models.dalal_mcintosh.dalal_mcintosh_model import assess
from bot.models.fitting.outlook import CurveSettings
from bot.models.protocol import Model

__all__ = ["MODEL", "assess"]

MODEL = Model(name="dalal_mcintosh", title="Dalal-McIntosh", settings=CurveSettings, assess=assess)
