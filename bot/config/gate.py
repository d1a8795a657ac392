"""The tables that say what a release must pass, who may overrule that, and what has been overruled."""

from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, Field

from bot.config.release_table import Name
from bot.fields import Table, Text, Texts, as_list

CheckName = Literal["testing", "scope", "blockers", "limits", "data"]
CHECKS: tuple[CheckName, ...] = get_args(CheckName)
LONGEST_REASON = 500  # characters


def _not_empty(names: tuple[CheckName, ...]) -> tuple[CheckName, ...]:
    if not names:
        raise ValueError('must name at least one check, such as ["blockers"]. With none, every release would ship.')
    return names


def _bug_or_check(value: Any) -> Any:
    """Read a bare number as the key of an issue, since a sheet's ids are often written without quotes."""
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


CheckNames = Annotated[tuple[CheckName, ...], BeforeValidator(as_list), AfterValidator(_not_empty)]


class Gate(Table):
    require: CheckNames = CHECKS
    require_for_patches: CheckNames = ("blockers", "limits", "data")
    approvers: Texts = ()


class WaiverTable(Table):
    of: Annotated[Name, BeforeValidator(_bug_or_check)]
    release: Name
    by: Name
    reason: Annotated[Text, Field(max_length=LONGEST_REASON)]


class Doubts(Table):
    dismissed: Texts = ()
