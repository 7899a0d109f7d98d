"""The weather that has been read at the fires so far."""

from collections.abc import Iterator
from datetime import datetime

from core.base.times import moment
from core.fire.forecast import Reading, hours_of
from core.inputs.columns import FIRE
from core.inputs.edits import WEATHER, changed
from core.inputs.events import CellsSet, TablesEdited
from core.inputs.scenario import Cell, DayRecord, Fire, Scenario

__all__ = ["readings_so_far"]


def readings_so_far(scenario: Scenario, now: datetime) -> set[Reading]:
    """Collect the fires' present readings and, on a fire day, their earlier ones."""
    readings = set(_in_the_table(scenario, now))
    if day := scenario.day:
        readings.update(_in_the_table(day.start, moment(day.start.departure) or now))
        readings.update(_reported(day))
    return readings


def _in_the_table(scenario: Scenario, now: datetime) -> Iterator[Reading]:
    for row in scenario.attended:
        fire = scenario.fires[row]
        yield _reading(fire, min(moment(fire.weather_at) or now, now))


def _reported(day: DayRecord) -> Iterator[Reading]:
    for event in day.events:
        if event.struck or not isinstance(event.what, TablesEdited):
            continue
        for change in event.what.changes:
            if isinstance(change, CellsSet) and change.table == "fires":
                cells = {key: cell for key, cell in change.cells if key in WEATHER}
                yield _reading(changed(Fire(), cells), event.happened)


def _reading(fire: Fire, time: datetime) -> Reading:
    return Reading(
        hours_of(time),
        _if_sound(fire.temperature_c, "temperature_c"),
        _if_sound(fire.humidity_percent, "humidity_percent"),
        _if_sound(fire.wind_ms, "wind_speed_ms"),
    )


def _if_sound(cell: Cell, key: str) -> float | None:
    if isinstance(cell, int | float) and FIRE[key].low <= cell <= FIRE[key].high:
        return cell
    return None
