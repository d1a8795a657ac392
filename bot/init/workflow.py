"""Writes the workflow that runs one config every night, and after a command in a comment."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from bot.config.schema import Config
from bot.init.action import PLACEHOLDER, Action, installed_action
from bot.init.choice import FORGES, root_of
from bot.init.rendering import render
from bot.sources.protocol import Remote
from bot.sources.questions import Forge
from connectors.errors import InputError

_PUBLIC_SERVER = "https://github.com"  # every forge can fetch an action from there


@dataclass(frozen=True)
class Workflow:
    text: str
    is_placeholder: bool  # whether the user must still name a copy of Shipgauge in it


def workflow_path(config: Path, root: Path, forge: Forge) -> Path:
    """Return the path for a config's workflow. A folder that exists is kept, as a new one could hide its workflows."""
    folder = next((folder for folder in forge.folders if (root / folder).is_dir()), forge.default_folder)
    return Path(os.path.relpath(root / folder / f"{_workflow_name(config, root)}.yml"))


def workflow_for(config: Config, root: Path, forge: Forge, home: Remote, action: Action | None) -> Workflow:
    """Return the workflow for a config in the repository `home`. By default it uses the installed Shipgauge."""
    own_server, own_runner = f"https://{home.host}", forge.needs_own_runner(home)
    if action is None and (action := installed_action()):
        action = action if forge.needs_full_address or action.server in (own_server, _PUBLIC_SERVER) else None
    action, name, source = action or PLACEHOLDER, _workflow_name(config.path, root), config.source.describe()
    server = f"{action.server or own_server}/" if forge.needs_full_address else ""
    # Such servers may not find the actions that are nested in the usual one.
    folder = "deploy/self-hosted" if own_runner or forge.needs_full_address else "deploy"
    text = render(
        "workflow.yml",
        name=name,
        cron=nightly_cron(config.release.zone, config.release.today().year),
        config=_path_in_checkout(config.path, root).as_posix(),
        forge=forge,
        source=source,
        uses=f"{server}{action.repository}/{folder}@{action.ref}",
        is_placeholder=action is PLACEHOLDER,
        own_runner=own_runner,
    )
    return Workflow(text, action is PLACEHOLDER)


def unfinished_workflows(here: Path) -> Iterator[Path]:
    """Find the checkout's workflows that still hold the placeholder for Shipgauge's repository."""
    root = root_of(here)
    for folder in sorted({folder for forge in FORGES for folder in forge.folders}):
        for path in sorted((root / folder).glob("*.y*ml")):
            with suppress(OSError):
                if f"{PLACEHOLDER.repository}/deploy".encode() in path.read_bytes():
                    yield path.relative_to(root)


def nightly_cron(zone: ZoneInfo, year: int) -> str:
    """Return the cron line, in UTC, for 02:17 in the zone's winter time. In summer that is 03:17."""
    offset = min(zone.utcoffset(datetime(year, month, 1, tzinfo=zone)) or timedelta() for month in range(1, 13))
    hour, minute = divmod((timedelta(hours=2, minutes=17) - offset) // timedelta(minutes=1), 60)
    return f"{minute} {hour % 24} * * *"


def _workflow_name(config: Path, root: Path) -> str:
    """Name a workflow after its config, so that each config has its own."""
    words = re.findall(r"\w+(?:\.\w+)*", _path_in_checkout(config, root).with_suffix("").as_posix().lower())
    return "-".join(["shipgauge", *(word for word in words if word not in ("shipgauge", "github"))])


def _path_in_checkout(config: Path, root: Path) -> Path:
    """Return the config's path from the top of the checkout. Refuse one that a workflow could not use."""
    if not config.resolve().is_relative_to(root):
        raise InputError(f"A workflow cannot read {config}, which is outside {root}. Move it, or add --no-workflow.")
    inside = config.resolve().relative_to(root)
    if "${{" in str(inside) or not str(inside).isprintable():
        raise InputError(f"A workflow cannot name {config}. Give -c a plainer name, or add --no-workflow.")
    return inside
