"""What outlasts a day: the station's profile, and what is carried into the next day."""

from dataclasses import replace
from typing import NamedTuple

from ..base.i18n import _
from ..base.times import MINUTE, time_text
from ..inputs.edits import arranged
from ..inputs.numbering import FireRow, fire_number
from ..inputs.scenario import Engine, Fire, Scenario
from ..inputs.station import station_profile
from .day import Day
from .states import Absence, OutOfService

__all__ = ["Carry", "broken_engines", "next_day", "profile_of"]


class Carry(NamedTuple):
    fires: bool = True
    closures: bool = True
    broken_engines: bool = True


def profile_of(day: Day) -> Scenario:
    """Keep each engine's time to turn out, even if it has been called out today."""
    profile = station_profile(day.scenario)
    pairs = zip(profile.engines, day.scene.ground.tables.engines, strict=True)
    engines = (replace(engine, ready_min=typed.ready_min) for engine, typed in pairs)
    return replace(profile, engines=tuple(engines))


def broken_engines(day: Day) -> list[Engine]:
    broken = []
    for engine in day.scenario.engines:
        state = day.scene.crews[engine.identity].state
        if isinstance(state, OutOfService) and state.why is Absence.BROKEN_DOWN:
            broken.append(engine)
    return broken


def next_day(day: Day, carry: Carry) -> Scenario:
    """Make a scenario with no day yet, and with every engine at its station."""
    profile, scenario = profile_of(day), day.scenario
    rows = [row for row, fire in scenario.fires_with_rows() if carry.fires and not fire.over]
    burning = arranged(scenario, "fires", rows)
    mended = set() if carry.broken_engines else {e.call_sign for e in broken_engines(day)}
    return replace(
        profile,
        fires=tuple(_carried(day, row) for row in rows),
        between_km=burning.between_km,
        station_km=burning.station_km,
        engines=tuple(
            replace(engine, in_service=True) if engine.call_sign in mended else engine
            for engine in profile.engines
        ),
        closed=scenario.closed if carry.closures else (),
        routing=scenario.routing if carry.closures or not scenario.closed else None,
    )


def _carried(day: Day, row: FireRow) -> Fire:
    """Give its times their dates, so that it goes on growing until the next plan leaves."""
    fire = day.scenario.fires[row]
    blaze, name = day.scene.fires[fire.identity], fire.name
    if day.scenario.fire_call(row).isdecimal():  # it has no name but the number that it now loses
        name = _("Former fire {number}, {date}").format(
            number=fire_number(row), date=f"{day.began:%m-%d}"
        )
    return replace(
        fire,
        name=name,
        identity=0,
        burning_min=None,
        reported=time_text(day.began + blaze.since * MINUTE),
        edge_at="" if blaze.uncounted else time_text(day.began + blaze.edge_at * MINUTE),
    )
