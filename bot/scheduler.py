"""Runs each config on its cron line, and picks up configs that are added, edited or removed."""

import logging
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from pathlib import Path

from apscheduler.executors.pool import ThreadPoolExecutor
from apscheduler.schedulers.background import BackgroundScheduler
from apscheduler.triggers.base import BaseTrigger

from bot.config.cron import Cron, parse_cron
from bot.config.find import find_configs
from bot.config.load import load_config
from bot.config.schema import Config
from bot.delivery.destinations import deliver
from bot.failures import failure_of
from bot.journal import Journal
from bot.nightly import run_night, withdrawal
from connectors.errors import InputError

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class CronLine(BaseTrigger):  # type: ignore[misc]
    """An APScheduler trigger for a cron line. Its own would number weekdays from Monday, unlike cron."""

    cron: Cron
    zone: tzinfo

    def get_next_fire_time(self, previous_fire_time: datetime | None, now: datetime) -> datetime:
        """Return the time of the next run."""
        return self.cron.next_run(previous_fire_time or now, self.zone)


class Schedule:
    """The nightly jobs of `serve`, one for each config."""

    def __init__(self, given: Sequence[Path], journal: Journal, jobs: int) -> None:
        self._given, self._journal = given, journal
        self._versions: dict[Path, tuple[int, ...]] = {}
        self.configs: dict[Path, Config] = {}  # the last of each that loaded
        self._stopping = threading.Event()
        self._scheduler = BackgroundScheduler(
            timezone=UTC,
            executors={"default": ThreadPoolExecutor(jobs)},
            job_defaults={"coalesce": True, "max_instances": 1, "misfire_grace_time": None},
        )
        self._scheduler.start()

    def refresh(self) -> None:
        """Take in the configs that were added, edited or removed since the last call."""
        versions = self._file_versions()
        for path in self._versions.keys() - versions.keys():
            if self.configs.pop(path, None):
                self._scheduler.remove_job(str(path))
                log.info("%s is gone, and no longer runs.", path)
        for path, version in versions.items():
            if version != self._versions.get(path):
                self._schedule(path)
        self._versions = versions
        self._scheduler.wakeup()  # its timer stands still while the machine sleeps

    def stop(self) -> None:
        """Stop once the runs under way have finished. Those still waiting are caught up at the next start."""
        self._stopping.set()
        if self._scheduler.running:
            self._scheduler.shutdown()

    def _file_versions(self) -> dict[Path, tuple[int, ...]]:
        """Return a mark for each config file that changes when the file does. Files that are missing are left out."""
        paths: list[Path] = []
        for given in self._given:
            with suppress(InputError, OSError):
                paths += find_configs([given])
        versions: dict[Path, tuple[int, ...]] = {}
        for path in paths:
            with suppress(OSError):
                stat = path.stat()
                versions[path.absolute()] = (stat.st_mtime_ns, stat.st_size, stat.st_ino)
        return versions

    def _schedule(self, path: Path) -> None:
        """Load a config and set its next run, which is now if the journal shows that one was missed."""
        try:
            config = self.configs[path] = load_config(path)
        except Exception as error:
            log.error("%s", failure_of(error).message)
            return
        cron, zone, now = parse_cron(config.schedule.cron), config.release.zone, datetime.now(UTC)
        line = CronLine(cron, zone)
        job = self._scheduler.get_job(str(path))
        if job and job.trigger == line:
            log.info("%s was edited; the next run reads it.", path)
            return
        done = None if job else self._journal.done_until(str(path))
        missed = done is not None and cron.next_run(done, zone) <= now
        if done is None:
            self._journal.record_done(str(path), now)
        first = now if missed else cron.next_run(now, zone)
        self._scheduler.add_job(self._run, line, [path], id=str(path), replace_existing=True, next_run_time=first)
        when = "now, for a run that was missed" if missed else f"{first.astimezone(zone):at %Y-%m-%d %H:%M %Z}"
        log.info("%s runs %s.", path, when)

    def _run(self, path: Path) -> None:
        """Run one release's night, log any failure, and note in the journal that it ran."""
        last_good, began = self.configs.get(path), datetime.now(UTC)
        if self._stopping.is_set() or last_good is None:
            return
        try:
            self._run_and_log(path, last_good)
        except Exception as error:
            log.error("%s: %s", path, failure_of(error).message)
        self._journal.record_done(str(path), began)

    def _run_and_log(self, path: Path, last_good: Config) -> None:
        """Assess a release and post its report. If its config no longer loads, withdraw its verdict instead."""
        try:
            config = load_config(path)
        except InputError as error:
            deliver(withdrawal(last_good, None, error), self._journal)
            raise
        run = run_night(config, self._journal)
        log.info("%s: %s", path, run.outgoing.report.headline)
        for receipt in run.receipts:
            log.info("%s: %s: %s", path, receipt.destination, receipt.outcome)
        for failure in run.failures:
            log.error("%s: %s", path, failure.message)
