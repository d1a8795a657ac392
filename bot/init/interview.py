"""Asks the questions of `init` in order, and turns the answers into the config's tables."""

from dataclasses import dataclass
from pathlib import Path

from bot.config.gate import CHECKS
from bot.config.load import parse_config
from bot.config.schema import CostTable
from bot.cycles.naming import under_test
from bot.form import Form, key_parser, one_of
from bot.init.labels import ask_bug_marks, ask_if_all_are_bugs, ask_severities
from bot.init.parsers import amount, working_days
from bot.init.release_questions import COST_FLAGS, ask_release, cost_flags
from bot.init.rendering import Tables, config_text
from bot.init.trial import Trial, trial_of
from bot.models.usual_pace import FEWEST_RELEASES
from bot.reading.read_release import Question, read_release
from bot.sources.protocol import Remote
from bot.sources.questions import Keys, Questions
from connectors.errors import InputError, ServiceError

_BLOCKERS_ALONE = ("blockers", "data")  # without `data`, a blocker under an unclear name would pass
_COSTS = (
    "Two costs decide when to stop. Rough figures will do: each report says how far off they can be.\n"
    "  A day of testing: the testers' pay for a day, plus what you lose by shipping a day later.\n"
    "  An escaped bug: what an average bug costs once customers have it (support, a patch, lost sales), "
    "less what it costs to fix now."
)


@dataclass(frozen=True, kw_only=True)
class Answers:
    tables: Tables
    looked: bool  # whether the source could be looked at
    summary: list[str]  # what the config does that the user did not ask for


def interview(form: Form, kind: Questions, remote: Remote | None) -> Answers:
    """Ask for all that the config needs, reading the source midway so that the defaults fit it."""
    require = form.names("--require", "", one_of(CHECKS, "check"), ())
    if "--require" in form.given and not require:
        raise InputError(f"--require must name at least one of {', '.join(CHECKS)}.")
    chosen = kind.ask_source(form, remote)
    marks, severity = ask_bug_marks(form, chosen), ask_severities(form, chosen)
    release, source = ask_release(form, chosen), chosen.table | marks
    tables = {"release": release, "source": source, "severity": severity, "gate": {"require": require}}
    trial = _read_on_trial(form, tables) if chosen.words else None
    is_marked = any(marks.values()) if trial is None or trial.marks_bugs is None else trial.marks_bugs
    if chosen.words and not (is_marked or chosen.all_bugs or marks["all_bugs"]) and ask_if_all_are_bugs(form):
        source["all_bugs"] = True
        trial = trial and _read_on_trial(form, tables)
    release["working_days"], assumed = _ask_working_days(form, trial)
    if "follow" not in release:
        source |= kind.ask_version(form, chosen.words.versions if chosen.words else None, trial.issues if trial else ())
    tables["report"] = kind.ask_report(form)
    if cost_flags(form) or not set(COST_FLAGS).isdisjoint(form.given):
        tables |= _ask_costs(form, trial, follows="follow" in release, may_skip=chosen.knows_open and not require)
    # A limit that is not required would only silence the question whether critical bugs block.
    has_limit = chosen.knows_open and "limits" in (tables["gate"]["require"] or CHECKS)
    tables["limits"] = {"open": {"critical": 0}} if has_limit else {}
    return Answers(tables=tables, looked=chosen.words is not None, summary=_summary(tables, trial) + assumed)


def _read_on_trial(form: Form, tables: Tables) -> Trial | None:
    """Read the bugs with the answers so far. Return None if that fails."""
    try:
        config = parse_config(config_text(tables, Path()), Path("the config"))
    except InputError:  # refused with its line once all the answers are in
        return None
    try:
        with form.progress("Reading issues") as count:
            return trial_of(read_release(config, progress=count, question=Question(require=("data",))))
    except (InputError, ServiceError) as error:
        form.note(f"The bugs could not be read. {error}")
        return None


