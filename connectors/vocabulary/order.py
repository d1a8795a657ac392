"""Puts the options of a priority field in order."""

from collections.abc import Sequence

from connectors.vocabulary.meanings import PRIORITIES, is_unset, priority_of


def highest_first(options: Sequence[str]) -> tuple[str, ...]:
    """Return a scale with its top first, turning it round if it is plainly listed from the bottom up."""
    if not options:
        return ()
    first, last = ("lowest" if is_unset(name) else priority_of(name) for name in (options[0], options[-1]))
    is_rising = first is not None and PRIORITIES.index(first) > PRIORITIES.index(last or "high")
    return tuple(reversed(options) if is_rising else options)
