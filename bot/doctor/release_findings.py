"""Shows which release is under test, which came before it, and what decides."""

from collections.abc import Iterator, Sequence

from bot.assessment.outcome import Outcome
from bot.cycles.cycle import Cycle
from bot.discovery.shipped import ShippedRelease
from bot.doctor.finding import Finding, warning
from bot.init.wording import under_test
from bot.models.costs import Costs, Prices


def describe_release(cycle: Cycle, earlier: Sequence[ShippedRelease], *, follows: bool) -> Iterator[Finding]:
    yield Finding("Release", under_test(cycle) + " Each release is followed in turn." * follows)
    each = (
        f"{release.cycle.name} (shipped on {release.day}, with {release.found[: release.shipped].sum():,} found)"
        for release in reversed(earlier)
    )
    yield Finding("Earlier", f"{', '.join(each)}." if earlier else "No earlier release is taken into account.")


def describe_measure(costs: Costs | None, deciding: Outcome, earlier: int) -> Iterator[Finding]:
    if costs is None:
        yield Finding("Model", f"There are no costs, so the usual pace of {earlier} earlier releases decides.")
    else:
        measure = "The costs decide" if isinstance(costs, Prices) else "costs.max_remaining decides"
        yield Finding("Model", f"{measure}, by the model {deciding.name}.")
    if deciding.result is None:
        yield warning("Model", f'{deciding.name} decides, but cannot say "ship". {deciding.reason}')
