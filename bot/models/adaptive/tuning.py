"""The constants that were chosen on real histories. `benchmarks.accuracy` chooses them again with groups left out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    trust: float = 0.5  # the power on each memory's record of forecasts; at 1 one lucky memory soon takes over
    usual_fall: float = 0.7  # the prior's centre for the fall in the log of the rate since testing began
    sag: float = 0.25  # the share by which a forecast falls in the end, where the fit itself falls less
    drift: float = 0.5  # relative variance that the rate gains over as long again as testing has run


TUNED = Tuning()
