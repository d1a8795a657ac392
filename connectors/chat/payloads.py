"""Lays a message out as each service wants it."""

from collections.abc import Callable

from connectors.chat.message import Code, Message
from connectors.chat.text import (
    as_markdown,
    fenced,
    for_discord,
    for_mattermost,
    for_slack,
    truncated,
    truncated_parts,
    web_link,
    without_links,
)

Payload = dict[str, object]

LINK_TEXT = "Open the details"

_SLACK_HEADER, _SLACK_SECTION, _SLACK_TEXT = 150, 3000, 4000
_SLACK_PARTS = 48  # of 50 blocks
_DISCORD_TITLE, _DISCORD_DESCRIPTION = 256, 4096
_TEAMS_TITLE, _TEAMS_TEXT, _TEAMS_LINES = 256, 4000, 40  # together well under a card's 28 KB


def slack(message: Message) -> Payload:
    """Build the JSON for a Slack or Mattermost webhook."""

    def plain(text: str) -> Payload:
        return {"type": "plain_text", "text": text, "emoji": False}

    def marked_up(text: str) -> Payload:
        return {"type": "mrkdwn", "text": text, "verbatim": True}

    title = _title(message, _SLACK_HEADER, for_slack)
    blocks: list[Payload] = [{"type": "header", "text": plain(title)}]
    for part in truncated_parts(message.lines, _SLACK_SECTION, for_slack)[:_SLACK_PARTS]:
        blocks.append({"type": "section", "text": marked_up(fenced(part)) if isinstance(part, Code) else plain(part)})
    ending = ""
    # Not a button, which shows a warning unless the app takes clicks.
    if (link := web_link(message.link)) and len(target := link.replace("&", "&amp;")) < _SLACK_SECTION - 50:
        markup = f"<{target}|{LINK_TEXT}>"
        blocks.append({"type": "section", "text": marked_up(markup)})
        ending = f"\n{markup}"
    # Slack shows the blocks, and this only in a notification. Mattermost shows nothing else.
    whole = as_markdown([message.title, *message.lines], _SLACK_TEXT - len(ending), for_mattermost) or title
    return {"text": whole + ending, "mrkdwn": False, "unfurl_links": False, "unfurl_media": False, "blocks": blocks}


def teams(message: Message) -> Payload:
    """Build the Adaptive Card for a Teams workflow."""

    def paragraph(text: str, **style: str) -> Payload:
        # A TextBlock would read the text as Markdown; a TextRun does not.
        return {"type": "RichTextBlock", "inlines": [{"type": "TextRun", "text": text, **style}]}

    parts = truncated_parts(message.lines, _TEAMS_TEXT, without_links)
    lines = [Code(line) if isinstance(part, Code) else line for part in parts for line in part.splitlines()]
    if len(lines) > _TEAMS_LINES:
        lines[_TEAMS_LINES - 1 :] = ["…"]
    link = web_link(message.link)
    card = {
        "type": "AdaptiveCard",
        "$schema": "http://adaptivecards.io/schemas/adaptive-card.json",
        "version": "1.2",
        "msteams": {"width": "Full"},
        "body": [paragraph(_title(message, _TEAMS_TITLE, without_links), weight="Bolder", size="Medium")]
        + [paragraph(line, fontType="Monospace") if isinstance(line, Code) else paragraph(line) for line in lines],
        "actions": [{"type": "Action.OpenUrl", "title": LINK_TEXT, "url": link}] if link else [],
    }
    attachment = {"contentType": "application/vnd.microsoft.card.adaptive", "contentUrl": None, "content": card}
    return {"type": "message", "attachments": [attachment]}


def discord(message: Message) -> Payload:
    """Build the embed for a Discord webhook."""
    embed = {
        "title": _title(message, _DISCORD_TITLE, for_discord),
        "description": as_markdown(message.lines, _DISCORD_DESCRIPTION, for_discord),
        "url": web_link(message.link),
    }
    return {"embeds": [{name: value for name, value in embed.items() if value}], "allowed_mentions": {"parse": []}}


def webhook(message: Message) -> Payload:
    """Build the JSON for a program, with nothing escaped or cut."""
    return {
        "release": message.release,
        "day": message.day.isoformat(),
        "state": message.state,
        "title": message.title,
        "lines": list(message.lines),
        "link": message.link,
        "data": dict(message.data),
    }


def _title(message: Message, limit: int, escape: Callable[[str], str]) -> str:
    return truncated([message.title], limit, escape) or "Shipgauge"  # an empty one is refused


PAYLOADS = {"slack": slack, "teams": teams, "discord": discord, "webhook": webhook}
