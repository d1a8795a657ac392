"""Defines `shipgauge serve`, which runs releases on their schedules."""

import logging
import signal
import time

from bot.cli.options import ConfigFiles, Jobs
from bot.cli.output import start_output
from connectors.errors import InputError

LOOK_EVERY = 1.0  # seconds, for edited configs and for a signal to stop

log = logging.getLogger(__name__)


def serve(config: ConfigFiles = None, jobs: Jobs = 4) -> None:
    """Run each release on its schedule, until stopped.

    Configs that are added, edited or removed are picked up. After downtime, a missed night is run once.
    """
    signals: list[int] = []
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda received, frame: signals.append(received))

    from bot.config.find import find_configs
    from bot.journal import Journal
    from bot.scheduler import Schedule

    start_output("%(asctime)s %(levelname)s %(message)s")
    paths = find_configs(config or [])
    for missing in (path for path in paths if not path.exists()):
        log.error("%s does not exist. It will run once it does.", missing)
    schedule = Schedule(config or paths, Journal(), jobs)
    try:
        schedule.refresh()
        if not schedule.configs:
            raise InputError("No config could be loaded, so there is nothing to run.")
        while not signals:
            time.sleep(LOOK_EVERY)
            schedule.refresh()
        log.info("Stopping once the runs under way are done.")
    finally:
        schedule.stop()
