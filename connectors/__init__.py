"""The outside world: trackers, files and chat. Knows no statistics."""