def _ask_working_days(form: Form, trial: Trial | None) -> tuple[tuple[str, ...] | None, list[str]]:
    """Ask on which days the team tests. If nobody could be asked, also return a sentence on what was assumed."""
    rests = trial is not None and trial.rests_on_weekends
    seen = f"{trial.on_weekends:,} of {trial.bugs:,} bugs were reported on a weekend" if trial and trial.bugs else ""
    if seen:
        form.explain(f"\n{seen}.", "--working-days")
    question = 'Do you test on weekends too (yes, no, or your days, such as "sun, mon, tue")?'
    days = form.required("--working-days", question, working_days, "no" if rests else "yes")
    if form.ask or "--working-days" in form.given:
        return days, []
    assumed = f"on weekdays only, as {seen}" if rests else "on weekends too"
    return days, [f"It assumes that you test {assumed}. If not, change working_days."]


def _ask_costs(form: Form, trial: Trial | None, *, follows: bool, may_skip: bool) -> Tables:
    """Ask for the costs, unless earlier releases take their place. With `may_skip`, offer to check blockers alone."""
    can_compare = follows if trial is None else len(trial.earlier) >= FEWEST_RELEASES
    is_begun, may_skip = not set(COST_FLAGS).isdisjoint(form.given), may_skip and not can_compare
    question, per_day = "What does one more day of testing cost?", None
    if not can_compare:
        hint = " To start with blockers alone, add --require blockers,data." if may_skip and not form.ask else ""
        form.require(COST_FLAGS, f"{_why_costs_are_needed(trial)}{hint}".strip())
    if is_begun or not (can_compare or may_skip):
        form.require(COST_FLAGS)
        form.explain(f"\n{_COSTS}", *COST_FLAGS)
        per_day = form.required("--testing-per-day", question, amount)
    elif not (follows and trial and can_compare):
        instead = "a release is compared with the earlier ones" if can_compare else "only blockers hold up a release"
        form.explain(f"\n{_COSTS}\nWithout them, {instead}.", *COST_FLAGS)
        per_day = form.optional("--testing-per-day", f"{question} Press Enter for no costs.", amount)
    costs: Keys = {"testing_per_day": per_day}
    if per_day:
        costs["escaped_bug"] = form.required("--escaped-bug", "What does one escaped bug cost?", amount)
    elif can_compare and trial is None:
        form.note(f"Without costs it needs {FEWEST_RELEASES} earlier releases; `shipgauge doctor` looks for them.")
    question = "In which currency (such as EUR)? Press Enter for none." if per_day else ""
    costs["currency"] = form.optional("--currency", question, key_parser(CostTable, "currency"))
    return {"costs": costs} | ({} if per_day or can_compare else {"gate": {"require": _BLOCKERS_ALONE}})


def _why_costs_are_needed(trial: Trial | None) -> str:
    """Say how few earlier releases were found, if they were looked for."""
    if trial is None:
        return ""
    found = f"only {', '.join(trial.earlier)}" if trial.earlier else "none"
    lack = f"Without costs it takes {FEWEST_RELEASES} earlier releases to compare with, and it has the bugs of {found}."
    return " ".join([lack, *trial.remarks])


def _summary(tables: Tables, trial: Trial | None) -> list[str]:
    """Say what the config will do, a sentence or two for each choice that was made for the user."""
    said, require = [], tables["gate"]["require"] or CHECKS
    if "follow" in tables["release"]:
        said.append(f"It follows each release in turn. {under_test(trial.cycle) if trial else ''}".strip())
    if require != CHECKS:
        said.append(f"A release must pass only these checks: {', '.join(require)}. [gate] can require more.")
    if "data" not in require:
        said.append("Without the check data, a release passes even where it is unclear whether a bug is a blocker.")
    if trial and "testing" in require and not tables["costs"]["testing_per_day"]:
        said.append(f"It needs no costs, as it compares a release with those before it: {', '.join(trial.earlier)}.")
    if "version_means" in tables["source"]:
        said.append("Every bug found during testing counts. The version only picks the open bugs that hold it up.")
    if tables["limits"]:
        said.append("An open critical bug holds up the release, as a blocker does. [limits] can allow some.")
    return said
