import socket

import pytest

from connectors.chat import Unconfirmed
from connectors.errors import ServiceError
from connectors.retry import ATTEMPTS
from tests.fakes.chat import FakeChat
from tests.fakes.clock import FakeClock
from tests.fakes.server import Reply

HOOKS = ("slack", "teams", "discord", "webhook")


@pytest.mark.parametrize("fault", ["429", "429_retry_after", "403_retry_after", "503"])
def test_a_refusal_that_may_pass_is_tried_again_but_not_for_ever(chat, send, fault):
    chat.fail(fault, times=ATTEMPTS + 1)
    with pytest.raises(ServiceError, match="Gave up"):
        send("slack")
    send("slack")
    assert (len(chat.requests), len(chat.messages())) == (ATTEMPTS + 2, 1)


def test_retry_after_is_obeyed(chat, send, monkeypatch):
    clock = FakeClock().install(monkeypatch)
    chat.fail(Reply(429, {}, {"Retry-After": "2.5"}))
    send("discord")
    assert clock.sleeps == [2.5]


@pytest.mark.parametrize("fault", ["500", "502", "reset", "stall", "lost_reply"])
def test_a_message_that_may_have_arrived_is_not_sent_again(chat, send, monkeypatch, fault):
    monkeypatch.setenv("SHIPGAUGE_TIMEOUT", "0.3")
    chat.fail(fault)
    with pytest.raises(Unconfirmed, match=r"CHAT_URL.*may have arrived"):
        send("slack")
    assert len(chat.requests) == 1


def test_a_connection_that_was_never_made_is_tried_again(send):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(ServiceError, match=r"could not be reached.*Gave up"):
            send("slack", f"http://127.0.0.1:{deaf.getsockname()[1]}/hook/secret")


@pytest.mark.parametrize("kind", HOOKS)
def test_a_success_counts_although_its_body_is_cut_off(chat, send, kind):
    chat.fail("cut_off")
    send(kind)
    assert len(chat.messages()) == 1


@pytest.mark.parametrize("kind", HOOKS)
def test_a_sign_in_page_is_no_delivery(chat, send, kind):
    chat.fail("login_page")
    with pytest.raises(ServiceError, match="web page"):
        send(kind)


def test_an_own_webhook_may_answer_with_a_page(chat, send):
    chat.fail(Reply(200, "<html>Thanks</html>", {"Content-Type": "text/html"}))
    send("webhook")
    assert len(chat.requests) == 1


def test_a_final_refusal_is_explained_and_not_repeated(chat, send):
    chat.revoked.add("slack")
    with pytest.raises(ServiceError, match=r"404, no_service.*still exist"):
        send("slack")
    chat.fail("403")
    with pytest.raises(ServiceError, match="403"):
        send("teams")
    assert len(chat.requests) == 2


@pytest.mark.parametrize("status", [302, 307])
def test_a_redirect_is_not_followed(chat, send, status):
    with FakeChat() as elsewhere:
        chat.fail(Reply(status, headers={"Location": elsewhere.address("slack")}))
        with pytest.raises(ServiceError, match="redirect"):
            send("slack")
        assert elsewhere.requests == []


def test_a_password_comes_from_the_address_alone(chat, send, monkeypatch, tmp_path):
    (tmp_path / "netrc").write_text("default login someone password hunter22")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    send("webhook")
    send("webhook", chat.address("webhook").replace("//", "//a:b@"))
    assert [request.headers["Authorization"] for request in chat.requests] == [None, "Basic YTpi"]
