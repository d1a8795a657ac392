"""Small trackers and files that once got a false "ship" or a wrong count. Each folder's expected.json says why."""

import json
import shutil

import pytest

from tests.nights import in_process
from tests.shared import ROOT

CASES = sorted(path for path in (ROOT / "tests/data/cases").iterdir() if path.is_dir())


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.name)
def test_case(case, tmp_path, github):
    shutil.copytree(case, tmp_path, dirs_exist_ok=True)
    expected, config = json.loads((case / "expected.json").read_text()), tmp_path / "shipgauge.toml"
    if (case / "github.json").exists():
        github.load(case / "github.json")
    config.write_text(config.read_text().replace("http://127.0.0.1:9", github.url) + "\n[models]\nrun = []\n")
    data, comment = tmp_path / "report.json", tmp_path / "report.md"
    ran = in_process("check", "-c", config, "--as-of", expected["as_of"], "-o", data, "-o", comment)

    if "refused" in expected or ran.status == 2:
        assert (ran.status, expected.get("refused", expected.get("or_refused", "no refusal")) in ran.err) == (2, True)
        return
    report = json.loads(data.read_text())
    assert ran.status == (report["verdict"] != "ship")
    if expected.get("or_held") and report["held_by"]:
        return
    seen = {
        "verdict": report["verdict"],
        "blockers": len(report["open_blockers"]),
        "bugs": report["bugs_found"],
        "started": report["testing_started"],
        "planned": report["if_shipped"]["date"],
        "held": bool(report["held_by"]),
    }
    assert {key: seen[key] for key in seen.keys() & expected} == {key: expected[key] for key in seen.keys() & expected}
    assert expected.get("release", "") in report["release"]
    assert expected.get("no_class") not in report["by_severity"]
    above_the_folds = comment.read_text().partition("<details>")[0]
    assert [name for name in expected.get("names", []) if name not in above_the_folds] == []
