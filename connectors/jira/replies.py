"""Tells Jira's answers from its refusals, and the refusals that may pass from those that will not."""

from typing import TYPE_CHECKING, Any

from connectors.answers import http_error, sanitized
from connectors.errors import Refused, ServiceError, TransientError
from connectors.retry import retry_after

if TYPE_CHECKING:
    from requests import Response

Node = dict[str, Any]


class NotJira(TransientError):
    """Something else answered, such as a sign-in page."""


def require_success(response: "Response", host: str) -> None:
    """Raise unless the reply is a success in JSON, or one with no body."""
    status, headers = response.status_code, response.headers
    if 300 <= status < 400:
        raise Refused(
            f"{host} redirected the request, and the token is not sent on. "
            f"Set url to Jira's final address, and check for a sign-in page in front of it.",
            status,
        )
    if "CAPTCHA" in headers.get("X-Authentication-Denied-Reason", ""):
        raise ServiceError(f"{host} has locked the account after failed sign-ins. Sign in once in a browser.")
    # Jira goes on with such a request as if nobody had signed in, and often with status 200.
    if "AUTHENTICATED_FAILED" in headers.get("X-Seraph-LoginReason", ""):
        raise Refused(f"{host} did not accept the sign-in.", 401)
    if status >= 400:
        complaint, wait = _complaint(response), retry_after(headers)
        is_limited = status == 403 and (wait is not None or "rate limit" in complaint.lower())
        raise http_error(host, 429 if is_limited else status, complaint, wait)
    if status != 204 and response.content.lstrip()[:1] not in (b"{", b"["):
        raise NotJira(f"{host} did not answer as Jira's API does. Check url, and any proxy or sign-in page.")


def _complaint(response: "Response") -> str:
    """Return Jira's own words for a failure."""
    from jira.resilientsession import parse_errors

    try:
        return sanitized(" ".join(parse_errors(response))) if isinstance(response.json(), dict) else ""
    except (ValueError, TypeError, RecursionError):
        return ""
