"""What must be asked or settled before a report is entered."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from ..base.i18n import _
from ..inputs import events
from ..inputs.events import Event, Identity
from .amending import struck
from .day import Day
from .names import Names
from .states import INSTANT, Crew, OnTheRoad, OutOfService, Working

__all__ = ["GoneOn", "crews_in_doubt", "gone_on", "may_have_stopped", "moved_back", "to_be_back"]

_POSITION = {"latitude", "longitude"}


def crews_in_doubt(day: Day, report: events.StillBurning, time: datetime, now: datetime) -> str:
    """Say which crews the forecast has moved on from a fire that turns out to be burning.

    Empty if it makes no difference whether they stayed.
    """
    scene = day.replay.scene_at(time)
    if all(fire not in scene.fires or scene.fires[fire].burning for fire in report.fires):
        return ""
    stayed, left = (
        day.report(replace(report, crews_stayed=answer), time, now).replay.scene_at(time).crews
        for answer in (True, False)
    )
    engines = [
        engine
        for engine, crew in left.items()
        if _has_moved_on(crew, report.fires)
        and _was_there(stayed[engine], report.fires)
        and crew.state != stayed[engine].state
    ]
    if not engines:
        return ""
    names = Names(day.scenario)
    sentence = _("By their orders, {engines} should have moved on from {fires}.")
    return sentence.format(engines=names.of_all(engines), fires=names.of_all(report.fires))


def _has_moved_on(crew: Crew, fires: Sequence[Identity]) -> bool:
    return not (isinstance(crew.state, Working) and crew.state.fire in fires)


def _was_there(crew: Crew, fires: Sequence[Identity]) -> bool:
    state = crew.state
    return crew.place in fires or (isinstance(state, OnTheRoad) and state.origin in fires)


class GoneOn(NamedTuple):
    """Crews that have left a fire which was reported out, if they heard that."""

    engines: list[Identity]
    reports: list[events.StillBurning]
    """What has each fire burn again, with the edge that it would have grown to unfought."""


def gone_on(day: Day, event: Event, now: datetime) -> GoneOn | None:
    """Find the crews that striking out a report of a fire's end would put back at that fire."""
    if not isinstance(event.what, events.FireOut):
        return None
    fires, without = event.what.fires, struck(day, event.number, now)
    as_told, scene = day.replay.scene_at(now), without.replay.scene_at(now)
    engines = [
        engine
        for engine, crew in scene.crews.items()
        if crew.place in fires and _is_elsewhere(as_told.crews[engine], fires, scene.now)
    ]
    if not engines:
        return None
    then, reports = without.replay.scene_at(event.happened), []
    for fire in fires:
        edge_m = then.edge_m(fire) if fire in then.ground.spreads else None
        grown = edge_m and round(then.ground.edge_after(fire, edge_m, 0.0, then.now, scene.now))
        reports.append(events.StillBurning((fire,), float(grown) if grown else None, False))
    return GoneOn(engines, reports)


def _is_elsewhere(crew: Crew, fires: Sequence[Identity], now: float) -> bool:
    """Whether it is neither at one of these fires nor driving to one."""
    state = crew.unwarned.by(now) if crew.unwarned else crew.state
    if not isinstance(state, OnTheRoad):
        return crew.place not in fires
    has_yet_to_leave = state.origin in fires and state.driven(now) < INSTANT
    return state.target not in fires and not has_yet_to_leave


def may_have_stopped(day: Day, event: Event, now: datetime) -> tuple[Identity, ...]:
    """Find the crews of a breakdown that a plan has since taken to be out of service.

    That plan may have told them to leave their fire. Striking the breakdown out would count the
    time since as work.
    """
    if not isinstance(event.what, events.BrokenDown) or not _has_a_plan_since(day, event):
        return ()
    crews = day.replay.scene_at(now).crews
    stopped = (engine for engine in event.what.engines if engine in crews)
    return tuple(engine for engine in stopped if isinstance(crews[engine].state, OutOfService))


def _has_a_plan_since(day: Day, event: Event) -> bool:
    later = day.record.events[event.number :]
    return any(isinstance(other.what, events.Issued) and not other.struck for other in later)


def moved_back(day: Day, event: Event, now: datetime) -> dict[int, dict[str, object]]:
    """Give the cells, by row, that undo the move of a fire to which a plan has since sent crews.

    Striking the move out would put those crews where they would have been without it.
    """
    changes = event.what.changes if isinstance(event.what, events.TablesEdited) else ()
    edits = (c for c in changes if isinstance(c, events.CellsSet) and c.table == "fires")
    moves = {
        edit.identity: dict(edit.cells) for edit in edits if _POSITION & dict(edit.cells).keys()
    }
    if not moves or not _has_a_plan_since(day, event):
        return {}
    without = {fire.identity: fire for fire in struck(day, event.number, now).scenario.fires}
    return {
        row: {key: getattr(without[fire.identity], key) for key in moves[fire.identity]}
        for row, fire in enumerate(day.scenario.fires)
        if fire.identity in moves and fire.identity in without
    }


def to_be_back(day: Day, engines: Sequence[Identity]) -> tuple[Identity, ...]:
    """Leave out those that are out of service, unless they alone were chosen."""
    crews = day.scene.crews
    serving = tuple(e for e in engines if not isinstance(crews[e].state, OutOfService))
    return serving or tuple(engines)
