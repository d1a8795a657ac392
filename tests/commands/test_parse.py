from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.answers import Change
from bot.commands.markup import command_lines, may_hold_command
from bot.commands.parse import BadCommand, Unwaive, Waive, parse_command, set_line, waive_line

LINE = "/shipgauge waive #412 in 2.0 Only on IE 11"


@pytest.mark.parametrize(
    ("line", "command"),
    [
        ("waive #412 in 2.0 Only on IE 11", Waive("#412", "2.0", "Only on IE 11")),
        ("WAIVE  W-412  IN  v2.0.1:  rare", Waive("W-412", "v2.0.1", "rare")),
        ("waive #412: fixed in 2.1", Waive("#412", None, "fixed in 2.1")),
        ("waive W-4 UTF-8 only", Waive("W-4", None, "UTF-8 only")),
        ("waive 412 - inherited", Waive("412", None, "inherited")),
        ("waive Testing in Widget 2.0 the date is fixed", Waive("testing", "Widget 2.0", "the date is fixed")),
        ("waive limits in \u201cSpring Release\u201d agreed", Waive("limits", "Spring Release", "agreed")),
        ("waive #1 in 2.0 3.1 has the fix", Waive("#1", "2.0", "3.1 has the fix")),
        ("waive https://x.test/acme/widget/issues/7#top ok", Waive("acme/widget#7", None, "ok")),
        ("waive https://x.test/jira/browse/W-7?a=b ok", Waive("W-7", None, "ok")),
        ("unwaive #412 in 2.0.", Unwaive("#412", "2.0")),
        ("unwaive #412 it is worse than we thought", Unwaive("#412", None)),
        ('set severity.none = ["blocks-qa"]', Change("severity.none", ["blocks-qa"])),
        ("set severity.none=[\u201cblocks-qa\u201d]", Change("severity.none", ["blocks-qa"])),
        ('set severity.none = ["won\u2019t block"]', Change("severity.none", ["won\u2019t block"])),
        ("set release.planned = 2027-01-14", Change("release.planned", date(2027, 1, 14))),
    ],
)
def test_a_line_becomes_a_typed_command(line, command):
    assert parse_command(f"/shipgauge {line}") == command


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("/shipgauge", "The commands are"),
        ("/shipguage waive #1 rare", "The commands are"),
        ("/shipgauge wave #1 rare", "The commands are"),
        ("/shipgauge waive #412", "needs a reason"),
        ("/shipgauge waive #412 in 2.0", "needs a reason"),
        ("/shipgauge waive #412 in 2.0 ...", "needs a reason"),
        ("/shipgauge waive #412 in 2.0 REASON", "needs a reason"),
        ("/shipgauge waive #412 in", 'with "in"'),
        ("/shipgauge waive #412 for 2.1 rare", 'with "in"'),
        ("/shipgauge waive #412 2.1 rare", 'with "in"'),
        ("/shipgauge waive #1, #2 in 2.1 rare", "one bug"),
        ("/shipgauge waive #1 #2 rare", "one bug"),
        ("/shipgauge unwaive W-1 and W-2", "one bug"),
        ("/shipgauge waive blocker in 2.0 rare", "Did you mean blockers?"),
        ("/shipgauge waive everything now", "Name a bug"),
        ("/shipgauge waive #1 " + "x" * 501, "500 characters"),
        ("/shipgauge set severity.none blocks-qa", "as in the config"),
        ("/shipgauge set severity.none = blocks-qa", "in quotes"),
        ("/shipgauge set severity.none = " + "[" * 5000, "as in the config"),
    ],
    ids=lambda value: value[:40],
)
def test_a_mistyped_line_says_what_to_write(line, advice):
    with pytest.raises(BadCommand, match=advice):
        parse_command(line)


@pytest.mark.parametrize("release", ["2.0", "cli@1.2.0", "Spring Release", "Release 7.5.0", None])
@pytest.mark.parametrize("of", ["#412", "acme/cli#3", "Row 17", "testing"])
def test_the_line_that_the_report_offers_waives_what_it_names(of, release):
    assert parse_command(waive_line(of, release).replace("REASON", "rare")) == Waive(of, release, "rare")


@given(st.lists(st.text(min_size=1), min_size=1))
def test_the_answer_that_the_report_offers_reads_back(names):
    change = Change("severity.none", names)
    assert parse_command(set_line(change)) == change


