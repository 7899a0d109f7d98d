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
    """The different ones. At least one, even without engines."""
    start_of: Ints
    routes: tuple[tuple[int, ...], ...]
    """Each one's orders, as rows of fires."""


def check_engines(scenario: Scenario, settings: dict[str, float], found: Findings) -> Fleet:
    found.names("engines", "call_sign")
    usual, rates, origins = settings.get("rate_m_min", 0.0), {}, {}
    places = {name: scenario.station_place(name) for name in {e.station for e in scenario.engines}}
    routes = {}
    for row, engine in enumerate(scenario.engines):
        values, place = found.numbers("engines", row, engine), places[engine.station]
        if place is None:
            reason = _("“{text}” is not one of the stations: {names}")
            names = listed([scenario.place_name(0), *(s.name for s in scenario.stations)])
            mend = QuickFix(_("They start from our station"), {"station": ""})
            found.add(
                "engines",
                row,
                "station",
                reason.format(text=engine.station, names=names),
                warn=engine.in_service is not True,
                fixes=(mend,),
            )
        start, routes[row] = start_of(found, row, place or 0, values)
        if engine.in_service is True and (rate := values.get("rate_m_min", usual)):
            rates[row], origins[row] = rate, start
    rows = sorted(rates, key=lambda row: -rates[row])
    usual = rates[rows[0]] if len(set(rates.values())) == 1 else usual
    starts = {start: n for n, start in enumerate(sorted({*origins.values()} or [Start(0, 0.0)]))}
    return Fleet(
        tuple(rows),
        np.array([rates[row] for row in rows], dtype=float),
        usual,
        tuple(starts),
        np.array([starts[origins[row]] for row in rows], dtype=np.int64),
        tuple(routes[row] for row in rows),
    )
