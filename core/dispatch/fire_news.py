"""What has become known of the fires since the plan in force."""

from collections.abc import Iterator
from typing import NamedTuple

from ..checks.assessment import assess
from ..district.geo import are_apart
from ..inputs.numbering import FireRow, fire_place
from ..inputs.scenario import Fire, Scenario
from .dispatch_sheet import Sheet

__all__ = ["burning_again", "moved_since", "out_since", "spreads_changed", "thought_out"]

_FAR_FASTER = 1.5


def moved_since(told: Scenario | None, scenario: Scenario) -> list[FireRow]:
    """List the fires that still burn, and whose position has been corrected."""
    return [
        row
        for row in _burning_in(told, scenario)
        if told
        and not scenario.fires[row].over
        and are_apart(told.position(fire_place(row)), scenario.position(fire_place(row)))
    ]


def out_since(told: Scenario | None, scenario: Scenario) -> list[FireRow]:
    return [row for row in _burning_in(told, scenario) if scenario.fires[row].out is True]


def burning_again(told: Scenario | None, scenario: Scenario) -> list[FireRow]:
    """List the fires that burn, although crews were told that they are out."""
    was_out = (row for row, then in _fires_of(told, scenario) if then.out is True)
    return [row for row in was_out if not scenario.fires[row].over]


def thought_out(told: Scenario | None, scenario: Scenario) -> list[FireRow]:
    """List the fires that burn, although a plan took them to be out, by report or by forecast."""
    return [
        row for row, then in _fires_of(told, scenario) if then.over and not scenario.fires[row].over
    ]


class NewSpread(NamedTuple):
    row: FireRow
    was: float
    now: float
    """In m/min, at the departure of the plan in force and of this one."""


def spreads_changed(sheet: Sheet) -> list[NewSpread]:
    """List the fires that crews are to fight, and whose spread is far from what they were told."""
    told = sheet.replaced
    if told is None:
        return []
    before, after, found = assess(told), sheet.assessment, []
    for row in _burning_in(told, sheet.scenario):
        old, new = before.spreads[row], after.spreads[row]
        # What the forecast foresaw is no news, but it counts in the figures.
        if row in sheet.fights and old and new and _are_far_apart(old.speed, new.speed):
            was = before.spread_at_departure(row) or old.speed
            found.append(NewSpread(row, was, after.spread_at_departure(row) or new.speed))
    return found


def _are_far_apart(one: float, other: float) -> bool:
    return max(one, other) > _FAR_FASTER * min(one, other)


def _burning_in(told: Scenario | None, scenario: Scenario) -> Iterator[FireRow]:
    return (row for row, then in _fires_of(told, scenario) if then.out is not True)


def _fires_of(told: Scenario | None, scenario: Scenario) -> Iterator[tuple[FireRow, Fire]]:
    """Give a paper's fires, with their rows now. One from before the day has no identities."""
    pairs = zip(told.fires if told else (), scenario.fires_with_rows(), strict=False)
    for then, (row, fire) in pairs:
        is_the_same = then.identity == fire.identity if then.identity else then.name == fire.name
        if is_the_same:
            yield row, then
