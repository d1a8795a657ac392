import json
import re

import pytest

from tests.calendars import CALENDAR, CYCLE, SHIPPED, bug, bugs_of, following, product, write_counts
from tests.fakes.github import TOKEN
from tests.nights import day, github_source, in_process


def add(folder, name, *, release="", **settings):
    """A product without costs, with its files in a folder of their own."""
    (folder / name).mkdir()
    config = product(folder / name, release=f"{CALENDAR}\nproduct = '{name}'\n{release}", costs="", **settings)
    text = re.sub(r'"(\w+\.csv)"', rf'"{name}/\1"', config.read_text())
    (folder / f"{name}.toml").write_text(text)
    return folder / f"{name}.toml"


def overview(*arguments):
    return in_process("overview", "-c", *arguments, "--as-of", day(70))


@pytest.fixture(scope="module")
def products(tmp_path_factory):
    folder, usual = tmp_path_factory.mktemp("products"), bugs_of(CYCLE * 5)
    shipped = add(folder, "Archive")
    shipped.write_text(shipped.read_text().replace("follow = true", 'name = "1.4"'))
    add(folder, "Books", bugs=usual, calendar={**SHIPPED, "1.5": 75})
    add(folder, "Counts", release=f"planned = {day(65)}")
    write_counts(folder / "Counts", CYCLE * 5)
    add(folder, "Held", bugs=[*usual, bug(60, None, "Purple")])
    add(folder, "Mail", bugs=bugs_of(CYCLE * 4 + [5] * 7 + [6] * 7))
    add(folder, "Pay", bugs=[*usual, bug(60, None, "Blocker"), bug(60, None, "Critical")])
    return folder


def test_the_worst_comes_first_and_the_unknown_is_not_zero(products):
    ran = overview(products, "--format", "markdown", "--jobs", 1)
    rows = [line.strip("| ").split(" | ") for line in ran.out.splitlines() if line.startswith("| ")]
    assert (ran.status, ran.err, ran.out.partition("\n")[0]) == (0, "", "### 6 releases, 2 ready to ship")
    question = 'Does the priority "Purple" block the release?'
    assert rows == [
        ["Release", "Verdict", "Planned", "Blockers", "Open bugs", "Trend"],
        ["Pay 1.5", "🔴 Fix blockers", "\\-", "1", "3 (1 critical)", "5 a week, down from 22"],
        ["Mail 1.5", "🟡 Keep testing", "\\-", "0", "12", "42 a week, up from 35"],
        ["Held 1.5", f"⚪ On hold. {question}", "\\-", "not known", "2", "5 a week, down from 21"],
        ["Counts 1.5", "🟢 Ship", "6 Mar, overdue", "not known", "not known", "5 a week, down from 20"],
        ["Books 1.5", "🟢 Ship", "16 Mar", "0", "1", "5 a week, down from 20"],
        ["Archive 1.4", "🏁 Shipped on 26 Feb", "26 Feb", "0", "1", "\\-"],
    ]


def test_files_may_follow_one_option_or_have_one_each(products):
    files = products / "Counts.toml", products / "Held.toml"
    ran = overview(*files, "--format", "json")
    assert ran.out == overview(files[0], "-c", files[1], "--format", "json").out
    held, counts = json.loads(ran.out)["releases"]
    assert (held["product"], held["verdict"], len(held["held_by"])) == ("Held", "not_enough_data", 1)
    assert (counts["planned"], counts["blockers"], counts["open_bugs"]) == (str(day(65)), None, None)
    assert counts["trend"] == {"days": 7, "found": 5, "before": 20}


def test_what_cannot_be_read_is_a_row_with_nothing_private(products, tmp_path, github):
    (tmp_path / "bad.toml").write_text("[release")
    following(tmp_path, github_source(github, "acme/gone"), "", file="gone.toml")
    outputs = [tmp_path / f"all.{suffix}" for suffix in ("json", "md", "html", "txt")]
    saving = [part for path in outputs for part in ("-o", path)]
    ran = overview(products / "Books.toml", tmp_path, tmp_path / "missing.toml", *saving)
    assert (ran.status, ran.out, ran.err.count(f"Error: {tmp_path}")) == (3, "", 3)
    rows = json.loads(outputs[0].read_text())["releases"]
    assert [(row["config"], row["status"], row["verdict"]) for row in rows] == [
        *((f"{name}.toml", "unread", None) for name in ("bad", "gone", "missing")),
        ("Books.toml", "testing", "ship"),
    ]
    assert rows[0].keys() == rows[-1].keys()
    texts = [path.read_text() for path in outputs]
    assert [text.count("Could not be read") for text in texts[1:]] == [3, 3, 3]
    assert not [private for private in (str(tmp_path), "127.0.0.1", TOKEN) if private in "".join(texts)]


def test_names_stay_text(tmp_path):
    config = product(tmp_path, release=f"{CALENDAR}\nproduct = '<b>@all | [x](y)'", costs="")
    assert "| &lt;b&gt;@\u200ball \\| \\[x\\](y) 1.5 |" in overview(config, "--format", "markdown").out
    assert "<bdi>&lt;b&gt;@all | [x](y) 1.5</bdi>" in overview(config, "--format", "html").out
    assert "<b>@all | [x](y) 1.5" in overview(config).out


def test_a_limit_and_an_old_file_are_named(tmp_path):
    assert "Too many open bugs" in overview(product(tmp_path, costs="", more="[limits]\nopen = { total = 0 }")).out
    write_counts(tmp_path, (CYCLE * 5)[:60])
    text = overview(following(tmp_path, costs=""), "--format", "markdown").out
    assert "| 1.5 (shipgauge.toml) | 🔵 On track (as of 1 Mar 2025) |" in text
    assert "| 14 in 4 days |" in text


@pytest.mark.parametrize(("name", "words"), [("export.csv", "would be lost"), ("all.png", "has no picture")])
def test_an_output_that_cannot_be_is_refused(tmp_path, name, words):
    config = product(tmp_path)
    before = (tmp_path / "export.csv").read_text()
    ran = overview(config, "-o", tmp_path / name)
    assert (ran.status, words in ran.err, (tmp_path / "export.csv").read_text()) == (2, True, before)


def test_a_ship_says_what_was_required_and_waived(tmp_path):
    more = '[gate]\nrequire = ["blockers"]\n[[waiver]]\nof = "REL-126"\nrelease = "1.5"\nby = "ann"\nreason = "<b>Rare"'
    config = product(tmp_path, bugs=[*bugs_of(CYCLE * 5), bug(60, None, "Blocker")], more=more)
    text = overview(config, "--format", "markdown").out
    assert text.startswith("### 1 release, 1 may ship")
    assert "🟢 Ship, on blockers alone, with 1 waiver" in text
    assert 'REL-126 was waived by ann: "&lt;b&gt;Rare"' in text
    assert "REL-126 was waived by ann: &quot;&lt;b&gt;Rare" in overview(config, "--format", "html").out
    assert json.loads(overview(config, "--format", "json").out)["releases"][0]["waivers"][0]["by"] == "ann"
