"""Where each engine is, what it has been told, and when it could reach each place from there."""

from collections.abc import Mapping

import numpy as np

from ..base.arrays import Floats
from ..base.i18n import _
from ..model.problem import Start
from .findings import Findings

__all__ = ["reach_from", "start_of"]


def start_of(
    found: Findings, row: int, home: int, values: Mapping[str, float]
) -> tuple[Start, tuple[int, ...]]:
    """Find an engine's start, and the rows of the fires that it has been told to fight."""
    scenario, ready_h = found.scenario, values.get("ready_min", 0.0) / 60
    engine, fires = scenario.engines[row], range(1, len(scenario.fires) + 1)
    if not (engine.at or engine.coming_from or engine.pinned or engine.orders):
        return Start(home, ready_h), ()
    places, idle = {}, engine.in_service is not True
    for key in ("at", "coming_from", "pinned"):
        if text := getattr(engine, key):
            if (place := scenario.place_of(text)) is not None and (
                key != "pinned" or place in fires
            ):
                places[key] = place
            else:
                reason = _("“{text}” is not the name or number of one fire or station")
                found.add("engines", row, key, reason.format(text=text), warn=idle)
    at, behind, pin = places.get("at", home), places.get("coming_from"), places.get("pinned")
    if behind is not None and (
        engine.ready_min is None or (at not in fires and behind not in fires)
    ):
        reason = _("an engine on the road needs a fire at one end, and the minutes still to drive")
        found.add("engines", row, "coming_from", reason, warn=idle)
    if len(route := engine.route) != len(engine.orders.split()) or not all(
        n + 1 in fires for n in route
    ):
        found.add("engines", row, "call_sign", _("its orders name a fire that does not exist"))
        route = []
    burning = at in fires and not scenario.fires[at - 1].over
    # Without an issued plan, an engine is taken to have been sent where it is.
    route = [at - 1] if burning and not route and not scenario.in_force else route
    # Crews hear when a fire is reported out, but know nothing of the forecast.
    route = [n for n in dict.fromkeys(route) if scenario.fires[n].out is not True]
    held_h = min(ready_h, values.get("held_min", 0.0) / 60) if engine.at else 0.0
    start = Start(
        at,
        ready_h,
        -1 if behind is None else behind,
        working=burning and behind is None and ready_h == held_h,
        assigned_fire=route[0] if route else -1,
        pinned=pin - 1 if pin and scenario.fires[pin - 1].attended else -1,
        held_h=held_h,
        driven_h=values["driven_min"] / 60 if "driven_min" in values else -1.0,
    )
    return start, tuple(route)


def _driven_h(start: Start, hours: Floats) -> float:
    if start.driven_h >= 0:
        return start.driven_h
    left = start.ready_h - start.held_h
    return float(np.maximum(0.0, hours[start.behind, start.place] - left))


def reach_from(start: Start, hours: Floats, turnaround_h: float) -> Floats:
    """By place. ``hours`` are the drives, NaN where unknown; such a place cannot be reached."""
    reach = start.ready_h + turnaround_h * start.working + hours[start.place]
    if start.behind >= 0:
        reach = np.fmin(reach, start.held_h + _driven_h(start, hours) + hours[start.behind])
    reach[start.place] = start.ready_h
    return np.asarray(np.where(np.isnan(reach), np.inf, reach))
