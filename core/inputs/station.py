"""What a station keeps from one fire day to the next: its profile, with its past fires."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from ..base.errors import InputError, check_record_count
from ..base.i18n import _
from .columns import RECORD
from .edits import MEASURED_IN, changed, one_wind, remove_rows, set_cells
from .numbering import FireRow
from .scenario import Cell, Engine, Fuel, PastFire, Scenario, number

__all__ = [
    "engines_at",
    "lacking",
    "notice_of",
    "station_profile",
    "with_fuels",
    "with_past_fire",
    "with_records_edited",
    "without_stations",
]


def _at_home(engine: Engine, notice: Cell) -> Engine:
    """Clear an engine of the day's state. It keeps the time that it needs to turn out."""
    return replace(
        engine,
        at="",
        coming_from="",
        ready_min=notice,
        orders="",
        pinned="",
        out_min=None,
        rerouted=False,
        held_min=None,
        driven_min=None,
        spot="",
        identity=0,
    )


def notice_of(engine: Engine) -> Cell:
    """Find in an engine's cells the time that it needs to turn out, if it is at its station."""
    if engine.at or engine.coming_from:
        return None
    if engine.held_min is None:
        return engine.ready_min
    return max(0.0, round(number(engine.ready_min, 0) - number(engine.held_min, 0), 6)) or None


def station_profile(scenario: Scenario) -> Scenario:
    return replace(
        scenario,
        fires=(),
        between_km=(),
        station_km=(),
        relay=False,
        regroup=False,
        incident_name="",
        incident_number="",
        departure="",
        clock_change="",
        notes="",
        prepared_by="",
        approved_by="",
        engines=tuple(_at_home(engine, notice_of(engine)) for engine in scenario.engines),
        stations=tuple(replace(station, identity=0) for station in scenario.stations),
        stay_put=False,
        in_force="",
        log=(),
        day=None,
        closed=(),
        forecast=(),
        highest_c=None,
        lowest_humidity_percent=None,
        afternoon_wind_ms=None,
        forecast_date="",
        routing=None,
        decision=None,
    )


def with_past_fire(scenario: Scenario, row: FireRow, date: str) -> Scenario:
    """Add a fire to the past fires, in the weather in which its spread was measured."""
    fire, name = scenario.fires[row], scenario.fire_name(row)
    if fire.spread_m_min is None:
        raise InputError(_("“{name}” has no measured spread yet.").format(name=name))
    now = {key: cell for key, cell in vars(fire).items() if key in RECORD}
    if slope := scenario.estimated_slope(row):
        now["slope_deg"] = slope.here
    then = {
        "wind_speed_ms" if reading == "wind_ms" else reading: getattr(fire, key)
        for key, reading in MEASURED_IN.items()
        if getattr(fire, key) is not None
    }
    record = changed(PastFire(), now | one_wind(then) | {"name": f"{name}, {date}"})
    if any(
        replace(record, left_out=r.left_out, confirmed=r.confirmed) == r for r in scenario.records
    ):
        raise InputError(_("“{name}” is among the past fires already.").format(name=name))
    check_record_count(len(scenario.records) + 1)
    return replace(scenario, records=(*scenario.records, record))


def lacking(records: Iterable[PastFire], others: Iterable[PastFire]) -> tuple[PastFire, ...]:
    """The records that the others lack. Two fires may well have equal figures."""
    left, result = Counter(others), []
    for record in records:
        left[record] -= 1
        if left[record] < 0:
            result.append(record)
    return tuple(result)


def with_fuels(scenario: Scenario, fuels: Sequence[Fuel], spare: Iterable[Fuel]) -> Scenario:
    """Give a scenario these fuels, and those of the spare ones that a fire would otherwise miss."""
    named = {fire.fuel for fire in scenario.fires} | {fire.fuel for fire in scenario.records}
    missed = named - {fuel.name for fuel in fuels}
    kept = {fuel.name: fuel for fuel in spare if fuel.name in missed}
    return replace(scenario, fuels=(*fuels, *kept.values()))


def with_records_edited(
    profile: Scenario, before: Sequence[PastFire], scenario: Scenario
) -> Scenario:
    """Repeat in the profile what was done to a scenario's past fires, and keep all its others."""
    kept = lacking(profile.records, lacking(before, scenario.records))
    added = lacking(lacking(scenario.records, before), lacking(kept, before))
    check_record_count(len(kept) + len(added))
    return with_fuels(replace(profile, records=kept + added), profile.fuels, scenario.fuels)


def engines_at(scenario: Scenario, rows: Collection[int]) -> list[int]:
    """The rows of the engines that start from these of the other stations."""
    places = {place for row, place in enumerate(scenario.other_stations) if row in rows}
    return [
        n for n, e in enumerate(scenario.engines) if scenario.station_place(e.station) in places
    ]


def without_stations(scenario: Scenario, rows: Collection[int], heir: str | None) -> Scenario:
    """Remove stations.

    Their engines go to the station named ``heir`` or, for None, off the roster.
    """
    orphans = engines_at(scenario, rows)
    scenario = remove_rows(scenario, "stations", rows)
    if heir is None:
        return remove_rows(scenario, "engines", orphans)
    return set_cells(scenario, "engines", {row: {"station": heir} for row in orphans})
