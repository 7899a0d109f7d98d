"""Changes to a scenario, as pure functions. Each keeps the parts consistent with each other."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, islice, zip_longest
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from ..base.errors import (
    InputError,
    check_engine_count,
    check_fire_count,
    check_forecast_count,
    check_record_count,
    check_station_count,
)
from ..base.i18n import _, listed
from ..fire.models import DRYNESS
from .columns import FIRE, SETTING
from .numbering import FireRow, Place
from .scenario import Cell, Engine, Fire, ForecastHour, Fuel, PastFire, Scenario, Station, number

__all__ = [
    "AS_MEASURED",
    "MEASURED_IN",
    "WEATHER",
    "WIND_KEYS",
    "Area",
    "CellAddress",
    "TableName",
    "add_rows",
    "arranged",
    "changed",
    "check_removable",
    "edited",
    "engine_count",
    "first_difference",
    "free_call_signs",
    "free_fire_names",
    "one_wind",
    "remove_rows",
    "set_between",
    "set_cells",
    "trimmed",
    "with_engine_count",
]

TableName: TypeAlias = Literal["fires", "engines", "fuels", "records", "stations", "forecast"]
Area: TypeAlias = Literal[
    "fires",
    "engines",
    "fuels",
    "records",
    "stations",
    "forecast",
    "between",
    "station_km",
    "settings",
]


class CellAddress(NamedTuple):
    """A cell of a scenario. Among distances, the key is the row of the fire at the far end."""

    area: Area
    row: int | None
    key: str


WIND_KEYS = ("wind_level", "wind_speed_ms")
WEATHER = ("temperature_c", *WIND_KEYS, *DRYNESS)
MEASURED_IN = {
    "measured_wind_ms": "wind_ms",
    **{f"measured_{key}": key for key in ("temperature_c", *DRYNESS)},
}
"""The cells that note a measurement's weather, each with the fire's attribute for it now."""
AS_MEASURED = {**dict.fromkeys(MEASURED_IN), "scale_measured": False}
"""The cells which say that a fire's measured spread holds for its present weather."""
_PLACE_KEYS = ("at", "coming_from", "pinned")
_Record = TypeVar("_Record", Scenario, Fire, Engine, Fuel, PastFire, Station)


def changed(record: _Record, values: Mapping[str, Any]) -> _Record:
    """Copy a record with new values, whose keys need only be known at run time."""
    if isinstance(record, Scenario) and "station_name" in values:
        old = record.station_name
        shared = any(station.name.casefold() == old.casefold() for station in record.stations)
        if values["station_name"] != old and not shared:
            values = {"engines": _follow_stations(record, {old: ""}).engines, **values}
    return replace(record, **values)


def _follow_stations(scenario: Scenario, renamed: Mapping[str, str]) -> Scenario:
    """Rewrite the engines' references to stations that were renamed."""
    new_names = {old.casefold(): new for old, new in renamed.items() if old and old != new}
    if not new_names:
        return scenario

    def names_a_fire(text: str) -> bool:
        place = scenario.place_of(text)
        return place is not None and scenario.is_fire(place)

    def followed_place(text: str) -> str:
        old = text.casefold()
        new = new_names.get(old, new_names.get(old.removeprefix("station ")))
        if new is None or names_a_fire(text):
            return text
        if not new:  # only as an engine's own station does the scenario's go without a name
            return "station"
        return f"station {new}" if names_a_fire(new) else new

    def followed(engine: Engine) -> Engine:
        cells = {key: followed_place(getattr(engine, key)) for key in _PLACE_KEYS}
        cells["station"] = new_names.get(engine.station.casefold(), engine.station)
        return changed(engine, cells)

    return replace(scenario, engines=tuple(map(followed, scenario.engines)))


def free_fire_names(taken: Collection[str], start: int = 1) -> Iterator[str]:
    names = (_("Fire {number}").format(number=n) for n in count(start))
    return (name for name in names if name not in taken)


def free_call_signs(taken: Collection[str]) -> Iterator[str]:
    names = (f"E-{n:02d}" for n in count(1))
    return (name for name in names if name not in taken)


