"""From a command's input and options to a scenario."""

import re
from argparse import Namespace
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

import resources
from core.base.errors import InputError
from core.base.i18n import _, listed
from core.base.times import time_text
from core.base.units import squash
from core.formats import scenario_file
from core.formats.disk import naming, read_bytes
from core.inputs.columns import SETTING
from core.inputs.edits import changed, engine_count, set_cells, with_engine_count
from core.inputs.forecast import with_forecast_dated
from core.inputs.scenario import DEFAULT_FUELS, Scenario, fuel_label
from core.inputs.station import with_fuels
from ui.state import computer

from .naming import fire_row

__all__ = ["gather", "load", "side_files"]

_SIDE_FILES = {
    "fuels": "fuels",
    "stations": "stations",
    "records": "records",
    "distances": "distances",
    "engines": "fleet",
    "forecast": "forecast",
}
"""Each kind of table that has an option of its own, with that option."""
_VEHICLE = ("vehicle_tonnes", "vehicle_height_m", "winter_roads")


def side_files(options: Namespace) -> dict[str, str]:
    """Name the files that options give, by their kind of table and in the order of reading."""
    names = {kind: getattr(options, key, "") for kind, key in _SIDE_FILES.items()}
    return {kind: name for kind, name in names.items() if name}


def load(name: str) -> Scenario:
    return scenario_file.load_scenario(resources.EXAMPLES.get(name, name))


def gather(options: Namespace, *, needs_engines: bool = True) -> tuple[Scenario, list[str]]:
    """Give the scenario, and what its files' readers had to say.

    In a fire day what they change is logged, and the day is left in ``options.day``.
    """
    options.loaded_district = options.day = options.weather_at = None
    scenario, notes = _gathered(options, needs_engines)
    if options.roads or options.elevation or options.closed or scenario.district:
        from .district import on_the_map

        scenario = on_the_map(scenario, options, notes)
    if not options.loaded_district and any(getattr(options, key) is not None for key in _VEHICLE):
        notes.append(_("Without the district's roads, the vehicle changes no route."))
    if options.day:
        from .day import with_edit

        _date_back(options, scenario, notes)
        options.day = with_edit(options.day, scenario, options, notes)
        return options.day.scenario, notes
    if getattr(options, "at", None):
        raise InputError(_("--at is for a scenario in which a plan has been issued."))
    return scenario, notes


def _date_back(options: Namespace, scenario: Scenario, notes: list[str]) -> None:
    """Have a station's reading count from its own time, unless --at gives another."""
    if options.weather_at is None or getattr(options, "at", None):
        return
    from core.importing.late_reading import counts_from

    time, note = counts_from(options.day, scenario, options.weather_at)
    options.at = time_text(time) if time else None
    notes += filter(None, [note])


def _opened(scenario: Scenario, name: str, options: Namespace) -> Scenario:
    if not scenario.log:
        return scenario
    from .day import taken_up

    options.day = day = taken_up(scenario, Path(name))
    return day.scenario


@dataclass
class _Reader:
    """Reads one command's tables, and keeps what they had to say."""

    options: Namespace
    notes: list[str] = field(default_factory=list)
    seen: set[str] = field(default_factory=set)
    """The names of the sheets and the headings that were read."""
    input_is_table: bool = False

    def read(
        self, into: Scenario, name: str, kind: str | None, data: bytes | None = None
    ) -> Scenario:
        from .imports import import_file

        data = read_bytes(Path(name)) if data is None else data
        return import_file(into, Path(name), data, kind, self.options, self.notes, self.seen)

    def read_input(self, into: Scenario, data: bytes) -> Scenario:
        self.input_is_table = True
        return self.read(into, self.options.input, None, data)


def _gathered(options: Namespace, needs_engines: bool) -> tuple[Scenario, list[str]]:
    into = getattr(options, "into", None)
    opened = _opened(load(into), into, options) if into else None
    reader = _Reader(options)
    # Fuels and stations come first, since the other tables refer to them.
    start = Scenario()
    if options.fuels:
        start = reader.read(start, options.fuels, "fuels")
    if options.stations:
        start = reader.read(start, options.stations, "stations")
    scenario = _updated(reader, opened) if opened else _from_input(reader, start, needs_engines)
    before = opened or start
    if not reader.input_is_table or scenario.forecast_date != before.forecast_date:
        before = scenario  # its forecast has its own date
    scenario = _with_side_files(reader, scenario, start)
    scenario = _with_settings(scenario, options, reader.notes)
    scenario = _with_engines(scenario, options)
    for fire in getattr(options, "set_aside", ()):
        scenario = set_cells(scenario, "fires", {fire_row(scenario, fire): {"set_aside": True}})
    scenario = with_forecast_dated(before, scenario, _present(options))
    idle = _idle_options(options, scenario, reader.input_is_table, reader.seen)
    return scenario, [*dict.fromkeys(reader.notes), *idle]


