"""What must be asked or settled before a report is entered."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from ..base.i18n import _
from ..inputs import events
from ..inputs.events import Identity
from .day import Day
from .names import Names
from .states import Crew, OnTheRoad, OutOfService, Working

__all__ = ["crews_in_doubt", "to_be_back"]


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


def to_be_back(day: Day, engines: Sequence[Identity]) -> tuple[Identity, ...]:
    """Leave out those that are out of service, unless they alone were chosen."""
    crews = day.scene.crews
    serving = tuple(e for e in engines if not isinstance(crews[e].state, OutOfService))
    return serving or tuple(engines)