def add_rows(scenario: Scenario, table: TableName, rows: int) -> Scenario:
    """Append rows. New fires and engines get a name that is not in use."""
    if table == "fires":
        check_fire_count(len(scenario.fires) + rows)
        names = free_fire_names({fire.name for fire in scenario.fires}, len(scenario.fires) + 1)
        fires = (Fire(name=name) for name in islice(names, rows))
        return replace(scenario, fires=(*scenario.fires, *fires))
    if table == "engines":
        check_engine_count(len(scenario.engines) + rows)
        signs = free_call_signs({engine.call_sign for engine in scenario.engines})
        engines = (Engine(call_sign=sign) for sign in islice(signs, rows))
        return replace(scenario, engines=(*scenario.engines, *engines))
    if table == "stations":
        check_station_count(len(scenario.stations) + rows)
        return replace(scenario, stations=scenario.stations + (Station(),) * rows)
    if table == "records":
        check_record_count(len(scenario.records) + rows)
        return replace(scenario, records=scenario.records + (PastFire(),) * rows)
    if table == "forecast":
        check_forecast_count(len(scenario.forecast) + rows)
        return replace(scenario, forecast=scenario.forecast + (ForecastHour(),) * rows)
    return replace(scenario, fuels=scenario.fuels + (Fuel(),) * rows)


def arranged(scenario: Scenario, table: TableName, rows: Sequence[int]) -> Scenario:
    """Keep these rows of a table, in this order, with their distances."""
    records = getattr(scenario, table)
    values: dict[str, Any] = {table: tuple(records[row] for row in rows)}
    others = range(len(scenario.station_km))
    if table == "fires":
        kept = list(map(FireRow, rows))
        if scenario.between_km:
            values["between_km"] = trimmed(
                [scenario.between(row, other) for other in kept[:nth]]
                for nth, row in enumerate(kept)
            )
        values["station_km"] = trimmed(
            [scenario.from_station(s, row) for row in kept] for s in others
        )
    if table == "stations":
        values["station_km"] = trimmed(scenario.station_km[s] if s in others else () for s in rows)
    return changed(scenario, values)


def check_removable(scenario: Scenario, table: TableName, rows: Collection[int]) -> None:
    """Refuse to remove engines that are out, or fires whose numbers orders or the log use."""
    out = [row for row, engine in enumerate(scenario.engines) if _has_had_orders(engine)]
    if table == "fires":
        pinned = any(engine.pinned.isdecimal() for engine in scenario.engines)
        if (scenario.log or out or pinned) and any(row < len(scenario.fires) for row in rows):
            raise InputError(
                _("Fires keep their numbers all day. Mark one as out, or set it aside.")
            )
    elif table == "engines":
        _refuse_engines([scenario.engines[row] for row in out if row in rows])


def _has_had_orders(engine: Engine) -> bool:
    return bool(engine.at or engine.orders or engine.out_min)


def _refuse_engines(out: list[Engine]) -> None:
    if out:
        sentence = _(
            "These engines have had orders today: {names}. Take them out of service instead."
        )
        raise InputError(sentence.format(names=listed([engine.call_sign for engine in out])))


def remove_rows(scenario: Scenario, table: TableName, rows: Collection[int]) -> Scenario:
    check_removable(scenario, table, rows)
    kept = [row for row in range(len(getattr(scenario, table))) if row not in rows]
    return arranged(scenario, table, kept)


def edited(record: _Record, values: Mapping[str, Any]) -> _Record:
    """Copy a record with new values, clearing whatever in it they make untrue."""
    if isinstance(record, Fire | Engine):
        values = {"stated": tuple(dict.fromkeys([*record.stated, *values])), **values}
    if isinstance(record, Engine):
        values = _with_engine_resets(values)
    elif isinstance(record, Fire):
        values = _with_fire_resets(record, values)
    elif isinstance(record, PastFire) and values.keys() - {"name", "left_out"}:
        values = {"confirmed": False, **values}
    return changed(record, values)


def _with_engine_resets(values: Mapping[str, Any]) -> Mapping[str, Any]:
    """Add the cells that an edit of an engine clears. One reset may bring about the next."""
    if "in_service" in values:
        values = {"stood_down": False, **values}
    if "at" in values:
        values = {"coming_from": "", "ready_min": None, **values}
    if "coming_from" in values:
        values = {"spot": "", **values}
    if "ready_min" in values:
        values = {"held_min": None, "driven_min": None, "spot": "", **values}
    return values


