"""Lists every kind of source. A new tracker is registered here, and nowhere else."""

from bot.sources import file, github, jira

TRACKERS = (github.TRACKER, jira.TRACKER, file.TRACKER)
