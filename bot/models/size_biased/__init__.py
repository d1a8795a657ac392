"""Chakraborty and others (2019): stop when the bugs that are left would be hit by few inputs in the field."""

from bot.models.protocol import Model
from bot.models.size_biased.size_biased_model import Settings, assess, why_no_replay

__all__ = ["MODEL", "Settings", "assess"]

MODEL = Model(name="size_biased", title="Size-biased", settings=Settings, assess=assess, why_no_replay=why_no_replay)
