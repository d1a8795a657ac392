import json
import socket

import pytest

from tests.nights import in_process
from tests.shared import ROOT


def test_it_assesses_system_a_with_no_network_or_config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("the demo went to the network"))
    ran = in_process("demo", "--format", "json")
    data = json.loads(ran.out)
    assert (ran.status, data["bugs_found"], len(data["daily"]), data["warnings"]) == (0, 870, 197, [])
    assert data["models"]["dalal_mcintosh"]["details"]["mu"] == pytest.approx(0.00168868, rel=1e-4)


def test_it_can_write_the_page(tmp_path):
    assert in_process("demo", "-o", tmp_path / "demo.html").status == 0
    assert "System A" in (tmp_path / "demo.html").read_text()


def test_the_readme_shows_what_it_prints():
    shown = (ROOT / "README.md").read_text(encoding="utf-8").partition("```text\n")[2].partition("```")[0]
    assert "System A" in shown
    assert in_process("demo").out.startswith(shown)
