import logging
import threading
import traceback

import pytest
import responses

from connectors.chat import check
from connectors.chat.address import library_logs_muted
from connectors.errors import InputError, ServiceError
from tests.fakes.chat import KINDS, SECRET
from tests.fakes.server import Reply


@pytest.mark.parametrize("kind", KINDS)
def test_a_check_sends_nothing(chat, monkeypatch, kind):
    monkeypatch.setenv("CHAT_URL", chat.address(kind))
    said = check(kind, url_env="CHAT_URL")
    assert said.startswith("Would send to")
    assert "127.0.0.1" not in said
    assert chat.requests == []


@responses.activate
@pytest.mark.parametrize(
    ("kind", "address", "says"),
    [
        ("slack", " ", "CHAT_URL is not set"),
        ("slack", f"hooks.test/{SECRET}", "not a web address"),
        ("discord", f'"https://hooks.test/{SECRET}"', "not a web address"),
        ("webhook", f"https://hooks.test:port/{SECRET}", "not a web address"),
        ("webhook", f"https://hooks.test/\n{SECRET}", "not a web address"),
        ("teams", f"https://acme.webhook.office.com/webhookb2/{SECRET}", "Workflows"),
        ("apprise", f"nosuch://{SECRET}", "Apprise cannot use"),
        ("apprise", f"slack://{SECRET}", "Apprise cannot use"),
        ("pigeon", "https://hooks.test/", "not a chat destination"),
    ],
)
def test_a_bad_address_is_explained_and_not_quoted(monkeypatch, caplog, kind, address, says):
    caplog.set_level(1)
    monkeypatch.setenv("CHAT_URL", address)
    with pytest.raises(InputError, match=says) as caught:
        check(kind, url_env="CHAT_URL")
    assert SECRET not in str(caught.value) + caplog.text


@pytest.mark.parametrize("kind", ["slack", "teams", "apprise"])
@pytest.mark.parametrize("fault", ["429", "502", "reset", "stall", Reply(404, f"Cannot POST /{SECRET}")])
def test_the_address_reaches_no_log_and_no_exception(chat, send, monkeypatch, caplog, capfd, kind, fault):
    caplog.set_level(1)
    monkeypatch.setenv("SHIPGAUGE_TIMEOUT", "0.2")
    chat.fail(fault, times=9)
    with pytest.raises(ServiceError) as caught:
        send(kind)
    said, error = caplog.text + "".join(capfd.readouterr()), caught.value
    while error:  # those that a traceback leaves out, too
        said += "".join(traceback.format_exception(error))
        error = error.__context__
    assert SECRET not in said
    assert chat.url.partition("//")[2] not in said


@responses.activate
def test_a_teams_address_that_may_be_retired_is_tried_with_a_warning(send, caplog):
    address = f"https://prod-05.westeurope.logic.azure.com/workflows/{SECRET}"
    posted = responses.post(address, status=202)
    send("teams", address)
    assert posted.call_count == 1
    for said in (caplog.text, check("teams", url_env="CHAT_URL")):
        assert "copy its new address" in said
        assert SECRET not in said


def test_other_threads_and_later_calls_still_log(caplog):
    log = logging.getLogger("urllib3.connectionpool")
    with library_logs_muted():
        log.warning("ours")
        other = threading.Thread(target=log.warning, args=("theirs",))
        other.start()
        other.join()
    log.warning("later")
    assert caplog.messages == ["theirs", "later"]
