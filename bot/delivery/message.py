"""Sends the report to a chat if it is due. A chat cannot be read back, so the journal says what it was sent."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from bot.assessment.assess import Assessment
from bot.config.kinds import Chat
from bot.config.schema import Config
from bot.delivery.outgoing import OutgoingReport, Receipt
from bot.delivery.withdrawal import may_withdraw_ship
from bot.journal import Journal, SentVerdict
from bot.reporting.chat import to_message
from connectors import chat
from connectors.secrets import read_secret


def send_message(
    destination: Chat, outgoing: OutgoingReport, journal: Journal, comments: Sequence[Receipt], *, changes_only: bool
) -> Receipt:
    """Send tonight's report to a chat, unless it has had it or wants only changes.

    `comments` are tonight's comments. They give the link, and stand in for the journal on a machine that has none.
    """
    key = f"{journal_key(outgoing.config)}\n{destination.kind}\n{read_secret(destination.url_env)}"
    last = journal.last_sent(key)
    if changes_only and last is None:
        last = next((receipt.found for receipt in comments if receipt.found), None)
    if last == outgoing.verdict:
        return Receipt(destination.label, "already sent")
    if last is None and (last := _presumably_sent(outgoing, comments)):
        # Noted before trying, so that a change which fails to get out tonight is still a change tomorrow.
        journal.record(key, last)
    unchanged = (changes_only or destination.when == "on_change") and last and last.state == outgoing.verdict.state
    if unchanged or outgoing.is_needless_after(last):
        return Receipt(destination.label, "no change to tell")

    source_url = outgoing.assessment.tonight.tally.url if outgoing.assessment else None
    link = next((receipt.url for receipt in comments if receipt.url), source_url)
    message = to_message(outgoing.report, link, outgoing.data)
    if outgoing.assessment and outgoing.report.trend:
        message = replace(message, draw_chart=partial(_chart, outgoing.assessment))
    outcome = chat.send(destination.kind, url_env=destination.url_env, message=message)
    journal.record(key, outgoing.verdict)
    return Receipt(destination.label, outcome)


def journal_key(config: Config) -> str:
    """Return the name by which the journal knows a config."""
    return f"{config.subject}\n{config.source.describe().place}"


def _chart(assessment: Assessment) -> bytes:
    from bot.reporting.picture import trend_png  # matplotlib is slow to import

    return trend_png(assessment)


def _presumably_sent(outgoing: OutgoingReport, comments: Sequence[Receipt]) -> SentVerdict | None:
    """Infer what a chat was last sent, where the journal does not say. With None, the message goes out.

    A comment holds what was really said. A recount of yesterday does not, since relabelling a bug changes it too.
    """
    stamps = (receipt.found for receipt in comments if receipt.found)
    if stamp := next((stamp for stamp in stamps if stamp != outgoing.verdict), None):
        return stamp
    if outgoing.assessment and may_withdraw_ship(outgoing.assessment):
        return None
    return outgoing.before
