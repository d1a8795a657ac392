"""Writes new files: all of them or none, and never over another."""

import os
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from connectors.errors import InputError


def require_free(path: Path, advice: str) -> None:
    """Refuse a path that is taken."""
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and init overwrites nothing. {advice}")


def write_new(texts: Mapping[Path, str]) -> None:
    """Write each text to its path. If one fails, remove those already written."""
    with ExitStack() as undo:
        for path, text in texts.items():
            try:
                for folder in reversed([parent for parent in path.parents if not parent.exists()]):
                    folder.mkdir()
                    undo.callback(_remove_folder, folder)
                with path.open("x", encoding="utf-8", newline="\n") as file:
                    undo.callback(path.unlink, missing_ok=True)
                    file.write(text)
            except OSError as error:
                raise InputError(
                    f"{path} cannot be written: {error.strerror}. Nothing was written; put that right and try again."
                ) from None
        undo.pop_all()


def _remove_folder(folder: Path) -> None:
    with suppress(OSError):  # something else has moved in
        folder.rmdir()
