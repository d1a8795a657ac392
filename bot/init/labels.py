"""Proposes which of a tracker's names mark a bug and which a severity, for the user to accept or change."""

from collections.abc import Sequence
from functools import partial

from bot.classification.blocking_words import Sense, sense_of
from bot.classification.guesses import blocks_one_version, likely_bug_types, likely_bugs, likely_severities
from bot.classification.names import Names
from bot.classification.severity import Severities
from bot.config.schema import CLASSES, Severity
from bot.fields import suggestion
from bot.form import Form, one_of
from bot.quoting import quoted, some_of
from bot.sources.questions import ChosenSource, Keys
from connectors.errors import InputError
from connectors.issue import Vocabulary

_NONE = "none"  # the key of [severity] for names that give no class


def ask_bug_marks(form: Form, chosen: ChosenSource) -> Keys:
    """Ask which labels and issue types mark a bug, and return them as keys of [source]."""
    words = chosen.words or Vocabulary()
    marks: Keys = {"all_bugs": "--all-bugs" in form.given}
    for what, names in (("label", words.labels), ("type", words.types)):
        flag, question = f"--bug-{what}", ""
        if names and not (chosen.all_bugs or marks["all_bugs"]):
            form.explain(f"The {what}s in use are {some_of(map(quoted, names))}.", flag)
            question = f"Which {what}s mark a bug (with commas between)?"
        proposed = (likely_bug_types if what == "type" else likely_bugs)(names, chosen.glossary.types)
        marks[f"bug_{what}s"] = form.names(flag, question, partial(_known_mark, names, what), proposed)
    return marks


def _known_mark(names: Sequence[str], what: str, text: str) -> str:
    """Accept a name that would match one of `names`. With no names, which a token may not see, accept any."""
    return text if not names or Names([text], scoped=what == "label").any_of(names) else one_of(names, what)(text)


def ask_if_all_are_bugs(form: Form) -> bool:
    """Ask whether every issue is a bug, where no label or type seems to mark one."""
    seen = "No label or issue type seems to mark a bug, so none would be counted."
    if not form.ask:
        form.note(f"{seen} Set bug_labels or bug_types under [source], or all_bugs = true if every issue is a bug.")
        return False
    form.tell(f"\n{seen}")
    return form.confirm("--all-bugs", "Count every issue as a bug?")


def ask_severities(form: Form, chosen: ChosenSource) -> Keys:
    """Ask which names mark a blocker, and return the [severity] table with the names of every class."""
    words, glossary = chosen.words or Vocabulary(), chosen.glossary
    names, built_in = (*words.priorities, *words.labels), Severities(Severity(), glossary.priorities)
    classes = likely_severities(names, glossary.priorities, words) | _classes_from_flags(form)
    unclear = [name for name in names if sense_of(name) is Sense.UNCLEAR and not blocks_one_version(name)]
    if names and form.ask and "--severity" not in form.given:
        classes = _ask_blockers(form, words, classes, unclear, built_in)
    elif unsettled := [name for name in unclear if name not in classes]:
        form.note(
            f'An open issue marked {some_of(map(quoted, unsettled))} will hold back "ship" until you list the name '
            "under [severity], in blocker or in none."
        )
    if names and (unused := {name.casefold() for name in classes} - {name.casefold() for name in names}):
        form.note(
            f"The tracker does not show {some_of(map(quoted, sorted(unused)))}. Check the spelling in [severity]."
        )
    could_block = chosen.words and not chosen.is_count_table
    if could_block and "blocker" not in classes.values() and not any(map(blocks_one_version, names)):
        form.note('Nothing marks a blocker yet. The label "blocker" would, and an open one holds up the release.')
    return {rank: [name for name in classes if classes[name] == rank] for rank in (*CLASSES, _NONE)}


def _ask_blockers(
    form: Form, words: Vocabulary, classes: dict[str, str], unclear: list[str], built_in: Severities
) -> dict[str, str]:
    """Ask which names block, and return the class of each. Any that may is proposed, so that Enter loses no blocker."""
    proposed = list(dict.fromkeys([*(name for name, rank in classes.items() if rank == "blocker"), *unclear]))
    ranks = [*filter(built_in.is_unknown_priority, words.priorities), *filter(built_in.is_unclear_label, words.labels)]
    if unknown := [name for name in ranks if name not in proposed and not blocks_one_version(name)]:
        form.tell(f"These priorities are not known: {some_of(map(quoted, unknown), len(unknown))}.")
    what = "priorities or labels" if words.priorities else "labels"
    blockers = form.names(
        "--severity", f'Which {what} hold up a release while a bug is open (or "none")?', str, proposed
    )

    def declined(name: str) -> str:
        """Return the class for a name that does not block. Left out, it would still block or raise a doubt."""
        if classes.get(name, "blocker") != "blocker":
            return classes[name]
        is_rank = name in classes and (name in words.priorities or not built_in.is_explicit_blocker(name))
        return "critical" if is_rank else _NONE

    # Only one who has named the top of an unknown scale has said anything of the rest of it.
    below = [] if set(unknown).isdisjoint(blockers) else unknown
    return classes | {name: declined(name) for name in (*proposed, *below)} | dict.fromkeys(blockers, "blocker")


def _classes_from_flags(form: Form) -> dict[str, str]:
    """Return the class of each name that --severity gives."""
    classes, known = {}, (*CLASSES, _NONE)
    for entry in form.given.get("--severity", ()):
        rank, _, name = map(str.strip, entry.partition("="))
        if not name:
            raise InputError("--severity must be CLASS=NAME, such as blocker=P0.")
        if rank.lower() not in known:
            raise InputError(f"--severity names no class: {quoted(rank)}. {suggestion(rank, known)}")
        classes[name] = rank.lower()
    return classes
