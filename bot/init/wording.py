"""Describes a release in the words that `init` and `doctor` share."""

from bot.cycles.cycle import Cycle


def under_test(cycle: Cycle) -> str:
    """Say in a sentence which release is under test, and since when."""
    if cycle.shipped:
        return f"{cycle.name} was tested from {cycle.started}, and shipped on {cycle.shipped}."
    planned = f"planned for {cycle.planned}" if cycle.planned else "with no planned day"
    return f"Under test: {cycle.name}, since {cycle.started}, {planned}."
