"""Works out which release a command is meant for, also where several products or lines report on one issue."""

from collections.abc import Collection
from dataclasses import dataclass

from bot.answers import Change
from bot.commands.parse import BadCommand, Unwaive, Waive
from bot.commands.read_issue import CommandLine
from bot.config.gate import CHECKS
from bot.config.schema import Config
from bot.cycles.cycle import Cycle
from bot.cycles.products import matching
from bot.cycles.versions import version_of
from bot.waivers import Waiver
from connectors.releases import ListedRelease

_SHARED = "More than one release reports on this issue"


@dataclass(frozen=True)
class Mistake:
    """An approver's command that had no effect, and what to tell them."""

    line: CommandLine
    problem: str


def meant_release(command: Waive | Unwaive, line: CommandLine, config: Config, under_test: str | None) -> str | None:
    """Return the release that a command is for, or None if it is another config's. Raise BadCommand if unclear."""
    if command.release is None:
        if line.neighbours and not line.is_before_us:
            raise BadCommand(f'{_SHARED}. Name yours with "in VERSION".')
        return None if line.neighbours else under_test
    typed = version_of(command.release)
    namesakes = [record for record in line.neighbours if typed.is_same(version_of(record.release))]
    if not namesakes:
        return command.release
    own = _product(under_test or "", config.product)
    if line.is_before_us or (typed.prefix and typed.prefix != own):
        return None
    if typed.prefix and all(_product(record.release, record.product) != own for record in namesakes):
        return command.release
    if not typed.is_same(version_of(under_test or "")):
        return None
    raise BadCommand(
        f'{_SHARED} under that version. Put the product before it, as in: in "PRODUCT {command.release}". '
        "Each config needs its own release.product for that."
    )


def meant_key(typed: str, config: Config) -> str:
    """Return a bug's key as the source gives it, which is without the repository if that is the first one."""
    home, (repository, _, number) = config.source.describe().home, typed.partition("#")
    return f"#{number}" if home and repository.casefold() == home.repository.casefold() else typed


def is_our_change(change: Change, line: CommandLine, config: Config) -> bool:
    """Say whether a `set` is for this config. Raise BadCommand if it is about one release and could mean several."""
    named = ListedRelease(version=str(change.value), is_milestone=True)  # so that "4.0" matches the pattern of any tag
    if change.key == "release.next" and not matching([named], config.release.versions):
        if not line.neighbours:
            raise BadCommand("That version does not match release.versions in the config.")
        return False
    if change.key in ("release.planned", "release.quiet_confirmed") and line.neighbours:
        if not line.is_before_us:
            raise BadCommand(f"{_SHARED}, so set {change.key} in the config of the one that you mean.")
        return False
    return True


def unknown_target(
    waiver: Waiver, line: CommandLine, config: Config, cycle: Cycle, releases: Collection[str], keys: Collection[str]
) -> str | None:
    """Say what is wrong with a waiver that names a release or a bug that was not read, if it does."""
    version = version_of(waiver.release)
    if version.is_same(version_of(cycle.name)):
        is_known = waiver.of in CHECKS or any(map(waiver.covers, keys))
        return None if is_known else f"{waiver.of} is not among the bugs of {cycle.name}, so nothing was waived."
    known = [version_of(name) for name in (cycle.name, *releases, *(record.release for record in line.neighbours))]
    # A hotfix is waived before it is tagged.
    if any(version.is_same(other) or version.is_patch_of(other) for other in known):
        return None
    return (
        f"No release {waiver.release} is known, and the one under test is {cycle.name}. "
        f"This waiver counts only when {waiver.release} is judged."
    )


def _product(release: str, product: str | None) -> str:
    """Return the word that tells a release from another product's of the same number."""
    return version_of(release).prefix or version_of(f"{product or ''} 1.0").prefix
