"""Issues and histories of a release whose testing starts on Monday 2 March 2020, its day 1."""

from datetime import UTC, date, datetime, timedelta

from bot.cycles.cycle import Cycle, Cycles
from bot.discovery.counting import tally_on
from bot.discovery.inputs import ReleaseInputs, Window
from bot.discovery.issue_history import IssueHistory
from bot.discovery.issue_table import IssueTable
from bot.discovery.side_inputs import SideInputs
from connectors.issue import Issue, IssueList
from tests.config.samples import config

STARTED = date(2020, 3, 2)


def day(number):
    return STARTED + timedelta(days=number - 1)


def noon(number):
    return datetime(2020, 3, 2, 12, tzinfo=UTC) + timedelta(days=number - 1)


def issue(number, on=1, *labels, closed=None, of=None, **fields):
    """Labelled "bug" unless given labels. `closed` is a day, and `of` the number of its original."""
    fields = {"labels": labels or ("bug",), "created": noon(on), "is_open": closed is None} | fields
    if of:
        fields = {"is_duplicate": True, "duplicate_of": f"#{of}"} | fields
    return Issue(**{"key": f"#{number}", "closed": None if closed is None else noon(closed)} | fields)


def inputs_of(
    *issues,
    as_of=10,
    more="",
    release="",
    live=False,
    all_bugs=False,
    started=STARTED,
    inputs=None,
    listing=None,
    **tables,
):
    settings = config(more, release=f'name = "2.0"\n{release}', **tables)
    listed = IssueList(issues=issues, all_bugs=all_bugs, **listing or {})
    cycles = Cycles(current=Cycle(version="2.0", started=started, has_own_start=True))
    last = day(as_of) if isinstance(as_of, int) else as_of
    return ReleaseInputs(
        config=settings,
        history=IssueHistory(IssueTable(listed), settings, cycles),
        window=Window(as_of=last, live_day=last if live else None),
        cycles=cycles,
        side=SideInputs(planned=settings.code.planned, **inputs or {}),
    )


def tally(*issues, **settings):
    return tally_on(inputs_of(*issues, **settings))


def counted(*issues, **settings):
    return [bug.issue.key for bug in tally(*issues, **settings).bugs]


def daily(*issues, **settings):
    return tally(*issues, **settings).series.found.tolist()
