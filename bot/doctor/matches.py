"""Shows how a config's words fit the tracker's: what is counted, what has a severity, and what matches nothing."""

from collections.abc import Iterator, Mapping, Sequence

from bot.classification.classifier import Classifier
from bot.classification.guesses import likely_bugs
from bot.classification.names import Names
from bot.classification.severity import UNRATED, Severities
from bot.config.schema import CLASSES
from bot.discovery.bugs import Bugs
from bot.discovery.release_issues import Selection
from bot.discovery.tally import Tally
from bot.doctor.finding import Finding, warning
from bot.quoting import quoted, some_of
from connectors.issue import Vocabulary, words_in_use
from connectors.vocabulary.meanings import type_of

MOST_LISTED = 40  # labels


def describe_counts(tally: Tally) -> Iterator[Finding]:
    yield _counted(tally)
    yield from (warning("Bugs", text) for text in tally.warnings)


def describe_matches(selection: Selection, surveyed: Vocabulary) -> Iterator[Finding]:
    """Say how the config's names for bugs and severities fit those that the tracker offers and uses."""
    table, bugs, rules = selection.issues.table, selection.finds, selection.issues.classifier
    read, english = words_in_use(table.samples), table.listed.glossary.types
    labels, types = _without_repeats(surveyed.labels, read.labels), _without_repeats(surveyed.types, read.types)
    if not rules.all_bugs:
        yield from _bug_marks(rules, labels, types, english)
    if bugs:
        yield from _rated(bugs, rules, english)
    yield from _severity_names(_without_repeats(surveyed.priorities, read.priorities), labels, rules.severities)


def _counted(tally: Tally) -> Finding:
    """Say how many issues count as bugs, and why the others do not."""
    bugs, window = tally.series.total, f"from {tally.started} to {tally.as_of}"
    if tally.as_of < tally.started:
        return Finding("Bugs", "Testing started today, and a day counts once it is over.")
    if tally.bugs is None:
        text = f"The table has {bugs:,} {window}."
    else:
        text = f"{bugs:,} of the {bugs + sum(tally.left_out.values()):,} issues {window} count as bugs."
        if tally.left_out:
            text += f" Left out: {', '.join(f'{why.words} ({n:,})' for why, n in tally.left_out.items())}."
        text += f" Open blockers: {len(tally.blockers):,}."
    if not bugs and tally.labels_seen:
        text += f" Set bug_labels or bug_types to some of those seen: {_with_counts(tally.labels_seen)}."
    return Finding("Bugs", text, is_warning=not bugs)


def _bug_marks(
    rules: Classifier, labels: Sequence[str], types: Sequence[str], english: Mapping[str, str]
) -> Iterator[Finding]:
    """Warn of bug labels and types that match nothing, and of likely ones that the config lacks."""
    source = rules.source
    settled = Names((*source.other_work, *source.not_bugs))
    for key, known, is_counted in (("bug_labels", labels, rules.is_bug_label), ("bug_types", types, rules.is_bug_type)):
        scoped, meant = key == "bug_labels", [*known, *(english[name] for name in known if name in english)]
        meant += list(filter(None, map(type_of, meant)))
        if key in source.model_fields_set:
            wanted = getattr(source, key)
            yield from _unmatched(
                "Bugs", key, [name for name in wanted if not Names([name], scoped=scoped).any_of(meant)]
            )
        if missed := [name for name in likely_bugs(known, english) if name not in settled and not is_counted(name)]:
            yield warning("Bugs", f"{key} lacks {some_of(map(quoted, missed))}. Add any that marks a bug.")


def _rated(bugs: Bugs, rules: Classifier, english: Mapping[str, str]) -> Iterator[Finding]:
    """Count the bugs of each severity, and list the names on them that give none."""
    counts = ", ".join(f"{count:,} {rank}" for rank, count in bugs.by_severity.items())
    yield Finding("Severity", f"Of the bugs, {counts}.")
    uses = bugs.table.count_names(bugs.original, lambda issue: (issue.priority, *issue.labels))
    explained = Names((*rules.source.bug_labels, *rules.severities.names_given("none")))
    unrated = {
        name: count
        for name, count in uses.most_common()
        if rules.severities.of_name(name) == UNRATED and name not in explained and english.get(name) not in explained
    }
    if unrated:
        yield Finding(
            "Severity", f"These map to no severity: {_with_counts(unrated)}. Name under [severity] any that should."
        )


def _severity_names(priorities: Sequence[str], labels: Sequence[str], severities: Severities) -> Iterator[Finding]:
    """Say which names block, and warn of those that match nothing or may mean a blocker."""
    known = _without_repeats(priorities, labels)
    for rank in CLASSES:
        yield from _unmatched("Severity", rank, severities.unmatched(rank, known))
    if blocking := [name for name in known if severities.is_blocking(name)]:
        yield Finding("Severity", f"An open bug holds up the release if it is {some_of(map(quoted, blocking))}.")
    elif severities.blocking:
        yield warning("Severity", "No label or priority in sight marks a blocker. Name yours in severity.blocker.")
    if unclear := [name for name in labels if severities.is_unclear_label(name)]:
        yield warning(
            "Severity",
            f"severity.blocker lacks {some_of(map(quoted, unclear))}. Add any that should block, and the others to "
            'severity.none; until then, an open issue with one holds back "ship".',
        )


def _unmatched(topic: str, key: str, names: Sequence[str]) -> Iterator[Finding]:
    if names:
        yield warning(topic, f"In {key}, nothing in sight matches {some_of(map(quoted, names))}. Check the spelling.")


def _with_counts(counts: Mapping[str, int]) -> str:
    return some_of((f"{quoted(name)} ({count:,})" for name, count in counts.items()), MOST_LISTED)


def _without_repeats(*lists: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(name for names in lists for name in names))
