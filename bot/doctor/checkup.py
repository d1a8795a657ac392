"""Tries all that a night needs, short of posting. One failed check does not stop the next."""

from collections.abc import Iterator
from pathlib import Path

from bot.assessment.components import components_of
from bot.assessment.decision import Decision, decide_on
from bot.config.kinds import Chat, Destination
from bot.config.load import load_config
from bot.config.schema import Config
from bot.discovery.inputs import ReleaseInputs
from bot.doctor.backlog import describe_backlog, describe_components
from bot.doctor.doubts import describe_doubts
from bot.doctor.finding import Finding, warning
from bot.doctor.gate import describe_comments, describe_gate
from bot.doctor.matches import describe_counts, describe_matches
from bot.doctor.release_findings import describe_measure, describe_release
from bot.failures import failure_of
from bot.init.workflow import unfinished_workflows
from bot.journal import Journal
from bot.quoting import quoted
from bot.reading.read_release import read_release
from connectors.issue import Vocabulary


def check_release(path: Path) -> Iterator[Finding]:
    """Try a config, its source and its destinations."""
    try:
        config = load_config(path)
    except Exception as error:
        yield _failed("Config", error)
        return
    yield Finding("Config", f"{path} is valid, and describes {quoted(config.subject)}.")
    yield from _check_source(config)
    if not config.report:
        yield warning("Report", "There is no [[report]] table, so `shipgauge run` posts nothing.")
    for destination in config.report:
        try:
            yield Finding("Report", _check_destination(destination, config.subject))
        except Exception as error:
            yield _failed("Report", error, f"Nothing could go to {destination.label}. ")


def check_machine(here: Path) -> Iterator[Finding]:
    """Try what all releases share: the journal and the workflows."""
    journal = Journal()
    if journal.is_kept:
        yield Finding("Journal", f"It is kept in {journal.path}.")
    else:
        yield warning("Journal", f"{journal.path} cannot be kept. Set SHIPGAUGE_STATE_DIR to a folder of yours.")
    for workflow in unfinished_workflows(here):
        yield warning("Workflow", f"{workflow} cannot run until OWNER/REPO and REF in it name your copy of Shipgauge.")


def _check_source(config: Config) -> Iterator[Finding]:
    """Sign in, read the bugs, and describe what tonight's run would make of them."""
    topic = "Sign-in"
    try:
        signed_in, words = config.source.check(), config.source.survey()
        if signed_in:
            yield Finding(topic, signed_in)
        topic = "Source"
        inputs = read_release(config)
        night = decide_on(inputs)
    except Exception as error:
        yield _failed(topic, error)
        return
    yield from _describe_night(inputs, night, words)


def _describe_night(inputs: ReleaseInputs, night: Decision, words: Vocabulary) -> Iterator[Finding]:
    tally, config = night.tally, inputs.config
    yield from (Finding("Read", text) for text in inputs.history.how_read)
    yield from describe_release(inputs.cycle, tally.earlier, follows=inputs.cycles.follows)
    if night.checks["testing"].required:
        yield from describe_measure(config.costs.for_models(), night.deciding, len(tally.earlier))
    yield from (Finding("Note", text) for text in tally.notes)
    yield from describe_counts(tally)
    if tally.serious:
        yield from describe_matches(tally.serious.selection, words)
        yield describe_components(components_of(tally))
    yield from describe_backlog(
        tally.backlog.open if tally.backlog else None, dict(config.limits.open.items()), night.over_limits
    )
    yield from describe_gate(night)
    yield from describe_comments(inputs)
    yield from describe_doubts(night)


def _check_destination(destination: Destination, release: str) -> str:
    if isinstance(destination, Chat):
        from connectors import chat

        return chat.check(destination.kind, url_env=destination.url_env)
    return destination.check(release)


def _failed(topic: str, error: Exception, lead: str = "") -> Finding:
    failure = failure_of(error)
    return Finding(topic, lead + failure.message, failure.status)
