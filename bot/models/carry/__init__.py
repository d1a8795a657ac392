"""Estimates what a release carries if it ships on a given day: the bugs still open, and those reported afterwards.

Days here are calendar days, counted from a release's first day of testing. Earlier releases come oldest first.
"""

from bot.models.carry.backlog import open_in
from bot.models.carry.bug_history import ESCAPE_DAYS, Release
from bot.models.carry.escapes import escapes_in
from bot.models.carry.if_shipped import Carry, Escapes, forecast_escapes

__all__ = ["ESCAPE_DAYS", "Carry", "Escapes", "Release", "escapes_in", "forecast_escapes", "open_in"]
