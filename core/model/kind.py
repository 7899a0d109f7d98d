"""What kind of problem it is. ``core/solvers/stages.py`` has the stages that solve each kind."""

from enum import Enum, auto
from typing import NamedTuple

__all__ = ["Kind", "Lineup", "Movement"]


class Movement(Enum):
    """What engines may do when their fire is out."""

    DIRECT = auto()
    """Nothing: each goes to one fire."""
    RELAY = auto()
    """Go on to another, in convoys that stay together."""
    REGROUP = auto()
    """Go on to another, in convoys that may split and join."""


class Lineup(Enum):
    """How the engines differ. Each may also differ in the ways that come before it."""

    ALIKE = auto()
    MIXED_RATES = auto()
    SEVERAL_STARTS = auto()
    """They start from more than one place or time."""
    ORDERS_OR_PINS = auto()
    """Some are out already, or must go to a certain fire."""


class Kind(NamedTuple):
    movement: Movement
    lineup: Lineup

    @property
    def moves_on(self) -> bool:
        return self.movement is not Movement.DIRECT

    @property
    def regroups(self) -> bool:
        return self.movement is Movement.REGROUP

    @property
    def engines_differ(self) -> bool:
        """Whether it matters which engines are sent, and not only how many."""
        return self.lineup is not Lineup.ALIKE

    @property
    def starts_differ(self) -> bool:
        return self.lineup in (Lineup.SEVERAL_STARTS, Lineup.ORDERS_OR_PINS)

    @property
    def has_orders_or_pins(self) -> bool:
        return self.lineup is Lineup.ORDERS_OR_PINS

    @property
    def counts_waiting(self) -> bool:
        """Whether the objective is burning hours. The paper's counts from the engines' arrival."""
        return self.moves_on or self.starts_differ

    @property
    def convoys_may_meet(self) -> bool:
        """Whether a fire may be on routes that part. Orders and pins do that to a relay too."""
        return self.regroups or (self.moves_on and self.has_orders_or_pins)

    @property
    def has_exact_solver(self) -> bool:
        """Whether there is one for small enough problems."""
        if self.movement is Movement.RELAY:
            return not self.starts_differ
        return self.movement is Movement.DIRECT
