"""Posts to a webhook. A message cannot be looked up or taken back, so one that may have arrived is not sent again."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from connectors.chat.address import Address
from connectors.errors import InputError, ServiceError, TransientError
from connectors.retry import patiently, retry_after, timeout

if TYPE_CHECKING:
    import requests

_LONGEST_REPLY = 65_536  # bytes read
_ERROR_CODE = re.compile(r"[a-z]+(_[a-z]+){1,5}")  # Slack's; any other reply could echo the address


class Unconfirmed(ServiceError):
    """Raised when a message may or may not have arrived."""


def post(address: Address, payload: Mapping[str, object]) -> None:
    """Post JSON to a webhook, and try again only if it certainly did not arrive."""
    body = json.dumps(payload, ensure_ascii=False, allow_nan=False).encode(errors="replace")

    def attempt() -> None:
        if failure := _post_once(address, body):
            raise failure  # out here, so that it holds no exception of `requests`, which would hold the address

    patiently(f"webhooks of {urlsplit(address.url).netloc}", attempt)


def _post_once(address: Address, body: bytes) -> Exception | None:
    import requests
    from urllib3.exceptions import HTTPError

    try:
        login = requests.utils.get_auth_from_url(address.url)
        with requests.post(
            address.url,
            params={"wait": "true"} if address.kind == "discord" else None,  # or it drops a bad message in silence
            data=body,
            headers={"Content-Type": "application/json; charset=utf-8", "User-Agent": "shipgauge"},
            auth=login if any(login) else lambda request: request,  # never a password from .netrc
            hooks={"response": _forget_location},
            timeout=timeout(),
            stream=True,
        ) as response:
            text = ""
            with suppress(OSError):  # the status has already said whether it arrived
                text = next(response.iter_content(_LONGEST_REPLY), b"").decode(errors="replace").strip()
            return _error_of_reply(address, response.status_code, response.headers, text)
    except (OSError, ValueError, HTTPError) as error:
        return _error_of_connection(address, error)


def _forget_location(response: "requests.Response", **_: object) -> None:
    """Remove a redirect's target, so that `requests` neither follows it nor trips over a malformed one."""
    response.headers.pop("Location", None)


def _error_of_reply(address: Address, status: int, headers: Mapping[str, str], text: str) -> ServiceError | None:
    code = f", {text}" if _ERROR_CODE.fullmatch(text) and text not in address.url else ""
    said = f"{_named(address)} answered {status}{code}."
    wait = retry_after(headers)
    if status == 429 or (status == 403 and wait is not None):
        return TransientError(f"{said} Its rate limit was reached.", wait=wait, rate_limited=True)
    if status in (408, 503):
        return TransientError(said, wait=wait)
    if status >= 500:  # a gateway says so even where the service behind it went on to post
        return _unconfirmed(said)
    if status in (401, 403, 404, 410):
        return ServiceError(f"{said} Check that the webhook and its channel still exist, and that anyone may call it.")
    if status >= 400:
        return ServiceError(f"{said} Check that the address is one for {address.service}.")
    if status >= 300:
        return ServiceError(f"{said} A redirect is not followed, so set {address.variable} to the final address.")
    # A webhook of one's own may well answer with a page, but not with a form.
    if re.search("<form" if address.kind == "webhook" else "<form|<html|<!doctype", text, re.IGNORECASE):
        return ServiceError(f"{_named(address)} answered with a web page. Check it, and any proxy or sign-in page.")
    return None


def _error_of_connection(address: Address, error: Exception) -> Exception:
    import ssl

    from urllib3.exceptions import ConnectTimeoutError, ProxyError

    causes: list[BaseException] = [error]
    while cause := causes[-1].__cause__ or causes[-1].__context__:
        causes.append(cause)
    if any(isinstance(cause, ssl.SSLCertVerificationError) for cause in causes):
        return ServiceError(f"{_named(address)} has an unknown certificate. If it is yours, set REQUESTS_CA_BUNDLE.")
    # urllib3 files a refused connection and an unknown name under ConnectTimeoutError.
    if any(isinstance(cause, ConnectTimeoutError | ProxyError) for cause in causes):
        return TransientError(f"{_named(address)} could not be reached. Check it and the network.")
    if isinstance(error, ValueError):
        return InputError(f"{address.variable} is not a web address. Copy it again from {address.service}.")
    if any(isinstance(cause, TimeoutError) for cause in causes):
        return _unconfirmed(f"{_named(address)} did not answer within {timeout():g} s.")
    return _unconfirmed(f"{_named(address)} broke the connection.")


def _unconfirmed(what_happened: str) -> Unconfirmed:
    return Unconfirmed(f"{what_happened} The message may have arrived, so it was not sent again.")


def _named(address: Address) -> str:
    return f"The address in {address.variable}"
