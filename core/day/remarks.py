"""What replay has to say of an event: mostly, why it made no difference."""

from collections.abc import Mapping
from enum import Enum
from typing import NamedTuple

from ..base.i18n import N_
from ..inputs.events import Identity

__all__ = ["ASSUMED_EDGE_M", "Outcome", "Reason", "Remark"]

ASSUMED_EDGE_M = 50.0
"""Of a fire that is still burning, when the forecast has run out and no figure is given."""


class Reason(Enum):
    """What the log can remark on an event, each with its sentence."""

    NOT_THERE = N_("No effect on {names}: not in the tables at that time.")
    ALREADY_OUT = N_("No effect on {names}: reported out before.")
    OUT_OF_SERVICE = N_("No effect on {names}: out of service at that time.")
    IN_SERVICE = N_("No effect on {names}: in service at that time.")
    NOWHERE_TO_ARRIVE = N_("No effect on {names}: not on the way to anywhere at that time.")
    AT_STATION = N_("No effect on {names}: at the station at that time.")
    NO_ORDER = N_("No effect on {names}: there was no order to acknowledge.")
    VERY_EARLY = N_("That is far sooner than expected for {names}, so check it.")
    EDGE_ASSUMED = N_("Until its edge is reported, {edge} is assumed at {names}.")


class Remark(NamedTuple):
    reason: Reason
    subject: Identity

    @property
    def meaningless(self) -> bool:
        return self.reason not in (Reason.VERY_EARLY, Reason.EDGE_ASSUMED)


class Outcome(NamedTuple):
    remarks: tuple[Remark, ...]
    arrivals: Mapping[Identity, Identity]
    """For a report of arrivals, where each engine is taken to have arrived."""
