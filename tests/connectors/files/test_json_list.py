import json

import pytest

from connectors.errors import InputError
from connectors.files import limits
from tests.shared import ROOT

TEXT = (ROOT / "tests/data/exports/gh.json").read_text(encoding="utf-8")
RECORDS = json.loads(TEXT)


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(RECORDS),
        json.dumps(RECORDS, indent=2).replace("\n", "\r\n").encode("utf-16"),
        "\n".join(map(json.dumps, RECORDS)),
        json.dumps(RECORDS[:1]) + json.dumps(RECORDS[1:]),
    ],
    ids=["one line", "PowerShell", "a record a line", "pages"],
)
def test_ways_to_save_the_list(read, content):
    assert len(read(content).issues) == 3
    assert read(content) == read(TEXT)


def test_records_that_straddle_two_reads(read, monkeypatch):
    whole = read(TEXT)
    monkeypatch.setattr(limits, "ROW_CHARACTERS", 500)
    assert read(TEXT) == whole


def test_a_choice_of_few_fields(read):
    (issue,) = read('[{"number":7,"createdAt":"2026-10-01T10:00:00Z","closed":true,"issueType":{"name":"Bug"}}]').issues
    assert (issue.key, issue.is_open, issue.issue_type) == ("#7", False, "Bug")


def test_ghs_default_limit_is_noticed(read):
    content = json.dumps([{"number": number, "createdAt": "2026-10-01T10:00:00Z"} for number in range(30)])
    assert "exactly 30 issues" in read(content).warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[]", "lists no issues"),
        (TEXT[:-30], "line 4.*cut off"),
        (TEXT.rstrip("]\n"), "never closes"),
        (TEXT.replace("2026-10-13T09:00:00Z", "soon"), "line 3: 'createdAt' is 'soon'"),
        ('[{"number": 1, "pull_request": {"url": "x"}}]', "pull request"),
        ('[{"a":' + "[" * 100_000, "line 1"),
    ],
    ids=["empty", "cut in a record", "cut between records", "bad date", "pull request", "deep"],
)
def test_errors(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
