"""What a plan changes in the orders in force, worded to be read over the radio."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..base.i18n import _
from ..checks.assessment import Assessment
from ..inputs.numbering import NO_FIRE, FireRow, fire_place
from ..inputs.place_words import place_words
from ..inputs.routing import Spot, Trace
from ..inputs.scenario import Engine, Scenario, number
from .call_signs import all_signs
from .visits import Visit

__all__ = ["Change", "changes_of"]


class Retreat(NamedTuple):
    """Where crews drive back to whose road is closed, and who have no way on from there."""

    place: str
    hours: float
    trace: Trace | None


class Change(NamedTuple):
    engines: tuple[Engine, ...]
    assigned_fire: str
    """The fire that they were to fight next. Empty if none."""
    route: tuple[Visit, ...]
    urgent: bool
    """Whether their next fire or the way there changes, and not just their later stops."""
    rerouted: bool = False
    """Their fire stays, but a road on the way there was closed or reopened."""
    still_burns: bool = False
    """Whether the fire that they were to fight does."""
    retreat: Retreat | None = None
    assigned_row: FireRow = NO_FIRE
    is_cut_off: bool = False
    """Whether they stand by because no open road leads to the fire that they were to fight."""
    was_recalled: bool = False
    drives_on: bool = False
    """Whether they are left with no fire while they are on the road to one."""

    @property
    def has_a_new_way(self) -> bool:
        """Whether a road has been closed or reopened on any of their drives."""
        return any(engine.rerouted is True for engine in self.engines)

    @property
    def _drops_a_later_fire(self) -> bool:
        kept = {visit.row for visit in self.route}
        return any(not kept.issuperset(engine.route[1:]) for engine in self.engines)

    def words(self, clock: Callable[[float], str], called: str | None = None) -> str:
        """Word the change as a radio call, to its own engines unless others are ``called``."""
        first, later = self.route[0] if self.route else None, self.route[1:]
        retreat = self.retreat or Retreat("", 0.0, None)
        opening = (self._opening() if first else self._release()).format(
            engines=all_signs(self.engines) if called is None else called,
            old=self.assigned_fire,
            new=first and first.call,
            place=retreat.place,
            time=clock(first.arrival_h if first else retreat.hours),
        )
        sentences = [opening, *(_("Then fire {fires}.").format(fires=v.call) for v in later)]
        if self.has_a_new_way and later and not self.urgent:
            sentences.append(_("The way there has changed."))
        if first and (self._drops_a_later_fire or not (later or self.urgent)):
            sentences.append(_("Nothing after that."))
        if self.was_recalled:
            sentences.append(_("The order to return is cancelled."))
        return " ".join(sentences)

    def _release(self) -> str:
        """Choose the sentence for crews that are left with no fire."""
        if self.retreat:
            return _(
                "{engines}: the road to fire {old} is closed. TURN BACK to {place}, arriving "
                "{time}, and stand by."
            )
        if self.is_cut_off:
            return _("{engines}: the road to fire {old} is closed. Stand by where you are.")
        if self.still_burns and self.drives_on:
            return _(
                "{engines}: give up fire {old}, which is left unattended. Stand by short of it."
            )
        if self.drives_on:
            return _("{engines}: no longer needed at fire {old}. Drive on, and stand by there.")
        if self.still_burns:
            return _(
                "{engines}: give up fire {old}, which is left unattended. Stand by on safe ground."
            )
        return _("{engines}: no longer needed at fire {old}. Stand by.")

    @staticmethod
    def _staying(*, gives_up_a_fire: bool) -> str:
        if gives_up_a_fire:
            return _(
                "{engines}: give up fire {old}, and stay at fire {new}. "
                "Fight it as soon as you can, by {time}."
            )
        return _("{engines}: stay at fire {new}. Fight it as soon as you can, by {time}.")

    def _opening(self) -> str:
        """Choose the sentence about their next fire, with its fields still to be filled."""
        if self.retreat:
            return _(
                "{engines}: TURN BACK to {place}, if you have not yet. From there go to fire "
                "{new}, arriving {time}."
            )
        turns_back = self.urgent and self.route[0].turns_back
        if self.rerouted and turns_back:
            return _("{engines}: TURN BACK. New route to fire {new}, arriving {time}.")
        comes_later = self.urgent and any(v.row == self.assigned_row for v in self.route[1:])
        if self.urgent and not self.route[0].distance_km:
            return self._staying(gives_up_a_fire=bool(self.assigned_fire) and not comes_later)
        if comes_later and turns_back:
            return _("{engines}: TURN BACK for fire {new} first, arriving {time}.")
        if comes_later:
            return _("{engines}: go to fire {new} first, arriving {time}.")
        if self.assigned_fire and turns_back:
            return _("{engines}: give up fire {old}. TURN BACK for fire {new}, arriving {time}.")
        if turns_back:
            return _("{engines}: TURN BACK for fire {new}, arriving {time}.")
        if self.rerouted and self.route[1:]:  # perhaps only the way to a later fire
            return _("{engines}: new directions. First go to fire {new}, arriving {time}.")
        if self.rerouted:
            return _("{engines}: the way has changed. New route to fire {new}, arriving {time}.")
        if not self.urgent and self.route[0].distance_km:
            return _("{engines}: carry on to fire {new}.")
        if not self.urgent:
            return _("{engines}: carry on with fire {new}.")
        if self.assigned_fire:
            return _("{engines}: give up fire {old}. Go to fire {new}, arriving {time}.")
        return _("{engines}: go to fire {new}, arriving {time}.")


class _Call(NamedTuple):
    """What the engines of one radio call have in common. Calls are made in this order."""

    can_wait: bool
    convoy: int
    """0 if they are no longer sent."""
    assigned_row: FireRow
    """NO_FIRE if they had no fire."""
    rerouted: bool
    is_cut_off: bool = False
    was_recalled: bool = False
    drives_on: bool = False
    retreat: Retreat | None = None


def _retreat(scenario: Scenario, engine: Engine, old: tuple[FireRow, ...]) -> Retreat | None:
    """Find where an engine is going instead, if a closure keeps it from its fire."""
    goal = scenario.place_of(engine.at or engine.station)
    is_driving = engine.is_on_the_road or engine.driven_min is not None
    if engine.rerouted is not True or goal is None or not (old and is_driving):
        return None
    if goal == fire_place(old[0]):
        return None
    spot = Spot.of(engine.spot)
    trace = scenario.trace(spot, goal) if spot else None
    return Retreat(place_words(scenario, goal), number(engine.ready_min, 0) / 60, trace)


def _call_for(engine: Engine, old: tuple[FireRow, ...], convoy: tuple[Visit, ...]) -> _Call | None:
    """Find the call that an engine needs, if any. ``old`` are the rows of its fires so far."""
    new = tuple(visit.row for visit in convoy)
    way_changed = engine.rerouted is True and any(visit.distance_km for visit in convoy)
    if new == old and not way_changed:
        return None
    same_fire = new[:1] == old[:1]
    rerouted = same_fire and way_changed and convoy[0].distance_km > 0
    return _Call(
        can_wait=same_fire and not rerouted,
        convoy=convoy[0].convoy if convoy else 0,
        assigned_row=old[0] if old else NO_FIRE,
        rerouted=rerouted,
    )


def _turn_of(call: _Call) -> tuple[object, ...]:
    """Crews that are driving towards a closure are called first."""
    return not (call.retreat or call.rerouted), *call[:-1]


def _is_cut_off(assessment: Assessment, engine: Engine, row: FireRow) -> bool:
    place = assessment.scenario.place_of(engine.at or engine.station)
    if row == NO_FIRE or place is None:
        return False
    return bool(assessment.roads.cut_off[place, fire_place(row)])


def _is_returning(scenario: Scenario, engine: Engine) -> bool:
    is_for_home = scenario.place_of(engine.at) == scenario.station_place(engine.station)
    return bool(engine.coming_from) and is_for_home and not engine.route


def _with_its_plight(
    assessment: Assessment, engine: Engine, old: tuple[FireRow, ...], call: _Call
) -> _Call:
    """Add to an engine's call what depends on where it is."""
    scenario, is_sent = assessment.scenario, call.convoy > 0
    retreat = None if is_sent and engine.is_on_the_road else _retreat(scenario, engine, old)
    is_left_idle = not (is_sent or retreat)
    return call._replace(
        is_cut_off=is_left_idle and _is_cut_off(assessment, engine, call.assigned_row),
        was_recalled=is_sent and not retreat and _is_returning(scenario, engine),
        drives_on=is_left_idle and engine.is_on_the_road,
        retreat=retreat,
    )


