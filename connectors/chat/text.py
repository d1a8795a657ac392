"""Escapes text for chat services, and cuts it to their limits."""

import html
import re
from bisect import bisect_right
from collections.abc import Callable, Iterable
from itertools import groupby
from urllib.parse import quote

from connectors.chat.message import Code

LONGEST_LINK = 2000
# What could end a code block, or would have to be escaped or parted in some service.
UNSAFE_IN_CODE = re.compile(r"[`@<>&]|:(?=//)|(?<=www)\.|(?<=\])\(|\{(?=\{)|(?<=\{)\{", re.IGNORECASE)

_INVISIBLE_GAP = "\u200b"
# The places inside an address, a mention, a tag, a Markdown link and an Adaptive Card's {{DATE()}}.
_INSIDE_A_LINK = re.compile(r"(?<=:)(?=//)|(?<=\bwww)(?=\.)|(?<=[@<])(?=\S)|(?<=\])(?=\()|(?<=\{)(?=\{)", re.IGNORECASE)
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_MARKDOWN = re.compile(r"[\\*_~`|<>\[\]#]|^-", re.MULTILINE)


def without_links(text: str) -> str:
    """Break up links and mentions with invisible spaces, so that the text reads the same but pings nobody."""
    return _INSIDE_A_LINK.sub(_INVISIBLE_GAP, text)


def for_slack(text: str) -> str:
    """Escape text for Slack."""
    return html.escape(without_links(text), quote=False)


def for_mattermost(text: str) -> str:
    """Escape text for Mattermost, which reads Slack's payload as Markdown."""
    return _without_markdown(for_slack(text))


def for_discord(text: str) -> str:
    """Escape text for Discord."""
    return _without_markdown(without_links(text))


def _without_markdown(text: str) -> str:
    escaped = _MARKDOWN.sub(r"\\\g<0>", text)
    return re.sub(r"^(\d+)\.(?= )", r"\1\\.", escaped, flags=re.MULTILINE)


def truncated(lines: Iterable[str], limit: int, escape: Callable[[str], str]) -> str:
    """Join and escape lines, in at most `limit` characters. They are cut first, so that no escape is cut in two."""
    text = "\n".join(filter(None, (_UNPRINTABLE.sub(" ", line).strip() for line in lines)))
    if _length(escape(text)) <= limit:
        return escape(text)
    kept = bisect_right(range(1, limit), limit - 1, key=lambda end: _length(escape(text[:end])))
    return escape(text[:kept].rstrip()) + "…"


def truncated_parts(lines: Iterable[str], limit: int, escape: Callable[[str], str]) -> list[str]:
    """Split lines into text and code, in at most `limit` characters together. Code is never escaped or cut."""
    parts: list[str] = []
    for is_code, group in groupby(lines, _is_safe_code):
        for part in group if is_code else filter(None, [truncated(group, max(limit, 1), escape)]):
            if _length(fenced(part)) > limit:
                return [*parts, "…"] if limit > 0 else parts
            parts.append(part)
            limit -= _length(fenced(part)) + 1
    return parts


def fenced(part: str) -> str:
    """Put a line of code in a Markdown code block, and leave text as it is."""
    return f"```\n{part}\n```" if isinstance(part, Code) else part


def as_markdown(lines: Iterable[str], limit: int, escape: Callable[[str], str]) -> str:
    """Write lines of text and code as Markdown, in at most `limit` characters."""
    return "\n".join(map(fenced, truncated_parts(lines, limit, escape)))


def _is_safe_code(line: str) -> bool:
    is_printable = line.replace("\n", "").isprintable()
    return isinstance(line, Code) and is_printable and bool(line.strip()) and not UNSAFE_IN_CODE.search(line)


def web_link(link: str | None) -> str | None:
    """Percent-encode a link so that it cannot end its markup. Returns None for one that a service would refuse."""
    if link is None or not re.match(r"https?://[^\s/]", link):
        return None
    link = quote(link, safe="%/:?#[]@&=+,;!$~", errors="replace")
    return link if len(link) <= LONGEST_LINK else None


def _length(text: str) -> int:
    """Count characters as the strictest services do, with an emoji as two."""
    return len(text.encode("utf-16-le")) // 2
