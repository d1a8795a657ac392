"""Delivers to an issue. The comment's own stamp says what was told, so no journal is needed."""

import logging
from typing import TYPE_CHECKING

from bot.assessment.verdict import Assessment
from bot.config.destinations import GitHubComment, JiraComment
from bot.delivery.news import News, Receipt
from bot.journal import Told
from bot.reporting.jira import jira_notice, to_jira
from bot.reporting.markdown import markdown_notice, to_markdown
from bot.trackers import github_client, jira_client
from connectors.comments import Post, Thread, last_report, publish, release_id, stamped
from connectors.errors import ServiceError

if TYPE_CHECKING:
    from connectors.jira.client import JiraClient

NOTHING_STANDS = "nothing to withdraw"

log = logging.getLogger(__name__)


def comment_on_github(destination: GitHubComment, news: News) -> Receipt:
    from connectors.github.comments import release_thread
    from connectors.github.release_issue import find_release_issue

    client, issue, report = github_client(destination), destination.issue, news.report
    if news.assessment is None and issue is None and (issue := find_release_issue(client, report.release)) is None:
        return Receipt(destination.label, NOTHING_STANDS)
    thread = release_thread(client, issue=issue, release=report.release)
    return _publish(destination, thread, news, to_markdown(report), markdown_notice(report))


def comment_on_jira(destination: JiraComment, news: News) -> Receipt:
    from connectors.jira.comments import issue_thread

    client, report = jira_client(destination), news.report
    picture = _attach_picture(client, destination, news.assessment) if news.assessment and report.trend else None
    thread = issue_thread(client, issue=destination.issue)
    return _publish(destination, thread, news, to_jira(report, picture), jira_notice(report))


def _publish(destination: GitHubComment | JiraComment, thread: Thread, news: News, body: str, notice: str) -> Receipt:
    report = news.report
    known = stamped(thread, report.release)
    stamp = last_report(known)
    found = Told(*stamp) if stamp else None
    if news.assessment is None and found is None:
        return Receipt(destination.label, NOTHING_STANDS)
    if news.is_needless_after(found):
        return Receipt(destination.label, "left as it is", found=found)
    post = Post(release=report.release, day=report.day, state=report.state, body=body, notice=notice)
    url = publish(thread, post, append=destination.mode == "append", known=known)
    return Receipt(destination.label, url, url, found)


def _attach_picture(client: "JiraClient", destination: JiraComment, assessment: Assessment) -> str | None:
    """The verdict matters more than its picture, so it goes out even where attachments are refused."""
    if not destination.picture:
        return None
    from bot.reporting.picture import trend_png
    from connectors.jira.pictures import replace_picture

    series = f"shipgauge-{release_id(assessment.config.release.name)}"
    try:
        return replace_picture(client, issue=destination.issue, series=series, png=trend_png(assessment))
    except ServiceError as error:
        log.warning("%s The comment goes without its picture; picture = false stops trying.", error)
        return None
