"""The answers that a doubt offers, each a change to the config or something to do in the tracker."""

from dataclasses import dataclass

# The keys that doubts offer. A comment may set these and release.planned, and nothing else.
ANSWER_KEYS = frozenset(
    {
        *(f"severity.{key}" for key in ("blocker", "critical", "major", "minor", "trivial", "none", "blocking")),
        *(f"source.{key}" for key in ("bug_labels", "bug_types", "other_work", "all_bugs", "version_means")),
        *("source.max_age_days", "source.columns", "limits.open", "doubts.dismissed"),
        *("release.quiet_confirmed", "release.holidays", "release.next"),
    }
)


@dataclass(frozen=True)
class Change:
    """One change to the config. A list or a table is added to what is there, and any other value replaces it."""

    key: str  # with its table, as in "severity.none"
    value: object  # as TOML would give it

    @property
    def table(self) -> str:
        return self.key.partition(".")[0]

    @property
    def name(self) -> str:
        return self.key.partition(".")[2]


@dataclass(frozen=True)
class Answer:
    """One way to settle a doubt."""

    text: str  # with a change, the case that it is for ("If they are bugs"); without one, a sentence on what to do
    change: Change | None = None
    setting: str | None = None  # the line that makes the change in the config; filled in once the config is known
    command: str | None = None  # the comment that makes it, where the release issue takes commands and this one

    @property
    def table(self) -> str | None:
        return self.change.table if self.change else None

    def __str__(self) -> str:
        return f"{self.text}, set under [{self.table}]: {self.setting}" if self.setting else self.text
