"""Names a release for a heading: the product and the version, each once."""

import re

from bot.cycles.cycle import Cycle


def title_of(product: str | None, cycle: Cycle) -> str:
    """Return a title such as "Widget 2.0", or "Widget, the release after 1.9" while it has no version."""
    if cycle.version is not None:
        return with_product(product, cycle.version)
    if product is None or _has_product(cycle.name, product):
        return cycle.name[0].upper() + cycle.name[1:]
    return f"{product}, {cycle.name}"


def with_product(product: str | None, release: str) -> str:
    """Put the product before a release's name, unless that has it already."""
    return release if product is None or _has_product(release, product) else f"{product} {release}"


def _has_product(release: str, product: str) -> bool:
    """Tell whether the name holds the product in whole words: "widget-pro-v2" has Widget Pro, "Happy 2" not App."""
    wanted, words = (re.findall(r"[^\W\d_]+|\d+", text.casefold()) for text in (product, release))
    return f" {' '.join(wanted)} " in f" {' '.join(words)} " if wanted else product in release
