"""Recognises a table's columns by the names that trackers and people give them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from connectors.vocabulary.words import listed, plain

# Our name for each column, then the lists of headings in the vocabulary that it goes by, best first.
_EXPORT = {
    "created": "created",
    "id": "key number bug_id internal_id id",
    "internal_id": "internal_id",  # beside the key; Jira may write it in links
    "type": "type bug_type",
    "versions": "affected version milestone fix_version",
    "found_in": "affected version",
    "fix_in": "milestone fix_version",
} | {
    name: name
    for name in (
        *("title", "labels", "severity", "priority", "blocker", "component", "reporter", "assignee", "url"),
        *("resolution", "reason", "status", "status_category", "retest", "resolved", "reopened"),
        *("duplicate_of", "duplicated_by", "relations", "pull_request"),
    )
}
_AMOUNTS = {"found": "found", "effort": "effort", "code_changed": "code_changed"}
_TIME = {"date": "date", "period": "period", "failure_time": "failure_time", "failure_gap": "failure_gap"}

SOURCE = _EXPORT | _AMOUNTS | _TIME
EFFORT = {"date": "date work_date", "effort": "effort hours"}
RUN_LOG = {"phase": "phase", "run": "run", "bugs": "bugs_hit"}
CALENDAR = {"version": "release", "released": "released", "started": "started", "planned": "planned"}

_CUMULATIVE = re.compile(r"cumulative|cumulated|accumulated|cumul|^cum|cum$|runningtotal|todate|sofar|^cfc$")
_NTH_LABEL = re.compile(r"(?:label|tag)s?[\W_]*\d+(?:[\W_]+name|\])?", re.IGNORECASE)  # labels/0/name, Tag 2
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
        """Tell whether the heading says "total", which may be the total so far or the day's over several teams."""
        return "total" in plain(self.heading)

    @property
    def says_utc(self) -> bool:
        return plain(self.heading).endswith("utc")

    @property
    def names_bugs(self) -> bool:
        """Tell whether only a list of bugs would have this heading, as with "Bug ID" and "Defect Summary"."""
        return (
            self.is_headed("bug_id") or self.is_headed("bug_type") or plain(self.heading).startswith(("bug", "defect"))
        )

    def is_headed(self, kind: str) -> bool:
        """Tell whether the heading is in this list of the vocabulary."""
        return plain(self.heading) in listed("headings", kind)


def recognise(header: Sequence[str], known: Mapping[str, str], chosen: Mapping[str, str]) -> dict[str, Column]:
    """Return the columns of a header by our names. `chosen` overrules `known`, and choosing "-" ignores a column."""
    positions: dict[str, list[int]] = {}
    for position, heading in enumerate(header):
        if 0 < len(heading) < 200:
            positions.setdefault(_key(heading), []).append(position)
    positions.pop("", None)
    found = {name: _key(heading) for name, heading in chosen.items() if _key(heading) in positions}

    taken = {key for name, key in found.items() if name != "versions"}  # which is also found_in or fix_in
    free = {key: header[at[0]] for key, at in positions.items() if key not in taken}
    # A heading as it stands beats one that matches only without its unit, or without "cumulative".
    exact = {key: key for key in free}
    no_unit = _unique({key: plain(_UNIT.sub("", heading)).removesuffix("utc") or key for key, heading in free.items()})
    no_sum = _unique({key: _CUMULATIVE.sub("", bare).replace("total", "") or "found" for bare, key in no_unit.items()})
    for name, kinds in known.items():
        if name in chosen or (name == "severity" and "priority" in chosen):
            continue
        for keys in (exact, no_unit, no_sum) if name in _AMOUNTS else (exact, no_unit):
            if matches := [keys[alias] for alias in _spellings(name, kinds) if alias in keys]:
                found[name] = matches[0]
                break
    return {name: Column(header[positions[key][0]].strip(), tuple(positions[key])) for name, key in found.items()}


def _key(heading: str) -> str:
    return "labels" if _NTH_LABEL.fullmatch(heading) else plain(heading)


def _unique(shortened: Mapping[str, str]) -> dict[str, str]:
    """Index headings by those short forms that only one has. "Found (major)" and "Found (minor)" share theirs."""
    uses = Counter(shortened.values())
    return {short: key for key, short in shortened.items() if uses[short] == 1}


@cache
def _spellings(name: str, kinds: str) -> tuple[str, ...]:
    return (*(heading for kind in kinds.split() for heading in listed("headings", kind)), plain(name))
