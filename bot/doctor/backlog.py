"""Shows the open bugs against their limits, and the components that they are in."""

from collections.abc import Iterator, Mapping, Sequence

from bot.assessment.components import Component
from bot.assessment.limits import Excess
from bot.discovery.bugs import Bugs
from bot.doctor.finding import Finding, warning
from bot.doubts.doubt import listed
from bot.quoting import quoted, some_of


def describe_backlog(open_bugs: Bugs | None, limits: Mapping[str, int], over: Sequence[Excess]) -> Iterator[Finding]:
    if open_bugs is None:
        yield Finding("Open", "The source does not say which bugs are open, so no blocker or limit is checked.")
        return
    classes = ", ".join(f"{count:,} {rank}" for rank, count in open_bugs.by_severity.items())
    allowed = ", ".join(f"{name} {limit:,}" for name, limit in limits.items())
    rule = f"The limits are: {allowed}." if limits else "[limits] sets none."
    yield Finding("Open", f"Open bugs: {len(open_bugs):,}{f' ({classes})' if classes else ''}. {rule}")
    for excess in over:
        yield warning(
            "Open",
            f"The {excess.name} limit of {excess.limit:,} is exceeded, with {len(excess.bugs):,} open "
            f"({listed([bug.issue for bug in excess.bugs])}). That holds up the release.",
        )


def describe_components(components: Sequence[Component]) -> Finding:
    if not components:
        return Finding("Component", 'No bug has a component, or a label such as "area/payments".')
    each = (f"{quoted(part.name)} ({part.found:,}{', rising' * part.rising})" for part in components)
    return Finding("Component", f"Bugs were found in {some_of(each)}.")
