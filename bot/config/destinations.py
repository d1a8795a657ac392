"""The [[report]] tables: where the verdict goes."""

from typing import Annotated, Any, Literal

from pydantic import Field

from bot.config.fields import Table, Variable
from bot.config.sources import GitHubAccess, JiraAccess


class GitHubComment(GitHubAccess):
    kind: Literal["github_comment"]
    issue: Annotated[int, Field(gt=0, lt=2**31)] | None = None
    mode: Literal["edit", "append"] = "edit"

    @property
    def label(self) -> str:
        return f"{self.repository}#{self.issue}" if self.issue else f"the release issue of {self.repository}"


class JiraComment(JiraAccess):
    kind: Literal["jira_comment"]
    issue: Annotated[str, Field(pattern=r"^\w+-\d+$")]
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
    if report.get("kind") != f"{source.get('kind')}_comment":
        return report
    keys = GitHubAccess.model_fields if source["kind"] == "github" else JiraAccess.model_fields
    return {key: source[key] for key in keys if key in source} | report
