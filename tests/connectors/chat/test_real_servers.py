"""A night's report, delivered by the command to a real ntfy and a real Mailpit on loopback."""

import io

import pytest
import requests
from PIL import Image

from tests.nights import ALONE, MIDWAY, chat_report, day, in_process, table_config
from tests.shared import free_port, program, serving

NAME = "Größe <b>2.0</b>"


@pytest.fixture
def night(tmp_path, monkeypatch):
    """Give a function that runs a night with an Apprise address, and returns how it went."""
    config = table_config(tmp_path, MIDWAY, ALONE + chat_report("apprise"), name=NAME)

    def run(address):
        monkeypatch.setenv("APPRISE_URL", address)
        return in_process("run", "-c", config, "--as-of", day(30))

    return run


def get(url):
    reply = requests.get(url, timeout=30)
    reply.raise_for_status()
    return reply


def test_ntfy_gets_the_report_once(night, tmp_path):
    port, settings = free_port(), tmp_path / "ntfy.yml"
    settings.write_text(f'listen-http: "127.0.0.1:{port}"\n')
    with serving([program("ntfy"), "serve", "--config", settings], port, tmp_path / "ntfy.log"):
        first, again = (night(f"ntfy://127.0.0.1:{port}/releases?mode=private") for _ in range(2))
        message = get(f"http://127.0.0.1:{port}/releases/json?poll=1").json()  # a second message is no longer JSON
    assert (first.status, again.status, "already sent" in again.out) == (0, 0, True)
    assert all(words in message["title"].replace("\u200b", "") for words in (NAME, "keep testing"))
    assert (str(sum(MIDWAY)) in message["message"], "attachment" in message) == (True, False)


def test_a_mail_carries_the_chart(night, tmp_path, monkeypatch):
    monkeypatch.setattr("socket.getfqdn", lambda name="": "localhost")
    smtp, web = free_port(), free_port()
    mailpit = [program("mailpit"), "--smtp", f"127.0.0.1:{smtp}", "--listen", f"127.0.0.1:{web}"]
    mailpit += ["--database", tmp_path / "mail.db", "--disable-version-check", "--smtp-disable-rdns"]
    address = f"mailto://127.0.0.1:{smtp}?from=bot@example.com&to=team@example.com"
    with serving(mailpit, web, tmp_path / "mailpit.log"):
        ran = night(address)
        assert ran.status == 0, ran.err
        mail = get(f"http://127.0.0.1:{web}/api/v1/message/latest").json()
        (chart,) = mail["Attachments"]
        picture = get(f"http://127.0.0.1:{web}/api/v1/message/{mail['ID']}/part/{chart['PartID']}").content
    assert all(words in mail["Subject"].replace("\u200b", "") for words in (NAME, "keep testing"))
    assert (str(sum(MIDWAY)) in mail["Text"], mail["HTML"], chart["ContentType"]) == (True, "", "image/png")
    with Image.open(io.BytesIO(picture), formats=["PNG"]) as image:
        assert (image.width >= 640, len(set(image.convert("L").tobytes())) > 50) == (True, True)  # not blank
