"""Files in the shapes that people really have, each through the whole command."""

import json
import re
from datetime import UTC, date

import pytest

from bot.answers import ANSWER_KEYS
from bot.config.changes import changed
from bot.config.load import load_config
from connectors.errors import InputError
from tests.connectors.files.samples import SAMPLES
from tests.nights import ALONE, FINISHED, day, in_process, write_config
from tests.shared import ROOT

EXPORTS = ROOT / "tests/data/exports"
EXPECTED = json.loads((EXPORTS / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture
def check(tmp_path):
    def check(path, source="", more=""):
        source = f"kind = 'file'\npath = '{path}'\n{source}"
        config = write_config(tmp_path, source, f"{ALONE}{more}", start=date(2026, 10, 1))
        return in_process("check", "-c", config, "--as-of", "2026-10-20", "--format", "json")

    return check


def bugs_and_blockers(ran):
    assert ran.status in (0, 1), ran.err
    report = json.loads(ran.out)
    return report["bugs_found"], len(report["open_blockers"])


@pytest.mark.parametrize("name", EXPECTED)
def test_samples(check, name):
    expected = EXPECTED[name]
    ran = check(EXPORTS / name, more=expected.get("settings", ""))
    if "refused_naming" in expected:
        assert (ran.status, expected["refused_naming"] in ran.err) == (2, True)
    else:
        assert bugs_and_blockers(ran) == (expected["bugs"], expected["open_blockers"])


@pytest.mark.parametrize("name", SAMPLES)
def test_each_tracker_in_each_language(check, save, name):
    assert bugs_and_blockers(check(save(SAMPLES[name]))) == (3, 1)


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("redmine-de", "cp1252"),
        ("redmine-pl", "cp1250"),
        ("redmine-ru", "cp1251"),
        ("redmine-zh", "gb18030"),
        ("redmine-zh-TW", "big5"),
        ("mantis-ja", "cp932"),
        ("jira-fr", "cp1252"),
        ("mantis-pt", "cp1252"),
        ("mantis-pl", "cp1250"),
    ],
)
def test_in_the_code_page_of_its_language(read, name, code_page):
    assert read(SAMPLES[name].encode(code_page)).issues == read(SAMPLES[name]).issues


def test_the_users_own_words_overrule_every_guess(check, save):
    log = "Bug ID,Bug Type,Tags,Severity,Created\n1,UI,oops,Fatal,2026-10-01\n2,Data,,Low,2026-10-02\n"
    assert bugs_and_blockers(check(save(log))) == (2, 1)
    assert bugs_and_blockers(check(save(log), "bug_types = ['Data']", "[severity]\nminor = ['Fatal']")) == (1, 0)
    assert bugs_and_blockers(check(save(log), "bug_labels = ['oops']\ncolumns = { type = '-' }")) == (1, 1)


def test_sure_guesses_are_in_the_report(check, save):
    assert "'When' as the day found" in check(save("Title,When\nWrong,2026-10-01\n")).out
    assert "taken to be in days" in check(save("FN,FT\n1,0.5\n2,3\n")).out


DAYS = [day(number) for number, found in enumerate(FINISHED, 1) for _ in range(found)]
DOUBTS = {
    "unread_priority": (
        "Avain,Otsikko,Tärkeys,Tila,Luotu,Type\n",
        lambda n, at: f"W-{n},Wrong in case {n},{'Matala' if n % 2 else 'Keski'},{'Done' if n else 'Open'},{at},Bug\n",
    ),
    "unknown_resolution": (
        "Key,Priority,Resolution,Created\n",
        lambda n, at: f"W-{n},{'Blocker' if n else 'Low'},{'Valmis' if n else ''},{at}\n",
    ),
    "unmarked_rows": ("ID,Type,Created\n", lambda n, at: f"{n},{('Bug', 'Virhe', 'Task')[n % 3]},{at}\n"),
    "unread_type": (
        "Avain,Otsikko,Tyyppi,Luotu,Priority\n",
        lambda n, at: f"W-{n},Wrong in case {n},{'Virhe' if n % 2 else 'Tehtävä'},{at},Low\n",
    ),
    "unread_counts": ("Report date,Tally\n", lambda n, at: f"{day(n)},{n % 7}\n"),
}


