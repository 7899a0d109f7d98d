"""When each crew was last heard from."""

import math
from collections.abc import Mapping

from ..inputs import events
from ..inputs.events import Event, Identity
from .day import Day
from .scene import Scene
from .states import INSTANT, OnTheRoad, State, Waiting, Working

__all__ = ["last_heard", "unanswered_recalls"]

_FROM_THE_CREW = (
    events.Acknowledged
    | events.Heard
    | events.Arrived
    | events.Delayed
    | events.BrokenDown
    | events.Repaired
    | events.Back
    | events.Placed
)


def last_heard(day: Day) -> dict[Identity, float]:
    """Give the day's minute of each engine's last report, its own or one of its fire."""
    heard: dict[Identity, float] = {}
    of_fires: dict[tuple[Identity, type], Event] = {}
    for event in sorted(day.record.events, key=lambda event: event.happened):
        if event.struck:
            continue
        if isinstance(event.what, _FROM_THE_CREW):
            heard |= dict.fromkeys(event.what.engines, day.replay.minute(event.happened))
        elif isinstance(event.what, events.FireOut | events.StillBurning):
            of_fires |= {(fire, type(event.what)): event for fire in event.what.fires}
    for (fire, _kind), event in of_fires.items():
        minute = day.replay.minute(event.happened)
        for engine in _reporters(day.replay.scene_at(event.happened), fire):
            heard[engine] = max(minute, heard.get(engine, minute))
    return heard


def unanswered_recalls(day: Day, heard: Mapping[Identity, float]) -> dict[Identity, float]:
    """Find the crews that only the forecast can have brought home, and when each had set out."""
    set_out: dict[Identity, float] = {}
    for event in day.record.events:
        if event.struck or not isinstance(event.what, events.Recalled):
            continue
        minute = day.replay.minute(event.happened)
        silent = [engine for engine in event.what.engines if heard.get(engine, -math.inf) < minute]
        crews = day.replay.scene_at(event.happened).crews if silent else {}
        for engine in silent:
            if engine in crews and (left := crews[engine].left_home) is not None:
                set_out[engine] = min(left, set_out.get(engine, left))
    return set_out


def _reporters(scene: Scene, fire: Identity) -> list[Identity]:
    """Find whom a report of a fire comes from. Crews that never answered may not even be there."""
    there = [e for e, crew in scene.crews.items() if _stands_at(crew.state, scene.now) == fire]
    return [engine for engine in there if scene.crews[engine].acknowledged is not False] or there


def _stands_at(state: State, minute: float) -> Identity | None:
    match state:
        case Working(fire=place) | Waiting(place=place):
            return place
        case OnTheRoad(origin=origin) if state.driven(minute) < INSTANT:
            return origin
    return None
