"""How often does `adaptive` say "ship" when it should not, and how late when it should?

Run as `python -m benchmarks.guards [RELEASES] [--earlier] [--stories]`. The flags run only the rows with earlier
releases, or only the whole trackers of stories.py, where doubts apply too.
Every release is simulated from a known rate and assessed night by night. A "ship" is false on a night when testing,
at its normal pace, still finds more than the break-even rate.
"""

import argparse
import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, nullcontext
from dataclasses import dataclass
from unittest.mock import patch

import numpy as np

from benchmarks import stories
from benchmarks.rates import decline, stretches
from bot.models import adaptive
from bot.models.adaptive import guards, periods
from bot.models.costs import Costs, Guarantee, Prices
from bot.models.protocol import Reason, Result, Verdict
from bot.models.series import BugSeries, EarlierSeries, Floats
from bot.models.timing import silence

GUARDED = adaptive.Settings()
UNGUARDED = adaptive.Settings(min_bugs=1, min_days=3)


@dataclass(frozen=True)
class Scenario:
    rates: Floats  # bugs expected on each day
    break_even: float
    first_night: int = 1  # from which "ship" is false
    burst: float = 1  # mean number of bugs that arrive together
    code_changed: Floats | None = None
    earlier: tuple[Floats, ...] = ()  # the rates of earlier releases, each up to the day it shipped

    def releases(self, count: int, seed: int = 0) -> Iterator[BugSeries]:
        rng = np.random.default_rng(seed)
        for _ in range(count):
            bursts = rng.poisson(self.rates / self.burst)
            extra = rng.negative_binomial(np.maximum(bursts, 1), 1 / self.burst) * (bursts > 0)
            earlier = tuple(EarlierSeries(rng.poisson(rates), len(rates)) for rates in self.earlier)
            yield BugSeries(found=bursts + extra, code_changed=self.code_changed, earlier=earlier)

    def nights(self, release: BugSeries, settings: adaptive.Settings, costs: Costs | None = None) -> Iterator[Result]:
        for night in range(self.first_night, release.periods + 1):
            yield adaptive.assess(release.until(night), costs or Prices(self.break_even, 1), settings)


CODE_DROP = np.concatenate([decline(100, 0.08, 60), decline(50, 0.08, 20)])
LATE_DROP = np.concatenate([decline(1250, 0.02, 200), stretches((10, 8))])
DROPPED_LINES = stretches((59, 40), (1, 5000), (20, 40))

TRAPS = {
    "steady 1 a day": Scenario(stretches((60, 1)), 0.5),
    "steady 1 a day, for a year": Scenario(stretches((365, 1)), 0.5),
    "steady 1 a day, in bursts of 2": Scenario(stretches((60, 1)), 0.5, burst=2),
    "steady 0.65 a day": Scenario(stretches((60, 0.65)), 0.5),
    "slow first week: 0.2, then 2": Scenario(stretches((7, 0.2), (53, 2)), 1),
    "slow first week: 3, then 20": Scenario(stretches((7, 3), (53, 20)), 10),
    "slow three weeks: 3, then 20": Scenario(stretches((21, 3), (39, 20)), 10),
    "weekends: 1.4 a weekday": Scenario(np.tile(stretches((5, 1.4), (2, 0)), 9), 0.5),
    "weekends: 14 a weekday": Scenario(np.tile(stretches((5, 14), (2, 0)), 9), 7),
    "holiday: 1 a day, none for 10 days": Scenario(stretches((35, 1), (10, 0), (15, 1)), 0.5),
    "holiday: 2 a day, none for 10 days": Scenario(stretches((35, 2), (10, 0), (15, 2)), 1),
    "holiday: 5 a day, a tenth for 14 days": Scenario(stretches((35, 5), (14, 0.5), (11, 5)), 2.5),
    "holiday: 5 a day, a tenth for 28 days": Scenario(stretches((35, 5), (28, 0.5), (7, 5)), 2.5),
    "reports stop: 3 a day, none for 35 days": Scenario(stretches((40, 3), (35, 0)), 1),
    "import of 200 on day 1, then 1 a day": Scenario(stretches((1, 200), (59, 1)), 0.5),
    "import of 20 on day 1, then 1 a day": Scenario(stretches((1, 20), (59, 1)), 0.5),
    "import of 200 on day 30, in 1 a day": Scenario(stretches((29, 1), (1, 200), (30, 1)), 0.5),
    "code drop, shown by changed lines": Scenario(CODE_DROP, 0.5, first_night=60, code_changed=DROPPED_LINES),
    "code drop, counts only, from its 1st day": Scenario(CODE_DROP, 0.5, first_night=61),
    "code drop, counts only, from its 3rd day": Scenario(CODE_DROP, 0.5, first_night=63),
    "code drop on day 201, from its 2nd day": Scenario(LATE_DROP, 2, first_night=202),
}

