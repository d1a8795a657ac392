"""Morali and Soyer (2003): stop when testing to the next failure is expected to cost more than its fix saves."""

from bot.models.morali_soyer.morali_soyer_model import Settings, assess
from bot.models.protocol import Model

__all__ = ["MODEL", "Settings", "assess"]

MODEL = Model(name="morali_soyer", title="Morali-Soyer", settings=Settings, assess=assess)