@given(st.sampled_from(["waive ", "unwaive ", "set a.b = ", ""]), st.text(' #12.in"[]{}=,\u201c\u2003x'))
def test_any_line_is_a_command_or_a_mistake(verb, rest):
    try:
        assert isinstance(parse_command(f"/shipgauge {verb}{rest}"), Waive | Unwaive | Change)
    except BadCommand as error:
        assert str(error).endswith((".", "?"))  # noqa: PT017


@pytest.mark.parametrize(
    "body",
    [
        "{}",
        "Agreed.\r\n{}\r\nThanks",
        "> Shall we?\n\n  {}",
        "```\ncode\n```\n{}",
        "<blockquote>a</blockquote>\n\n{}\n\n<blockquote>b</blockquote>",
        "{}\n---",
        "An odd ` mark\n\n{}",
    ],
)
def test_a_line_of_its_own_counts_in_markdown(body):
    assert may_hold_command(body.format(LINE))
    assert command_lines(body.format(LINE), "markdown") == [LINE]


@pytest.mark.parametrize(
    "body",
    [
        "> {}",
        "> Ann wrote:\n{}",
        "```\n{}\n```",
        "````\n```\n{}\n```\n````",
        "~~~text\n{}",
        "    {}",
        "- Try:\n  ```\n  {}\n  ```",
        "`{}`",
        "Try `\n{}\n` perhaps",
        "<pre>\n\n{}\n\n</pre>",
        "<blockquote>\n\n{}\n\n</blockquote>",
        "<blockquote><blockquote>a</blockquote>\n\n{}\n\n</blockquote>",
        "Hello <!--\n{}\n-->",
        "Do not write {}",
        "> a\u2028\u2028{}",
    ],
)
def test_quotes_code_and_hidden_text_are_no_commands_in_markdown(body):
    assert command_lines(body.format(LINE), "markdown") == []


@pytest.mark.parametrize(
    "body",
    [
        "{quote}\n%s\n{quote}",
        "{quote}Ann wrote:\n\n%s{quote}",
        "bq. %s",
        "{code:java}\n%s\n{code}",
        "{code}\n{noformat}\n%s",
        "{noformat}\n%s\n{noformat}",
        "{{%s}}",
        "> %s",
        "On Monday, Ann wrote: %s",
    ],
)
def test_quotes_and_code_are_no_commands_in_jira(body):
    assert command_lines(body % LINE, "jira") == []


@pytest.mark.parametrize(
    ("body", "command"),
    [
        ("{quote}Shall we?{quote}\n/shipgauge waive W-4 rare", Waive("W-4", None, "rare")),
        ("/shipgauge waive [W-4|https://j.test/browse/W-4] rare", Waive("W-4", None, "rare")),
        ("/shipgauge waive [https://j.test/browse/W-4] rare", Waive("W-4", None, "rare")),
        ("/shipgauge waive [W-4] rare", Waive("W-4", None, "rare")),
        (
            "/shipgauge waive [https://j.test/browse/W-4|https://j.test/browse/W-4|smart-link]\u00a0 in 2.0 rare",
            Waive("W-4", "2.0", "rare"),
        ),
        ("{color:#172b4d}/shipgauge waive W\\-4 rare{color}", Waive("W-4", None, "rare")),
        ("/shipgauge set severity.none = \\[\u201cblocks\\_qa\u201d\\]", Change("severity.none", ["blocks_qa"])),
        ("/shipgauge set limits.open = \\{ critical = 1 }", Change("limits.open", {"critical": 1})),
        ('/shipgauge set [release.next|http://release.next] = "4.0"', Change("release.next", "4.0")),
    ],
)
def test_what_jiras_editor_adds_is_taken_off(body, command):
    assert may_hold_command(body)
    assert list(map(parse_command, command_lines(body, "jira"))) == [command]


def test_what_comes_with_a_copied_line_is_taken_off():
    body = "/shipgauge waive [#4](https://x.test/acme/widget/issues/4) in 2.0 rare\n/shipgauge unwaive #\u200b5"
    commands = list(map(parse_command, command_lines(body, "markdown")))
    assert commands == [Waive("acme/widget#4", "2.0", "rare"), Unwaive("#5", None)]
