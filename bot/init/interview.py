"""The questions of `init`, in order. The answers become the config's tables."""

from dataclasses import dataclass, replace
from pathlib import Path

from bot.config.load import parse_config
from bot.config.schema import CostTable
from bot.init.answers import amount, key_of, working_days
from bot.init.checkout import Remote
from bot.init.form import Form
from bot.init.labels import bug_marks, every_issue_is_a_bug, severities
from bot.init.release_questions import COST_FLAGS, follows_by_flags, release_keys
from bot.init.sources import Keys, Kind, implied_kind, missing_source_flags
from bot.init.tables import Tables
from bot.init.trial import Trial, trial_of
from bot.init.wording import under_test
from bot.models.usual_pace import FEWEST_RELEASES
from bot.reading.read_release import read_release
from connectors.errors import InputError, ServiceError
from connectors.issue import Vocabulary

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
    summary: tuple[str, ...]  # what the config does that nobody asked for in so many words


def asking_only_if_needed(form: Form, remote: Remote | None) -> Form:
    """Refuses at once what can be seen to lack a flag. What the source lists may yet spare the others."""
    follows, kind, needed = follows_by_flags(form), implied_kind(form), missing_source_flags(form, remote)
    if follows is False:
        needed += ["--release", *([] if kind and not kind.needs_start else ["--started"])]
    form.require(needed, also=COST_FLAGS if follows is False else ())
    is_complete = follows is not None and all(flag in form.given for flag in (*needed, *COST_FLAGS))
    return replace(form, ask=None) if is_complete else form


def interview(form: Form, kind: Kind, remote: Remote | None, *, offline: bool) -> Answers:
    chosen = kind.choose(form, remote, offline)
    words = chosen.words or Vocabulary()
    marks = bug_marks(form, words, chosen.glossary, all_bugs=chosen.all_bugs)
    severity = severities(form, words, chosen.glossary, warn=chosen.words is not None and not chosen.is_count_table)
    tables = Tables(release=release_keys(form, chosen), source=chosen.table | marks, severity=severity)
    follows = "follow" in tables.release
    trial = _try_out(form, tables) if chosen.words else None
    is_marked = any(marks.values()) if trial is None or trial.marks_bugs is None else trial.marks_bugs
    if chosen.words and not (is_marked or chosen.all_bugs or marks["all_bugs"]) and every_issue_is_a_bug(form):
        tables = replace(tables, source=tables.source | {"all_bugs": True})
        trial = trial and _try_out(form, tables)
    days, assumed = _working_days(form, trial)
    known = chosen.words.versions if chosen.words else None
    tables = replace(
        tables,
        release=tables.release | {"working_days": days},
        source=tables.source | ({} if follows else kind.scope(form, known, trial.issues if trial else ())),
        report=kind.report(form),
        costs=_costs(form, trial, follows=follows),
        limits_critical=chosen.knows_open,
    )
    return Answers(tables=tables, looked=chosen.words is not None, summary=(*_summary(tables, trial), *assumed))


def _try_out(form: Form, tables: Tables) -> Trial | None:
    try:
        config = parse_config(tables.text(Path()), Path("the config"))
    except InputError:  # refused with its line once all the answers are in
        return None
    try:
        with form.progress("Reading issues") as count:
            return trial_of(read_release(config, progress=count, to_judge=False))
    except (InputError, ServiceError) as error:
        form.note(f"The bugs could not be read. {error}")
        return None


def _working_days(form: Form, trial: Trial | None) -> tuple[tuple[str, ...] | None, list[str]]:
    """None for all seven; and what was assumed, where nobody said."""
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


def _costs(form: Form, trial: Trial | None, *, follows: bool) -> Keys:
    has_measure = trial is not None and len(trial.earlier) >= FEWEST_RELEASES
    read_currency, question = key_of(CostTable, "currency"), "What does one more day of testing cost?"
    is_unknown = trial is None and follows
    if any(flag in form.given for flag in COST_FLAGS) or not (has_measure or is_unknown):
        why = "" if has_measure else _why_costs(trial)
        form.require(COST_FLAGS, why)
        form.explain(f"\n{why}\n{_COSTS}" if why else f"\n{_COSTS}", *COST_FLAGS)
        per_day: float | None = form.required("--testing-per-day", question, amount)
    elif follows and has_measure:
        per_day = None
    else:
        form.explain(f"\n{_COSTS}\nWithout them, a release is compared with the earlier ones.", *COST_FLAGS)
        per_day = form.optional("--testing-per-day", f"{question} Press Enter for no costs.", amount)
    if per_day is None:
        if is_unknown:
            form.note(f"Without costs it needs {FEWEST_RELEASES} earlier releases; `shipgauge doctor` looks for them.")
        return {"currency": form.optional("--currency", "", read_currency)}
    return {
        "testing_per_day": per_day,
        "escaped_bug": form.required("--escaped-bug", "What does one escaped bug cost?", amount),
        "currency": form.optional(
            "--currency", "In which currency (such as EUR)? Press Enter for none.", read_currency
        ),
    }


def _why_costs(trial: Trial | None) -> str:
    if trial is None:
        return ""
    found = f"only {', '.join(trial.earlier)}" if trial.earlier else "none"
    lack = f"Without costs it takes {FEWEST_RELEASES} earlier releases to compare with, and it has the bugs of {found}."
    return " ".join([lack, *trial.remarks])


def _summary(tables: Tables, trial: Trial | None) -> list[str]:
    said = []
    if "follow" in tables.release:
        said.append(f"It follows each release in turn. {under_test(trial.cycle) if trial else ''}".strip())
    if trial and not tables.costs.get("testing_per_day"):
        said.append(f"It needs no costs, as it compares a release with those before it: {', '.join(trial.earlier)}.")
    if tables.source.get("version_means"):
        said.append("Every bug found during testing counts. The version only picks the open bugs that hold it up.")
    if tables.limits_critical:
        said.append("An open critical bug holds up the release, as a blocker does. [limits] can allow some.")
    return said
