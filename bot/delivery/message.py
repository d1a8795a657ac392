"""Delivers to a chat, where nothing can be read back or edited, so the journal says what is due."""

from collections.abc import Sequence

from bot.config.destinations import Chat
from bot.delivery.news import News, Receipt
from bot.journal import Journal, Told
from bot.reporting.chat import to_message
from connectors import chat
from connectors.secrets import read_secret


def send_message(destination: Chat, news: News, journal: Journal, comments: Sequence[Receipt]) -> Receipt:
    """`comments` are tonight's; they give the link, and stand in for a journal where there is none."""
    key = f"{news.report.release}\n{news.config.source.place}\n{destination.kind}\n{read_secret(destination.url_env)}"
    last = journal.last_told(key)
    if last == news.told:
        return Receipt(destination.label, "already sent")
    if last is None and (last := _presumably_told(news, comments)):
        # Noted before trying, so that a change which fails to get out tonight is still a change tomorrow.
        journal.record(key, last)
    unchanged = destination.when == "on_change" and last is not None and last.state == news.told.state
    if unchanged or news.is_needless_after(last):
        return Receipt(destination.label, "no change to tell")

    source_url = news.assessment.tonight.history.url if news.assessment else None
    link = next((receipt.url for receipt in comments if receipt.url), source_url)
    chat.send(destination.kind, url_env=destination.url_env, message=to_message(news.report, link, news.data))
    journal.record(key, news.told)
    return Receipt(destination.label, "sent")


def _presumably_told(news: News, comments: Sequence[Receipt]) -> Told | None:
    """A comment knows better than a recount: relabelling a bug as a blocker changes yesterday's verdict as well."""
    stamps = (receipt.found for receipt in comments if receipt.found)
    return next((stamp for stamp in stamps if stamp != news.told), news.before)
