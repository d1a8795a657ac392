"""200 seeded nights of random faults and commands, on the installed command: python -m benchmarks.faults.

The tests run the same nights within one process, which saves a start for each run.
"""

import os
import tempfile
from pathlib import Path
from unittest import mock

from tests.end_to_end.storm import Release, weather
from tests.fakes.chat import FakeChat
from tests.fakes.github import TOKEN, FakeGitHub
from tests.fakes.jira import FakeJira
from tests.nights import installed

TRACKERS = {
    "GitHub": (FakeGitHub, 100),
    "Jira Data Center": (lambda: FakeJira(cloud=False), 50),
    "Jira Cloud": (FakeJira, 50),
}

if __name__ == "__main__":
    for seed, (name, (fake, nights)) in enumerate(TRACKERS.items(), 1):
        with fake() as tracker, FakeChat() as chat, tempfile.TemporaryDirectory() as folder:
            settings = {"WEBHOOK_URL": chat.address("webhook"), "SHIPGAUGE_STATE_DIR": folder, "SHIPGAUGE_PAUSE": "0"}
            with mock.patch.dict(os.environ, getattr(tracker, "environment", {"GITHUB_TOKEN": TOKEN}) | settings):
                failed = weather(Release.on(tracker, chat, Path(folder)), installed, nights, seed)
        print(f"{name}: {failed} of {nights} nights exited with 3. None went wrong, and each next run put all right.")
