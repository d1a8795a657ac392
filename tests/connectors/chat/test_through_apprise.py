import email
import email.policy
import socketserver
import threading

import pytest
from apprise.plugins.custom_json import NotifyJSON

from connectors.errors import ServiceError
from tests.fakes.chat import FakeChat
from tests.fakes.server import Reply


class Smtp(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                text = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.mail = email.message_from_bytes(text, policy=email.policy.default)
            self.wfile.write(b"250 ok\r\n")


def test_mail_is_text_and_goes_out_even_if_the_chart_fails(send, monkeypatch):
    monkeypatch.setattr("socket.getfqdn", lambda name="": "localhost")
    with socketserver.TCPServer(("127.0.0.1", 0), Smtp) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        address = f"mailto://127.0.0.1:{server.server_address[1]}?from=bot@example.com&to=team@example.com"
        send("apprise", address, title="Ship\r\nBcc: x", lines=["<b>12</b> remain"], draw_chart=lambda: 1 / 0)
    assert (server.mail["Subject"].split(), server.mail["Bcc"]) == (["Ship", "Bcc:", "x"], None)
    body = server.mail.get_body().get_content()
    assert "remain" in body
    assert "<b>" not in body
    assert "https://tracker.test/issues/7" in body


def test_one_failing_address_stops_no_other_and_none_is_sent_twice(chat, send):
    chat.fail("lost_reply")
    with pytest.raises(ServiceError, match=r"could not send to JSON\. The other addresses there got the message"):
        send("apprise", f"{chat.address('apprise', 'one')}, {chat.address('apprise', 'two')}")
    assert [channel for _, channel, _ in chat.received] == ["one", "two"]


@pytest.mark.parametrize("title_room", [0, 250])
def test_a_service_with_little_room(chat, send, monkeypatch, title_room):
    monkeypatch.setattr(NotifyJSON, "body_maxlen", 160)
    monkeypatch.setattr(NotifyJSON, "title_maxlen", title_room)
    send("apprise", lines=["word " * 100])
    (message,) = chat.messages()
    text = message["title"] + message["message"]
    assert len(text) <= 160
    assert text.startswith("2.0: keep testing")
    assert text.endswith("…\nhttps://tracker.test/issues/7")


def test_a_redirect_is_not_followed(chat, send):
    with FakeChat() as elsewhere:
        chat.fail(Reply(307, headers={"Location": elsewhere.address("webhook")}))
        with pytest.raises(ServiceError):
            send("apprise")
        assert elsewhere.requests == []


def test_only_mail_has_the_chart_drawn(chat, send):
    send("apprise", draw_chart=lambda: pytest.fail("drawn"))
    assert not chat.messages()[0]["attachments"]
