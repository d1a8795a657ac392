from bot.discovery.counting import tally_on
from bot.models.series import Delivery
from connectors.files.runs import RunLog
from tests.config.samples import COSTS
from tests.discovery.builders import day, inputs_of, issue, tally

WEEKDAYS = 'working_days = ["mon", "tue", "wed", "thu", "fri"]'
PLANNED = f"[code]\nplanned = [{{ date = {day(9)}, lines = 900 }}, {{ date = {day(4)}, lines = 400 }}]"


def test_effort_and_changed_lines_follow_the_calendar():
    amounts = {day(0): 9, day(1): 2, day(6): 3, day(8): 4, day(9): 9}
    found = tally(as_of=8, release=WEEKDAYS, inputs={"effort": amounts, "changed_lines": amounts})
    assert found.series.effort.tolist() == found.series.code_changed.tolist() == [2, 0, 0, 0, 0, 7]
    assert not found.warnings


def test_a_day_with_bugs_and_no_entry_gets_a_typical_effort():
    effort = {day(1): 2.0, day(2): 3.0, day(3): 10.0, day(4): 0.0, day(7): 0.0}
    found = tally(issue(1, 4), issue(2, 8), as_of=8, release=WEEKDAYS, inputs={"effort": effort})
    assert found.series.effort.tolist() == [2, 3, 10, 0, 0, 3]
    assert "no entry for 1 of the days on which bugs were found, the latest 2020-03-09" in found.warnings[0]


def test_planned_deliveries_are_working_days_ahead():
    assert tally(as_of=2, more=PLANNED, release=WEEKDAYS).series.deliveries == (Delivery(2, 400), Delivery(5, 900))


def test_a_delivery_whose_day_has_come_is_changed_code():
    release = inputs_of(as_of=4, more=PLANNED)
    assert tally_on(release).series.code_changed.tolist() == [0, 0, 0, 400]
    assert tally_on(release).series.deliveries == (Delivery(5, 900),)
    assert tally_on(release, day(3)).series.code_changed is None


def test_recorded_changes_overrule_the_plan():
    found = tally(as_of=4, more=PLANNED, inputs={"changed_lines": {day(3): 380}})
    assert found.series.code_changed.tolist() == [0, 0, 380, 0]
    assert not found.warnings


def test_a_delivery_that_is_late_is_warned_of():
    (warning,) = tally(as_of=10, more=PLANNED, inputs={"changed_lines": {day(1): 500, day(8): 40}}).warnings
    assert "planned for 2020-03-10 (900 lines) does not show" in warning


def test_a_run_log_overrules_the_trackers_phases():
    log = RunLog(runs_per_phase=(50, 70), hits={"a": (3, 0), "b": (1, 2)})
    found = tally(issue(1), more=f"[models.size_biased]\nphases = {day(3)}", inputs={"runs": log}).series.sightings
    assert (found.hits.tolist(), found.exposure.tolist(), found.from_runs) == ([[3, 0], [1, 2]], [50, 70], True)


def test_severity_prices_that_reach_no_bug_are_warned_of():
    costs = COSTS + "\nby_severity.critical = 20000"
    assert "by_severity has no effect" in tally(issue(1, 1, "bug", "nasty"), costs=costs).warnings[0]
    assert not tally(issue(1, 1, "bug", "minor"), costs=costs).warnings


def test_a_week_without_effort_is_pointed_out():
    effort = {day(1): 2.0, day(2): 3.0}
    assert not tally(as_of=8, inputs={"effort": effort}).warnings
    assert tally(as_of=9, inputs={"effort": effort}).warnings[0].startswith(f"No effort is recorded after {day(2)}.")
