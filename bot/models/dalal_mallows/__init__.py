"""Dalal and Mallows (1988): every bug is found at the same rate mu; stop once finding them no longer pays."""

from bot.models.dalal_mallows.dalal_mallows_model import Settings, assess
from bot.models.protocol import Model

__all__ = ["MODEL", "Settings", "assess"]

MODEL = Model(name="dalal_mallows", title="Dalal-Mallows", settings=Settings, assess=assess)
