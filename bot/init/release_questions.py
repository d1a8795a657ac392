"""Settles what the config is about: each release in turn, where the source lists them, or a single one."""

from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime
from functools import partial
from pathlib import Path
from zoneinfo import ZoneInfo

from bot.config.release_table import ReleaseTable
from bot.cycles.cycle import Cycle
from bot.cycles.naming import under_test
from bot.cycles.products import SeveralProducts, matching, require_one_product
from bot.discovery.workdays import ONE_DAY
from bot.form import Form, existing_file, key_parser
from bot.init.parsers import first_day, planned_day
from bot.quoting import quoted, some_of
from bot.reading.find_cycles import find_cycles
from bot.sources.protocol import Source
from bot.sources.questions import ChosenSource, Keys
from connectors.errors import InputError, ServiceError

COST_FLAGS = ("--testing-per-day", "--escaped-bug")
_NAMING_FLAGS = ("--release", "--milestone", "--affects-version", "--fix-version")


def cost_flags(form: Form) -> tuple[str, ...]:
    """Return the flags of the two costs, or none if --require leaves out the check that uses them."""
    return COST_FLAGS if "testing" in str(form.given.get("--require", "testing")).lower() else ()


def follows_by_flags(form: Form) -> bool | None:
    """Say whether the flags ask to follow each release in turn. Return None if they do not say."""
    naming = [flag for flag in _NAMING_FLAGS if flag in form.given]
    if "--follow" not in form.given:
        return False if naming or "--started" in form.given else True if "--calendar" in form.given else None
    follows = form.confirm("--follow", "")
    if follows and naming:
        raise InputError(f"--follow moves from release to release, but {naming[0]} names one. Leave one of them out.")
    return follows


def ask_release(form: Form, chosen: ChosenSource) -> Keys:
    """Ask which release to assess, and return the keys of [release] other than the working days."""
    wanted, is_file = follows_by_flags(form), chosen.source.describe().file is not None
    if wanted and is_file:
        form.require(["--calendar"], "A file of bugs lists no releases.")
        question = "Which file lists the releases, in the columns version and released?"
        calendar: Path | None = form.required("--calendar", question, existing_file)
    else:
        calendar = form.optional("--calendar", "", existing_file)
    listing: Keys = {"calendar": calendar, "versions": form.names("--versions", "", str, ())}
    cycle, why_not = None, ""
    if wanted is not False and (calendar or (chosen.words and not is_file)):
        try:
            listing["versions"] = listing["versions"] or (() if calendar else _ask_product_pattern(form, chosen.source))
            cycle, why_not = _next_release(listing, chosen.source, insist=bool(wanted))
        except ServiceError as error:
            if wanted:
                raise ServiceError(f"{error} Nothing was written.") from None
            why_not = f"The tracker did not list its releases. {error}"
    elif wanted is None and not is_file:
        why_not = "The releases were not looked for. To follow them, let it read the tracker, or add --follow."
    if cycle and not wanted:
        form.explain(f"\n{under_test(cycle)}", "--follow")
        wanted = form.confirm("--follow", "Follow it, and each release after it?")
    if wanted:
        return _ask_followed(form, cycle, chosen.source.describe().product) | listing
    if cost_flags(form) and form.ask is None and why_not:
        why_not += " With --require blockers,data, no costs are needed."
    form.require(["--release"], why_not, also=[*([] if chosen.is_count_table else ["--started"]), *cost_flags(form)])
    return _ask_single(form, cycle, needs_start=not chosen.is_count_table) | listing


def _ask_product_pattern(form: Form, source: Source) -> tuple[str, ...]:
    """Ask for the pattern of one product's versions, if the releases are those of several."""
    listed = source.list_releases(UTC)
    try:
        require_one_product(listed, _yesterday(), source.describe().product)
    except SeveralProducts as error:
        patterns = error.patterns
    else:
        return ()

    def parse(pattern: str) -> str:
        if not matching(listed, [pattern]):
            raise ValueError(f"matches no release. Try {quoted(patterns[0])}.")
        return pattern

    form.require(["--versions"], f"The releases are those of several products: {some_of(map(quoted, patterns))}.")
    return form.names("--versions", "Which pattern picks this product's versions?", parse, patterns[:1])


def _next_release(listing: Keys, source: Source, *, insist: bool) -> tuple[Cycle | None, str]:
    """Find the release under test, or else return a sentence on why there is none to propose."""

    def find(started: date | None) -> Cycle:
        release = ReleaseTable(follow=True, testing_started=started).model_copy(update=listing)
        return find_cycles(release, source, _yesterday(), "--follow").current

    with suppress(InputError):  # it may lack only a start, which can be asked for
        return find(None), ""
    try:
        first = replace(find(_yesterday()), started=None)
    except InputError as error:
        if insist:
            raise
        # The rest of the message speaks of a config that is not there yet.
        said = str(error).removeprefix("--follow: there is no release to follow. ").partition(" Add ")[0]
        return None, f"There is no release to follow. {said}"
    why_not = f"No release shipped before {first.name}, so following it takes --follow and --started."
    return (first, "") if insist else (None, why_not)


def _ask_followed(form: Form, cycle: Cycle | None, product: str | None) -> Keys:
    """Ask for the keys that following needs. `cycle` is None where the source was not looked at."""
    question = "" if product else "What is the product called? Press Enter for no name."
    keys = {"follow": True, "product": form.optional("--product", question, key_parser(ReleaseTable, "product"))}
    undated = cycle is not None and cycle.started is None
    if cycle and undated:
        form.require(["--started"], f"No release shipped before {cycle.name}.")
    return keys | _ask_days(form, needs_start=undated)


def _ask_single(form: Form, cycle: Cycle | None, *, needs_start: bool) -> Keys:
    """Ask for the name and days of one release. A `cycle` that the user declined to follow gives the defaults."""
    question = "\nWhat is the release called (such as 2.0)?"
    name = form.required("--release", question, key_parser(ReleaseTable, "name"), (cycle and cycle.version) or "")
    keys = {"name": name, "product": form.optional("--product", "", key_parser(ReleaseTable, "product"))}
    return keys | _ask_days(form, needs_start=needs_start, likely=cycle.started if cycle else None)


def _ask_days(form: Form, *, needs_start: bool, likely: date | None = None) -> Keys:
    """Ask for the time zone and, if it is needed, the first day of testing."""
    question = "In which time zone (such as Europe/Berlin)?"
    zone = form.required("--timezone", question, key_parser(ReleaseTable, "timezone"), "UTC")
    today, question = datetime.now(ZoneInfo(zone)).date(), "On which day did testing start (year-month-day)?"
    if needs_start:
        started: date | None = form.required("--started", question, partial(first_day, today), str(likely or ""))
    else:
        started = form.optional("--started", "", partial(first_day, today))
    planned = form.optional("--planned", "", partial(planned_day, today))
    return {"testing_started": started, "planned": planned, "timezone": zone}


def _yesterday() -> date:
    return datetime.now(UTC).date() - ONE_DAY
