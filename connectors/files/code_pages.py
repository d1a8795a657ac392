"""Guesses the legacy code page of text that is not Unicode."""

import re
from contextlib import suppress
from itertools import islice

from charset_normalizer import from_bytes

from connectors.vocabulary.words import meaning

# What Windows and Excel write. With every code page to choose from, a few accents often match an exotic one.
_LATIN = ["cp1252", "cp1250", "cp1254", "cp850", "mac_roman"]
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
_WHOLE_WORD = re.compile(rb"(?:[\x80-\xff][\x40-\xff]){2,}[\x80-\xff]?")
_CELL = re.compile(r'[^,;\t|"\r\n<>]+')
_CELLS = 200  # that are looked up
_TABLES = ("headings", "types", "priorities", "statuses")
_ASCII = bytes(range(128))


def likeliest_code_page(sample: bytes) -> str | None:
    """Guess the code page of some bytes. Latin scripts have a few accents; others have whole words outside ASCII."""
    if code_page := _by_known_words(sample):
        return code_page
    words = [word for word in _WHOLE_WORD.findall(sample) if _outside_ascii(word) > len(word) / 2]
    if sum(map(_outside_ascii, words)) > _outside_ascii(sample) / 2:
        # The ASCII around them, such as dates and English statuses, would only blur the language.
        text = b" ".join(word for word in re.split(rb"[\x00-\x2f:;]", sample) if not word.isascii())
        if best := from_bytes(text, cp_isolation=_OTHER_SCRIPTS, threshold=1.0, preemptive_behaviour=False).best():
            return best.encoding
    matches = from_bytes(sample, cp_isolation=_LATIN, threshold=1.0, preemptive_behaviour=False)
    if not (best := matches.best()):
        return None
    # Western Europe's is by far the commonest, so another must read clearly better.
    western = [match for match in matches if "cp1252" in match.could_be_from_charset]
    return "cp1252" if western and western[0].chaos <= best.chaos + 0.1 else best.encoding


def _by_known_words(sample: bytes) -> str | None:
    """Return the one code page, if there is one, in which most cells are words that trackers use."""
    known: dict[str, int] = {}
    for code_page in (*_LATIN, *_OTHER_SCRIPTS):
        with suppress(UnicodeError):
            cells = dict.fromkeys(cell for cell in _CELL.findall(sample.decode(code_page)) if not cell.isascii())
            known[code_page] = sum(any(meaning(table, cell) for table in _TABLES) for cell in islice(cells, _CELLS))
    best = [code_page for code_page, count in known.items() if count == max(known.values()) > 0]
    return best[0] if len(best) == 1 else None


def _outside_ascii(text: bytes) -> int:
    return len(text.translate(None, _ASCII))
