"""Tries all that a night needs, short of posting. One failed check does not stop the next."""

from collections.abc import Iterator
from pathlib import Path

from bot.assessment.components import components_of
from bot.assessment.decision import Decision, decide_on
from bot.assessment.policy import Policy
from bot.config.kinds import Chat, Destination
from bot.config.load import load_config
from bot.config.schema import Config
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.issue_table import IssueTable
from bot.doctor.backlog import describe_backlog, describe_components
from bot.doctor.doubts import describe_doubts
from bot.doctor.finding import Finding, warning
from bot.doctor.matches import describe_counts, describe_matches
from bot.doctor.release_findings import describe_measure, describe_release
from bot.failures import failure_of
from bot.init.workflow import unfinished_workflows
from bot.journal import Journal
from bot.quoting import quoted
from bot.reading.read_release import read_release
from connectors.issue import Vocabulary


def check_release(path: Path) -> Iterator[Finding]:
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
    """What all releases share."""
    journal = Journal()
    if journal.is_kept:
        yield Finding("Journal", f"It is kept in {journal.path}.")
    else:
        yield warning("Journal", f"{journal.path} cannot be kept. Set SHIPGAUGE_STATE_DIR to a folder of yours.")
    for workflow in unfinished_workflows(here):
        yield warning("Workflow", f"{workflow} cannot run until OWNER/REPO and REF in it name your copy of Shipgauge.")


def _check_source(config: Config) -> Iterator[Finding]:
    topic = "Sign-in"
    try:
        signed_in, words = config.source.check(), config.source.survey()
        if signed_in:
            yield Finding(topic, signed_in)
        topic = "Source"
        inputs, policy = read_release(config), Policy.of(config)
        night = decide_on(inputs, policy, inputs.last_day)
    except Exception as error:
        yield _failed(topic, error)
        return
    yield from _describe_night(inputs, policy, night, words)


def _describe_night(inputs: ReleaseInputs, policy: Policy, night: Decision, words: Vocabulary) -> Iterator[Finding]:
    tally, source, earlier = night.tally, inputs.source, inputs.earlier(inputs.last_day)
    content = source.listed if isinstance(source, IssueTable) else source.table
    yield from (Finding("Read", text) for text in content.how_read)
    yield from describe_release(inputs.cycle, earlier, follows=inputs.follows)
    yield from describe_measure(policy.costs, night.deciding, len(earlier))
    yield from (Finding("Note", text) for text in tally.notes)
    yield from describe_counts(tally)
    if isinstance(source, IssueTable):
        yield from describe_matches(source, tally.bugs, words, inputs.rules)
        yield describe_components(components_of(tally))
    open_bugs = tally.backlog.open_for_limits if tally.backlog else None
    yield from describe_backlog(open_bugs, policy.limits, night.over_limits)
    yield from describe_doubts(night, inputs.rules.severities.blocking, policy.limits)


def _check_destination(destination: Destination, release: str) -> str:
    if isinstance(destination, Chat):
        from connectors import chat

        return chat.check(destination.kind, url_env=destination.url_env)
    return destination.check(release)


def _failed(topic: str, error: Exception, lead: str = "") -> Finding:
    failure = failure_of(error)
    return Finding(topic, lead + failure.message, failure.status)
