"""Reads a version's name, so that the tag `v2.1.0`, the milestone `2.1` and `Widget 2.1` are one release."""

import re
from dataclasses import dataclass
from functools import lru_cache

_DOTTED = re.compile(r"\d{1,18}(?:[._]\d{1,18})+|\d{4}-\d\d(?:-\d\d)?")
_NUMBER = re.compile(r"\d{1,18}")
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
_WORD = re.compile(r"[^\W_]+")
_FILLERS = frozenset({"r", "rel", "release", "releases", "v", "ver", "version"})
_PERIODS = frozenset({"sprint", "iteration", "week", "quarter", "q"})
_BUILDS = frozenset({"nightly", "snapshot"})
_PREVIEW = re.compile(
    r"(?<![a-z])(?:(?:alpha|beta|rc|cr|pre|prerelease|preview|dev|snapshot|nightly|canary|next|ea)(?![a-z])|[abm]\d)"
)
_REMARK = re.compile(r"\s.*\b(?:next|dev)\b")  # as in "1.10 (next release)", which is no pre-release
_AFTER_BARE_NUMBER = re.compile(r"(?:\.[x*])?\W*(?:lts|ga|final|release)?\s*(?:\(.*\))?")
# As in "3.5mm jack", "802.11 support" and "31.12.2026", whose numbers tell no order.
_LOOK_ALIKE = re.compile(r"(?:[\d.]+[a-z]+|\d{3}\.\d+) +[a-z]|[0-3]\d\.[0-3]\d\.20\d\d$")
_HOTFIX = re.compile(r"[-._ ]?(?:hotfix|hf|patch|post|sp)[-._ ]?(\d{0,18})")
_LEAST_YEAR = 1000  # a first number from here on is a year or a build, and says nothing of 2.1


@dataclass(frozen=True)
class Version:
    """A release's name, split into its prefix and its numbers."""

    text: str  # without case
    key: tuple[str, str]  # the number and a pre-release's suffix. Posted comments hold it, so it must not change.
    prefix: str = ""  # what stands before the number, such as a monorepo's package
    numbers: tuple[int, ...] = ()  # with no zeros at the end; empty for "Backlog", "Sprint 12" or "3rd party"
    is_dotted: bool = False
    is_preview: bool = False
    span: tuple[int, int] = (0, 0)  # of the number, in the name

    @property
    def line(self) -> tuple[int, ...]:
        """The numbers that it shares with its patches: (2, 1) for 2.1.3. Each 0.0.x stands alone."""
        line = (*self.numbers, 0)[:2]
        return self.numbers if line == (0, 0) else line

    @property
    def is_by_year(self) -> bool:
        """Whether the first number is a year, as in 2026.10."""
        return self.numbers >= (_LEAST_YEAR,)

    @property
    def is_patch(self) -> bool:
        """Whether it has a third number above zero, as 2.1.1 has."""
        return len(self.numbers) > len(self.line)

    def is_comparable(self, other: "Version") -> bool:
        """Say whether the two can be put in order. "Widget 2.1" and 2.2 can; "Phase 2" and 2.2 cannot."""
        if not (self.numbers and other.numbers) or self.is_by_year != other.is_by_year:
            return False
        named = [version for version in (self, other) if version.prefix]
        return self.prefix == other.prefix or (len(named) == 1 and named[0].is_dotted)

    def is_same(self, other: "Version") -> bool:
        """Say whether the two name one release. A pre-release is the same as its release."""
        return self.text == other.text or (self.is_comparable(other) and self.numbers == other.numbers)

    def is_after(self, other: "Version") -> bool:
        """Say whether this is a higher version of the same product."""
        return self.is_comparable(other) and self.numbers > other.numbers

    def is_patch_of(self, other: "Version") -> bool:
        """Say whether this is a later fix release in the other's line."""
        return self.is_after(other) and self.line == other.line


@lru_cache(maxsize=4096)
def version_of(name: str) -> Version:
    """Read a tag or a milestone's title as a version. A name that is no version gets no numbers."""
    text = name.lower()
    dotted = _DOTTED.search(text)
    number = dotted or _NUMBER.search(text)
    words = _words(text[: number.start()]) if number else []
    names_a_season = not dotted and _YEAR.search(text) and _words(_YEAR.sub(" ", text))
    if number is None or names_a_season or _PERIODS.intersection(words[-1:]):
        return Version(text.strip(), (text.strip(), ""))
    numbers, rest = [int(digits) for digits in _NUMBER.findall(number[0])], text[number.end() :].rstrip()
    is_marked = bool(_PREVIEW.search(rest) or _BUILDS.intersection(words))
    key = ".".join(map(str, _trimmed(numbers))), rest if is_marked else ""
    is_preview = (is_marked and not _REMARK.match(rest)) or rest.startswith(("-test", "-experimental"))
    # A bare number that runs on into other words is part of a phrase, as in "3rd party" and "404 pages".
    is_phrase = rest[:1].isalpha() or not (words or _AFTER_BARE_NUMBER.fullmatch(rest))
    if (_LOOK_ALIKE.match(text) if dotted else is_phrase) and not _PREVIEW.match(rest.lstrip(" ._-")):
        return Version(text.strip(), key)
    if re.fullmatch("[a-w]", rest):  # 3.5a is the first patch of 3.5
        numbers.append(ord(rest) - ord("a") + 1)
    elif hotfix := _HOTFIX.fullmatch(rest):  # 2.3.0-hotfix1 is 2.3.0.1
        numbers += [*[0] * (3 - len(numbers)), int(hotfix[1] or 1)]
    is_dotted = dotted is not None and "-" not in dotted[0]
    return Version(text.strip(), key, " ".join(words), _trimmed(numbers), is_dotted, is_preview, number.span())


def without_suffix(name: str) -> str:
    """Return the name of the release that a pre-release leads to: v2.1.0 for v2.1.0-rc1."""
    return name[: version_of(name).span[1]] if version_of(name).is_preview else name


def is_candidate(name: str) -> bool:
    """Say whether a pre-release is a release candidate: an "rc", or one with the release's own name."""
    return bool(re.fullmatch(r"|.*(?<![a-z])(?:rc|cr)(?![a-z]).*", name[len(without_suffix(name)) :].lower()))


def _trimmed(numbers: list[int]) -> tuple[int, ...]:
    """Drop the zeros at the end, so that 2.1.0 equals 2.1."""
    return tuple(numbers[: max((at for at, number in enumerate(numbers) if number), default=0) + 1])


def _words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text) if word not in _FILLERS]