DECLINES = {
    "10 bugs": Scenario(decline(10, 0.15, 80), 0.25),
    "60 bugs": Scenario(decline(60, 0.06, 120), 0.5),
    "250 bugs": Scenario(decline(250, 0.04, 150), 1),
    "250 bugs, in bursts of 2": Scenario(decline(250, 0.04, 150), 1, burst=2),
    "250 bugs, weekdays only": Scenario(decline(250, 0.04, 147) * np.tile(stretches((5, 1.4), (2, 0)), 21), 1),
    "250 bugs and an import of 200": Scenario(decline(250, 0.04, 150) + stretches((1, 200), (149, 0)), 1),
    "a long tail, 6 / (1 + day / 15)": Scenario(6 / (1 + np.arange(250) / 15), 1),
    "1,250 bugs": Scenario(decline(1250, 0.02, 160), 5),
}

ON_THE_EDGE = Scenario(stretches((120, 0.9)), 1)


def short_cycles(first_day: float, days: int, break_even: float) -> dict[str, Scenario]:
    """With four earlier releases. A decline is by a factor of e in each quarter of the cycle."""
    falling = first_day * np.exp(-4 * np.arange(days) / days)
    steady, levelling = stretches((days, 2 * break_even)), np.maximum(falling, 2 * break_even)
    return {
        "declines, alone": Scenario(falling, break_even),
        "declines, as they did": Scenario(falling, break_even, earlier=(falling,) * 4),
        "steady, they declined": Scenario(steady, break_even, earlier=(falling,) * 4),
        "levels off, as they did": Scenario(levelling, break_even, earlier=(levelling,) * 4),
        "levels off, they declined": Scenario(levelling, break_even, earlier=(falling,) * 4),
    }


# Bugs on the first day, days, and break-even.
CYCLES = [(5, 20, 0.32), (2.5, 20, 0.16), (15, 20, 0.96), (50, 20, 3.2), (5, 14, 0.32), (5, 28, 0.32), (5, 60, 0.32)]


def without_guards() -> AbstractContextManager[object]:
    """Leaves the bare rule: the confidence asked for, and "ship" held while the expected rate stays low."""
    stack = ExitStack()
    stack.enter_context(patch.multiple(silence, SUDDEN_Z=1e12, LASTING_Z=1e12))
    stack.enter_context(patch.multiple(guards, SURGE_Z=1e12, DROP_FACTOR=1e12))
    stack.enter_context(patch.object(periods, "IMPORT_MARGIN", math.inf))
    return stack


def ever_ship(scenario: Scenario, releases: int, *, guarded: bool = True) -> float:
    """The share of releases that ever see "ship"."""
    settings = GUARDED if guarded else UNGUARDED
    with nullcontext() if guarded else without_guards():
        nights = (scenario.nights(release, settings) for release in scenario.releases(releases))
        return sum(any(night.verdict == Verdict.SHIP for night in each) for each in nights) / releases


def lateness(scenario: Scenario, releases: int, *, guarded: bool = True) -> dict[str, float]:
    """How a true decline fares. A release that never ships is taken to ship the day after its last."""
    loss = np.cumsum(scenario.break_even - scenario.rates)
    best = int(loss.argmin())
    firsts, withdrawn, dates, sides, bugs_left = [], [], [], [], []
    with nullcontext() if guarded else without_guards():
        for release in scenario.releases(releases):
            nights = list(scenario.nights(release, GUARDED if guarded else UNGUARDED))
            ships = [night.verdict == Verdict.SHIP for night in nights]
            first = [*ships, True].index(True)
            firsts.append(first)
            withdrawn.append(not all(ships[first:]))
            for day, night in enumerate(nights[:first]):
                if left := night.periods_left:
                    dates.append(math.ceil(left.low) <= first - day < left.high + 1)
                    sides.append(np.sign(math.ceil(left.mean) - (first - day)) / 2 + 0.5)
                if bugs := night.bugs_left:
                    bugs_left.append(bugs.low <= release.found[day + 1 :].sum() <= bugs.high)
    return {
        "best day": best + 1,
        "days late": float(np.median(firsts)) - best,
        "early": float(np.mean(np.array(firsts) < best)),
        "regret": float(np.mean(loss[np.minimum(firsts, len(loss) - 1)] - loss[best]) / scenario.rates.sum()),
        "withdrawn": float(np.mean(withdrawn)),
        "date held": float(np.mean(dates)) if dates else math.nan,
        "date late": float(np.mean(sides)) if sides else math.nan,
        "left held": float(np.mean(bugs_left)) if bugs_left else math.nan,
    }


