"""The deciding model: the Dalal-Mallows economics, on a rate that may ramp up, shift and come in bursts."""

from bot.models.adaptive.adaptive_model import assess, without_costs
from bot.models.adaptive.settings import CONFIDENCE, Settings
from bot.models.protocol import Model

__all__ = ["CONFIDENCE", "MODEL", "Settings", "assess", "without_costs"]

MODEL = Model(name="adaptive", title="Adaptive", settings=Settings, assess=assess)
