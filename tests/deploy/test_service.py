import re

from tests.nights import SHIPGAUGE, in_process
from tests.shared import ROOT

UNIT = (ROOT / "deploy/shipgauge.service").read_text()


def test_systemd_has_no_complaint(tool, tmp_path):
    unit = tmp_path / "shipgauge.service"
    unit.write_text(UNIT.replace("/opt/shipgauge/bin/shipgauge", f'"{SHIPGAUGE}"'))  # it must exist
    status, output = tool("systemd-analyze")("verify", unit)
    assert (status, [line for line in output.splitlines() if "shipgauge" in line]) == (0, [])


def test_the_command_takes_these_arguments():
    arguments = re.search(r"^ExecStart=\S+ (.+)", UNIT, re.M)[1].split()
    assert in_process(*arguments, "--help").status == 0