@pytest.mark.parametrize("kind", DOUBTS)
def test_each_answer_settles_its_doubt(tmp_path, save, kind):
    header, row = DOUBTS[kind]
    save(header + "".join(row(number, at) for number, at in enumerate(DAYS)))
    config = load_config(write_config(tmp_path, "kind = 'file'\npath = 'bugs.csv'", ALONE))
    (doubt,) = config.source.read_all(UTC).doubts
    answers = config.source.answers_to(doubt)
    assert (doubt.kind, bool(answers), "source." in doubt.message + doubt.fix) == (kind, True, False)
    for answer in answers:
        assert answer.change.key in ANSWER_KEYS
        assert kind not in [
            each.kind for each in getattr(changed(config, answer.change).source.read_all(UTC), "doubts", ())
        ]


def test_a_column_that_may_hold_blockers_holds_ship_until_it_is_named(tmp_path, save):
    header, row = DOUBTS["unread_priority"]
    save(header + "".join(row(number, at) for number, at in enumerate(DAYS)))

    def report(source="", more=""):
        config = write_config(tmp_path, f"kind = 'file'\npath = 'bugs.csv'\n{source}", ALONE + more)
        return json.loads(in_process("check", "-c", config, "--as-of", day(len(FINISHED)), "--format", "json").out)

    (held,) = report()["held_by"]
    line = re.search(r"columns = \{.*?\}", held["fix"])[0]
    assert report(line, "[severity]\nminor = ['Matala', 'Keski']")["verdict"] == "ship"


def test_a_refusal_offers_a_line_that_works(check, save):
    path = save("Title,Severity,X\nNo login,Blocker,46296\nA typo,Minor,46297\n")
    line = re.search(r"columns = \{.*\}", " ".join(check(path).err.split()))[0]
    assert bugs_and_blockers(check(path, line)) == (2, 1)


REDMINE = {
    "English": "#,Tracker,Status,Priority,Created,Closed,Related issues\n1,Bug,Resolved,Immediate,2026-10-01,,\n"
    '2,Bug,Closed,Low,2026-10-01,2026-10-02,"Blocks #1, Has duplicate #3"\n'
    '3,Bug,Closed,Low,2026-10-02,2026-10-02,"Related to #1, Is duplicate of #2"\n'
    "4,Bug,Rejected,Low,2026-10-02,2026-10-02,\n",
    "Spanish": "#,Tipo,Estado,Prioridad,Creado,Cerrada,Peticiones relacionadas\n"
    "1,Errores,Resuelta,Inmediata,2026-10-01,,\n2,Errores,Cerrada,Baja,2026-10-01,2026-10-02,duplicada por #3\n"
    "3,Errores,Cerrada,Baja,2026-10-02,2026-10-02,duplicada de #2\n4,Errores,Rechazada,Baja,2026-10-02,2026-10-02,\n",
    "JSON": json.dumps(
        [
            {
                "id": number,
                "tracker": {"name": "Bug"},
                "status": {"name": status},
                "priority": {"name": "Immediate"},
                "created_on": "2026-10-01",
                "relations": [{"issue_id": 3, "issue_to_id": 2, "relation_type": "duplicates"}] * (number in (2, 3)),
            }
            for number, status in enumerate(["Resolved", "Closed", "Closed", "Rejected"], 1)
        ]
    ),
    "XML": "<issues>"
    + "".join(
        f'<issue><id>{number}</id><tracker name="Bug"/><status name="{status}"/><priority name="Immediate"/>'
        "<created_on>2026-10-01</created_on><relations>"
        + '<relation issue_id="3" issue_to_id="2" relation_type="duplicates"/>' * (number in (2, 3))
        + "</relations></issue>"
        for number, status in enumerate(["Resolved", "Closed", "Closed", "Rejected"], 1)
    )
    + "</issues>",
}


