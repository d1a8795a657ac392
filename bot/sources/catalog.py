"""Lists every kind of source. A new tracker is registered here, and nowhere else."""

from bot.sources import file, gitea, github, jira

TRACKERS = (github.TRACKER, jira.TRACKER, gitea.TRACKER, file.TRACKER)
