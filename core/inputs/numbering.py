"""A fire's three numberings, as types that mypy keeps apart, and the ways between them.

- Its *row* is where it stands in ``Scenario.fires``, from 0.
- Its *place* is where it stands in the tables of roads. Those have the main station first, then
  every fire, then the other stations.
- Its *index* counts only the fires that are attended, from 0. A ``Problem`` and its plans know
  no others, so the way between an index and a row is the problem's: ``row_of`` and ``index_of``.

With three fires, of which the first is set aside, and one other station:

             main station   fire 1   fire 2   fire 3   other station
    row                     0        1        2
    place    0              1        2        3        4
    index                            0        1

The *number* is what users read and type. It equals the place, but only a fire has one.

All are plain ints at run time, and a tuple or an array takes any of them as a subscript. Wrap an
int only where it comes in: from Qt, from numpy, from a file or from a solver.
"""

from typing import NewType, TypeAlias

__all__ = [
    "MAIN_STATION",
    "NOWHERE",
    "NO_FIRE",
    "FireIndex",
    "FireRow",
    "Identity",
    "Place",
    "fire_number",
    "fire_place",
    "row_at",
    "row_numbered",
]

Identity: TypeAlias = int
"""Of a fire, an engine or a station. It outlives a new name and a new row."""
FireRow = NewType("FireRow", int)
Place = NewType("Place", int)
FireIndex = NewType("FireIndex", int)

MAIN_STATION = Place(0)
NOWHERE = Place(-1)
NO_FIRE = FireRow(-1)
"""These two stand in for None in what is sorted, or put in an array."""


def fire_place(row: FireRow) -> Place:
    """Give the place of the fire in a row."""
    return Place(row + 1)


def row_at(place: Place) -> FireRow:
    """Give the row of the fire at a place. ``Scenario.is_fire`` says whether there is one."""
    return FireRow(place - 1)


def fire_number(row: FireRow) -> int:
    """Give the number by which users know the fire in a row."""
    return row + 1


def row_numbered(number: int) -> FireRow:
    """Give the row of the fire that users know by a number."""
    return FireRow(number - 1)
