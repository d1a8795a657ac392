"""Writes the assessment as JSON, for programs. A key, once released, keeps its name and meaning."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, is_dataclass
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from bot.assessment.assess import Assessment
from bot.assessment.checks import Check
from bot.assessment.decision import Decision
from bot.assessment.outcome import Outcome
from bot.assessment.shipping import AfterRelease
from bot.discovery.backlog import Backlog
from bot.discovery.bugs import Bug
from bot.discovery.set_aside import SetAside
from bot.discovery.shipped import ShippedRelease
from bot.doubts.doubt import Doubt
from bot.reporting.report import Report, without_folder
from bot.reporting.wording.checks import check_row
from connectors.issue import Issue
from connectors.secrets import redact

SCHEMA_VERSION = 1
_FORMULA_KEYS = ("known", "reported", "shared", "unknown", "low", "high", "chapman")


def to_data(assessment: Assessment, report: Report) -> dict[str, Any]:
    tally, formula = assessment.tonight.tally, assessment.bug_formula
    series, scenarios, night = tally.series, assessment.cost_scenarios, assessment.tonight
    data = {
        "schema_version": SCHEMA_VERSION,
        "release": report.release,
        "testing_started": assessment.started,
        **_night(assessment.tonight),
        "headline": report.headline,
        "summary": report.lead,
        "decided_by": assessment.tonight.deciding.name,
        "next_30_days": assessment.next_30_days,
        "flips_at_cost_factor": scenarios and scenarios.flips_at,
        "yesterday": assessment.yesterday and _night(assessment.yesterday),
        "reports": tally.reports,
        "by_severity": {name: found.sum() for name, found in series.by_class.items()},
        "left_out": tally.left_out,
        "labels_seen": tally.labels_seen,
        "checks": [_check(assessment, check) for check in night.checks.values()],
        "open_blockers": [_issue(bug.issue) for bug in night.blockers],
        "set_aside": list(map(_set_aside, night.set_aside)),
        "waivers": night.waivers,
        "changes": {
            "opened": list(map(_bug, assessment.changes.opened)),
            "closed": list(map(_bug, assessment.changes.closed)),
            "set_aside": list(map(_set_aside, assessment.changes.set_aside)),
        },
        "known_issues": list(map(_bug, assessment.known_issues)),
        "planned_work": list(map(_issue, assessment.planned_work)),
        "product": assessment.product,
        "held_by": [_doubt(doubt, assessment.folder) for doubt in assessment.tonight.held_by],
        "over_limits": [
            {
                "class": excess.name,
                "limit": excess.limit,
                "open": len(excess.bugs),
                "bugs": [_issue(bug.issue) for bug in excess.bugs],
            }
            for excess in assessment.tonight.over_limits
        ],
        "open_bugs": _open_bugs(tally.backlog) if tally.backlog else None,
        "if_shipped": assessment.if_shipped,
        "components": assessment.components,
        "above_break_even": [hotspot.name for hotspot in assessment.tonight.hotspots],
        "earlier": list(map(_earlier, assessment.earlier)),
        "usual_pace": assessment.pace,
        "after_release": assessment.after_release and _after_release(assessment.after_release),
        "notes": [without_folder(note, assessment.folder) for note in tally.notes],
        "bug_formula": {
            "status": formula.status,
            "reason": formula.reason,
            **(formula.result.details if formula.result else dict.fromkeys(_FORMULA_KEYS)),
        },
        "models": {name: _model(outcome) for name, outcome in assessment.models.items()},
        "warnings": [without_folder(warning, assessment.folder) for warning in assessment.tonight.warnings],
        "daily": [{"date": day, "found": found} for day, found in zip(tally.days, series.found, strict=True)],
        "weekly": tally.weeks,
    }
    return {key: plain_data(value) for key, value in data.items()}


def to_json(data: Mapping[str, Any]) -> str:
    return json.dumps(data, indent=2, allow_nan=False) + "\n"


def plain_data(value: Any) -> Any:
    """Turn a value into what JSON can hold. A number that is undefined or unbounded becomes null."""
    if value is None or isinstance(value, str | date):  # first, as a long list of bugs is nearly all of these
        return None if value is None else redact(str(value))
    if isinstance(value, np.ndarray | np.generic):
        return plain_data(value.tolist())
    if is_dataclass(value) and not isinstance(value, type):
        value = asdict(value)
    if isinstance(value, Mapping):
        return {redact(str(key)): plain_data(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [plain_data(inner) for inner in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _night(night: Decision) -> dict[str, Any]:
    return {
        "as_of": night.tally.as_of,
        "verdict": night.verdict,
        "ship_date": night.ship_date,
        "bugs_found": night.tally.series.total,
    }


def _check(assessment: Assessment, check: Check) -> dict[str, Any]:
    summary = check_row(assessment, check).text
    return {"name": check.name, "required": check.required, "status": check.status, "summary": summary}


def _issue(issue: Issue) -> dict[str, Any]:
    return {"key": issue.key, "title": issue.title, "url": issue.url}


def _bug(bug: Bug | SetAside) -> dict[str, Any]:
    issue = bug.issue
    return _issue(issue) | {
        "severity": bug.severity,
        "assignee": issue.assignee,
        "opened": issue.created.date(),
    }


def _set_aside(bug: SetAside) -> dict[str, Any]:
    return _bug(bug) | {"kind": bug.why, "reason": bug.reason}


def _after_release(after: AfterRelease) -> dict[str, Any]:
    return vars(after) | {"blockers": list(map(_bug, after.blockers)), "serious": list(map(_bug, after.serious))}


def _doubt(doubt: Doubt, folder: Path) -> dict[str, Any]:
    return {
        "id": doubt.id,
        "kind": doubt.kind,
        "question": doubt.question,
        "message": without_folder(doubt.message, folder),
        "fix": without_folder(doubt.fix, folder),
        "settings": [
            {"table": each.table, "line": each.setting, "command": each.command}
            for each in doubt.answers
            if each.setting
        ],
    }


def _open_bugs(backlog: Backlog) -> dict[str, Any]:
    came, went = backlog.lately or (None, None)
    still_open = backlog.open
    return {
        "total": len(still_open),
        "by_severity": still_open.by_severity,
        "found_lately": came,
        "closed_lately": went,
    }


def _earlier(release: ShippedRelease) -> dict[str, Any]:
    return {
        "release": release.cycle.name,
        "started": release.timeline.started,
        "shipped": release.day,
        "found": release.found[: release.shipped].sum(),
        "open": release.open_when_shipped,
        "escapes": release.since.sum(),
        "days_since": len(release.since),
    }


def _model(outcome: Outcome) -> dict[str, Any]:
    result = outcome.result
    if result is None:
        return {"status": outcome.status, "reason": outcome.reason, "verdict": None, "details": {}}
    return {
        "status": outcome.status,
        "verdict": result.verdict,
        "why": result.reason,
        "rate": result.rate,
        "chance_pays": result.chance_pays,
        "days_left": result.periods_left,
        "bugs_left": result.bugs_left,
        "details": result.details,
    }
