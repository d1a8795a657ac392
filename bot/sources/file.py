"""An issue export or a count table, as a source."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, tzinfo
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from bot.fields import Encoding, LocalPath, Text, suggestion
from bot.form import Form, existing_file
from bot.sources.protocol import BugRules, Description, Remote, Tracker
from bot.sources.questions import FIX_IN, WHICH_VERSION, ChosenSource, Keys, Questions, ask_version
from connectors.errors import InputError
from connectors.files.columns import SOURCE
from connectors.files.counts import CountTable
from connectors.files.source import read_source
from connectors.issue import Issue, IssueList, IssueRequest, Vocabulary, words_in_use
from connectors.releases import ListedRelease


def _column(name: str) -> str:
    if name not in SOURCE:
        raise ValueError(f"is not a column that Shipgauge reads. {suggestion(name, SOURCE)}")
    return name


class FileSource(BugRules):
    kind: Literal["file"]
    path: LocalPath
    affects_version: Text | None = None
    date_format: Text | None = None
    encoding: Encoding | None = None
    cumulative: bool | None = None
    columns: dict[Annotated[str, AfterValidator(_column)], str] = Field(default_factory=dict)

    def describe(self) -> Description:
        return Description(
            name=self.path.name,
            place=str(self.path.absolute()),
            version_key="affects_version" if self.affects_version else None,
            version=self.affects_version,
            file=self.path,
        )

    def read(self, request: IssueRequest, zone: tzinfo) -> IssueList | CountTable:
        return read_source(
            self.path,
            zone=zone,
            date_format=self.date_format,
            columns=self.columns,
            encoding=self.encoding,
            affects_version=self.affects_version,
            cumulative=self.cumulative,
            bug_marks=(*self.bug_types, *self.bug_labels),
        )

    def list_releases(self, zone: tzinfo) -> tuple[ListedRelease, ...]:
        return ()

    def survey(self) -> Vocabulary:
        return Vocabulary()

    def check(self) -> None:
        return None


def _ask_source(form: Form, remote: Remote | None) -> ChosenSource:
    """Ask for the file, and read it to see what it holds."""
    path = form.required("--file", "Which file holds the export or the daily counts?", existing_file)
    source = FileSource.model_construct(kind="file", path=path)
    unread = ChosenSource(table={"kind": "file", "path": path}, source=source, knows_open=False)
    try:
        content = read_source(path, zone=UTC)
    except InputError as error:  # the fix may be a setting, which needs a config to go in
        form.note(f"The file cannot be read as it is. {error}")
        return unread
    if not isinstance(content, IssueList):
        return replace(unread, words=Vocabulary(), all_bugs=True, is_count_table=True)
    words = words_in_use(content.issues)
    return replace(
        unread, words=words, glossary=content.glossary, all_bugs=content.all_bugs, knows_open=content.knows_open
    )


def _ask_version(form: Form, known: Sequence[str] | None, issues: Sequence[Issue]) -> Keys:
    """Ask for the release's version. It means "fix in" where the file has only milestones or fix versions."""
    version = ask_version(form, "--affects-version", WHICH_VERSION, known)
    fits = [set(issue.versions) <= set(issue.fix_in) and not issue.found_in for issue in issues if issue.versions]
    return {"affects_version": version} | (FIX_IN if version and fits and all(fits) else {})


_QUESTIONS = Questions(
    flags=("--file", "--affects-version"),
    needed=lambda remote: ("--file",),
    ask_source=_ask_source,
    ask_version=_ask_version,
    is_file=True,
)
TRACKER = Tracker(source=FileSource, questions=_QUESTIONS)
