"""`shipgauge run`."""

import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.options import AsOf, ConfigFiles, Jobs, Outputs
from bot.cli.output import progress, say, tell, tell_failure
from bot.failures import Failure, failure_of
from connectors.errors import InputError

if TYPE_CHECKING:
    from bot.nightly import RunResult


def run(
    config: ConfigFiles = None,
    as_of: AsOf = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Print the comment; post nothing.")] = False,
    shard: Annotated[str | None, typer.Option(metavar="I/N", help="Take only share I of N; I is from 0.")] = None,
    jobs: Jobs = 4,
    output: Outputs = None,
    changes_only: Annotated[bool, typer.Option("--changes-only", help="Tell chats only of a changed verdict.")] = False,
) -> None:
    """Assess releases and post their reports.

    Exits with 0 on any verdict. After a failure, running it again sends only what is missing.
    """
    from bot.cli.show import check_outputs
    from bot.config.find import find_configs, in_shard
    from bot.config.load import load_config
    from bot.journal import Journal
    from bot.nightly import run_night

    paths, outputs = find_configs(config or []), output or []
    if outputs and len(paths) > 1:
        raise InputError("-o saves the report of one release. Name one config, or leave -o out.")
    if shard is not None and not (paths := in_shard(paths, shard)):
        tell(f"No config falls to shard {shard}.")
    journal = None if dry_run else Journal()

    def night(path: Path) -> "RunResult":
        release = load_config(path)
        check_outputs(outputs, release.files)
        with progress("Reading issues") if len(paths) == 1 else nullcontext(lambda count: None) as count:
            return run_night(release, journal, as_of, count, changes_only=changes_only)

    status, pool = 0, ThreadPoolExecutor(jobs)
    try:
        # Each is let go once it is shown, as it holds every issue of its release.
        pending = [(path, pool.submit(night, path)) for path in paths][::-1]
        while pending:
            path, future = pending.pop()
            for failure in _finish(path, future.result, outputs, dry_run):
                named = len(paths) == 1 or failure.message.startswith(str(path))
                tell_failure(failure if named else Failure(f"{path}: {failure.message}", failure.status))
                status = max(status, failure.status)
    finally:
        pool.shutdown(cancel_futures=True)
    raise typer.Exit(status)


def _finish(path: Path, result: Callable[[], "RunResult"], outputs: Sequence[Path], dry_run: bool) -> Sequence[Failure]:
    """Wait for one config's night, show and save its report, and return what failed."""
    from bot.cli.show import save

    failures: Sequence[Failure] = ()
    try:
        done = result()
        failures = done.failures
        if done.outgoing.assessment:
            _show_run(path, done, dry_run)
            save(done.outgoing.assessment, done.outgoing.report, None, outputs)
    except Exception as error:
        return [*failures, failure_of(error)]
    return failures


def _show_run(path: Path, done: "RunResult", dry_run: bool) -> None:
    from bot.reporting.markdown import to_markdown

    report, destinations = done.outgoing.report, done.outgoing.config.report
    if dry_run:
        sys.stdout.write(to_markdown(report))
    else:
        say(f"{report.sign} {report.headline}")
    for receipt in done.receipts:
        say(f"   {receipt.destination}: {receipt.outcome}")
    if not destinations:
        tell(f"{path} has no [[report]] table, so nothing is posted. `shipgauge check` prints the report.")
    elif dry_run:
        tell(f"A dry run: nothing was posted to {', '.join(destination.label for destination in destinations)}.")
