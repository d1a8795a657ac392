"""Decides the verdict. Every verdict that Shipgauge gives, at any cost and on any day, comes from `decide`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial

import numpy as np

from bot.assessment.checks import Check, Status, first_obstacle, verdict_of
from bot.assessment.evidence import Evidence, evidence_on
from bot.assessment.limits import Excess, exceeded_limits, would_exceed
from bot.assessment.outcome import Outcome
from bot.assessment.policy import Policy
from bot.assessment.scope import Scope, Stage
from bot.assessment.testing import ShipDate, Testing, judge_testing, would_change
from bot.config.gate import CHECKS, CheckName, Gate
from bot.discovery.bugs import Bug, Bugs
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.set_aside import Aside, SetAside
from bot.discovery.tally import Tally
from bot.doubts.doubt import Doubt
from bot.models.protocol import Estimate, Verdict
from bot.models.rising import Hotspot
from bot.waivers import Waiver, waiver_of

_SCOPE_STATUS = {Stage.EARLY: Status.FAILED, Stage.SHIPPED: Status.FAILED, Stage.LENGTH_UNKNOWN: Status.UNKNOWN}


@dataclass(frozen=True, kw_only=True)
class Decision:
    """The checks of one release on one day, with what is behind each."""

    checks: Mapping[CheckName, Check]
    tally: Tally
    scope: Scope
    testing: Testing
    blockers: tuple[Bug, ...]  # open and not waived, oldest first
    over_limits: tuple[Excess, ...]  # by the bugs that are not waived
    waivers: tuple[Waiver, ...]  # all of this release, needed or not
    doubts: tuple[Doubt, ...]  # all that are worth showing
    decisive: tuple[Doubt, ...]  # those of them that would change a check

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.checks.values())

    @property
    def obstacle(self) -> Check | None:
        """The check that gives the verdict. None under "ship"."""
        return first_obstacle(self.checks.values())

    @property
    def held_by(self) -> tuple[Doubt, ...]:
        """The doubts without which the verdict would be "ship"."""
        return self.decisive if self.obstacle is self.checks["data"] else ()

    @property
    def deciding(self) -> Outcome:
        """What the deciding model says."""
        return self.testing.outcome

    @property
    def hotspots(self) -> tuple[Hotspot, ...]:
        return self.testing.hotspots

    @property
    def ship_date(self) -> ShipDate | None:
        return self.testing.ship_date if self.has_forecast else None

    @property
    def has_forecast(self) -> bool:
        """Whether the deciding model had enough data, and no open question takes the ground from under it."""
        is_silent = any(doubt.worst_case.unconfirmed for doubt in self.decisive)
        return self.testing.status is not Status.UNKNOWN and not (self.held_by or is_silent)

    @property
    def forecast(self) -> Callable[[int], Estimate] | None:
        """The deciding model's forecast, if it can be trusted and the model stands by a rate."""
        result = self.deciding.result
        return result.forecast if result and self.has_forecast and result.rate is not None else None

    @property
    def warnings(self) -> tuple[str, ...]:
        """The tally's warnings, and the doubts that hold nothing."""
        return self.tally.warnings + tuple(doubt.warning for doubt in self.doubts if doubt not in self.held_by)

    @cached_property
    def standing(self) -> tuple[Bug, ...]:
        """The serious bugs that stand against the release: its blockers, and the open bugs that its limits count."""
        bugs = self.tally.serious.standing if self.tally.serious else ()
        return tuple(bug for bug in bugs if not waiver_of(bug.issue.key, self.waivers))

    @cached_property
    def set_aside(self) -> tuple[SetAside, ...]:
        """Every other serious bug, with its reason. The waived ones come first."""
        if not (serious := self.tally.serious):
            return ()
        blockers = {bug.issue.key for bug in serious.blockers}
        waived = (
            SetAside(
                issue=bug.issue,
                severity=bug.severity,
                is_blocker=bug.issue.key in blockers,
                why=Aside.WAIVED,
                detail=f"{waiver.by}: {waiver.reason}",
                waiver=waiver,
            )
            for bug in serious.standing
            if (waiver := waiver_of(bug.issue.key, self.waivers))
        )
        return (*waived, *serious.set_aside)


def decide_on(inputs: ReleaseInputs, day: date | None = None) -> Decision:
    """Gather the evidence of a day, by default the last one, and decide."""
    return decide(evidence_on(inputs, day or inputs.last_day), Policy.of(inputs))


