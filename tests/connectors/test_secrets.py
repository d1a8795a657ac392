import pytest
import requests

from connectors import secrets
from connectors.secrets import read_secret, redact, remember
from tests.fakes.server import FakeServer


@pytest.fixture(autouse=True)
def nothing_known(monkeypatch):
    monkeypatch.setattr(secrets, "_known", set())


def test_a_secret_is_trimmed_and_then_hidden(monkeypatch):
    monkeypatch.setenv("SOME_TOKEN", " s3cret-token\n")
    assert read_secret("SOME_TOKEN") == "s3cret-token"
    assert redact("Bad header: token s3cret-token.") == "Bad header: token [hidden]."


def test_a_blank_or_unset_variable_is_no_secret(monkeypatch):
    monkeypatch.setenv("SOME_TOKEN", "  ")
    assert read_secret("SOME_TOKEN") is None
    monkeypatch.delenv("SOME_TOKEN")
    assert read_secret("SOME_TOKEN") is None


def test_escaped_forms_are_hidden():
    remember("pass/word\n=1")
    assert redact(r"pass%2Fword%0A%3D1 'pass/word\n=1'") == "[hidden] '[hidden]'"


def test_a_secret_that_holds_another_is_hidden_whole():
    remember("abcdef")
    remember("abcdef-and-more")
    assert redact("abcdef-and-more") == "[hidden]"


def test_a_very_short_value_does_not_garble_words():
    remember("a")
    assert redact("a bad day") == "a bad day"


def test_a_webhook_is_hidden_as_requests_quotes_it():
    with FakeServer() as server:
        address = remember(f"{server.url}/services/T000/XyZzy123?sig=PlUgH456")
    with pytest.raises(requests.ConnectionError) as caught:
        requests.post(address, timeout=1)
    assert "XyZzy123" in str(caught.value)
    assert "XyZzy123" not in redact(str(caught.value))
    assert "PlUgH456" not in redact(str(caught.value))


def test_the_password_in_an_address_is_hidden():
    remember("mailto://alice:hunter2222@mail.example")
    assert redact("Login failed: hunter2222") == "Login failed: [hidden]"


def test_an_address_that_does_not_parse_is_still_hidden():
    assert redact(remember("https://[broken/hook")) == "[hidden]"
