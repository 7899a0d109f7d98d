"""What must be asked or settled before a report is entered."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from ..base.i18n import _
from ..inputs import events
from ..inputs.events import Identity
from .day import Day
from .names import Names
from .states import OutOfService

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
        for engine, crew in stayed.items()
        if crew.place in report.fires and left[engine].route not in ((), crew.route)
    ]
    if not engines:
        return ""
    names = Names(day.scenario)
    sentence = _("The forecast has {engines} moving on from {fires}.")
    return sentence.format(engines=names.of_all(engines), fires=names.of_all(report.fires))


def to_be_back(day: Day, engines: Sequence[Identity]) -> tuple[Identity, ...]:
    """Leave out those that are out of service, unless they alone were chosen."""
    crews = day.scene.crews
    serving = tuple(e for e in engines if not isinstance(crews[e].state, OutOfService))
    return serving or tuple(engines)
