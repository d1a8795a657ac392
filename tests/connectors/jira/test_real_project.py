"""Hadoop's issues, served by the fake, must give the figures that their export gives."""

import csv
from datetime import UTC, datetime
from pathlib import Path

from bot.config.load import parse_config
from bot.discovery.bugs import find_bugs
from bot.discovery.severity import Severities
from bot.trackers import read_tracker
from tests.shared import shared_file

CONFIG = """
release = {{ name = "3.3.0", testing_started = 2020-01-01 }}
source = {{ kind = "jira", url = "{url}", project = "REL", affects_version = "3.3.0" }}
costs = {{ testing_per_day = 800, escaped_bug = 2500 }}
"""


def test_hadoop_has_164_bugs_in_182_reports(jira):
    def moment(text):
        return text and datetime.strptime(text, "%d/%b/%y %H:%M")

    with shared_file("data/hadoop-jira-export.csv").open(encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            jira.add_issue(
                moment(row["Created"]),
                closed=moment(row["Resolved"]),
                resolution=row["Resolution"] or None,
                status=row["Status"],
                priority=row["Priority"] or None,
                versions=[name.strip() for name in row["Affects Version/s"].split(",") if name],
            )
    config = parse_config(CONFIG.format(url=jira.url), Path("shipgauge.toml"))
    start, end = datetime(2020, 1, 1, tzinfo=UTC), datetime(2022, 1, 1, tzinfo=UTC)
    is_blocking = Severities(config.severity).is_blocking
    reading = read_tracker(config.source, since=start, open_at=end, is_blocking=is_blocking, progress=lambda _: None)
    assert sum(issue.in_release and start <= issue.created < end for issue in reading.issues) == 182
    assert len(find_bugs(reading, config, start, end).bugs) == 164
