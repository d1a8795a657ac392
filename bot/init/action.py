"""Finds the copy of Shipgauge that a workflow should use. There is no public one, so it is the installed copy."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from bot.init.choice import remote_of
from connectors.errors import InputError
from connectors.git import pushed_commit

_ACTION = re.compile(
    r"(?:(https?://[\w.:-]+)/)?(\w[\w.-]*/\w[\w.-]*)(?:/deploy(?:/self-hosted)?)?@(\w[\w./+-]*)", re.ASCII
)


@dataclass(frozen=True)
class Action:
    """A repository that holds Shipgauge, at one commit or tag."""

    server: str | None  # None for the server that runs the workflow
    repository: str
    ref: str


PLACEHOLDER = Action(None, "OWNER/REPO", "REF")


def named_action(text: str) -> Action:
    """Parse the value of --action."""
    if not (parts := _ACTION.fullmatch(text.strip())):
        raise InputError("--action must be OWNER/REPO@REF: the repository that holds Shipgauge, and a commit or tag.")
    return Action(*parts.groups())


def installed_action() -> Action | None:
    """Return the repository and the pushed commit that Shipgauge was installed from, if it came from one."""
    record = _install_record()
    address, commit = urlsplit(record.get("url", "")), record.get("vcs_info", {}).get("commit_id")
    host, repository = address.hostname, address.path.strip("/").removesuffix(".git")
    if address.scheme == "file":
        folder = Path(url2pathname(address.path))
        if not ((folder / ".git").exists() and (remote := remote_of(folder))):  # not a copy inside another repository
            return None
        host, repository, commit = remote.host, remote.repository, pushed_commit(folder, commit or "HEAD")
    parts = _ACTION.fullmatch(f"https://{host}/{repository}@{commit}")
    return Action(*parts.groups()) if parts and commit and "subdirectory" not in record else None


def _install_record() -> dict[str, Any]:
    """Read what pip noted of where Shipgauge came from."""
    with suppress(PackageNotFoundError, ValueError):
        return dict(json.loads(distribution("shipgauge").read_text("direct_url.json") or "{}"))
    return {}
