"""Replays real tag lists night by night: is the right release picked, and how often is there a question?

Run as `python -m benchmarks.release_lines FOLDER`, where FOLDER holds data/tags/.
"""

import csv
import re
import sys
from collections import Counter
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

from bot.config.release_table import ReleaseTable
from bot.reading.find_cycles import find_cycles
from connectors.github.releases import REACH
from connectors.releases import ListedRelease
from tests.cycles.listing import Tracker

PATTERNS = {"vitejs--vite": ["v[0-9]*"]}  # a monorepo, for which Shipgauge asks for a pattern
FINAL = re.compile(r"(?:v|REL)?(\d+)\.(\d+)(?:\.(\d+)|([a-z]))?")


def read_tags(path):
    with path.open() as file:
        days = {row["tag"]: date.fromisoformat(row["day"]) for row in csv.DictReader(file)}
    return [ListedRelease(version=tag, released=day, created=day) for tag, day in days.items()]


def finals(tags):
    """Each final tag with its major, minor and patch, in the order of release. Shipgauge's parser is not used."""
    found = [(tag, FINAL.fullmatch(tag.version)) for tag in tags]
    numbered = [(tag, (int(m[1]), int(m[2]), int(m[3] or 0) + int(m[4] or "9", 36) - 9)) for tag, m in found if m]
    return sorted(numbered, key=lambda pair: (pair[0].released, pair[1]))


def true_line(tags):
    """The main line in hindsight: from the first x.y.0 on, each final tag with a higher x.y than all before it."""
    line = []
    for tag, numbers in finals(tags):
        if numbers[:2] > line[-1][1] if line else numbers[2] == 0:
            line.append((tag, numbers[:2]))
    return line


def replay(path, *, milestones=False, step=1):
    """Count the nights, and those with a wrong start, a wrong name or a rival. No night sees a later tag.

    With `milestones`, the next two releases have open milestones without a day.
    """
    tags, counts = read_tags(path), Counter()
    line, config = true_line(tags), ReleaseTable(follow=True, versions=PATTERNS.get(path.stem, ()))
    for at, ((last, _), (_, coming)) in enumerate(pairwise(line)):
        planned = [ListedRelease(version="{}.{}".format(*each), is_milestone=True) for _, each in line[at + 1 : at + 3]]
        for offset in range(0, (line[at + 1][0].released - last.released).days, step):
            night = last.released + timedelta(offset)
            seen = [tag for tag in tags if min(night - REACH, last.released) <= tag.released <= night]
            cycles = find_cycles(config, Tracker(seen + planned * milestones), night, path.name)
            name = cycles.current.version and tuple(map(int, re.findall(r"\d+", cycles.current.version)[:2]))
            counts["nights"] += 1
            counts["wrong start"] += cycles.current.started != last.released
            counts["wrong name"] += name not in (None, coming)
            counts["rival"] += bool(cycles.rivals)
    return counts


def replay_named(path, step=1):
    """Count the final tags, and those that --release starts on a wrong day or wrongly takes for a patch or for none."""
    tags, counts = read_tags(path), Counter()
    config, known = ReleaseTable(follow=True, versions=PATTERNS.get(path.stem, ())), finals(tags)
    for tag, numbers in known[::step]:
        seen = [each for each in tags if each.released <= tag.released]
        lower = [each for each, other in known if other < numbers and each.released <= tag.released]
        line = true_line(lower)
        if not line:
            continue  # the list begins too late to tell
        same_line = [each for each, other in finals(lower) if other[:2] == numbers[:2]]
        cycle = find_cycles(config, Tracker(seen), tag.released, path.name, version=tag.version).current
        counts["tags"] += 1
        counts["wrong"] += (cycle.started, cycle.is_patch) != (
            (same_line or line[-1][:1])[-1].released,
            bool(same_line),
        )
    return counts


def main(folder):
    paths = sorted((folder / "data/tags").glob("*.csv"))
    for title, run in {
        "Tags alone": replay,
        "With two undated milestones": lambda path: replay(path, milestones=True),
        "Each final tag as --release": replay_named,
    }.items():
        print(title)
        total = Counter()
        for path in paths:
            counts = run(path)
            total.update(counts)
            print(f"  {path.stem}: {dict(counts)}", flush=True)
        print(f"  all: {dict(total)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
