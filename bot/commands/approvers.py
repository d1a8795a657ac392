"""Picks the comments whose authors may waive and answer."""

from collections.abc import Sequence

from bot.quoting import counted
from connectors.discussion import Discussion, UserComment
from connectors.errors import ServiceError

ALWAYS_LOOKED_UP = 20  # accounts; where there are more, a tracker may leave some unchecked


def by_approvers(
    comments: Sequence[UserComment], approvers: Sequence[str], discussion: Discussion
) -> tuple[list[UserComment], list[str]]:
    """Return the comments of approvers, and warnings for the report. No warning holds a commenter's name or words.

    `approvers` is the config's list. Where it is empty, whoever may push is an approver.
    """
    people = [comment for comment in comments if comment.author_ids and not comment.is_by_bot]
    if approvers:
        return _by_listed(people, approvers)
    may_push = discussion.may_push(list(dict.fromkeys(comment.author for comment in people))) if people else {}
    unchecked = sum(answer is None for answer in may_push.values())
    is_outage = any(may_push.values()) and len(may_push) <= ALWAYS_LOOKED_UP
    if is_outage and any(may_push[each.author] is None and "unwaive" in each.body.lower() for each in people):
        # Otherwise one failed request would bring back a waiver that was taken back.
        raise ServiceError("The permission of someone who took back a waiver could not be checked. Try again.")
    warning = (
        f"Commands from {counted(unchecked, 'account')} do not count, as the permission "
        "could not be checked. List who may waive and answer in the config, as approvers under [gate]."
    )
    return [comment for comment in people if may_push[comment.author]], [warning] if unchecked else []


def _by_listed(comments: Sequence[UserComment], approvers: Sequence[str]) -> tuple[list[UserComment], list[str]]:
    listed = {name.removeprefix("@").casefold(): name for name in approvers}
    approved, lookalikes = [], set()
    for comment in comments:
        if not listed.keys().isdisjoint(map(str.casefold, comment.author_ids)):
            approved.append(comment)
        elif name := listed.get(comment.author.casefold()):
            lookalikes.add(name)
    return approved, [
        f'A command from an account shown as "{name}" does not count, since anyone can take a display name. '
        "If it is your approver, put the account id in gate.approvers."
        for name in sorted(lookalikes)
    ]
