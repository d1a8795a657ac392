"""Hadoop's issues, served by the fake, must give the figures that their export gives."""

import csv
from datetime import UTC, date, datetime
from pathlib import Path

from bot.config.load import parse_config
from bot.discovery.counting import tally_on
from bot.reading.read_release import read_release
from tests.connectors.jira.kinds import alike
from tests.shared import long, shared_file

CONFIG = """
release = {{ name = "3.3.0", testing_started = 2020-01-01 }}
source = {{ kind = "jira", url = "{url}", project = "REL", affects_version = "3.3.0" }}
costs = {{ testing_per_day = 800, escaped_bug = 2500 }}
"""


@long
@alike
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
    inputs = read_release(config, date(2021, 12, 31))
    start, end = datetime(2020, 1, 1, tzinfo=UTC), datetime(2022, 1, 1, tzinfo=UTC)
    assert sum(issue.in_release and start <= issue.created < end for issue in inputs.history.table.issues) == 182
    assert tally_on(inputs).series.total == 164
