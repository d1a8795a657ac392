"""The classical reliability growth curves, ranked by AIC: the best forecasts, and its rivals widen the intervals."""

from bot.models.growth_curves.growth_curves_model import Settings, assess
from bot.models.protocol import Model

__all__ = ["MODEL", "Settings", "assess"]

MODEL = Model(name="growth_curves", title="Growth curves", settings=Settings, assess=assess)
