"""Finds the issues in the XML export of Jira, Bugzilla or Redmine. No entity is expanded, and nothing is fetched."""

import re
from collections.abc import Iterator
from typing import TextIO
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException  # type: ignore[import-untyped]
from defusedxml.ElementTree import XMLParser  # type: ignore[import-untyped]

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.json_fields import redmine_originals
from connectors.files.records import Pages, Record
from connectors.files.text import TextFile
from connectors.vocabulary.meanings import means_duplicate

_ISSUES = {("channel", "item"), ("bugzilla", "bug"), ("issues", "issue")}  # each with its parent
_CONTROL = re.compile(  # XML forbids these, also as references, but a pasted log has them
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#0*(?:[0-8]|1[124-9]|2\d|3[01]);|&#x0*(?i:[0-8bcef]|1[\da-f]);"
)
_OPEN_REFERENCE = re.compile(r"&#?\w*\Z")
_BLOCK = 1 << 16
_LEADING = re.compile(r"^[\s\ufeff]*(?:This XML file.*(?:\s+(?=<\?xml))?|(?=<\?xml))")  # a browser puts this on top


class _Issues:
    """The parser's target. It builds one issue at a time, and nothing around them."""

    def __init__(self, name: str, pages: Pages) -> None:
        self.parser = XMLParser(target=self)
        self.done: list[Record] = []
        self._name, self._pages, self._line, self._depth = name, pages, 0, 0
        self._path: list[str] = []
        self._builder: TreeBuilder | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._path) > limits.NESTING:
            raise self.error(f"this is nested deeper than the limit of {limits.NESTING} levels. Export it as CSV.")
        if not self._builder and (*self._path[-1:], tag) in _ISSUES:
            self._builder, self._depth = TreeBuilder(), len(self._path)
            self._line = self.parser.parser.CurrentLineNumber
        self._path.append(tag)
        if self._builder:
            self._builder.start(tag, attributes)
        elif (total := attributes.get("total", attributes.get("total_count", ""))).isdecimal():
            self._pages.total = max(self._pages.total, int(total[:12]))

    def data(self, text: str) -> None:
        if self._builder:
            self._builder.data(text)

    def end(self, tag: str) -> None:
        self._path.pop()
        if self._builder:
            element = self._builder.end(tag)
            if len(self._path) == self._depth:
                if element.find("pubDate") is not None and element.find("created") is None:
                    raise self.error("this is an RSS feed, which has no fields for types or priorities. Export as XML.")
                self.done.append((self._line, _cells(element)))
                self._builder = None

    def error(self, problem: str) -> InputError:
        return InputError(f"{self._name}, line {self.parser.parser.CurrentLineNumber}: {problem}")


def xml_records(file: TextFile, pages: Pages) -> Iterator[Record]:
    """Yield the issues one at a time, and note in `pages` how many the file says there are."""
    issues, since_last = _Issues(str(file.path), pages), 0
    try:
        with file.open() as stream:
            block = _LEADING.sub("", _next_block(stream))
            while block:
                issues.parser.feed(_CONTROL.sub(" ", block))
                since_last = 0 if issues.done else since_last + len(block)
                if since_last > limits.ROW_CHARACTERS:
                    raise issues.error(
                        f"this issue is longer than the limit of {limits.ROW_CHARACTERS:,} characters. Export as CSV."
                    )
                yield from issues.done
                issues.done.clear()
                block = _next_block(stream)
        issues.parser.close()
        yield from issues.done
    except DefusedXmlException:
        raise issues.error("this declares an entity, which no tracker's export does. Export it again.") from None
    except ParseError as error:
        raise InputError(
            f"{file.path}, line {error.position[0]}: the XML is cut off or damaged. Export it again, as one file."
        ) from None


def _next_block(stream: TextIO) -> str:
    """Read some more text, and do not stop within a reference such as `&#0;`."""
    block = stream.read(_BLOCK)
    while _OPEN_REFERENCE.search(block[-12:]) and (more := stream.read(1)):
        block += more
    return block


def _cells(issue: Element) -> dict[str, str]:
    """Return an issue's fields as text, with the values of a repeated one on a line each."""
    values: dict[str, list[str]] = {}
    for name, value in (*_fields(issue), *_duplicate_links(issue)):
        values.setdefault(name, []).append(value.strip())
    if "summary" in values:
        values.pop("title", None)  # Jira's has the key in it
    return {name: "\n".join(each) for name, each in values.items()}


def _fields(issue: Element) -> Iterator[tuple[str, str]]:
    for field in issue:
        if field.tag == "labels":
            yield "labels", "\n".join(label.text or "" for label in field)
        elif field.tag == "statusCategory":
            yield "status category", field.get("key", "")
        elif not len(field):
            yield field.tag, field.text or field.get("name", "")
    for custom in issue.iterfind("customfields/customfield"):
        for value in custom.iterfind("customfieldvalues/customfieldvalue"):
            yield f"Custom field ({custom.findtext('customfieldname')})", value.text or ""


def _duplicate_links(issue: Element) -> Iterator[tuple[str, str]]:
    if relations := [relation.attrib for relation in issue.iterfind("relations/relation")]:
        yield "duplicate of", redmine_originals(issue.findtext("id"), relations)
    for links in issue.iterfind("issuelinks/issuelinktype"):
        if means_duplicate(links.findtext("name")):
            for name, end in (("duplicate of", "outwardlinks"), ("duplicated by", "inwardlinks")):
                yield from ((name, key.text or "") for key in links.iterfind(f"{end}/issuelink/issuekey"))
