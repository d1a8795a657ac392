"""The [[report]] tables: where the verdict goes."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from bot.config.fields import Identifier, Table, Variable
from bot.config.sources import GitHubAccess, JiraAccess


def _jira_key(value: Any) -> str:
    if not isinstance(value, str) or not re.fullmatch(r"\w+-\d+", value.strip(), re.ASCII):
        raise ValueError('must be the key of a Jira issue, such as "REL-7".')
    return value.strip().upper()


class GitHubComment(GitHubAccess):
    kind: Literal["github_comment"]
    issue: Identifier | None = None
    mode: Literal["edit", "append"] = "edit"

    @property
    def label(self) -> str:
        return f"{self.repository}#{self.issue}" if self.issue else f"the release issue of {self.repository}"


class JiraComment(JiraAccess):
    kind: Literal["jira_comment"]
    issue: Annotated[str, BeforeValidator(_jira_key)]
    mode: Literal["edit", "append"] = "edit"
    picture: bool = True

    @property
    def label(self) -> str:
        return self.issue


class Chat(Table):
    kind: Literal["slack", "teams", "discord", "webhook", "apprise"]
    url_env: Variable
    when: Literal["nightly", "on_change"] = "nightly"

    @property
    def label(self) -> str:
        return f"{self.kind} ({self.url_env})"


Destination = GitHubComment | JiraComment | Chat


def with_access(report: Any, source: Any) -> Any:
    """A comment on the tracker that is being read signs in the same way, unless its table says otherwise."""
    if not (isinstance(report, dict) and isinstance(source, dict)):
        return report
    kinds = (source.get("kind"), report.get("kind"))
    if kinds == ("github", "github_comment"):
        keys, address, usual = GitHubAccess.model_fields, "api_url", GitHubAccess.model_fields["api_url"].default
    elif kinds == ("jira", "jira_comment"):
        keys, address, usual = JiraAccess.model_fields, "url", None
    else:
        return report
    home = source.get(address, usual)
    if str(report.get(address, home)).rstrip("/") != str(home).rstrip("/"):
        return report  # one server's token is not for another
    return {key: source[key] for key in keys if key in source} | report
