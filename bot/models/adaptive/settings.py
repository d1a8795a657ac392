"""The keys of [models.adaptive]."""

from pydantic import Field

from bot.models.protocol import ModelSettings

CONFIDENCE = 0.85


class Settings(ModelSettings):
    confidence: float = Field(
        default=CONFIDENCE, ge=0.5, lt=1, description='How sure it must be that testing no longer pays to say "ship".'
    )
    min_bugs: int = Field(
        default=15, ge=1, description="Give no verdict on fewer bugs than this, until a long quiet has followed them."
    )
    min_days: int = Field(default=14, ge=3, description="Give no verdict on fewer days of testing than this.")
    new_code_lines: int = Field(
        default=500, ge=1, description='A change of fewer lines than this never holds back "ship" as new code.'
    )
