"""Remembers what each chat was sent and when `serve` last ran, in a SQLite file.

Losing it costs at most one repeated chat message, so a fault in it never stops a run.
"""

import hashlib
import logging
import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout
from platformdirs import user_state_path

from connectors.errors import ServiceError

FORMAT_VERSION = 1  # SQLite's user_version; a change needs a migration and a test on a file of the old format
LONGEST_WAIT = 900  # seconds that a run waits for another of the same release

_TABLES = f"""
    BEGIN IMMEDIATE;
    CREATE TABLE IF NOT EXISTS deliveries (key TEXT PRIMARY KEY, day TEXT NOT NULL, state TEXT NOT NULL);
    CREATE TABLE IF NOT EXISTS schedules (key TEXT PRIMARY KEY, done_until TEXT NOT NULL);
    PRAGMA user_version = {FORMAT_VERSION};
    COMMIT;
"""
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SentVerdict:
    """A verdict that a destination was given, and the day it was for."""

    day: str  # in ISO form
    state: str


class Journal:
    """Reads and writes the journal. Keys are stored as hashes, since one may hold a webhook's address."""

    def __init__(self, folder: Path | None = None) -> None:
        usual = os.environ.get("SHIPGAUGE_STATE_DIR") or user_state_path("shipgauge", appauthor=False)
        self.path = Path(folder or usual) / "journal.sqlite3"
        self._lock = threading.Lock()
        self._memory: sqlite3.Connection | None = None  # stands in once the file has proved unusable

    @property
    def is_kept(self) -> bool:
        """Say whether the journal is on disk, and so outlasts this process."""
        self.last_sent("")
        return self._memory is None

    def last_sent(self, destination: str) -> SentVerdict | None:
        """Return the last verdict that was sent to a destination."""
        row = self._execute("SELECT day, state FROM deliveries WHERE key = ?", destination)
        return SentVerdict(*row) if row else None

    def record(self, destination: str, sent: SentVerdict) -> None:
        """Note that a verdict was sent to a destination."""
        self._execute("REPLACE INTO deliveries VALUES (?, ?, ?)", destination, sent.day, sent.state)

    def done_until(self, config: str) -> datetime | None:
        """Return the moment up to which this config's scheduled runs have been made."""
        row = self._execute("SELECT done_until FROM schedules WHERE key = ?", config)
        try:
            return datetime.fromisoformat(row[0]).astimezone() if row else None
        except ValueError:
            return None

    def record_done(self, config: str, until: datetime) -> None:
        """Note that this config's scheduled runs have been made up to a moment."""
        self._execute("REPLACE INTO schedules VALUES (?, ?)", config, until.isoformat())

    @contextmanager
    def turn(self, release: str) -> Iterator[None]:
        """Hold a lock, so that only one run of a release goes on at a time on this machine."""
        with ExitStack() as stack:
            try:
                stack.enter_context(FileLock(self.path.parent / "locks" / _hashed(release), timeout=LONGEST_WAIT))
            except Timeout:
                raise ServiceError("Another run of this release is still going. Wait for it, or stop it.") from None
            except (OSError, NotImplementedError) as error:
                log.debug("Running without a lock: %s", error)
            yield

    def _execute(self, statement: str, key: str, *values: str) -> tuple[str, ...] | None:
        arguments = (_hashed(key), *values)
        with self._lock:
            if self._memory is None:
                try:
                    return self._on_repaired_file(statement, arguments)
                except (OSError, sqlite3.Error) as error:
                    log.warning(
                        f"The journal {self.path} cannot be used ({error}), so a chat message may be sent twice. "
                        "Set SHIPGAUGE_STATE_DIR to a folder that can be written."
                    )
                    self._memory = sqlite3.connect(":memory:", check_same_thread=False)
            return _run(self._memory, statement, arguments)

    def _on_repaired_file(self, statement: str, arguments: tuple[str, ...]) -> tuple[str, ...] | None:
        try:
            return self._on_file(statement, arguments)
        except sqlite3.DatabaseError as error:
            if getattr(error, "sqlite_errorcode", 0) & 0xFF not in _DAMAGE:
                raise
        aside = self.path.replace(self.path.with_suffix(".damaged"))
        log.warning("The journal was damaged, so a chat message may be sent twice. It is kept as %s.", aside)
        return self._on_file(statement, arguments)

    def _on_file(self, statement: str, arguments: tuple[str, ...]) -> tuple[str, ...] | None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(self.path, timeout=10)) as database:
            return _run(database, statement, arguments)


def _run(database: sqlite3.Connection, statement: str, arguments: tuple[str, ...]) -> tuple[str, ...] | None:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > FORMAT_VERSION:
        raise OSError(f"a later Shipgauge wrote it, in format {version}")
    if version < FORMAT_VERSION:
        database.executescript(_TABLES)
    with database:
        row = database.execute(statement, arguments).fetchone()
    return tuple(map(str, row)) if row else None


def _hashed(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()[:32]
