import json
import tomllib

import pytest

from bot.reporting.chat import to_message
from bot.reporting.compose import compose
from connectors.chat import Code
from connectors.chat.payloads import PAYLOADS
from tests.reporting.hostile import NAMES, asking_about
from tests.reporting.releases import release


def test_it_names_the_product_and_says_what_shipping_would_carry():
    message = to_message(compose(release("clean")), None, {})
    assert (message.release, message.title) == ("2.0", "🟢 Widget 2.0: ready to ship")
    assert message.lines[1] == "✅ Blockers: No blocker is open."
    assert any(line.startswith("If it ships on 24 Mar: expect") for line in message.lines)


@pytest.mark.parametrize("name", NAMES)
def test_a_line_of_config_reaches_every_service_as_code_that_reads_back(name):
    message = to_message(asking_about(name), None, {})
    (line,) = (line for line in message.lines if isinstance(line, Code))
    assert tomllib.loads(line) == {"none": [name]}
    assert not set(line) & set("`@<\u200b")

    slack, teams, discord = (PAYLOADS[kind](message) for kind in ("slack", "teams", "discord"))
    block = f"```\n{line}\n```"
    assert slack["blocks"][2]["text"] == {"type": "mrkdwn", "text": block, "verbatim": True}
    assert block in slack["text"]
    assert block in discord["embeds"][0]["description"]
    assert json.dumps({"type": "TextRun", "text": line, "fontType": "Monospace"}) in json.dumps(teams)


def test_the_tables_that_waive_are_one_block_that_reads_back():
    message = to_message(compose(release("simulated")), None, {})
    block = PAYLOADS["slack"](message)["text"].split("```")[1]
    assert [table["of"] for table in tomllib.loads(block)["waiver"]] == ["SIM-2268", "SIM-2246", "testing"]
    assert json.dumps(PAYLOADS["teams"](message)).count("Monospace") == 15
