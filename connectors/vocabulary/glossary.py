"""Knows each tracker's headings and scale, and the words that mean something special in it."""

from collections import Counter
from collections.abc import Collection, Iterable

from connectors.issue import Glossary
from connectors.vocabulary.meanings import priority_of, resolution_of
from connectors.vocabulary.words import listed, meaning, plain, scales


def glossary_of(tracker: str | None, *, priorities: Collection[str], resolutions: Iterable[str] = ()) -> Glossary:
    """Explain the words that this tracker uses in a sense of its own. In Linear, "Urgent" is the highest priority."""
    own = tracker or ""
    ranks = {word: rank for word in priorities if (rank := meaning(own, word))}
    if "highest" not in map(priority_of, priorities):
        ranks |= {word: "highest" for word in priorities if plain(word) in listed("tops", own)}
    endings = {word: ending for word in resolutions if (ending := meaning(own, resolution_of(word) or ""))}
    return Glossary(priorities=ranks, resolutions=endings)


def tracker_of(headings: Iterable[str]) -> str | None:
    """Name the tracker that most of these headings point to. A mark counts twice, and a hint once."""
    votes = Counter(
        meaning(table, heading) for heading in sorted(set(headings)) for table in ("marks", "marks", "hints")
    )
    return next((tracker for tracker, count in votes.most_common() if tracker and count >= 2), None)


def scale_of(tracker: str | None, priorities: Collection[str]) -> tuple[str, ...]:
    """Return the tracker's own scale, highest first, if all these priorities are on it."""
    seen = set(map(plain, priorities))
    return next((scale for scale in scales(tracker or "") if seen and seen <= set(map(plain, scale))), ())
