"""A clock that moves only when someone sleeps."""

import time

from connectors import retry


class FakeClock:
    def __init__(self):
        self.sleeps = []

    @property
    def elapsed(self):
        return sum(self.sleeps)

    def sleep(self, seconds):
        if seconds:
            self.sleeps.append(seconds)

    def install(self, monkeypatch):
        """Also restores the real pause, which now costs nothing."""
        monkeypatch.delenv("SHIPGAUGE_PAUSE")
        monkeypatch.setattr(time, "sleep", self.sleep)
        monkeypatch.setattr(time, "monotonic", lambda: self.elapsed)
        monkeypatch.setattr(retry, "_hosts", {})
        return self
