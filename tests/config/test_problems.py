import re

import pytest

from tests.config.samples import COSTS, FILE, GITHUB, JIRA, refusal, text

HERE = "  # here"
SLACK = '[[report]]\nkind = "slack"\nurl_env = "HOOK"\n'


def release(line):
    return text(release=f'name = "2.0"\n{line}{HERE}')


def source(line, kind=GITHUB):
    return text(source=f"{kind}\n{line}{HERE}")


def costs(line, base=COSTS):
    return text(costs=f"{base}\n{line}{HERE}")


def more(lines):
    return text(lines + HERE)


WRONG = [
    (release("testing_start = 2026-10-01"), "release.testing_start is not a known key. Did you mean testing_started?"),
    (release('Timezone = "UTC"'), "Did you mean timezone?"),
    (release("colour = 1"), "The choices are name, product, testing_started,"),
    (release("escaped_bug = 1"), "It belongs under [costs]."),
    (release('reason = "Only on IE 11"'), "It belongs under [[waiver]]."),
    (release("lines = 500"), "It belongs under [[code.planned]]."),
    (text(source=f'kind = "ｊｉｒａ"{HERE}'), "Did you mean jira?"),
    (release('testing_started = "01/10/2026"'), "release.testing_started must be a date written as year-month-day"),
    (release('testing_started = "2026-02-30"'), "must be a date"),
    (release("testing_started = 0026-10-01"), "must be a date"),
    (release("testing_started = 20261001"), "must be a date"),
    (release('timezone = "Europe/Berln"'), "Did you mean Europe/Berlin?"),
    (release('timezone = "New York"'), "Did you mean America/New_York?"),
    (release('timezone = "../etc"'), 'Write it like "Europe/Berlin"'),
    (release('working_days = ["mon", "tues"]'), "release.working_days, entry 2, is not a weekday. Did you mean tue?"),
    (release("working_days = []"), "release.working_days has too few entries"),
    (release('holidays = [2026-12-25, "Christmas"]'), "release.holidays, entry 2, must be a date"),
    (text(release=f"name = 2.10{HERE}"), "release.name must be text in double quotes."),
    (text(release=f'name = " "{HERE}'), "release.name is empty."),
    (text(release=f'name = "a\\nb"{HERE}'), "release.name must be one line"),
    (text(release=f'name = "{"x" * 121}"{HERE}'), "Keep it to 120 characters."),
    (text(release="").replace("[release]", f"[release]{HERE}"), "release needs name = "),
    (text(source=f'kind = "gihtub"{HERE}'), "source.kind is not a known kind. Did you mean github?"),
    (text(source='path = "a"').replace("[source]", f"[source]{HERE}"), "source needs a kind"),
    (text(source=f'kind = "github"\nrepositroy = "a/b"{HERE}'), "Did you mean repository?"),
    (text(source=f'kind = "github"\nrepository = "widget"{HERE}'), "source.repository must be owner/name"),
    (text(source=f'kind = "github"\nrepository = "acme/.."{HERE}'), "must be owner/name"),
    (source('api_url = "github.example.com"'), "source.api_url must be an address that starts with https://."),
    (source('jql = "a"'), 'It belongs under [source] with kind = "jira".'),
    (source('bug_labels = "bug, defect"'), "source.bug_labels must be a list with each entry in its own quotes"),
    (source("bug_labels = [1]"), "source.bug_labels, entry 1, must be text"),
    (source('anonymous = "maybe"', JIRA), "source.anonymous must be true or false."),
    (source('columns = { craeted = "Opened" }', FILE), "source.columns.craeted is not a column"),
    (source('encoding = "ansi-ish"', FILE), "source.encoding must name an encoding"),
    (text(source=f'kind = "file"\npath = "C:\\temp\\new.csv"{HERE}'), "Write a Windows path in single quotes"),
    (text(source=f'kind = "file"\npath = ""{HERE}'), "source.path must be a path in quotes"),
    (costs("escaped_bug = -2500", "testing_per_day = 800"), "costs.escaped_bug must be above 0"),
    (costs("escaped_bug = 0", "testing_per_day = 800"), "costs.escaped_bug must be above 0"),
    (costs("escaped_bug = nan", "testing_per_day = 800"), "costs.escaped_bug must be above 0"),
    (costs("escaped_bug = inf", "testing_per_day = 800"), "costs.escaped_bug must lie between"),
    (costs("escaped_bug = true", "testing_per_day = 800"), "costs.escaped_bug must be a number"),
    (costs('escaped_bug = "2.500"', "testing_per_day = 800"), "must be a number without quotes"),
    (costs("by_severity = { critcal = 1 }"), "costs.by_severity.critcal is not known. Did you mean critical?"),
    (costs("by_severity = { minor = -1 }"), "costs.by_severity.minor must be above 0"),
    (costs("by_severity = 5"), "costs.by_severity must be a table"),
    (costs("max_remaining = { bugs = 20, confidence = 95 }", ""), "such as 0.95 for 95%."),
    (costs("max_remaining = { bugs = 2.5 }", ""), "costs.max_remaining.bugs must be a whole number."),
    (costs("max_remaining = { bugs = -1 }", ""), "costs.max_remaining.bugs must be greater than or equal to 0."),
    (text(costs="escaped_bug = 1").replace("[costs]", f"[costs]{HERE}"), "costs needs both testing_per_day and"),
    (text(costs=COSTS + "\nmax_remaining.bugs = 1").replace("[costs]", f"[costs]{HERE}"), "Remove one or the other."),
    (more("[shedule]"), "shedule is not a known key. Did you mean schedule?"),
    (more('[severity]\nblocker = "P0, P1"'), "each entry in its own quotes"),
    (more('[severity]\nblocking = ["P0"]'), "The choices are blocker, critical, major, minor, trivial."),
    (more('[models]\ndecide = "adaptiv"'), "models.decide names no model. Did you mean adaptive?"),
    (more('[models]\ndecide = "bug_formula"'), "models.decide cannot be bug_formula"),
    (
        more('[models]\nrun = ["adaptive", "dalal-mallows"]'),
        "models.run, entry 2, names no model. Did you mean dalal_m",
    ),
    (more("[models.bug_formula]"), "It belongs in a table of its own, [bug_formula]."),
    (more("[models]\nalpha0 = 2"), "It belongs under [models.morali_soyer]."),
    (more("[models.morali_soyer]\nalpha = 2"), "models.morali_soyer.alpha is not a known key. Did you mean alpha0?"),
    (more("[models.morali_soyer]\ngamma = 7"), "models.morali_soyer.gamma must be less than"),
    (more("[models.morali_soyer]\nrho_prior = [1]"), "models.morali_soyer.rho_prior has too few entries"),
    (more('[schedule]\ncron = "17 25 * * *"'), "schedule.cron has a wrong hour field, which takes 0 to 23."),
    (text(f"[bug_formula]{HERE}\nknown = 3"), "bug_formula needs all three"),
    (text(f"[bug_formula]{HERE}\nknown = 3\nreported = 7\nshared = 4"), "has shared above known or reported"),
    (more(f'{SLACK}when = "nightly"\n{SLACK}when = "onchange"'), "report.when is not known. Did you mean on_change?"),
    (text(f'{SLACK}when = "daily"{HERE}\n{SLACK}when = "nightly"'), "report.when is not known."),
    (text(f'{SLACK}[[report]]{HERE}\nkind = "teams"\n{SLACK}'), "report.url_env is missing."),
    (more('[report]\nkind = "github_comment"\nissue = true'), "report.issue must be a whole number above 0"),
    (more('[[report]]\nkind = "jira_comment"\nurl = "https://j.example.com"\nissue = 7'), 'such as "REL-7".'),
    (
        more("[[code.planned]]\ndate = 2027-01-01\nlines = 5\n[[code.planned]]\ndate = 2027-02-01\nlines = -5"),
        "code.planned.lines must be above 0",
    ),
    (release("timezone = UTC"), "this is not valid TOML. Text goes in quotes"),
    (release("timezone = “UTC”"), "Replace the curly quotes"),
    (release('timezone =\u200b"UTC"'), "invisible character"),
    (release('timezone: "UTC"'), "Write each setting as key = value."),
    (release('name = "again"'), "a second time"),
    (more("```"), "Remove the lines of backticks"),
    (more("[costs]"), "a second time"),
    (source("anonymous = True", JIRA), "Write true or false, in lower case."),
    (costs("escaped_bug = 2,500", ""), "numbers have no separators"),
    (text(source=f'kind = "file"\npath = "C:\\Users\\bugs.csv"{HERE}'), "Write a Windows path in single quotes"),
    (more('[severity]\nblocker = ["P0"'), "is never closed"),
]