def decide(evidence: Evidence, policy: Policy) -> Decision:
    """Turn a release's bugs on one day into the five checks. It reads nothing, and writes nothing."""
    tally, waivers = evidence.tally, evidence.waivers
    testing = judge_testing(tally, policy)
    blockers = tuple(bug for bug in tally.blockers if not waiver_of(bug.issue.key, waivers))
    all_open = tally.backlog.open if tally.backlog else None
    open_bugs = _not_waived(all_open, waivers)
    over_limits = exceeded_limits(policy.limits, open_bugs)
    statuses: dict[CheckName, Status] = {
        "testing": testing.status,
        "scope": _SCOPE_STATUS.get(evidence.scope.stage, Status.PASSED),
        "blockers": _status(blockers, tally.blockers, Status.PASSED if tally.can_block else Status.UNKNOWN),
        "limits": _status(over_limits, exceeded_limits(policy.limits, all_open), Status.PASSED),
    }
    check = partial(_check, evidence, policy)
    others = [check(name, status) for name, status in statuses.items()]
    # A doubt matters only to a required check that is not waived. If `data` alone is required, all of them count.
    wanted = (set(policy.required) - {"data"} or set(CHECKS)) - {"scope"}
    at_stake = {each.name for each in others if each.name in wanted and not each.waiver}
    failing = {each.name for each in others if each.status is Status.FAILED}

    def would_change_a_check(doubts: Sequence[Doubt]) -> bool:
        cases = [doubt.worst_case for doubt in doubts]
        further = [severity for case in cases for severity in case.open_bugs]
        return (
            (bool(at_stake - failing) and any(case.unbounded for case in cases))
            or ("blockers" in at_stake - failing and not policy.blocking.isdisjoint(further))
            or ("limits" in at_stake - failing and would_exceed(policy.limits, open_bugs, further))
            or ("testing" in at_stake and would_change(testing, tally, cases, policy))
        )

    decisive = _decisive(evidence.doubts, would_change_a_check)
    so_far = verdict_of([*others, check("data", Status.FAILED if decisive else Status.PASSED)])
    rivals = tuple(doubt for doubt, rival in evidence.rivals if decide(rival, policy).verdict != so_far)
    decisive = rivals + decisive
    return Decision(
        checks={each.name: each for each in (*others, check("data", Status.FAILED if decisive else Status.PASSED))},
        tally=tally,
        scope=evidence.scope,
        testing=testing,
        blockers=blockers,
        over_limits=over_limits,
        waivers=waivers,
        doubts=rivals + tuple(doubt for doubt in evidence.doubts if not doubt.is_routine or doubt in decisive),
        decisive=decisive,
    )


def _status(not_waived: Sequence[object], all_faults: Sequence[object], without_faults: Status) -> Status:
    """Return the status of a check on open bugs, from its faults with the waived bugs left out and with them in."""
    return Status.FAILED if not_waived else Status.WAIVED if all_faults else without_faults


def _check(evidence: Evidence, policy: Policy, name: CheckName, status: Status) -> Check:
    """Say whether a check is required, and apply any waiver of the whole of it."""
    if name == "scope" and evidence.scope.stage is Stage.SHIPPED:
        return Check(name=name, status=status, required=True)  # no choice of checks lets a release ship twice
    check = Check(name=name, status=status, required=name in policy.required)
    if name == "blockers" and status is Status.UNKNOWN and not _insists_on_blockers(policy, evidence.tally):
        check = replace(check, required=False)
    waiver = waiver_of(name, evidence.waivers) if status in (Status.FAILED, Status.UNKNOWN) else None
    return replace(check, status=Status.WAIVED, waiver=waiver) if waiver else check


def _insists_on_blockers(policy: Policy, tally: Tally) -> bool:
    """Tell whether blockers that cannot be checked stand in the way.

    By default they do not, or a table of counts could never ship. They do if the team chose its checks itself, or if
    nothing else would be checked.
    """
    required = set(policy.required)
    return required != set(CHECKS) and not (required == set(Gate().require_for_patches) and tally.backlog)


def _decisive(doubts: tuple[Doubt, ...], changes_a_check: Callable[[Sequence[Doubt]], bool]) -> tuple[Doubt, ...]:
    """Return each doubt that would change a check by itself, or else the fewest that would together."""
    alone = tuple(doubt for doubt in doubts if changes_a_check([doubt]))
    if alone or sum(not doubt.is_routine for doubt in doubts) < 2 or not changes_a_check(doubts):
        return alone
    needed = list(doubts)
    for doubt in reversed(doubts):
        if changes_a_check(rest := [other for other in needed if other is not doubt]):
            needed = rest
    return tuple(needed)


def _not_waived(bugs: Bugs | None, waivers: Sequence[Waiver]) -> Bugs | None:
    if bugs is None or not waivers:
        return bugs
    return bugs.only(np.array([not waiver_of(bug.issue.key, waivers) for bug in bugs], dtype=bool))