@pytest.mark.parametrize("form", REDMINE)
def test_in_redmine_resolved_is_open_and_rejected_reports_and_duplicates_are_no_bugs(check, save, form):
    assert bugs_and_blockers(check(save(REDMINE[form]))) == (2, 1)


LOG = "ID,Title,Severity,Status,Date Found\n1,No login,Blocker,Open,2026-10-01\n2,A typo,Minor,Closed,2026-10-02\n"
BLOCKER = '{"key": "W-1", "title": "No login", "priority": "Blocker", "state": "open", "created": "2026-10-01"}'
MINOR = '{"key": "W-2", "title": "A typo", "priority": "Minor", "state": "open", "created": "2026-10-02"}'
TWO_BUGS_ONE_BLOCKER = {
    "Mantis's newer Russian": "Номер,Приоритет,Влияние,Создан\n1,обычный,блокирующее,2026-10-01\n"
    "2,обычный,малое,2026-10-02\n3,обычный,нововведение,2026-10-02\n",
    "Jira by its short key": "Schlüssel,Priorität,Erstellt\nW-1,Sehr hoch,2026-10-01\nW-2,Hoch,2026-10-02\n",
    "a second scale": "ID,Priority,Harm,Created\n1,Low,Fatal,2026-10-01\n2,Low,Minor,2026-10-02\n",
    "a second scale that is lower": "ID,Priority,Harm,Status,Created\n1,Blocker,Minor,Open,2026-10-01\n"
    "2,Low,Fatal,Closed,2026-10-02\n",
    "a tick for blockers": "ID,Title,Blocker?,Created\n1,No login,Yes,2026-10-01\n2,A typo,No,2026-10-02\n",
    "an id used twice": LOG.replace("2,A typo", "1,A typo"),
    "a milder copy": f"{LOG}1,No login,Minor,Open,2026-10-03\n",
    "rows made ready": f"{LOG}3,,,Open,\n4,,,Open,\n",
    "long comments on top": "# about, this, file\n" * 40 + LOG,
    "words for a closing date": "ID,Severity,Created,Date Fixed\n1,Blocker,2026-10-01,Not fixed yet\n"
    "2,Blocker,2026-10-01,2026-10-03\n",
    "Excel's days": "Ref,Title,Severity,Spotted when\n1,No login,Blocker,46296.5\n2,A typo,Minor,46297\n",
    "Azure's reasons": "ID,Work Item Type,State,Reason,Severity,Created Date\n"
    "1,Bug,Approved,Deferred,1 - Critical,2026-10-01\n2,Bug,New,New defect reported,2 - High,2026-10-01\n"
    "3,Bug,Closed,As Designed,2 - High,2026-10-01\n",
    "a column for each label": "number,labels/0/name,labels/1/name,created_at\n1,bug,blocker,2026-10-01\n"
    "2,ui,bug,2026-10-01\n3,question,,2026-10-01\n",
    "printed labels and pull requests": "number,labels,pull_request,created_at\n"
    "1,\"[Label(name='bug'), Label(name='blocker')]\",,2026-10-01\n2,[Label(name='bug')],,2026-10-01\n"
    "3,[Label(name='bug')],{'merged_at': None},2026-10-01\n",
    "pull requests by address": "Title,Issue URL,Labels,Created\n"
    + "".join(
        f"Wrong,https://example.com/a/b/{end},{labels},2026-10-01\n"
        for end, labels in (("issues/1", "bug;blocker"), ("issues/2", "bug"), ("pull/3", "bug"))
    ),
    **{
        f"pull requests by {heading}": f"id,title,labels,created_at,{heading}\n1,A,bug;blocker,2026-10-01,{no}\n"
        f"2,B,bug,2026-10-01,{no}\n3,C,bug,2026-10-01,{yes}\n"
        for heading, no, yes in (
            ("is_pr", 0, 1),
            ("pull_request", False, True),
            ("node_id", "I_a", "PR_b"),
            ("kind", "issue", "pull_request"),
        )
    },
    "a failed retest": "ID,Severity,Status,Retest Result,Created\n1,Blocker,Fixed,Fail,2026-10-01\n"
    "2,Blocker,Fixed,Pass,2026-10-02\n",
    "a status of two words": LOG.replace("Minor,Closed", "Blocker,RESOLVED FIXED"),
    "a note with commas": f"{LOG}Ask about the first bug, or the second, or both\n",
    "more forms of date": LOG.replace("2026-10-01", "1st of Oct '26 10h05 AEST").replace(
        "2026-10-02", "2026-10-02T10:00:00+02:00[Europe/Berlin]"
    ),
    "JSON in a dated report": f'{{"title": "Audit", "date": "2026-10-05", "findings": [{BLOCKER}, {MINOR}]}}',
    "JSON with comments beside": f'{{"bugs": [{BLOCKER}, {MINOR}], "comments": [{{"created": "2026-10-02"}}]}}',
    "JSON in envelopes": f'{{"issue": {BLOCKER}}}\n{{"issue": {MINOR}}}\n',
    "JSON by column": '{"priority": {"0": "Blocker", "1": "Low"}, "created": {"0": "2026-10-01", "1": "2026-10-02"}}',
    "JSON by id": f'{{"issues": {{"W-1": {BLOCKER}, "W-2": {MINOR}}}}}',
    "JSON in a repository": f'{{"id": 4, "name": "w", "created_at": "2026-10-01", "issues": [{BLOCKER}, {MINOR}]}}',
    "JSON by project": f'{{"projects": [{{"key": "A", "issues": [{BLOCKER}]}}, {{"key": "B", "issues": [{MINOR}]}}]}}',
    "JSON as pasted": f"```json\n/* all */\n[\n// the worst\n{BLOCKER}, {MINOR}]\n```\n",
    "JSON with its own types": f'[{BLOCKER[:-1]}, "$type": "Issue", "Type": "Bug"}},'
    '{"key": "W-2", "Type": "Bug", "created": {"$date": "2026-10-02"}}]',
    "XML from a browser": "This XML file does not appear to have any style information.\n<rss><channel>"
    "<item><key>W-1</key><priority>Blocker</priority><created>2026-10-01</created></item>"
    "<item><key>W-2</key><summary>\x1b</summary><priority>Minor</priority><created>2026-10-02</created></item></channel></rss>",
}


