"""What a plan changes in the orders in force, worded to be read over the radio."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..base.i18n import _
from ..checks.assessment import Assessment
from ..district.turn_words import steps_of
from ..inputs.numbering import NO_FIRE, FireRow
from ..inputs.scenario import Engine
from .visits import Visit

__all__ = ["Change", "changes_of"]


class Change(NamedTuple):
    engines: tuple[Engine, ...]
    assigned_fire: str
    """The fire that they were to fight next. Empty if none."""
    route: tuple[Visit, ...]
    urgent: bool
    """Whether their next fire or the way there changes, and not just their later stops."""
    rerouted: bool = False
    """Their fire stays, but a road on the way there was closed or reopened."""

    def words(self, clock: Callable[[float], str]) -> str:
        """Word the change as a radio call."""
        engines = ", ".join(engine.call_sign for engine in self.engines)
        if not self.route:
            sentence = _("{engines}: no longer needed at fire {old}. Stand by.")
            return sentence.format(engines=engines, old=self.assigned_fire)
        first, *later = self.route
        opening = self._opening().format(
            engines=engines, old=self.assigned_fire, new=first.call, time=clock(first.arrival_h)
        )
        sentences = [opening]
        sentences += [_("Then fire {fires}.").format(fires=visit.call) for visit in later]
        if not later and not self.urgent:
            sentences.append(_("Nothing after that."))
        return " ".join(sentences)

    @property
    def directions(self) -> str:
        """The way to their next fire, for crews that are out and so get no slip."""
        is_out = any(engine.at or engine.spot for engine in self.engines)
        way = self.route[0].trace if self.route and self.urgent and is_out else None
        if way is None or not way.is_complete:
            return ""
        if self.engines[0].coming_from and not self.engines[0].spot:
            return ""  # the line starts where they were, and not where they are
        return _("; ").join(f"{step.distance} {step.text}" for step in steps_of(way))

    def _opening(self) -> str:
        """Choose the sentence about their next fire, with its fields still to be filled."""
        if self.rerouted:
            return _("{engines}: the way has changed. New route to fire {new}, arriving {time}.")
        if not self.urgent:
            return _("{engines}: carry on with fire {new}.")
        if self.assigned_fire:
            return _("{engines}: give up fire {old}. Go to fire {new}, arriving {time}.")
        if not self.route[0].distance_km:
            return _("{engines}: stay at fire {new}, and fight it from {time}.")
        return _("{engines}: go to fire {new}, arriving {time}.")


class _Call(NamedTuple):
    """What the engines of one radio call have in common. Calls are made in this order."""

    can_wait: bool
    convoy: int
    """0 if they are no longer sent."""
    assigned_row: FireRow
    """NO_FIRE if they had no fire."""
    rerouted: bool


def _call_for(engine: Engine, old: tuple[FireRow, ...], convoy: tuple[Visit, ...]) -> _Call | None:
    """Find the call that an engine needs, if any. ``old`` are the rows of its fires so far."""
    new = tuple(visit.row for visit in convoy)
    way_changed = bool(new) and engine.rerouted is True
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


def changes_of(assessment: Assessment, convoys: Sequence[tuple[Visit, ...]]) -> list[Change]:
    """List what these convoys change in the orders in force, the urgent first."""
    scenario, fleet = assessment.scenario, assessment.fleet
    routes = {engine.call_sign: convoy for convoy in convoys for engine in convoy[0].engines}
    calls: dict[_Call, list[Engine]] = {}
    for row, old in sorted(zip(fleet.rows, fleet.routes, strict=True)):
        engine = scenario.engines[row]
        if call := _call_for(engine, old, routes.get(engine.call_sign, ())):
            calls.setdefault(call, []).append(engine)
    return [
        Change(
            engines=tuple(engines),
            assigned_fire=""
            if call.assigned_row == NO_FIRE
            else scenario.fire_call(call.assigned_row),
            route=routes.get(engines[0].call_sign, ()),
            urgent=not call.can_wait,
            rerouted=call.rerouted,
        )
        for call, engines in sorted(calls.items())
    ]
