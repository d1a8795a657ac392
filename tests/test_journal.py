import sqlite3
from contextlib import closing
from datetime import UTC, datetime

import pytest

from bot import journal as module
from bot.journal import Journal, SentVerdict
from connectors.errors import ServiceError
from tests.shared import ROOT

SHIP = SentVerdict("2025-03-01", "ship")
NOON = datetime(2025, 3, 2, 12, tzinfo=UTC)


def test_it_remembers_across_runs_and_holds_no_secret(tmp_path):
    Journal(tmp_path).record("https://hooks.example.com/secret", SHIP)
    assert Journal(tmp_path).last_sent("https://hooks.example.com/secret") == SHIP
    assert Journal(tmp_path).last_sent("another") is None
    assert b"secret" not in (tmp_path / "journal.sqlite3").read_bytes()


def test_a_journal_of_format_1_opens_whole(tmp_path):
    with closing(sqlite3.connect(tmp_path / "journal.sqlite3")) as database:
        database.executescript((ROOT / "tests/data/journal-1.sql").read_text())
    assert Journal(tmp_path).last_sent("chat") == SHIP
    assert Journal(tmp_path).done_until("config") == NOON


@pytest.mark.parametrize("damage", [lambda good: b"not a database" * 99, lambda good: good[:5000]])
def test_a_damaged_journal_is_set_aside(tmp_path, caplog, damage):
    path = tmp_path / "journal.sqlite3"
    Journal(tmp_path).record("chat", SHIP)
    path.write_bytes(damaged := damage(path.read_bytes()))
    journal = Journal(tmp_path)
    assert journal.last_sent("chat") is None
    journal.record("chat", SHIP)
    assert Journal(tmp_path).last_sent("chat") == SHIP
    assert (tmp_path / "journal.damaged").read_bytes() == damaged
    assert "damaged" in caplog.text


def test_without_a_usable_folder_it_lasts_for_the_process(tmp_path, caplog):
    (tmp_path / "file").touch()
    journal = Journal(tmp_path / "file" / "state")
    with journal.turn("2.0"):
        journal.record("chat", SHIP)
    assert (journal.last_sent("chat"), journal.is_kept) == (SHIP, False)
    assert caplog.text.count("SHIPGAUGE_STATE_DIR") == 1


def test_a_journal_of_a_later_format_is_left_alone(tmp_path, caplog):
    path = tmp_path / "journal.sqlite3"
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 99")
    before = path.read_bytes()
    Journal(tmp_path).record("chat", SHIP)
    assert path.read_bytes() == before
    assert "format 99" in caplog.text


def test_runs_of_one_release_take_turns(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "LONGEST_WAIT", 0.05)
    with Journal(tmp_path).turn("2.0"), Journal(tmp_path).turn("3.0"):
        waiting = Journal(tmp_path).turn("2.0")
        with pytest.raises(ServiceError, match="Another run"):
            waiting.__enter__()