@pytest.mark.parametrize("name", TWO_BUGS_ONE_BLOCKER)
def test_odd_shapes(check, save, name):
    ran = check(save(TWO_BUGS_ONE_BLOCKER[name]))
    assert bugs_and_blockers(ran) == (2, 1)
    assert "is known to hold" not in ran.out


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ('{"errorMessages": ["Log in first"], "errors": {}}', "the tracker's error.*Log in first"),
        (f"[{BLOCKER[:-1]} // why\n}}]", "line 1: .*holds a comment"),
        ('"1","2026-10-01","No login"\n"2","2026-10-02","A typo"\n', "seems to have no header"),
    ],
)
def test_a_refusal_says_what_is_wrong(read, content, said):
    with pytest.raises(InputError, match=said):
        read(content)


def test_the_counts_of_c_sfrat(read):
    assert read("time,kVec,cVec\n1,4,0.5\n2,1,2\n").found == (4, 1)


def test_a_sheet_with_other_headings_is_read_and_one_of_risks_is_not(read, xlsx):
    other = [["No", "Summary", "Priority", "State", "Reported On"], [7, "No cart", "Blocker", "Open", "2026-10-03"]]
    risks = [other[0], [8, "Staff may leave", "High", "Open", "2026-10-04"]]
    book = xlsx([row.split(",") for row in LOG.splitlines()], other, risks, names=["Login", "Cart", "Risks"])
    assert [issue.title for issue in read(book).issues] == ["No login", "A typo", "No cart"]
