import queue
import threading
from datetime import UTC, datetime, timedelta
from unittest.mock import MagicMock
from zoneinfo import ZoneInfo

import pytest
from apscheduler.events import EVENT_JOB_MAX_INSTANCES

from bot import scheduler
from bot.config.cron import parse_cron
from bot.journal import Journal
from bot.scheduler import CronLine, Schedule
from tests.nights import ALONE, FINISHED, chat_report, table_config, write_config

BERLIN = ZoneInfo("Europe/Berlin")
SOURCE = 'kind = "file"\npath = "counts.csv"'
YEARLY = '[schedule]\ncron = "0 0 29 2 *"\n'


def fires(line, start, count):
    trigger, moments = CronLine(parse_cron(line), BERLIN), []
    for _ in range(count):
        moments.append(trigger.get_next_fire_time(moments[-1] if moments else None, start.replace(tzinfo=BERLIN)))
    return [f"{moment.astimezone(BERLIN):%a %d %H:%M %Z}" for moment in moments]


def test_a_skipped_hour_still_gets_its_run():
    assert fires("17 2 * * *", datetime(2026, 3, 28), 3) == [
        "Sat 28 02:17 CET",
        "Sun 29 03:17 CEST",
        "Mon 30 02:17 CEST",
    ]


def test_a_doubled_hour_gets_one_run():
    assert fires("17 2 * * *", datetime(2026, 10, 25), 2) == ["Sun 25 02:17 CEST", "Mon 26 02:17 CET"]


@pytest.mark.parametrize(("weekday", "first"), [("0", "Sun 06"), ("7", "Sun 06"), ("1", "Mon 07"), ("fri", "Fri 04")])
def test_weekdays_are_numbered_as_in_cron(weekday, first):
    assert fires(f"0 6 * * {weekday}", datetime(2026, 12, 1), 1) == [f"{first} 06:00 CET"]


@pytest.fixture
def nights(monkeypatch):
    """The names of the releases that were run, as they come."""
    ran = queue.Queue()
    monkeypatch.setattr(scheduler, "run_night", lambda config, journal: ran.put(config.release.name) or MagicMock())
    return ran


@pytest.fixture
def serve(tmp_path):
    """Starts a schedule whose configs last ran so many days ago."""
    started = []

    def start(days_down=None, jobs=2):
        journal = Journal()
        for path in tmp_path.glob("*.toml") if days_down else ():
            journal.record_done(str(path), datetime.now(UTC) - timedelta(days=days_down))
        started.append(Schedule([tmp_path], journal, jobs))
        started[-1].refresh()
        return started[-1]

    yield start
    for schedule in started:
        schedule.stop()


def due_now(schedule, path):
    schedule._scheduler.modify_job(str(path), next_run_time=datetime.now(UTC))


def test_one_catch_up_after_days_of_downtime(tmp_path, nights, serve):
    write_config(tmp_path, SOURCE)
    schedule = serve(days_down=5)
    assert nights.get(timeout=20) == "2.0"
    schedule.stop()
    later = serve()
    assert later._scheduler.get_jobs()[0].next_run_time > datetime.now(UTC)
    assert nights.empty()


def test_a_first_start_waits_for_its_hour(tmp_path, nights, serve):
    write_config(tmp_path, SOURCE, YEARLY)
    (job,) = serve()._scheduler.get_jobs()
    assert (job.next_run_time.month, job.next_run_time.day, nights.empty()) == (2, 29, True)


def test_edited_added_and_removed_configs_are_followed(tmp_path, nights, serve):
    first = write_config(tmp_path, SOURCE, YEARLY)
    gone = write_config(tmp_path, SOURCE, YEARLY, file="gone.toml")
    schedule = serve()
    write_config(tmp_path, SOURCE, '[schedule]\ncron = "5 4 29 2 *"', name="edited")
    added = write_config(tmp_path, SOURCE, YEARLY, file="added.toml")
    gone.unlink()
    schedule.refresh()
    hours = {job.id: job.next_run_time.hour for job in schedule._scheduler.get_jobs()}
    assert hours == {str(first): 4, str(added): 0}
    due_now(schedule, first)
    assert nights.get(timeout=20) == "edited"


def test_a_broken_config_does_not_stop_the_rest(tmp_path, nights, serve, caplog):
    (tmp_path / "a.toml").write_text("[release")
    write_config(tmp_path, SOURCE)
    serve(days_down=2).refresh()
    assert nights.get(timeout=20) == "2.0"
    assert caplog.text.count("a.toml, line 1") == 1


def test_a_link_to_nowhere_does_not_hide_the_configs_after_it(tmp_path, serve):
    (tmp_path / "a.toml").symlink_to("moved away")
    path = write_config(tmp_path, SOURCE, YEARLY)
    assert list(serve().configs) == [path]


def test_a_config_that_breaks_withdraws_its_verdict(tmp_path, serve, chat):
    path = table_config(tmp_path, FINISHED, ALONE + YEARLY + chat_report("slack"))
    schedule = serve()
    path.write_text("[release")
    schedule.refresh()
    arrived = threading.Event()
    chat.fault = lambda request: arrived.set()
    due_now(schedule, path)
    assert arrived.wait(20)
    schedule.stop()
    assert ["No verdict for 2.0" in text.replace("\u200b", "") for text in chat.texts("slack")] == [True]


def test_a_run_does_not_overlap_itself(tmp_path, monkeypatch, serve):
    began, may_end, skipped = threading.Semaphore(0), threading.Event(), threading.Event()
    monkeypatch.setattr(scheduler, "run_night", lambda *_: MagicMock(ended=began.release() or may_end.wait(20)))
    path = write_config(tmp_path, SOURCE, YEARLY)
    schedule = serve()
    schedule._scheduler.add_listener(lambda event: skipped.set(), EVENT_JOB_MAX_INSTANCES)
    due_now(schedule, path)
    assert began.acquire(timeout=20)
    due_now(schedule, path)
    assert skipped.wait(20)
    may_end.set()
    assert not began.acquire(blocking=False)


def test_a_scheduled_run_honours_a_waiver_in_a_comment(project, serve):
    project.say("/shipgauge waive BUG in 2.0 Only on IE 11")
    path, schedule, posted = project.configure(YEARLY), serve(), threading.Event()
    project.tracker.fault = lambda request: posted.set() if b"shipgauge-report-" in request.body else None
    due_now(schedule, path)
    assert posted.wait(60)
    schedule.stop()
    assert ["Only on IE 11" in report for report in project.reports] == [True]
