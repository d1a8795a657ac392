"""The settings that name one repository or project, or a list of them."""

from typing import Annotated, TypeVar

from pydantic import AfterValidator, Discriminator, Tag

T = TypeVar("T", bound=str)


def _checked(names: tuple[str, ...]) -> tuple[str, ...]:
    """Refuse a list that is empty or names a place twice."""
    if not names:
        raise ValueError("is an empty list. Name at least one.")
    if len({name.casefold() for name in names}) < len(names):
        raise ValueError("has the same entry twice. Remove one.")
    return names


OneOrSeveral = Annotated[
    Annotated[T, Tag("one")] | Annotated[tuple[T, ...], AfterValidator(_checked), Tag("several")],
    Discriminator(lambda value: "several" if isinstance(value, list | tuple) else "one"),
]


def each_of(places: str | tuple[str, ...] | None) -> tuple[str, ...]:
    """Return the places that a setting names. The first has the releases and the report."""
    return (places,) if isinstance(places, str) else places or ()
