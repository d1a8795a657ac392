"""Describes what tonight's run would make of the bugs: the release, the backlog, the gate and the doubts."""

from collections import Counter
from collections.abc import Iterator, Sequence

from bot.answers import Answer
from bot.assessment.components import Component, components_of
from bot.assessment.decision import Decision
from bot.config.changes import config_line
from bot.cycles.naming import under_test
from bot.discovery.inputs import ReleaseInputs
from bot.doctor.finding import Finding, warning
from bot.doctor.matches import describe_counts, describe_matches
from bot.doubts.doubt import Doubt, listed
from bot.models.costs import Prices
from bot.models.protocol import Verdict
from bot.quoting import quoted, some_of
from connectors.issue import Vocabulary


def describe_night(inputs: ReleaseInputs, night: Decision, words: Vocabulary) -> Iterator[Finding]:
    """Give every finding on a night. `words` are those that the tracker offers."""
    tally = night.tally
    yield from (Finding("Read", text) for text in inputs.history.how_read)
    yield from _describe_release(inputs, night)
    if night.checks["testing"].required:
        yield from _describe_measure(inputs, night)
    yield from (Finding("Note", text) for text in tally.notes)
    yield from describe_counts(tally)
    if tally.serious:
        yield from describe_matches(tally.serious.selection, words)
        yield _describe_components(components_of(tally))
    yield from _describe_backlog(inputs, night)
    yield from _describe_gate(night)
    yield from _describe_comments(inputs)
    yield from _describe_doubts(night)


def _describe_release(inputs: ReleaseInputs, night: Decision) -> Iterator[Finding]:
    """Say which release is under test, and which came before it."""
    yield Finding("Release", under_test(inputs.cycle) + " Each release is followed in turn." * inputs.cycles.follows)
    earlier = [
        f"{release.cycle.name} (shipped on {release.day}, with {release.found[: release.shipped].sum():,} found)"
        for release in reversed(night.tally.earlier)
    ]
    yield Finding("Earlier", f"{', '.join(earlier)}." if earlier else "No earlier release is taken into account.")


def _describe_measure(inputs: ReleaseInputs, night: Decision) -> Iterator[Finding]:
    """Say what decides whether testing may stop."""
    costs, deciding, earlier = inputs.config.costs.for_models(), night.deciding, len(night.tally.earlier)
    if costs is None:
        yield Finding("Model", f"There are no costs, so the usual pace of {earlier} earlier releases decides.")
    else:
        measure = "The costs decide" if isinstance(costs, Prices) else "costs.max_remaining decides"
        yield Finding("Model", f"{measure}, by the model {deciding.name}.")
    if deciding.result is None:
        yield warning("Model", f'{deciding.name} decides, but cannot say "ship". {deciding.reason}')


def _describe_backlog(inputs: ReleaseInputs, night: Decision) -> Iterator[Finding]:
    """Show the open bugs against their limits."""
    if not night.tally.backlog:
        yield Finding("Open", "The source does not say which bugs are open, so no blocker or limit is checked.")
        return
    open_bugs, limits = night.tally.backlog.open, inputs.config.limits.open
    classes = ", ".join(f"{count:,} {rank}" for rank, count in open_bugs.by_severity.items())
    allowed = ", ".join(f"{name} {limit:,}" for name, limit in limits.items())
    rule = f"The limits are: {allowed}." if limits else "[limits] sets none."
    yield Finding("Open", f"Open bugs: {len(open_bugs):,}{f' ({classes})' if classes else ''}. {rule}")
    for excess in night.over_limits:
        yield warning(
            "Open",
            f"The {excess.name} limit of {excess.limit:,} is exceeded, with {len(excess.bugs):,} open "
            f"({listed([bug.issue for bug in excess.bugs])}). That holds up the release.",
        )


def _describe_components(components: Sequence[Component]) -> Finding:
    if not components:
        return Finding("Component", 'No bug has a component, or a label such as "area/payments".')
    each = (f"{quoted(part.name)} ({part.found:,}{', rising' * part.rising})" for part in components)
    return Finding("Component", f"Bugs were found in {some_of(each)}.")


def _describe_gate(night: Decision) -> Iterator[Finding]:
    """Give each check's status, each waiver, and the number of serious bugs that are set aside."""
    for lead, required in (("Required", True), ("Advice only", False)):
        if checks := [f"{each.name} ({each.status})" for each in night.checks.values() if each.required == required]:
            yield Finding("Gate", f"{lead}: {', '.join(checks)}.")
    if night.checks["blockers"].stands_in_the_way and not night.blockers:
        yield warning("Gate", 'It stays closed until a label or priority marks a blocker. Create the label "blocker".')
    for waiver in night.waivers:
        yield Finding("Waiver", f"{waiver.by} waived {waiver.of} in {waiver.release}: {quoted(waiver.reason)}")
    if night.set_aside:
        reasons = Counter(bug.why.replace("_", " ") for bug in night.set_aside)
        yield Finding("Set aside", f"Serious bugs: {some_of(f'{count:,} {why}' for why, count in reasons.items())}.")


def _describe_comments(inputs: ReleaseInputs) -> Iterator[Finding]:
    """Write what comments have set as lines for the config, so that the answers can be made permanent."""
    latest = {change.key: change for change in inputs.instructions.changes}
    for change in latest.values():
        line = config_line(inputs.config, change)
        yield Finding("Comment", f"A comment has set this. To keep it, write under [{change.table}]:\n  {line}")


def _describe_doubts(night: Decision) -> Iterator[Finding]:
    """Describe each doubt, with those that hold the verdict first."""
    for doubt in sorted(night.doubts, key=lambda doubt: doubt not in night.held_by):
        lead = f"{_effect(doubt, night)}: {doubt.question} {doubt.message}"
        yield warning("Doubt", "\n".join([lead, *map(_spelled_out, doubt.answers)]))


def _effect(doubt: Doubt, night: Decision) -> str:
    """Say whether a doubt holds "ship" now, would once the other checks pass, or may later."""
    if doubt in night.held_by:
        return 'Holds back "ship" now'
    if night.held_by or night.verdict == Verdict.SHIP or not night.checks["data"].required:
        return 'Does not hold back "ship"'
    return 'Would hold back "ship"' if doubt in night.decisive else 'May hold back "ship"'


def _spelled_out(answer: Answer) -> str:
    return f"{answer.text}, set under [{answer.table}]:\n  {answer.setting}" if answer.setting else answer.text
