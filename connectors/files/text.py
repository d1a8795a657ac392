"""Turns a file's bytes into text: the one place that decodes."""

import codecs
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, TextIO

from connectors.errors import InputError
from connectors.files import limits

_CHUNK = 1 << 20
_SAMPLE = 1 << 16
_ZEROS = "\0" * 8  # a lost block of a file; a log pasted into a comment may have a few
_MARKS = (  # UTF-32 first, since its mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


@dataclass(frozen=True)
class TextFile:
    """A file that decodes from end to end."""

    path: Path
    encoding: str
    guessed: bool  # a legacy code page, which no file states
    ends_in_newline: bool

    @contextmanager
    def open(self) -> Iterator[TextIO]:
        """Open the text, with its line ends as they are."""
        with _clear_errors(self.path), self.path.open(encoding=self.encoding, newline="") as stream:
            yield stream


def read_text(path: Path, *, encoding: str | None = None, limit: int = limits.TEXT_BYTES) -> str:
    """Read the whole file, with no byte-order mark and with plain line ends. `limit` is in bytes."""
    with text_file(path, encoding=encoding, limit=limit, damage="\0").open() as stream:
        return stream.read().lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def text_file(
    path: Path, *, encoding: str | None = None, setting: str = "", limit: int = limits.FILE_BYTES, damage: str = _ZEROS
) -> TextFile:
    """Find the encoding: by the file's mark, else the one given, else UTF-16 or UTF-8, else a legacy code page.

    `setting` is what the user calls `encoding`. A file that holds `damage` is refused.
    """
    start = first_bytes(path, limit=limit)
    stated = next((name for mark, name in _MARKS if start.startswith(mark)), None) or _known_encoding(
        path, encoding, setting
    )
    stated = stated or _unmarked_utf16(start)
    with _clear_errors(path), path.open("rb") as stream:
        try:
            return _decoded(path, stream, stated or "utf-8", setting, damage, guessed=False)
        except InputError:
            if stated or not (code_page := _code_page(stream)):
                raise
        return _decoded(path, stream, code_page, setting, damage, guessed=True)


def first_bytes(path: Path, *, limit: int = limits.FILE_BYTES) -> bytes:
    """Return the start of the file, once it is known to be an ordinary one of at most `limit` bytes."""
    with _clear_errors(path):
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path} is a folder, pipe or device. Give the path of a file.")
        if status.st_size > limit:
            raise InputError(
                f"{path} is larger than the limit of {limit / limits.MEGABYTE:g} MB. "
                "Check that it is the right file, or save less in it."
            )
        with path.open("rb") as stream:
            return stream.read(1024)


@contextmanager
def _clear_errors(path: Path) -> Iterator[None]:
    """Turn a failure to read the file into a message that says what to check."""
    if "\0" in str(path):
        raise InputError(f"{str(path)!r} is not a possible path. Check it.")
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the path.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path and its permissions.") from None
    except UnicodeError:
        raise InputError(f"{path} changed while it was being read. Try again.") from None


def _known_encoding(path: Path, encoding: str | None, setting: str) -> str | None:
    if encoding:
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise InputError(
                f'{path}: there is no encoding {encoding!r}. Set {setting or "it"} to one such as "utf-8" or "cp1252".'
            ) from None
    return encoding


def _unmarked_utf16(start: bytes) -> str | None:
    """Recognise UTF-16 without its mark, as digits and Latin letters leave every other byte of it zero."""
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > min(even, odd) * 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decoded(path: Path, stream: BinaryIO, encoding: str, setting: str, damage: str, *, guessed: bool) -> TextFile:
    """Decode the whole file once, so that no reader meets a bad byte halfway."""
    stream.seek(0)
    decoder = codecs.getincrementaldecoder(encoding)()
    line, last = 1, ""
    while chunk := stream.read(_CHUNK):
        try:
            text = decoder.decode(chunk)
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                line += error.object[: error.start].count(b"\n")
            other_fix = f", or name its encoding in {setting}" if setting else ""
            raise InputError(
                f"{path}, line {line}: this is not {encoding} text. Save the file as UTF-8{other_fix}."
            ) from None
        if "\0" in text and damage in text:
            line += text.count("\n", 0, text.index(damage))
            raise InputError(f"{path}, line {line}: this is not text, or the file is damaged. Save it again as UTF-8.")
        line, last = line + text.count("\n"), text[-1:] or last
    try:
        decoder.decode(b"", final=True)
    except UnicodeError:
        raise InputError(f"{path}, line {line}: the file is cut off within a character. Save it again.") from None
    return TextFile(path, encoding, guessed, ends_in_newline=last in ("\n", "\r"))


def _code_page(stream: BinaryIO) -> str | None:
    """Guess the legacy code page. Return None for a binary file, and for UTF-8 with a few damaged bytes."""
    stream.seek(0)
    sample = b""
    while len(sample) < _SAMPLE and (chunk := stream.read(_CHUNK) + stream.readline(_CHUNK)):
        if chunk.count(0) > len(chunk) / 100 + 1:
            return None
        if not chunk.isascii():
            sample += b"".join(line for line in chunk.splitlines(keepends=True) if not line.isascii())
    sample = sample[:_SAMPLE].rpartition(b"\n")[0] if b"\n" in sample[:_SAMPLE] and sample[_SAMPLE:] else sample
    as_utf8 = sample.decode("utf-8", "replace")
    damaged = as_utf8.count("\ufffd")
    if sum(not character.isascii() for character in as_utf8) >= 2 * damaged:
        return None

    from connectors.files.code_pages import likeliest_code_page

    return likeliest_code_page(sample)