def _with_fire_resets(fire: Fire, values: Mapping[str, Any]) -> Mapping[str, Any]:
    """Add the cells that an edit of a fire clears. One reset may bring about the next."""
    if values.keys() & {"reported", "burning_min"}:
        values = {"edge_m": None, "reported": "", "burning_min": None, **values}
    if values.keys() & {"edge_m", "out"}:
        values = {"expected_out": False, **values}
    if "edge_m" in values:
        values = {"edge_at": "", **values}
    if values.keys() & WEATHER and not fire.identity:  # a fire day times each reading itself
        values = {"weather_at": "", **values}
    return {**_measured_weather(fire, values), **values}


def _measured_weather(old: Fire, values: Mapping[str, Any]) -> Mapping[str, Any]:
    """Note the weather that a spread was measured in, when an edit moves on from it."""
    if old.spread_m_min is None or "spread_m_min" in values:
        return AS_MEASURED
    new = changed(old, values)
    noted: dict[str, Any] = {}
    for key, reading in MEASURED_IN.items():
        before, now = getattr(old, reading), getattr(new, reading)
        then = before if getattr(old, key) is None else getattr(old, key)
        sound = isinstance(then, int | float) and FIRE[key].low <= then <= FIRE[key].high
        noted[key] = then if sound and then != now else None
    return noted


def one_wind(values: Mapping[str, Any]) -> dict[str, Any]:
    """Clear the old wind speed beside a new level, and the old level beside a new speed."""
    new = any(values.get(key) is not None for key in WIND_KEYS)
    return {**dict.fromkeys(WIND_KEYS if new else ()), **values}


def set_cells(
    scenario: Scenario, table: TableName, rows: Mapping[int, Mapping[str, Any]]
) -> Scenario:
    """Set cells by row and key, adding rows as needed. What names a fuel or station follows it."""
    missing = max(rows, default=-1) + 1 - len(getattr(scenario, table))
    if missing > 0:
        scenario = add_rows(scenario, table, missing)
    records = list(getattr(scenario, table))
    for row, values in rows.items():
        records[row] = edited(records[row], values)
    if table == "fuels":
        scenario = _follow_fuels(scenario, records)
    if table == "stations":
        scenario = _follow_stations(scenario, _renamed_stations(scenario, records))
    after = changed(scenario, {table: tuple(records)})
    if table == "fires" and any("name" in values for values in rows.values()):
        engines = (_with_its_places(engine, scenario, after) for engine in after.engines)
        return replace(after, engines=tuple(engines))
    return after


def _follow_fuels(scenario: Scenario, fuels: list[Fuel]) -> Scenario:
    """Rewrite the fuel of each fire and past fire whose fuel has another name among ``fuels``."""
    names = {fuel.name for fuel in fuels}
    renamed = {
        old.name: new.name
        for old, new in zip(scenario.fuels, fuels, strict=True)
        if old.name and new.name and old.name not in names
    }
    fires = (replace(f, fuel=renamed.get(f.fuel, f.fuel)) for f in scenario.fires)
    past = (replace(f, fuel=renamed.get(f.fuel, f.fuel)) for f in scenario.records)
    return replace(scenario, fires=tuple(fires), records=tuple(past))


def _renamed_stations(scenario: Scenario, stations: list[Station]) -> dict[str, str]:
    taken = [scenario.station_name.casefold(), *(station.name.casefold() for station in stations)]
    return {
        old.name: new.name
        for old, new in zip(scenario.stations, stations, strict=True)
        # Not to a name that is empty or in use, or two stations' engines would be mixed up.
        if new.name and taken.count(new.name.casefold()) == 1 and old.name.casefold() not in taken
    }


def _with_its_places(engine: Engine, before: Scenario, after: Scenario) -> Engine:
    """Keep an engine at the same fires, whatever those are now called."""
    references = {}
    for key in _PLACE_KEYS:
        text = getattr(engine, key)
        place = before.place_of(text) if text else None
        if place is not None:
            references[key] = after.reference(place)
    return changed(engine, references) if references else engine


def trimmed(rows: Iterable[Sequence[Cell]]) -> tuple[tuple[Cell, ...], ...]:
    """Drop the gaps at the ends of rows and of the whole, so that distances have one spelling."""
    result = []
    for row in rows:
        end = len(row)
        while end and row[end - 1] is None:
            end -= 1
        result.append(tuple(row[:end]))
    while result and not result[-1]:
        result.pop()
    return tuple(result)


