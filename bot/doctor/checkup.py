"""Tries all that a night needs, short of posting. One failed check does not stop the next."""

from collections.abc import Iterator
from pathlib import Path

from bot.assessment.decision import decide_on
from bot.config.kinds import Chat, Destination
from bot.config.load import load_config
from bot.config.schema import Config
from bot.doctor.finding import Finding, warning
from bot.doctor.night import (
    describe_night,
)
from bot.failures import failure_of
from bot.init.workflow import unfinished_workflows
from bot.journal import Journal
from bot.quoting import quoted
from bot.reading.read_release import read_release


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
    yield from describe_night(inputs, night, words)


def _check_destination(destination: Destination, release: str) -> str:
    if isinstance(destination, Chat):
        from connectors import chat

        return chat.check(destination.kind, url_env=destination.url_env)
    return destination.check(release)


def _failed(topic: str, error: Exception, lead: str = "") -> Finding:
    failure = failure_of(error)
    return Finding(topic, lead + failure.message, failure.status)
