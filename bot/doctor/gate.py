"""Shows which checks are required, what is waived or set aside, and what comments have set."""

from collections import Counter
from collections.abc import Iterator

from bot.assessment.decision import Decision
from bot.config.changes import config_line
from bot.discovery.inputs import ReleaseInputs
from bot.doctor.finding import Finding
from bot.quoting import quoted, some_of


def describe_gate(night: Decision) -> Iterator[Finding]:
    """Give each check's status, each waiver, and the number of serious bugs that are set aside."""
    for lead, required in (("Required", True), ("Advice only", False)):
        if checks := [f"{each.name} ({each.status})" for each in night.checks.values() if each.required == required]:
            yield Finding("Gate", f"{lead}: {', '.join(checks)}.")
    for waiver in night.waivers:
        yield Finding("Waiver", f"{waiver.by} waived {waiver.of} in {waiver.release}: {quoted(waiver.reason)}")
    if night.set_aside:
        reasons = Counter(bug.why.replace("_", " ") for bug in night.set_aside)
        yield Finding("Set aside", f"Serious bugs: {some_of(f'{count:,} {why}' for why, count in reasons.items())}.")


def describe_comments(inputs: ReleaseInputs) -> Iterator[Finding]:
    """Write what comments have set as lines for the config, so that the answers can be made permanent."""
    latest = {change.key: change for change in inputs.instructions.changes}
    for change in latest.values():
        line = config_line(inputs.config, change)
        yield Finding("Comment", f"A comment has set this. To keep it, write under [{change.table}]:\n  {line}")
