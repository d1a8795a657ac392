"""Turns a source's issues or counts into one release's bugs, up to a day."""
