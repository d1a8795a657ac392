"""Says which permission a refused write needs."""

from collections.abc import Iterator
from contextlib import contextmanager

from connectors.errors import Refused, ServiceError
from connectors.jira.client import JiraClient


@contextmanager
def explained(client: JiraClient, action: str, permission: str) -> Iterator[None]:
    if client.account is None:
        raise ServiceError(f"Could not {action} without signing in to {client.host}. Set a token.")
    try:
        yield
    except Refused as refusal:
        advice = ""
        if refusal.status in (400, 403, 404):  # Jira says each of these for want of a permission, or of a valid token
            client.confirm_sign_in()
            exists = "the issue exists and that " if refusal.status == 404 else ""
            advice = f" Check that {exists}the account has the {permission} permission."
        raise ServiceError(f"Could not {action}. {refusal}{advice}") from None
