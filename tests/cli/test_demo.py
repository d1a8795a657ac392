import json
import socket
from datetime import date

import pytest

from bot.config.release_table import ReleaseTable
from tests.nights import in_process
from tests.shared import long


def test_it_assesses_system_a_with_no_network_or_config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("the demo went to the network"))
    ran = in_process("demo", "--format", "json")
    data = json.loads(ran.out)
    assert (ran.status, data["bugs_found"], len(data["daily"]), data["warnings"]) == (0, 870, 197, [])
    assert data["models"]["dalal_mcintosh"]["details"]["mu"] == pytest.approx(0.00168868, rel=1e-4)


@long
def test_it_can_write_the_page(tmp_path):
    assert in_process("demo", "-o", tmp_path / "demo.html").status == 0
    assert "System A" in (tmp_path / "demo.html").read_text()


def test_the_tracker_example_shows_every_part_and_says_that_it_is_simulated(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran = in_process("demo", "--example", "tracker", "-o", "now.json", "-o", "now.md")
    data, comment = json.loads((tmp_path / "now.json").read_text()), (tmp_path / "now.md").read_text()
    assert (ran.status, data["warnings"], len(data["earlier"]), "simulated" in ran.err) == (0, [], 4, True)
    assert data["headline"].startswith("Simulated Widget 2.0: keep testing")
    for part in (
        "If it ships on 14 Jan",
        "**Rising:** Payments",
        "1 blocker is open",
        "your limit is 0",
        "by the bug formula: 27",
        "Since 1.9 shipped",
    ):
        assert part in comment

    monkeypatch.setattr(ReleaseTable, "today", lambda _: date(2031, 5, 6))
    assert json.loads(in_process("demo", "--example", "tracker", "--format", "json").out) == data
