"""What can happen on a fire day, as data. Nothing here is worded, and nothing is worked out.

The names of these classes and of their fields are part of the scenario format.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, TypeAlias

from .numbering import Identity
from .routing import Closure

__all__ = [
    "OWN_STATION",
    "Acknowledged",
    "Arrived",
    "Back",
    "BrokenDown",
    "Cells",
    "CellsSet",
    "ChangedElsewhere",
    "DayEnded",
    "Delayed",
    "DistanceSet",
    "EngineReport",
    "Event",
    "FireOut",
    "Happening",
    "Heard",
    "Identity",
    "Issued",
    "Note",
    "Order",
    "Pinned",
    "Placed",
    "Printed",
    "Recalled",
    "Repaired",
    "RoadClosed",
    "RoadReopened",
    "RoutesFound",
    "RowAdded",
    "RowRemoved",
    "RowTable",
    "RowsSorted",
    "SettingSet",
    "StillBurning",
    "TableChange",
    "TableReplaced",
    "TablesEdited",
    "TakenOutOfService",
    "Value",
    "Withdrawn",
]

OWN_STATION: Identity = 0
Value: TypeAlias = float | str | bool | None
Cells: TypeAlias = tuple[tuple[str, Value], ...]
RowTable: TypeAlias = Literal["fires", "engines", "stations"]


@dataclass(frozen=True)
class FireOut:
    fires: tuple[Identity, ...]


@dataclass(frozen=True)
class StillBurning:
    fires: tuple[Identity, ...]
    edge_m: float | None = None
    crews_stayed: bool = True
    """If the forecast had put the fire out: whether its crews are there still."""


@dataclass(frozen=True)
class EngineReport:
    engines: tuple[Identity, ...]


@dataclass(frozen=True)
class Arrived(EngineReport):
    pass


@dataclass(frozen=True)
class Delayed(EngineReport):
    minutes: float


@dataclass(frozen=True)
class BrokenDown(EngineReport):
    pass


@dataclass(frozen=True)
class TakenOutOfService(EngineReport):
    stood_down: bool = False


@dataclass(frozen=True)
class Repaired(EngineReport):
    """In service again, wherever they stand."""


@dataclass(frozen=True)
class Recalled(EngineReport):
    """Ordered to return to their station."""


@dataclass(frozen=True)
class Back(EngineReport):
    """At their station, and in service."""


@dataclass(frozen=True)
class Acknowledged(EngineReport):
    pass


@dataclass(frozen=True)
class Heard(EngineReport):
    """They have called in, with no other news."""


@dataclass(frozen=True)
class Placed(EngineReport):
    """Found to be at a place and ready in so many minutes, or on the road so far from it."""

    at: Identity
    coming_from: Identity | None = None
    minutes: float = 0.0


@dataclass(frozen=True)
class Pinned(EngineReport):
    fire: Identity | None


@dataclass(frozen=True)
class Order:
    engines: tuple[Identity, ...]
    route: tuple[Identity, ...]
    new: bool
    """Otherwise the plan tells these engines to carry on."""


@dataclass(frozen=True)
class Issued:
    plan_id: str
    paper: int
    """Which of the day's papers has the plan."""
    follows: str
    """The ID of the plan that was in force when this one was made."""
    orders: tuple[Order, ...]
    struck_then: tuple[int, ...] = ()
    """The entries that were struck out at the time, to tell what has changed since."""


@dataclass(frozen=True)
class Printed:
    plan_id: str
    paper: int
    struck_then: tuple[int, ...] = ()


@dataclass(frozen=True)
class Withdrawn:
    plan_id: str


@dataclass(frozen=True)
class Note:
    text: str
    paper: int | None = None
    """The plan that an inherited entry speaks of."""
    inherited: bool = False
    """From before the record began, as the entries of release 2.0 are."""


@dataclass(frozen=True)
class DayEnded:
    pass


@dataclass(frozen=True)
class ChangedElsewhere:
    """The file's tables were found changed. The events that follow say how."""

    restarted: bool = False
    """No events could, so the record begins again from the tables."""


@dataclass(frozen=True)
class RowAdded:
    table: RowTable
    identity: Identity
    row: int
    cells: Cells


@dataclass(frozen=True)
class RowRemoved:
    table: RowTable
    identity: Identity


@dataclass(frozen=True)
class RowsSorted:
    table: RowTable
    identities: tuple[Identity, ...]


@dataclass(frozen=True)
class CellsSet:
    table: RowTable
    identity: Identity
    cells: Cells


@dataclass(frozen=True)
class DistanceSet:
    places: tuple[Identity, Identity]
    km: Value


@dataclass(frozen=True)
class SettingSet:
    key: str
    value: Value


@dataclass(frozen=True)
class TableReplaced:
    table: Literal["fuels", "records", "forecast"]
    rows: tuple[Cells, ...]


@dataclass(frozen=True)
class RoadClosed:
    closure: Closure


@dataclass(frozen=True)
class RoadReopened:
    closure: Closure


@dataclass(frozen=True)
class RoutesFound:
    source: str
    """As in ``Routing``. Empty once routes are no longer used."""


TableChange: TypeAlias = (
    RowAdded
    | RowRemoved
    | RowsSorted
    | CellsSet
    | DistanceSet
    | SettingSet
    | TableReplaced
    | RoadClosed
    | RoadReopened
    | RoutesFound
)


@dataclass(frozen=True)
class TablesEdited:
    changes: tuple[TableChange, ...]


Happening: TypeAlias = (
    FireOut
    | StillBurning
    | Arrived
    | Delayed
    | BrokenDown
    | TakenOutOfService
    | Repaired
    | Recalled
    | Back
    | Acknowledged
    | Heard
    | Placed
    | Pinned
    | Issued
    | Printed
    | Withdrawn
    | Note
    | DayEnded
    | ChangedElsewhere
    | TablesEdited
)


@dataclass(frozen=True)
class Event:
    number: int
    """In the order of entry, from 1."""
    what: Happening
    happened: datetime
    entered: datetime
    struck_at: datetime | None = None
    corrects: int | None = None
    """The number of the entry that it replaces."""

    @property
    def struck(self) -> bool:
        return self.struck_at is not None
