"""What a team has laid down for judging its release."""

from collections.abc import Mapping
from dataclasses import dataclass

from bot.assessment.outcome import Outcome, run_model
from bot.classification.severity import Severities
from bot.config.gate import CheckName
from bot.config.models import Models
from bot.discovery.inputs import ReleaseInputs
from bot.models import usual_pace
from bot.models.catalog import MODELS
from bot.models.costs import Costs
from bot.models.series import BugSeries


@dataclass(frozen=True, kw_only=True)
class Policy:
    required: tuple[CheckName, ...]
    costs: Costs | None  # without them, the earlier releases are the measure
    models: Models
    limits: Mapping[str, int]  # the most that may be open, by class or in total
    blocking: frozenset[str]  # the classes that hold up a release

    @classmethod
    def of(cls, inputs: ReleaseInputs) -> "Policy":
        config = inputs.config
        return cls(
            required=inputs.required,
            costs=config.costs.for_models(),
            models=config.models,
            limits=dict(config.limits.open.items()),
            blocking=Severities(config.severity).blocking,
        )

    @property
    def model_names(self) -> list[str]:
        """The models to run, the deciding one first."""
        return self.models.names if self.costs else [usual_pace.MODEL.name]

    def run(self, name: str, series: BugSeries) -> Outcome:
        """Run one model with the team's costs and settings."""
        if self.costs is None:
            return run_model(usual_pace.MODEL, series, None, self.models.settings("adaptive"))
        return run_model(MODELS[name], series, self.costs, self.models.settings(name))

    def run_deciding_model(self, series: BugSeries) -> Outcome:
        return self.run(self.model_names[0], series)
