"""Sends through Apprise, which knows mail and a hundred other services."""

import logging
from contextlib import suppress
from typing import TYPE_CHECKING

from connectors.chat.address import Address
from connectors.chat.message import Code, Message
from connectors.chat.text import truncated, web_link, without_links
from connectors.errors import InputError, ServiceError
from connectors.retry import timeout

if TYPE_CHECKING:
    from apprise import NotifyBase
    from apprise.attachment.memory import AttachMemory

_LONGEST_TITLE = 250

log = logging.getLogger(__name__)


def notify(address: Address, message: Message) -> None:
    """Send a message to each Apprise address, with one try: Apprise cannot tell a refusal from a lost reply."""
    services = _services(address)
    if failed := [service for service in services if not _try_to_send(service, message)]:
        others = " The other addresses there got the message." if len(failed) < len(services) else ""
        raise ServiceError(
            f"Apprise could not send to {_names(failed)}.{others} "
            f'To see why, run: apprise -vv -b test "${address.variable}"'
        )


def service_names(address: Address) -> str:
    """Name the services that an Apprise address reaches."""
    return f"{_names(_services(address))} through Apprise"


def _services(address: Address) -> list["NotifyBase"]:
    import apprise

    settings = apprise.AppriseAsset(app_id="Shipgauge", app_desc="Shipgauge", async_mode=False)
    settings.http_redirects = False
    found = apprise.Apprise(asset=settings)
    with suppress(Exception):  # whatever a plugin raises may quote the address
        if found.add(address.url):
            return list(found)
    raise InputError(
        f"Apprise cannot use the address in {address.variable}. Write it as Apprise's manual does, "
        "as in mailtos://USER:PASSWORD@example.com, and install any package that the service needs."
    )


def _try_to_send(service: "NotifyBase", message: Message) -> bool:
    import apprise

    service.socket_connect_timeout = min(service.socket_connect_timeout, timeout())
    service.socket_read_timeout = min(service.socket_read_timeout, timeout())
    title, body = _title_and_body(
        message, title_room=min(service.title_maxlen, _LONGEST_TITLE), room=service.body_maxlen
    )
    chart = _chart_for(service, message)
    with suppress(Exception):
        return bool(apprise.Apprise(service).notify(body, title, body_format=apprise.NotifyFormat.TEXT, attach=chart))
    return False


def _chart_for(service: "NotifyBase", message: Message) -> "AttachMemory | None":
    """Return the chart as an attachment, for mail only. Other services may refuse a whole message that has one."""
    from apprise.attachment.memory import AttachMemory
    from apprise.plugins.email import NotifyEmail

    if message.draw_chart is None or not isinstance(service, NotifyEmail):
        return None
    try:
        png = message.draw_chart()
    except Exception:
        log.warning("The chart could not be drawn, so the mail goes without it.")
        return None
    return AttachMemory(content=png, name="bugs.png", mimetype="image/png")  # type: ignore[no-untyped-call]


def _title_and_body(message: Message, *, title_room: int, room: int) -> tuple[str, str]:
    """Fit a message to a service. Some have no title, and some count it as part of the body."""
    title = truncated([message.title], min(title_room, room // 2), without_links) if title_room > 0 else ""
    lines = [] if title else [message.title]
    lines += [part for line in message.lines for part in (line.splitlines() if isinstance(line, Code) else [line])]
    room -= len(title) + 2
    link = web_link(message.link)
    ending = f"\n{link}" if link and len(link) < room // 2 else ""
    return title, (truncated(lines, room - len(ending), without_links) + ending).strip() or title


def _names(services: list["NotifyBase"]) -> str:
    return ", ".join(dict.fromkeys(str(service.service_name) for service in services))
