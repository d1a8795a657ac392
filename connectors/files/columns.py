"""Recognises a table's columns by the names that trackers and people give them."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from connectors.errors import InputError

# Our name, then the others that it goes by, best first. Case, spaces and punctuation do not matter.
_EXPORT = {
    "created": "created, created at, created on, created date, date created, creation date, creation time, "
    "creation ts, opened, opened at, opened on, open date, date opened, reported, reported at, reported on, "
    "reported date, date reported, submitted, date submitted, date found, found on, erstellt, création, creada",
    "id": "issue key, key, iid, number, issue number, bug id, issue id, defect id, ticket id, id, #, vorgangsschlüssel",
    "internal_id": "issue id",  # beside the key; Jira may write it in links
    "title": "title, summary, short desc, subject, zusammenfassung",
    "type": "issue type, work type, work item type, bug type, type, tracker, vorgangstyp",
    "labels": "labels, label, tags",
    "severity": "severity, bug severity",
    "priority": "priority, priorität, custom field severity",
    "resolution": "resolution, state reason, lösung",
    "status": "status, state, bug status",
    "status_category": "status category",
    "resolved": "resolved, resolved at, resolved on, resolved date, date resolved, resolution date, closed at, "
    "closed on, closed date, date closed, cf last resolved, last resolved, closed, erledigt",
    "versions": "affects version/s, affects versions, affects version, affected version/s, affected version, "
    "found in version, found in, versions, version, milestone",
    "reporter": "author username, reporter, author, reported by, created by, creator, user",
    "duplicate_of": "duplicate of, dupe of, dup id, outward issue link duplicate, outward issue link duplicates",
    "duplicated_by": "inward issue link duplicate, inward issue link duplicates",
    "url": "html url, web url, url, link",
}
_AMOUNTS = {
    "found": "found, bugs found, defects found, faults found, new bugs, new defects, bug count, defect count, "
    "number of bugs, bugs, defects, faults, failures, count",
    # Not "hours": costs are per unit of effort, and a day's cost charged each hour would end testing early.
    "effort": "effort, test effort, testing effort, staff days, person days",
    "code_changed": "code changed, changed code, lines changed, changed lines, churn, ncncsl",
}
_TIME = {"date": "date, datum", "period": "period, day, test day, week, interval"}

SOURCE = _EXPORT | _AMOUNTS | _TIME
EFFORT = {"date": "date, day, work date, datum", "effort": _AMOUNTS["effort"] + ", staff hours, person hours, hours"}
RUN_LOG = {
    "phase": "phase, cycle, test cycle",
    "run": "run, run id, test run",
    "bugs": "bugs, bug, bugs hit, bug ids, bug id, defects",
}

_CUMULATIVE = re.compile(r"cumulative|cumulated|accumulated|cumul|^cum|cum$|runningtotal|todate|sofar")
_PUNCTUATION = re.compile(r"[^\w#]|_")
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]\s*$")


@dataclass(frozen=True)
class Column:
    heading: str  # as the file has it
    positions: tuple[int, ...]  # several where Jira repeats a column for each value

    @property
    def says_cumulative(self) -> bool:
        return bool(_CUMULATIVE.search(plain(self.heading)))

    @property
    def says_total(self) -> bool:
        """A total may be the total so far, or the day's total over several teams."""
        return "total" in plain(self.heading)

    @property
    def says_utc(self) -> bool:
        return plain(self.heading).endswith("utc")


def plain(text: str) -> str:
    """A name without its case, spaces and punctuation."""
    return _PUNCTUATION.sub("", unicodedata.normalize("NFKC", text).casefold())


def check_names(chosen: Mapping[str, str]) -> None:
    """Refuse a name in `source.columns` that is not one of ours."""
    for name in chosen:
        if name not in SOURCE:
            nearest = difflib.get_close_matches(name.lower(), SOURCE, n=1, cutoff=0.5)
            hint = f"Did you mean {nearest[0]!r}? " if nearest else ""
            raise InputError(f"source.columns has the unknown name {name!r}. {hint}The names are {', '.join(SOURCE)}.")


def recognise(header: Sequence[str], known: Mapping[str, str], chosen: Mapping[str, str]) -> dict[str, Column]:
    """The columns of a header by our names. `chosen` overrules `known`, and choosing "-" ignores a column."""
    positions: dict[str, list[int]] = {}
    for position, heading in enumerate(header):
        if 0 < len(heading) < 200:
            positions.setdefault(plain(heading), []).append(position)
    positions.pop("", None)
    found = {name: plain(heading) for name, heading in chosen.items() if plain(heading) in positions}

    free = {key: header[at[0]] for key, at in positions.items() if key not in found.values()}
    # A heading as it stands beats one that matches only without its unit, or without "cumulative".
    exact = {key: key for key in free}
    no_unit = _unique({key: plain(_UNIT.sub("", heading)).removesuffix("utc") or key for key, heading in free.items()})
    no_sum = _unique({key: _CUMULATIVE.sub("", bare).replace("total", "") or "found" for bare, key in no_unit.items()})
    for name, aliases in known.items():
        if name in chosen or (name == "severity" and "priority" in chosen):
            continue
        for keys in (exact, no_unit, no_sum) if name in _AMOUNTS else (exact, no_unit):
            if matches := [keys[alias] for alias in _spellings(name, aliases) if alias in keys]:
                found[name] = matches[0]
                break
    return {name: Column(header[positions[key][0]].strip(), tuple(positions[key])) for name, key in found.items()}


def _unique(shortened: Mapping[str, str]) -> dict[str, str]:
    """Headings by their short forms. Neither "Found (major)" nor "Found (minor)" stands for "Found"."""
    uses = Counter(shortened.values())
    return {short: key for key, short in shortened.items() if uses[short] == 1}


@cache
def _spellings(name: str, aliases: str) -> tuple[str, ...]:
    return tuple(plain(alias) for alias in (*aliases.split(","), name))
