"""What a plan changes in the orders in force, worded to be read over the radio."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..base.i18n import _
from ..checks.assessment import Assessment
from ..inputs.scenario import Engine
from .visits import Visit

__all__ = ["Change", "changes_of"]


class Change(NamedTuple):
    engines: tuple[Engine, ...]
    told: str
    """The fire that they were to fight next. Empty if none."""
    route: tuple[Visit, ...]
    urgent: bool
    """Otherwise only their later stops change."""
    rerouted: bool = False
    """Their fire stays, but a road on the way there was closed or reopened."""

    def words(self, clock: Callable[[float], str]) -> str:
        names = {"engines": ", ".join(e.call_sign for e in self.engines), "old": self.told}
        if not self.route:
            return _("{engines}: no longer needed at fire {old}. Stand by.").format(**names)
        if self.rerouted:
            sentence = _(
                "{engines}: the way has changed. New route to fire {new}, arriving {time}."
            )
        elif not self.urgent:
            sentence = _("{engines}: carry on with fire {new}.")
        elif not self.route[0].distance_km and not self.told:
            sentence = _("{engines}: stay at fire {new}, and fight it from {time}.")
        elif self.told:
            sentence = _("{engines}: give up fire {old}. Go to fire {new}, arriving {time}.")
        else:
            sentence = _("{engines}: go to fire {new}, arriving {time}.")
        first, *later = self.route
        text = sentence.format(new=first.call, time=clock(first.arrival_h), **names)
        if later:
            return " ".join([text, *(_("Then fire {fires}.").format(fires=v.call) for v in later)])
        return text if self.urgent else text + " " + _("Nothing after that.")


def changes_of(assessment: Assessment, convoys: Sequence[tuple[Visit, ...]]) -> list[Change]:
    """The urgent first."""
    scenario, fleet = assessment.scenario, assessment.fleet
    routes = {engine.call_sign: convoy for convoy in convoys for engine in convoy[0].engines}
    groups: dict[tuple[bool, int, int, bool], list[Engine]] = {}
    for row, old in sorted(zip(fleet.rows, fleet.routes, strict=True)):
        convoy = routes.get((engine := scenario.engines[row]).call_sign, ())
        new = tuple(visit.row for visit in convoy)
        if new != old or (new and engine.rerouted is True):
            same = new[:1] == old[:1]
            way = same and engine.rerouted is True and convoy[0].distance_km > 0
            key = same and not way, convoy[0].convoy if convoy else 0, old[0] if old else -1, way
            groups.setdefault(key, []).append(engine)
    return [
        Change(
            tuple(engines),
            scenario.fire_call(told) if told >= 0 else "",
            routes.get(engines[0].call_sign, ()),
            urgent=not same,
            rerouted=way,
        )
        for (same, _convoy, told, way), engines in sorted(groups.items())
    ]
