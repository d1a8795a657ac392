"""Finds the token, or the App's key, that signs in to GitHub."""

import logging
import re
import subprocess
from functools import cache
from urllib.parse import urlsplit

from connectors.errors import NoCredentials
from connectors.retry import timeout
from connectors.secrets import read_secret, remember, require_one_word

_JWT_SECONDS = 540  # GitHub refuses more than ten minutes, and clocks differ

log = logging.getLogger(__name__)


def find_token(token_env: str, api_url: str) -> tuple[str, str]:
    """Return the token for this server, and where it came from."""
    site = site_of(api_url)
    is_server = site != "github.com" and not site.endswith(".ghe.com")
    variables = ("GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN") if is_server else ("GH_TOKEN",)
    source = next(filter(read_secret, (token_env, *variables)), None)
    token = read_secret(source) if source else _ask_gh(site)
    if not token and (token := read_secret("GH_TOKEN")):
        source = "GH_TOKEN"
        _warn_once(site)
    if not token:
        raise NoCredentials(
            f"No GitHub token was found. Set {token_env} to a token that can read the repository's issues, "
            f"or run `gh auth login --hostname {site}`."
        )
    source = source or "`gh auth token`"
    require_one_word(token, f"The token from {source}")
    return token, source


def app_jwt(app_id: int | str | None, app_key_env: str | None) -> str:
    """Sign a short-lived proof of being the App, to exchange for a token."""
    from github.Auth import AppAuth
    from jwt import PyJWTError

    if not app_id or not app_key_env:
        raise NoCredentials("Signing in as a GitHub App takes both app_id and app_key_env. Set both, or neither.")
    key = read_secret(app_key_env)
    if not key:
        raise NoCredentials(
            f"{app_key_env} is not set. Set it to the text of the GitHub App's private key (.pem). "
            f"In a workflow, put `{app_key_env}: ${{{{ secrets.{secret_name(app_key_env)} }}}}` under `env`."
        )
    key = remember(key.replace("\\n", "\n"))  # as stores of one-line secrets keep it
    try:
        return remember(AppAuth(app_id, key).create_jwt(_JWT_SECONDS))
    except (PyJWTError, ValueError, TypeError, AttributeError):
        raise NoCredentials(
            f"{app_key_env} does not hold an RSA private key. Set it to the whole text of the GitHub App's .pem file."
        ) from None


def secret_name(variable: str) -> str:
    """Name the Actions secret that fills a variable. A secret's name cannot begin with GITHUB_."""
    return re.sub("^GITHUB_", "SHIPGAUGE_", variable, flags=re.IGNORECASE)


def site_of(api_url: str) -> str:
    """Return the host that people visit for an API address: github.com for api.github.com."""
    host = urlsplit(api_url).netloc.lower()
    return host.removeprefix("api.") if host == "api.github.com" or host.endswith(".ghe.com") else host


@cache
def _warn_once(site: str) -> None:
    log.warning("GH_TOKEN is meant for github.com, but is the only token found for %s. Set GH_ENTERPRISE_TOKEN.", site)


def _ask_gh(site: str) -> str | None:
    """Return the token that the `gh` command holds for a host, if any."""
    command = ["gh", "auth", "token", "--hostname", site]
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=timeout(), check=True)
    except (OSError, subprocess.SubprocessError):
        return None
    return remember(done.stdout.decode(errors="replace").strip())