@pytest.mark.parametrize(("toml", "words"), WRONG, ids=[words[:50] for _, words in WRONG])
def test_a_mistake_gets_one_line_with_its_place_and_fix(toml, words):
    line = toml[: toml.index(HERE)].count("\n") + 1
    message = refusal(toml)
    assert message.startswith(f"shipgauge.toml, line {line}: ")
    assert words in message
    assert message.isprintable()


def test_a_missing_table_is_named():
    assert refusal("[costs]").startswith("shipgauge.toml: release is missing.")
    assert refusal(" \n").startswith("shipgauge.toml: the file is empty.")


SECRETS = ["ghp_" + "a1B2" * 9, "f3" * 20, "ATATT3xFfGF0abc", "https://hooks.example.com/T0/B0/s3cr3tPath"]


@pytest.mark.parametrize("secret", SECRETS)
@pytest.mark.parametrize(
    "toml",
    [
        source('token_env = "@"'),
        source('token = "@"'),
        source('password = "@"', JIRA),
        source("token_env = @"),
        source('"@" = 1'),
        source('api_url = "https://bot:x@example.com/?t=@"'),
        source('api_url = "https://example.com/?token=@"'),
        more('[[report]]\nkind = "slack"\nurl = "@"'),
        more('[[report]]\nkind = "slack"\nurl_env = "@"'),
        more('[[report]]\nkind = "@"'),
        more('[schedule]\ncron = "@ * * * *"'),
    ],
    ids=range(11),
)
def test_a_secret_in_the_config_is_refused_and_not_repeated(toml, secret):
    assert secret[-10:].lower() not in refusal(re.sub("@(?!example)", secret, toml)).lower()


def test_a_key_for_a_secret_points_to_the_environment():
    assert refusal(source('api_token = "x"', JIRA)).endswith("name the variable in token_env.")
    assert refusal(more(SLACK + 'webhook_url = "x"')).endswith("name the variable in url_env.")


def test_a_key_cannot_write_to_the_terminal():
    assert refusal(release('"\\u001b[2J" = 1')).isprintable()
