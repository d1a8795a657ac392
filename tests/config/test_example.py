import re
import tomllib

import pytest

from bot.config.load import load_config, parse_config
from bot.config.schema import Config
from bot.sources.protocol import BugRules
from tests.config.samples import PATH, all_keys, as_toml, merged, tables_in
from tests.shared import ROOT

EXAMPLE = ROOT / "config.example.toml"
NEEDED = {"kind", "repository", "url", "project", "path", "issue", "url_env", "testing_per_day", "escaped_bug"}
NEEDED |= {"of", "release", "by", "reason"}
TOGETHER = {"known", "reported", "shared"}
NOT_THE_DEFAULT = {"working_days", "not_bugs", "curves"}  # their comments say what is


def sections():
    """Each table of the example with its keys, commented out or not."""
    found = []
    for line in EXAMPLE.read_text(encoding="utf-8").splitlines():
        line = line.removeprefix("# ")
        if header := re.fullmatch(r"\[+([\w.]+)]+", line):
            found.append((tuple(header[1].split(".")), {}))
        elif re.match(r"\w+ = ", line):
            found[-1][1].update(tomllib.loads(line))
    return found


def uncommented(header, shown, key):
    """The example with that key, and the others that it cannot do without."""
    wanted = TOGETHER if key in TOGETHER else {key} if key == "max_remaining" else {key, "name", *NEEDED}
    table = {name: value for name, value in shown.items() if name in wanted}
    table = [table] if header == ("waiver",) else table
    return parse_config(as_toml(merged(tomllib.loads(EXAMPLE.read_text(encoding="utf-8")), header, table)), PATH)


def test_it_loads_as_it_stands():
    assert load_config(EXAMPLE).source.repository == "acme/widget"


@pytest.mark.parametrize(("header", "shown"), sections(), ids=[".".join(header) for header, _ in sections()])
def test_every_key_is_valid_when_uncommented_and_shows_its_default(header, shown):
    for key in shown:
        table = uncommented(header, shown, key)
        for name in header:
            table = getattr(table, name)
        table = table[0] if header in (("report",), ("waiver",)) else table
        field = type(table).model_fields[key]
        default = None if field.is_required() else field.get_default(call_default_factory=True)
        assert key in table.model_fields_set
        if default not in (None, (), {}) and key not in NOT_THE_DEFAULT:
            assert getattr(table, key) == default, f"config.example.toml shows an old default of {key}"


def test_no_key_of_the_schema_is_missing():
    def paths(path, value):
        yield path
        for entry in value if isinstance(value, list) else [value]:
            for key, inner in entry.items() if isinstance(entry, dict) else ():
                yield from paths((*path, key), inner)

    assert set(all_keys()) - {path for header, shown in sections() for path in paths(header, shown)} == set()


@pytest.mark.parametrize("name", ["source", "report"])
def test_each_kind_shows_all_its_own_keys(name):
    shared = set(BugRules.model_fields)
    shown = [set(keys) - shared for header, keys in sections() if header == (name,)]
    assert shown == [set(table.model_fields) - shared for table in tables_in(Config.model_fields[name].annotation)]
