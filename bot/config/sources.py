"""The [source] table: where bug reports come from."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from bot.config.fields import (
    Address,
    Encoding,
    Identifier,
    LocalPath,
    Repository,
    Table,
    Text,
    Texts,
    Variable,
    suggestion,
)
from connectors.files.columns import SOURCE

NOT_BUGS = (
    "Invalid",
    "Not A Bug",
    "Not A Problem",
    "Cannot Reproduce",
    "Can't Reproduce",
    "Not Reproducible",
    "Unable To Reproduce",
    "Works For Me",
    "Works As Designed",
    "Works As Intended",
    "Working As Intended",
    "By Design",
    "Incomplete",
)


def _column(name: str) -> str:
    if name not in SOURCE:
        raise ValueError(f"is not a column that Shipgauge reads. {suggestion(name, SOURCE)}")
    return name


class BugRules(Table):
    bug_labels: Texts = ("bug",)
    bug_types: Texts = ("Bug", "Defect")
    not_bugs: Texts = NOT_BUGS


class GitHubAccess(Table):
    repository: Repository
    api_url: Address = "https://api.github.com"
    token_env: Variable = "GITHUB_TOKEN"
    app_id: Identifier | None = None
    app_key_env: Variable = "GITHUB_APP_KEY"


class JiraAccess(Table):
    url: Address
    email_env: Variable = "JIRA_EMAIL"
    token_env: Variable = "JIRA_API_TOKEN"
    cloud_id: Annotated[str, Field(pattern=r"^[\w-]+$")] | None = None


class GitHubSource(GitHubAccess, BugRules):
    kind: Literal["github"]
    milestone: Text | None = None

    @property
    def place(self) -> str:
        return f"{self.api_url} {self.repository}"


class JiraSource(JiraAccess, BugRules):
    kind: Literal["jira"]
    project: Text | None = None
    jql: Text | None = None
    affects_version: Text | None = None
    fix_version: Text | None = None
    severity_field: Text | None = None
    duplicate_links: Texts = ("Duplicate",)
    anonymous: bool = False

    @model_validator(mode="after")
    def _has_scope(self) -> Self:
        if not (self.project or self.jql):
            raise ValueError('needs project = "KEY", or a query of your own in jql.')
        return self

    @property
    def place(self) -> str:
        return f"{self.url} {self.project or self.jql}"


class FileSource(BugRules):
    kind: Literal["file"]
    path: LocalPath
    affects_version: Text | None = None
    date_format: Text | None = None
    encoding: Encoding | None = None
    cumulative: bool | None = None
    columns: dict[Annotated[str, AfterValidator(_column)], str] = Field(default_factory=dict)

    @property
    def place(self) -> str:
        return str(self.path.absolute())


Source = GitHubSource | JiraSource | FileSource
