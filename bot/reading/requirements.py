"""Settles which checks a release must pass, and refuses a config that asks for what its source cannot give."""

from collections.abc import Sequence

from bot.config.gate import CheckName
from bot.config.schema import Config
from bot.cycles.cycle import Cycle
from bot.models.usual_pace import FEWEST_RELEASES
from connectors.errors import InputError


def required_checks(config: Config, cycle: Cycle, earlier: int) -> tuple[CheckName, ...]:
    """Return the checks that the config requires of this release. `earlier` counts the releases to compare with.

    A team that tests its patches like any release, and has the costs or the history to judge them, keeps doing so
    until it sets `require_for_patches`. Only a patch that --release names is excused from statistics at once.
    """
    gate = config.gate
    has_measure = config.costs.for_models() is not None or earlier >= FEWEST_RELEASES
    is_excused = cycle.is_named or not has_measure or "require_for_patches" in gate.model_fields_set
    return gate.require_for_patches if cycle.is_patch and is_excused else gate.require


def require_open_bugs(config: Config, *, knows_open: bool) -> None:
    """Refuse limits where the source does not say what is open, since a limit that cannot be checked must not pass."""
    if config.limits.open and not knows_open:
        raise InputError(
            f"{config.place('limits', 'open')}: limits.open cannot be checked, as {config.source.describe().name} does "
            "not say which bugs are open. Use an export with a status or a closing date, or remove [limits]."
        )


def require_measure(config: Config, earlier: int, why_so_few: Sequence[str]) -> None:
    """Refuse to judge testing with neither costs nor enough earlier releases."""
    if config.costs.for_models() is not None or min(earlier, config.release.earlier) >= FEWEST_RELEASES:
        return
    needs = f"{config.place('costs')}: a verdict needs either costs or {FEWEST_RELEASES} earlier releases"
    without = 'To do without both, set require = ["blockers", "limits", "data"] under [gate].'
    if config.release.earlier < FEWEST_RELEASES:
        raise InputError(
            f"{needs}, but release.earlier is {config.release.earlier}. "
            f"Raise it, or add testing_per_day and escaped_bug under [costs]. {without}"
        )
    why = "".join(f"{reason} " for reason in why_so_few)
    raise InputError(
        f"{needs} to compare with, and the bugs of {earlier or 'none'} {'are' if earlier else 'were'} found. {why}"
        "Add testing_per_day and escaped_bug under [costs]; or publish the earlier releases in the tracker, or "
        "list them in a file with the columns version and released, "
        f'named by calendar = "releases.csv" under [release]. {without}'
    )
