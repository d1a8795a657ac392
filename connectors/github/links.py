"""Links to issues that leave no trace on them."""

import re

_ISSUE = re.compile(r"^https://(?:www\.)?github\.com(?=/[^/]+/[^/]+/(?:issues|pull)/\d)", re.IGNORECASE)


def quiet_link(url: str) -> str:
    """Rewrite a github.com issue link so that posting it adds no "mentioned" entry to the issue."""
    return _ISSUE.sub("https://redirect.github.com", url)