def flips(scenario: Scenario, releases: int) -> dict[str, float]:
    """How often "ship" is taken back in a release, and the share of releases where that undoes the night before."""
    withdrawals, overnight = [], []
    for release in scenario.releases(releases):
        ships = "".join("s" if night.verdict == Verdict.SHIP else "-" for night in scenario.nights(release, GUARDED))
        withdrawals.append(ships.count("s-"))
        overnight.append("-s-" in ships or "s-s" in ships)
    return {"withdrawals": float(np.mean(withdrawals)), "overnight": float(np.mean(overnight))}


def guarantee_kept(scenario: Scenario, guarantee: Guarantee, releases: int) -> tuple[float, float]:
    """The share of releases with no more bugs left at the first "ship" than promised, and its median night."""
    kept, firsts = [], []
    for release in scenario.releases(releases):
        ships = (night.verdict == Verdict.SHIP for night in scenario.nights(release, GUARDED, guarantee))
        firsts.append(next((day for day, ship in enumerate(ships, 1) if ship), release.periods))
        kept.append(release.found[firsts[-1] :].sum() <= guarantee.bugs)
    return float(np.mean(kept)), float(np.median(firsts))


def with_earlier_releases(releases: int) -> None:
    print(f"Share of {releases} releases that see ship by their last day, after four earlier ones")
    print(f"{'first day, days, break-even':28}" + "".join(f"{name:>27}" for name in short_cycles(*CYCLES[0])))
    for cycle in CYCLES:
        shares = (ever_ship(scenario, releases) for scenario in short_cycles(*cycle).values())
        print(f"{cycle!s:28}" + "".join(f"{share:27.3f}" for share in shares), flush=True)


def alone(releases: int) -> None:
    print(f"Share of {releases} releases that ever see a false ship\n{'':42}break-even   guarded unguarded")
    for name, trap in TRAPS.items():
        shares = (ever_ship(trap, releases, guarded=guarded) for guarded in (True, False))
        print(f"{name:42}{trap.break_even:10g}" + "".join(f"{share:10.3f}" for share in shares), flush=True)

    steady = TRAPS["steady 1 a day, for a year"]
    reasons = [night.reason for release in steady.releases(releases // 10) for night in steady.nights(release, GUARDED)]
    alarms = reasons.count(Reason.SUDDEN_SILENCE) / len(reasons)
    print(f"A steady rate is taken for a sudden silence on {alarms:.3f} of nights.")
    print(f"Steady at 0.9 of break-even for 120 nights: {flips(ON_THE_EDGE, releases // 3)}")

    print(f"\nTrue declines, {releases // 3} releases each")
    for place, (name, scenario) in enumerate(DECLINES.items()):
        row = lateness(scenario, releases // 3)
        row["unguarded"] = lateness(scenario, releases // 3, guarded=False)["days late"]
        if not place:
            print(f"{'':30}" + "".join(f"{column:>10}" for column in row))
        print(f"{name:30}" + "".join(f"{value:10.3g}" for value in row.values()), flush=True)

    kept, night = guarantee_kept(Scenario(decline(250, 0.04, 300), 1), Guarantee(10, 0.9), releases // 3)
    print(f"\nAt most 10 of 250 bugs left, with 90% confidence: kept in {kept:.2f} of releases, on night {night:g}")


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("releases", type=int, nargs="?", default=300)
    parser.add_argument("--earlier", action="store_true")
    parser.add_argument("--stories", action="store_true")
    arguments = parser.parse_args()
    everything = not (arguments.earlier or arguments.stories)
    if everything or arguments.earlier:
        with_earlier_releases(arguments.releases)
    if everything:
        alone(arguments.releases)
    if everything or arguments.stories:
        stories.main(arguments.releases // 6)


if __name__ == "__main__":
    main()
