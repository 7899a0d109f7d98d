"""Checks of the roster."""

from dataclasses import fields
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.i18n import _, listed
from ..inputs.numbering import MAIN_STATION, FireRow
from ..inputs.scenario import Engine, Scenario
from ..model.problem import Start
from .findings import Findings, QuickFix
from .whereabouts import start_of

__all__ = ["Fleet", "check_engines"]


class Fleet(NamedTuple):
    """The engines in service, strongest first."""

    rows: tuple[int, ...]
    rates: Floats
    usual_rate: float
    """The one rate that they all have, or else the setting. Zero if that is unreadable."""
    starts: tuple[Start, ...]
    """The distinct starts. There is at least one, even without engines."""
    start_of: Ints
    routes: tuple[tuple[FireRow, ...], ...]
    """Each engine's orders, as rows of fires."""


class _Reading(NamedTuple):
    """What a plan needs of an engine's row."""

    rate: float
    start: Start
    route: tuple[FireRow, ...]


_NAMES = ("call_sign", "leader", "contact", "identity")
_all_but_its_names = attrgetter(*(cell.name for cell in fields(Engine) if cell.name not in _NAMES))


def check_engines(scenario: Scenario, settings: dict[str, float], found: Findings) -> Fleet:
    """Read the roster. The rows of a convoy differ only in their names, and are read once."""
    found.names("engines", "call_sign")
    set_rate = settings.get("rate_m_min", 0.0)
    faultless: dict[object, _Reading] = {}
    serving = {}
    for row, engine in enumerate(scenario.engines):
        cells, count = _all_but_its_names(engine), len(found.items)
        reading = faultless.get(cells) or _read(found, row, set_rate)
        if len(found.items) == count:
            faultless[cells] = reading
        if engine.in_service is True and reading.rate:
            serving[row] = reading
    return _fleet(serving, set_rate)


def _read(found: Findings, row: int, set_rate: float) -> _Reading:
    scenario = found.scenario
    values = found.numbers("engines", row, scenario.engines[row])
    home = scenario.station_place(scenario.engines[row].station)
    if home is None:
        _unknown_station(scenario, row, found)
    start, route = start_of(found, row, home or MAIN_STATION, values)
    return _Reading(values.get("rate_m_min", set_rate), start, route)


def _unknown_station(scenario: Scenario, row: int, found: Findings) -> None:
    engine = scenario.engines[row]
    names = listed(
        [scenario.place_name(MAIN_STATION), *(station.name for station in scenario.stations)]
    )
    reason = _("“{text}” is not one of the stations: {names}")
    reason = reason.format(text=engine.station, names=names)
    fix = QuickFix(_("They start from our station"), {"station": ""})
    found.add("engines", row, "station", reason, warn=engine.in_service is not True, fixes=(fix,))


def _fleet(serving: dict[int, _Reading], set_rate: float) -> Fleet:
    rows = sorted(serving, key=lambda row: -serving[row].rate)
    engines = [serving[row] for row in rows]
    rates = [engine.rate for engine in engines]
    starts = sorted({engine.start for engine in engines}) or [Start(MAIN_STATION, 0.0)]
    index = {start: n for n, start in enumerate(starts)}
    return Fleet(
        rows=tuple(rows),
        rates=np.array(rates, dtype=float),
        usual_rate=rates[0] if len(set(rates)) == 1 else set_rate,
        starts=tuple(starts),
        start_of=np.array([index[engine.start] for engine in engines], dtype=np.int64),
        routes=tuple(engine.route for engine in engines),
    )
