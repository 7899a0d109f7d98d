"""Checks of the roster."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.i18n import _, listed
from ..inputs.scenario import Scenario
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
    routes: tuple[tuple[int, ...], ...]
    """Each engine's orders, as rows of fires."""


class _Serving(NamedTuple):
    """An engine in service."""

    row: int
    rate: float
    start: Start
    route: tuple[int, ...]


def check_engines(scenario: Scenario, settings: dict[str, float], found: Findings) -> Fleet:
    found.names("engines", "call_sign")
    set_rate = settings.get("rate_m_min", 0.0)
    homes = {name: scenario.station_place(name) for name in {e.station for e in scenario.engines}}
    serving = []
    for row, engine in enumerate(scenario.engines):
        values = found.numbers("engines", row, engine)
        home = homes[engine.station]
        if home is None:
            _unknown_station(scenario, row, found)
        start, route = start_of(found, row, home or 0, values)
        rate = values.get("rate_m_min", set_rate)
        if engine.in_service is True and rate:
            serving.append(_Serving(row, rate, start, route))
    return _fleet(serving, set_rate)


def _unknown_station(scenario: Scenario, row: int, found: Findings) -> None:
    engine = scenario.engines[row]
    names = listed([scenario.place_name(0), *(station.name for station in scenario.stations)])
    reason = _("“{text}” is not one of the stations: {names}")
    reason = reason.format(text=engine.station, names=names)
    fix = QuickFix(_("They start from our station"), {"station": ""})
    found.add("engines", row, "station", reason, warn=engine.in_service is not True, fixes=(fix,))


def _fleet(serving: list[_Serving], set_rate: float) -> Fleet:
    engines = sorted(serving, key=lambda engine: -engine.rate)
    rates = [engine.rate for engine in engines]
    starts = sorted({engine.start for engine in serving}) or [Start(0, 0.0)]
    index = {start: n for n, start in enumerate(starts)}
    return Fleet(
        rows=tuple(engine.row for engine in engines),
        rates=np.array(rates, dtype=float),
        usual_rate=rates[0] if len(set(rates)) == 1 else set_rate,
        starts=tuple(starts),
        start_of=np.array([index[engine.start] for engine in engines], dtype=np.int64),
        routes=tuple(engine.route for engine in engines),
    )
