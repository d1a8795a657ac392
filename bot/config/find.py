"""Finds the config files that a command should work on."""

import hashlib
import os
import re
from collections.abc import Sequence
from pathlib import Path

from connectors.errors import InputError

DEFAULTS = (Path("shipgauge.toml"), Path(".github/shipgauge.toml"))


def find_config(given: Path | None) -> Path:
    """Return the config file that was named, or else the one in a default place."""
    if given and given.is_dir():
        raise InputError(f"{given} is a folder, and this command takes one release. Name one file in it.")
    path = given or next((path for path in DEFAULTS if path.exists()), None)
    if path is None:
        raise InputError(
            f"Found neither {DEFAULTS[0]} nor {DEFAULTS[1]}. Run `shipgauge init`, or name a file with -c."
        )
    return path


def find_configs(given: Sequence[Path]) -> list[Path]:
    """List the config files that were named, each once. A folder stands for the .toml files in it."""
    paths: list[Path] = []
    for path in given or [find_config(None)]:
        inside = sorted(file for file in path.glob("[!.]*.[tT][oO][mM][lL]") if not file.is_dir())
        if path.is_dir() and not inside:
            raise InputError(f"{path} holds no .toml file. Put one there for each release.")
        paths += inside or [path]
    return list({os.path.realpath(path): path for path in paths}.values())


def in_shard(paths: Sequence[Path], shard: str) -> list[Path]:
    """Pick the configs of shard "I/N". Only the file's name counts, so every machine splits a folder alike."""
    parts = re.fullmatch(r"(\d{1,6})/(\d{1,6})", shard)
    if not parts or int(parts[1]) >= int(parts[2]):
        raise InputError(f"--shard is {shard!r}. Write I/N with I from 0 to N - 1, such as 0/4.")
    index, count = int(parts[1]), int(parts[2])
    return [path for path in paths if int(hashlib.sha256(os.fsencode(path.name)).hexdigest(), 16) % count == index]
