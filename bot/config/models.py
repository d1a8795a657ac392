"""Defines the [models] table: which models run, which decides, and the settings of each."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, create_model

from bot.fields import Days, LocalPath, Table, as_list, suggestion
from bot.models import size_biased
from bot.models.catalog import MODELS
from bot.models.protocol import ModelSettings


def _known(name: str) -> str:
    """Refuse a name that is no model's."""
    if name not in (*MODELS, "bug_formula"):
        raise ValueError(f"names no model. {suggestion(name, MODELS)}")
    return name


def _deciding(name: str) -> str:
    """Refuse a name whose model cannot give a verdict."""
    if name == "bug_formula":
        raise ValueError("cannot be bug_formula, which only estimates. Choose another model, or leave decide out.")
    return _known(name)


class SizeBiased(size_biased.Settings):
    """Adds the keys that say where the model's input comes from, which the model itself never sees."""

    runs: LocalPath | None = None
    phases: Annotated[Days, Field(max_length=100)] = ()


class _Choice(Table):
    """The keys of [models] that choose the models."""

    decide: Annotated[str, AfterValidator(_deciding)] = "adaptive"
    run: Annotated[tuple[Annotated[str, AfterValidator(_known)], ...], BeforeValidator(as_list)] | None = None
    size_biased: SizeBiased = SizeBiased.model_construct()

    @property
    def names(self) -> list[str]:
        """List the models to run, the deciding one first."""
        others = MODELS if self.run is None else self.run
        return [name for name in dict.fromkeys([self.decide, *others]) if name in MODELS]

    def settings(self, name: str) -> ModelSettings:
        """Return the settings of one model."""
        chosen: ModelSettings = getattr(self, name)
        return chosen


if TYPE_CHECKING:
    Models = _Choice
else:
    # A table for each model in the catalog, so that a new model needs no change here.
    _tables: dict[str, Any] = {name: (model.settings, model.settings()) for name, model in MODELS.items()}
    del _tables["size_biased"]
    Models = create_model("Models", __base__=_Choice, **_tables)
