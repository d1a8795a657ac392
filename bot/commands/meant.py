"""Works out which release a command is meant for, also where several products or lines report on one issue."""

from collections.abc import Collection
from dataclasses import dataclass

from bot.answers import Change
from bot.commands.parse import BadCommand, Unwaive, Waive
from bot.commands.read_issue import CommandLine
from bot.config.gate import CHECKS
from bot.config.schema import Config
from bot.cycles.cycle import NAMELESS, Cycle
from bot.cycles.naming import is_called, next_minor
from bot.cycles.products import before_number, matching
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
    if not _is_followed(command.release, line, config):
        return None
    typed, own = version_of(command.release).prefix, _product(under_test or "", config.product)
    namesakes = {
        _product(record.release, record.product)
        for record in line.neighbours
        if is_same_release(command.release, record.release)
        # Any next number can mean a nameless release, also that of the product's other line.
        and not (record.release.startswith(NAMELESS) and _product(record.release, record.product) == own)
    }
    if not namesakes or (typed == own and own not in namesakes):
        return command.release
    if line.is_before_us or typed not in ("", own) or not is_same_release(command.release, under_test or ""):
        return None
    raise BadCommand(
        f'{_SHARED} under that version. Put the product before it, as in: in "PRODUCT {command.release}". '
        "Each config needs its own release.product for that."
    )


def name_to_type(cycle: Cycle, config: Config, *, is_shared: bool) -> str | None:
    """Return what a command should say after "in" to mean this release, or None if it is best left out."""
    if is_shared and version_of(_bare(cycle.name)).numbers:
        own = version_of(cycle.version or next_minor(cycle.after))
        return f"{_product(cycle.name, config.product)} {own.text[own.span[0] :]}".strip()
    # A chat would have to escape the @ of "widget@2.0", and a space names the same release.
    return cycle.version.replace("@", " ").strip() if cycle.version and '"' not in cycle.version else None


def meant_key(typed: str, config: Config) -> str:
    """Return a bug's key as the source gives it, which is without the repository if that is the first one."""
    home, (repository, _, number) = config.source.describe().home, typed.partition("#")
    return f"#{number}" if home and repository.casefold() == home.repository.casefold() else typed


def is_our_change(change: Change, line: CommandLine, config: Config) -> bool:
    """Say whether a `set` is for this config. Raise BadCommand if it is about one release and could mean several."""
    if change.key == "release.next":
        return _is_followed(str(change.value), line, config)
    if change.key in ("release.planned", "release.quiet_confirmed") and line.neighbours:
        if not line.is_before_us:
            raise BadCommand(f"{_SHARED}, so set {change.key} in the config of the one that you mean.")
        return False
    return True


def unknown_target(
    waiver: Waiver, line: CommandLine, config: Config, cycle: Cycle, releases: Collection[str], keys: Collection[str]
) -> str | None:
    """Say what is wrong with a waiver that names a release or a bug that was not read, if it does."""
    if is_called(cycle, waiver.release):
        is_known = waiver.of in CHECKS or any(map(waiver.covers, keys))
        return None if is_known else f"{waiver.of} is not among the bugs of {cycle.name}, so nothing was waived."
    for name in (cycle.name, *releases, *(record.release for record in line.neighbours)):
        # A hotfix is waived before it is tagged.
        if is_same_release(waiver.release, name) or version_of(waiver.release).is_patch_of(version_of(_bare(name))):
            return None
    return (
        f"No release {waiver.release} is known, and the one under test is {cycle.name}. "
        f"This waiver counts only when {waiver.release} is judged."
    )


def is_same_release(one: str, other: str) -> bool:
    """Say whether two names can mean one release, as "2.0" and "the release after 1.9" can."""

    def cycle_called(name: str) -> Cycle:
        is_nameless = name.startswith(NAMELESS)
        return Cycle(version=None if is_nameless else name, after=_bare(name) if is_nameless else None, started=None)

    return is_called(cycle_called(one), other) or is_called(cycle_called(other), one)


def _is_followed(version: str, line: CommandLine, config: Config) -> bool:
    """Say whether `release.versions` covers a version. Raise BadCommand if no other config could be meant."""
    typed, patterns = version_of(version), config.release.versions
    is_own_product = typed.prefix in {_product(f"{before_number(pattern)} 1.0", config.product) for pattern in patterns}
    # As a milestone, a bare number matches a tag with any prefix.
    listed = ListedRelease(version=version[slice(*typed.span)] if is_own_product else version, is_milestone=True)
    is_covered = not config.release.follow or bool(matching([listed], patterns))
    if not (is_covered or line.neighbours):
        raise BadCommand(f"{version} does not match release.versions in the config.")
    return is_covered


def _bare(name: str) -> str:
    return name.removeprefix(NAMELESS).strip()


def _product(release: str, product: str | None) -> str:
    """Return the word that tells a release from another product's of the same number."""
    return version_of(_bare(release)).prefix or version_of(f"{product or ''} 1.0").prefix