def set_between(scenario: Scenario, cells: Iterable[tuple[Place, Place, Cell]]) -> Scenario:
    """Set distances between places. Those between two stations are of no use, and not kept."""
    count = len(scenario.fires)
    rows: list[Sequence[Cell]] = [*scenario.between_km, *[()] * (count - len(scenario.between_km))]
    opened: dict[int, list[Cell]] = {}
    from_station = {}
    others = [
        [scenario.from_station(s, row) for row in scenario.fire_rows]
        for s in range(len(scenario.stations))
    ]
    for first, second, value in cells:
        high, low = (first - 1, second - 1) if first > second else (second - 1, first - 1)
        if high == low:
            continue
        if high >= count:
            if 0 <= low < count:
                others[high - count][low] = value
            continue
        if low < 0:
            from_station[high] = {"distance_km": value}
            continue
        if high not in opened:
            rows[high] = opened[high] = [*rows[high], *[None] * (high - len(rows[high]))]
        opened[high][low] = value
    return set_cells(
        replace(scenario, between_km=trimmed(rows), station_km=trimmed(others)),
        "fires",
        from_station,
    )


def engine_count(scenario: Scenario) -> int:
    """How many engines are in service."""
    return len([engine for engine in scenario.engines if engine.in_service is True])


def with_engine_count(scenario: Scenario, available: int) -> Scenario:
    """Make so many engines available. Going down and up again restores the roster exactly.

    The weakest stand down first, from the end, and come back before any is added. Those at the
    end that carry only the name which they would be given again are removed instead.
    """
    check_engine_count(available)
    engines = scenario.engines
    usual = number(scenario.rate_m_min, 0)
    ranked = sorted(range(len(engines)), key=lambda row: -number(engines[row].rate_m_min, usual))
    serving = [row for row in ranked if engines[row].in_service is True]
    if available >= len(serving):
        waiting = [r for r in ranked if engines[r].stood_down and engines[r].in_service is False]
        back = {row: {"in_service": True} for row in waiting[: available - len(serving)]}
        scenario = set_cells(scenario, "engines", back)
        return add_rows(scenario, "engines", available - len(serving) - len(back))
    surplus = set(serving[available:])
    kept = _rows_to_keep(engines, surplus)
    down = {row: {"in_service": False, "stood_down": True} for row in surplus if row < kept}
    return set_cells(replace(scenario, engines=engines[:kept]), "engines", down)


def _rows_to_keep(engines: Sequence[Engine], surplus: set[int]) -> int:
    """Count the rows before those surplus ones at the end that ``add_rows`` would make again."""
    kept = len(engines)
    while kept - 1 in surplus:
        last = engines[kept - 1]
        if last != Engine(call_sign=last.call_sign):
            break
        kept -= 1
    generated = free_call_signs({engine.call_sign for engine in engines[:kept]})
    if any(engine.call_sign != next(generated) for engine in engines[kept:]):
        return len(engines)
    return kept


def first_difference(one: Scenario, other: Scenario) -> CellAddress | None:
    """Find a cell in which two scenarios differ, if there is one."""
    if cell := _difference_in_tables(one, other) or _difference_in_distances(one, other):
        return cell
    if one == other:
        return None
    keys = (key for key in SETTING if getattr(one, key) != getattr(other, key))
    return CellAddress("settings", None, next(keys, "decision"))


def _difference_in_tables(one: Scenario, other: Scenario) -> CellAddress | None:
    tables: tuple[TableName, ...] = "fuels", "fires", "engines", "records", "stations", "forecast"
    for table in tables:
        pairs = zip_longest(getattr(one, table), getattr(other, table))
        for row, (left, right) in enumerate(pairs):
            if left is None or right is None:
                return CellAddress(table, row, next(iter(vars(left or right))))
            if left != right:
                keys = (key for key, cell in vars(left).items() if getattr(right, key) != cell)
                return CellAddress(table, row, next(keys))
    return None


def _difference_in_distances(one: Scenario, other: Scenario) -> CellAddress | None:
    areas: dict[Area, str] = {"between": "between_km", "station_km": "station_km"}
    for area, name in areas.items():
        pairs = zip_longest(getattr(one, name), getattr(other, name), fillvalue=())
        for row, (left, right) in enumerate(pairs):
            if left != right:
                keys = (str(i) for i, (a, b) in enumerate(zip_longest(left, right)) if a != b)
                return CellAddress(area, row, next(keys, "0"))
    return None