def _present(options: Namespace) -> datetime:
    return options.day.reached if options.day else computer.now()


def _updated(reader: _Reader, opened: Scenario) -> Scenario:
    """Read the input into the scenario that --into names."""
    path = Path(reader.options.input)
    data = read_bytes(path)
    if scenario_file.is_scenario(path, data):
        raise InputError(_("--into takes a table or a map, and not another scenario."))
    return reader.read_input(opened, data)


def _from_input(reader: _Reader, start: Scenario, needs_engines: bool) -> Scenario:
    """Open the scenario that the input names or, if it is a table, read it into ``start``."""
    options = reader.options
    if options.input in resources.EXAMPLES:
        return _opened(load(options.input), options.input, options)
    if options.input.startswith("random:"):
        return _random(options.input)
    path = Path(options.input)
    data = read_bytes(path)
    if scenario_file.is_scenario(path, data):
        with naming(path.name):
            return _opened(scenario_file.loads(data), options.input, options)
    scenario = reader.read_input(start, data)
    if needs_engines and not (scenario.engines or options.fleet or options.engines is not None):
        raise InputError(_("A table of fires needs --engines or --fleet."))
    return scenario


def _with_side_files(reader: _Reader, scenario: Scenario, start: Scenario) -> Scenario:
    """Read the tables that options name. Any table of fuels has been read into ``start``."""
    files = side_files(reader.options)
    fuels_file = files.pop("fuels", "")
    spare = (*DEFAULT_FUELS, *scenario.fuels)
    if fuels_file:
        scenario = replace(scenario, fuels=start.fuels)
    for kind, name in files.items():
        scenario = reader.read(scenario, name, kind)
    if fuels_file:
        scenario = with_fuels(scenario, start.fuels, spare)
        if kept := [fuel_label(fuel.name) for fuel in scenario.fuels[len(start.fuels) :]]:
            sentence = _("These fuels are not in {file}, and stay as they were: {names}.")
            reader.notes.append(sentence.format(file=Path(fuels_file).name, names=listed(kept)))
    return scenario


def _with_settings(scenario: Scenario, options: Namespace, notes: list[str]) -> Scenario:
    given = {
        key: getattr(options, key) for key in SETTING if getattr(options, key, None) is not None
    }
    given |= getattr(options, "afternoon", None) or {}
    if options.station:
        given["station_latitude"], given["station_longitude"] = options.station
    if "relay" in given:
        given.setdefault("regroup", False)
    scenario = changed(scenario, given)
    if "rate_m_min" in given and any(engine.rate_m_min for engine in scenario.engines):
        notes.append(_("--rate applies only to engines without a rate of their own."))
    return scenario


def _with_engines(scenario: Scenario, options: Namespace) -> Scenario:
    if options.engines is None:
        return scenario
    serving = engine_count(scenario)
    if options.fleet and options.engines > serving:
        sentence = _("--engines is {asked}, but the roster has only {count} in service.")
        raise InputError(sentence.format(asked=int(options.engines), count=serving))
    return with_engine_count(scenario, int(options.engines))


def _idle_options(options: Namespace, scenario: Scenario, table: bool, seen: set[str]) -> list[str]:
    """Warn of each option that had nothing to act on. Scripts that pass one keep working."""

    def given(*keys: str) -> list[str]:
        return [key for key in keys if getattr(options, key, None) not in (None, [])]

    idle: dict[str, str] = {}
    if not table:
        reason = _("it applies to a table or map of fires, not to a scenario")
        idle |= {f"--{key}": reason for key in given("radius", "merge")}
    if table or side_files(options):
        reason = _("the file has no such heading or sheet")
        idle |= {
            f"--column {old}": reason for old, _new in options.column if squash(old) not in seen
        }
        idle |= {f"--skip-sheet {name}": reason for name in options.skip_sheet if name not in seen}
    else:
        reason = _("it applies to a table or map, and none was read")
        keys = given("column", "encoding", "decimal", "skip_sheet", "prefer", "answer")
        idle |= {f"--{key.replace('_', '-')}": reason for key in keys}
    if given("turnaround_min") and not scenario.moves_on:
        idle["--turnaround"] = _("it applies when engines move on")
    if getattr(options, "slips", None) and not options.output.lower().endswith(".pdf"):
        idle["--slips"] = _("it applies to a PDF")
    sentence = _("{option} had no effect: {reason}.")
    return [sentence.format(option=option, reason=reason) for option, reason in idle.items()]


def _random(text: str) -> Scenario:
    from core.inputs.random_scenario import random_scenario

    match = re.fullmatch(r"random:([0-9]{1,9}):([0-9]{1,9}):([0-9]{1,18})", text)
    if not match:
        raise InputError(_("“{text}” should be random:FIRES:ENGINES:SEED.").format(text=text))
    return random_scenario(*map(int, match.groups()))
