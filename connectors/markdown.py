"""Markdown for GitHub and Gitea: the text of the bot's own issue, the cut of a long comment, and quiet links."""

import re

from connectors.comments import release_id

LONGEST_COMMENT = 65_535  # characters

# Issues that were opened before there was a marker hold only this sentence, so its words must stay.
_OPENING = "Shipgauge reports below whether another day of testing is still worth its cost."
_MARKER = "<!-- shipgauge-issue-"
_CUT_NOTE = "\n\n*Cut short to fit a comment. `shipgauge check` prints all of it.*"
_ROOM_FOR_ENDING = 500
_ISSUE = re.compile(r"^https://(?:www\.)?github\.com(?=/[^/]+/[^/]+/(?:issues|pull)/\d)", re.IGNORECASE)


def marker(release: str) -> str:
    """Return the hidden line by which the bot finds a release's issue under any title."""
    return f"{_MARKER}{release_id(release)} -->"


def issue_body(release: str) -> str:
    """Return the text of the issue that the bot opens for a release."""
    return f"{marker(release)}\n{_OPENING} Subscribe to hear of changes."


def bot_lines(body: str | None) -> list[str]:
    """Return the lines of an issue's text that the bot would have written, leaving out quotes and code blocks."""
    prose = "".join((body or "").split("```")[::2])
    return [line.rstrip() for line in prose.splitlines() if line.startswith((_MARKER, _OPENING))]


def has_marker(body: str | None) -> bool:
    """Return whether an issue's text holds the hidden line of any release."""
    return any(line.startswith(_MARKER) for line in bot_lines(body))


def fitted(body: str) -> str:
    """Cut a comment to GitHub's limit, after a line, leaving no chart half drawn and no section open."""
    if len(body) <= LONGEST_COMMENT:
        return body
    kept = body[: LONGEST_COMMENT - _ROOM_FOR_ENDING]
    if (line_end := kept.rfind("\n")) > len(kept) // 2:
        kept = kept[:line_end]
    if kept.count("\n```") % 2:
        kept = kept[: kept.rfind("\n```")]
    ending = "\n\n</details>" * (kept.count("<details") - kept.count("</details>")) + _CUT_NOTE
    return kept.rstrip() + ending[-_ROOM_FOR_ENDING:]


def quiet_link(url: str) -> str:
    """Rewrite a github.com issue link so that posting it adds no "mentioned" entry to the issue."""
    return _ISSUE.sub("https://redirect.github.com", url)
