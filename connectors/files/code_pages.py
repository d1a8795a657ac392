"""Guesses the legacy code page of text that is not Unicode."""

from charset_normalizer import from_bytes

# What Windows and Excel write. With every code page to choose from, a few accents often match an exotic one.
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gb18030", "cp949"]
_CODE_PAGES += ["cp950", "cp850", "mac_roman"]


def likeliest(sample: bytes) -> str | None:
    matches = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=1.0, preemptive_behaviour=False)
    best = matches.best()
    if best is None:
        return None
    for match in matches:
        if "cp1252" in match.could_be_from_charset and match.chaos <= best.chaos + 0.1:
            return "cp1252"
    return best.encoding
