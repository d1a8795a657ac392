"""Small configs for tests to build on."""

import json
import tomllib
from pathlib import Path
from typing import get_args

import pytest
from pydantic import BaseModel

from bot.config.kinds import Chat
from bot.config.load import parse_config
from bot.config.schema import Config
from bot.sources.file import FileSource
from bot.sources.github import GitHubComment, GitHubSource
from bot.sources.jira import JiraComment, JiraSource
from connectors.errors import InputError

GITHUB = 'kind = "github"\nrepository = "acme/widget"'
JIRA = 'kind = "jira"\nurl = "https://jira.example.com"\nproject = "WID"'
GITEA = 'kind = "gitea"\nurl = "https://gitea.example.com"\nrepository = "acme/widget"'
FILE = 'kind = "file"\npath = "bugs.csv"'
COSTS = "testing_per_day = 800\nescaped_bug = 2500"
PATH = Path("shipgauge.toml")

_CHAT = 'kind = "slack"\nurl_env = "HOOK"'
_SOURCES = {GITHUB: GitHubSource, JIRA: JiraSource, FILE: FileSource}
_REPORTS = {
    _CHAT: Chat,
    'kind = "github_comment"\nrepository = "acme/widget"': GitHubComment,
    'kind = "jira_comment"\nurl = "https://jira.example.com"\nissue = "REL-7"': JiraComment,
}


def text(more="", *, release='name = "2.0"', source=GITHUB, costs=COSTS):
    return f"[release]\n{release}\n\n[source]\n{source}\n\n[costs]\n{costs}\n\n{more}\n"


def config(more="", **tables):
    return parse_config(text(more, **tables), PATH)


def refusal(toml):
    with pytest.raises(InputError) as caught:
        parse_config(toml, PATH)
    return str(caught.value)


def tables_in(annotation):
    if get_args(annotation) or not isinstance(annotation, type):
        return [inner for argument in get_args(annotation) for inner in tables_in(argument)]
    return [annotation] if issubclass(annotation, BaseModel) else []


def all_keys(table=Config):
    """The path of every key that the schema knows, tables included."""
    paths = []
    for name, field in table.model_fields.items():
        paths += [(name,), *((name, *rest) for inner in tables_in(field.annotation) for rest in all_keys(inner))]
    return list(dict.fromkeys(paths))


def minimal(keys):
    """The tables of a valid config whose source and report are of a kind that knows the last of `keys`."""
    key = keys[1] if keys[1:] else "kind"
    source = next((kind for kind, table in _SOURCES.items() if key in table.model_fields), GITHUB)
    report = next((kind for kind, table in _REPORTS.items() if key in table.model_fields), _CHAT)
    return tomllib.loads(text(f"[report]\n{report}", source=source))


def merged(tables, keys, value):
    inner = merged(tables.get(keys[0], {}), keys[1:], value) if keys[1:] else value
    return tables | {keys[0]: inner}


def as_toml(tables):
    def quoted(words):
        return json.dumps(words, ensure_ascii=False).replace("\x7f", "")

    def written(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{quoted(key)} = {written(inner)}" for key, inner in value.items()) + "}"
        if isinstance(value, list):
            return "[" + ", ".join(map(written, value)) + "]"
        return quoted(value) if isinstance(value, str | bool) else str(value)

    return "".join(f"{quoted(key)} = {written(value)}\n" for key, value in tables.items())
