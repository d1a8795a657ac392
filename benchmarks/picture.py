"""Takes docs/report.png from a real Gitea: SHIPGAUGE_TEST_ALL=1 python -m benchmarks.picture [FILE].

The bugs are those of the simulated tracker in `shipgauge demo`, moved so that its last day is yesterday. The picture
ends after the commands to copy. A FILE gets the whole comment instead.
"""

import csv
import os
import shutil
import sys
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

from playwright.sync_api import sync_playwright

from bot.cli import simulated
from tests.browser.conftest import BROWSERS, QUIET
from tests.gitea_server import issue, milestone, release, running_gitea
from tests.nights import installed
from tests.shared import ROOT

SHIFT = datetime.now(UTC).date() - timedelta(1) - simulated.LAST_DAY
CONFIG = """
[release]
product = "Simulated Widget"
follow = true
[source]
{source}
[limits]
open = {{ critical = 0 }}
"""


def issue_of(row):
    def moved(text):
        return datetime.fromisoformat(text).replace(tzinfo=UTC) + SHIFT if text else None

    labels = ["Kind/Bug", f"Priority/{row['Priority']}", f"area/{row['Component']}"]
    return issue(moved(row["Created"]), labels, closed=moved(row["Resolved"]), title=row["Summary"])


def simulated_repository(gitea, folder):
    """Load the simulated bugs and releases. The open blockers are assigned, and the open critical bugs returned."""
    simulated.write_example(folder)
    with (folder / "export.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if not row["Duplicate of"]]
    *shipped, (upcoming, planned) = {"1.5": simulated.FIRST_DAY, **simulated.SHIP_DAYS}.items()
    repository = gitea.repository(
        list(map(issue_of, rows)),
        name="widget",
        releases=[release(version, day + SHIFT) for version, day in shipped],
        milestones=[milestone(upcoming, shipped[-1][1] + SHIFT, due=planned + SHIFT)],
    )
    still_open = {number: row["Priority"] for number, row in enumerate(rows, 1) if not row["Resolved"]}
    for number in (number for number, priority in still_open.items() if priority == "Blocker"):
        repository.api("PATCH", f"/issues/{number}", assignees=["ann"])
    return repository, [number for number, priority in still_open.items() if priority == "Critical"]


def photograph(comment_url, path, *, is_whole):
    program = next(filter(None, map(shutil.which, BROWSERS)))
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program, args=QUIET) as browser:
        page = browser.new_page(viewport={"width": 620, "height": 2000}, device_scale_factor=2)
        address, _, anchor = comment_url.partition("#")
        page.goto(address)
        page.locator(f"#{anchor} iframe").first.content_frame.locator("svg").first.wait_for()  # the chart comes last
        frame, commands = (page.locator(f"#{anchor} {part}").first.bounding_box() for part in (".content", "pre"))
        height = frame["height"] if is_whole else commands["y"] + commands["height"] + 12 - frame["y"]
        page.screenshot(path=path, clip=frame | {"height": height})


if __name__ == "__main__":
    with running_gitea() as gitea, tempfile.TemporaryDirectory() as folder:
        os.environ |= {"GITEA_TOKEN": gitea.tokens["gauge"], "SHIPGAUGE_STATE_DIR": folder}
        repository, critical = simulated_repository(gitea, Path(folder))
        (Path(folder) / "shipgauge.toml").write_text(CONFIG.format(source=repository.source))
        standing = repository.open_issue("Release readiness: Simulated Widget")
        repository.comment(standing, "\n".join(f"/shipgauge waive #{bug} Only on IE 11" for bug in critical), by="bob")
        ran = installed("run", cwd=folder)
        if ran.status:
            sys.exit(ran.err)
        path = sys.argv[1] if sys.argv[1:] else ROOT / "docs/report.png"
        photograph(repository.comments(standing)[1]["html_url"], path, is_whole=bool(sys.argv[1:]))
