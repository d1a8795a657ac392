import re
import textwrap
import tomllib

import pytest

from bot.classification.severity import Severities
from bot.config.load import parse_config
from bot.config.schema import CLASSES, Severity
from bot.sources.protocol import NOT_BUGS
from tests.config.samples import FILE, GITEA, GITHUB, JIRA, all_keys, as_toml, config, text
from tests.shared import ROOT

BLOCK = re.compile(r"^ *```toml\n(.*?)^ *```", re.DOTALL | re.MULTILINE)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return [textwrap.dedent(block) for block in BLOCK.findall(page.read_text(encoding="utf-8"))]


def load(block, page):
    """A whole config as it is, and a fragment over a minimal one."""
    shown = tomllib.loads(block)
    if {"release", "source", "costs"} <= shown.keys():
        return parse_config(block, page)
    source = shown.get("source", {})
    bases = [tomllib.loads(text(source=kind)) for kind in (GITHUB, JIRA, GITEA, FILE)]
    kind = source.get("kind") or kind_that_knows(source, shown.get("report", []))
    base = next(base for base in bases if base["source"]["kind"] == kind)
    if "max_remaining" in shown.get("costs", {}):
        base["costs"] = {}
    return parse_config(as_toml(shown | {name: keys | shown.get(name, {}) for name, keys in base.items()}), page)


def kind_that_knows(source, reports):
    sources = [config(source=kind).source for kind in (GITHUB, JIRA, GITEA, FILE)]
    sources.sort(key=lambda one: all(report["kind"] != f"{one.kind}_comment" for report in reports))
    return next((one for one in sources if source.keys() <= type(one).model_fields.keys()), sources[0]).kind


@pytest.mark.parametrize(
    ("page", "block"),
    [
        pytest.param(page, block, id=f"{page.name}-{number}")
        for page in PAGES
        for number, block in enumerate(blocks(page), 1)
    ],
)
def test_every_config_in_the_docs_loads(page, block):
    assert load(block, page).model_fields_set >= tomllib.loads(block).keys()


def test_the_docs_list_the_built_in_names():
    page = (ROOT / "docs/configuration.md").read_text(encoding="utf-8")
    for rank in CLASSES:
        names = re.search(rf"^\| `{rank}` \| (.*) \|$", page, re.MULTILINE)[1].split(", ")
        assert set(map(Severities(Severity()).of_label, names)) == {rank}
    assert ", ".join(NOT_BUGS) in " ".join(page.split())


def test_the_reference_names_every_key():
    page = (ROOT / "docs/configuration.md").read_text(encoding="utf-8")
    assert [path for path in all_keys() if not re.search(rf"[`.\[]{path[-1]}[`.\]]", page)] == []
