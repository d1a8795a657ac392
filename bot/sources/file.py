"""An issue export or a count table, as a source."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, tzinfo
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from bot.answers import Answer, Change
from bot.fields import Encoding, LocalPath, Text, suggestion
from bot.form import Form, existing_file
from bot.quoting import quoted, toml_value
from bot.sources.protocol import BugRules, Description, Remote, Tracker
from bot.sources.questions import FIX_IN, WHICH_VERSION, ChosenSource, Keys, Questions, ask_version
from connectors.errors import InputError
from connectors.files.columns import SOURCE
from connectors.files.counts import CountTable
from connectors.files.doubts import ColumnDoubt
from connectors.files.refusal import MissingColumns
from connectors.files.source import read_source
from connectors.issue import Issue, IssueList, IssueRequest, SourceDoubt, Vocabulary, words_in_use
from connectors.releases import ListedRelease

_OFFERED = 5  # headings or types in the answers to one doubt
_OF_TYPES = ("unmarked_rows", "unread_type")  # the doubts that all_bugs answers
_WITHOUT = {"priority": "If the file has none", "type": "If every row is a bug", "found": "If each row is one bug"}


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
        return self.read_all(zone)

    def read_all(self, zone: tzinfo) -> IssueList | CountTable:
        """Read the whole file. If a column is missing, offer a line that names the columns."""
        try:
            content = read_source(
                self.path,
                zone=zone,
                date_format=self.date_format,
                columns=self.columns,
                encoding=self.encoding,
                affects_version=self.affects_version,
                cumulative=self.cumulative,
                bug_marks=(*self.bug_types, *self.bug_labels),
                setting="source.{}".format,
            )
        except MissingColumns as error:
            line = f"columns = {toml_value(error.proposal)}"
            raise InputError(f"{error} Check this line, and paste it under [source]: {line}") from None
        if isinstance(content, IssueList) and self.all_bugs:
            return replace(content, doubts=tuple(doubt for doubt in content.doubts if doubt.kind not in _OF_TYPES))
        return content

    def answers_to(self, doubt: SourceDoubt) -> tuple[Answer, ...]:
        """Offer the choices of a column that settle a doubt. Any other is settled by a better export."""
        if not isinstance(doubt, ColumnDoubt):
            return ()

        def choosing(case: str, heading: str) -> Answer:
            return Answer(case, Change("source.columns", {doubt.column: heading}))

        if doubt.kind == "unknown_resolution":
            return (choosing("If each of them means closed", doubt.names[0]),)
        if doubt.kind == "unmarked_rows":
            naming = [Answer("If those types are bugs", Change("source.bug_types", list(doubt.types[:_OFFERED])))]
            return (
                *(naming if doubt.types else ()),
                Answer("If every row is a bug", Change("source.all_bugs", True)),
                choosing("If those rows are no bugs", doubt.names[0]),
            )
        candidates = (choosing(f"If it is {quoted(heading)}", heading) for heading in doubt.names[:_OFFERED])
        return (*candidates, choosing(_WITHOUT[doubt.column], "-"))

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
        content = source.read_all(UTC)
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