def changes_of(assessment: Assessment, convoys: Sequence[tuple[Visit, ...]]) -> list[Change]:
    """List what these convoys change in the orders in force, the urgent first."""
    scenario, fleet = assessment.scenario, assessment.fleet
    routes = {engine.call_sign: convoy for convoy in convoys for engine in convoy[0].engines}
    calls: dict[_Call, list[Engine]] = {}
    for row, old in sorted(zip(fleet.rows, fleet.routes, strict=True)):
        engine = scenario.engines[row]
        if call := _call_for(engine, old, routes.get(engine.call_sign, ())):
            calls.setdefault(_with_its_plight(assessment, engine, old, call), []).append(engine)
    return [
        Change(
            engines=tuple(engines),
            assigned_fire=""
            if call.assigned_row == NO_FIRE
            else scenario.fire_call(call.assigned_row),
            route=routes.get(engines[0].call_sign, ()),
            urgent=not call.can_wait or call.retreat is not None,
            rerouted=call.rerouted,
            still_burns=call.assigned_row != NO_FIRE
            and scenario.fires[call.assigned_row].set_aside is True,
            retreat=call.retreat,
            assigned_row=call.assigned_row,
            is_cut_off=call.is_cut_off,
            was_recalled=call.was_recalled,
            drives_on=call.drives_on,
        )
        for call, engines in sorted(calls.items(), key=lambda item: _turn_of(item[0]))
    ]
