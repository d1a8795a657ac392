"""Shipgauge tells a release manager whether a release can ship. These are its public Python names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bot.api.from_counts import CountsResult, assess_counts
    from bot.api.from_releases import Release, ReleaseResult, assess_release
    from bot.models.carry import Carry
    from bot.models.protocol import Estimate, Reason, Verdict

    __version__: str

__all__ = [
    "Carry",
    "CountsResult",
    "Estimate",
    "Reason",
    "Release",
    "ReleaseResult",
    "Verdict",
    "__version__",
    "assess_counts",
    "assess_release",
]

_HOMES = ("bot.models.protocol", "bot.api.from_counts", "bot.api.from_releases", "bot.models.carry")


def __getattr__(name: str) -> Any:
    """Load a public name on first use, so that `shipgauge --help` does not wait for NumPy and SciPy."""
    if name == "__version__":
        return import_module("importlib.metadata").version("shipgauge")
    if name in __all__:
        return next(getattr(home, name) for home in map(import_module, _HOMES) if hasattr(home, name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
