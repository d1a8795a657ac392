"""The constants that were chosen on real releases. `benchmarks.releases` chooses them again with projects left out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class EscapeTuning:
    recency: float = 0.7  # the weight of an earlier release, over that of the one after it
    lead_up: int = 56  # days before a ship day whose bugs set the pace
    own_spread: float = 0.7  # of the log of the escapes around the forecast of a long release
    widening: float = 0.9  # of the variance that the guesses would have together if they erred independently


@dataclass(frozen=True)
class SeriousTuning:
    own_weight: float = 0.25  # of a bug found in testing, against an escape of the last release
    usual_weight: float = 0.33  # of the earlier releases' serious escapes, against the share of the forecast


@dataclass(frozen=True)
class BacklogTuning:
    borrowed: float = 50.0  # closings' worth by which the earlier releases' pace of fixing steadies this one's
    pace_spread: float = 0.8  # of the log of the pace of fixing up to the ship day
    find_spread: float = 0.4  # of the log of the bugs found until then, beyond the forecast's own


ESCAPES = EscapeTuning()
SERIOUS_ESCAPES = SeriousTuning()
BACKLOG = BacklogTuning()
