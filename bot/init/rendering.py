"""Fills in the templates of the config, the workflow and the next steps."""

import os
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from bot.quoting import quoted, toml_value
from bot.sources.questions import Keys

Tables = dict[str, Keys]  # by name; a key whose value is None, false or empty is left out

_TEMPLATES = Environment(
    loader=PackageLoader("bot.init"), undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
)
_TEMPLATES.filters |= {"quoted": quoted, "toml": toml_value}


def render(name: str, /, **values: object) -> str:
    """Fill in the template of this name."""
    return _TEMPLATES.get_template(f"{name}.jinja").render(values)


def config_text(tables: Tables, folder: Path) -> str:
    """Write the tables as a config in `folder`, to which its paths are relative."""

    def relative(value: object) -> object:
        if not isinstance(value, Path):
            return value
        return (value if value.is_absolute() else Path(os.path.relpath(value, folder))).as_posix()

    filled = {name: {key: relative(value) for key, value in keys.items() if value} for name, keys in tables.items()}
    return render("config.toml", **{"costs": {}, "gate": {}, "limits": {}, "report": {}} | filled)
