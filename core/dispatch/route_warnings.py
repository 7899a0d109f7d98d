"""Warnings of the obstacles on routes."""

from collections.abc import Iterable

from ..base.i18n import _
from ..checks.assessment import Assessment
from ..district.obstacles import notices_text
from ..inputs.numbering import fire_place
from ..inputs.routing import Spot, Trace
from ..inputs.scenario import Scenario
from ..model.plan import Plan
from .legs import legs_of

__all__ = ["route_warning", "route_warnings"]

_MOST_NAMED = 5


def route_warning(start: str, end: str, way: Trace) -> str:
    """Name a route's obstacles with their kilometres. A limit that the engine clears is none."""
    notices = [n for n in way.notices if n.obstacle.kind not in ("weight", "height")]
    if not notices:
        return ""
    obstacles = notices_text(notices[:_MOST_NAMED])
    if rest := len(notices[_MOST_NAMED:]):
        obstacles = _("{names} and {count} more").format(names=obstacles, count=rest)
    sentence = _("On the way from {start} to {end}: {obstacles}.")
    return sentence.format(start=start, end=end, obstacles=obstacles)


def route_warnings(traced: Scenario, assessment: Assessment, plans: Iterable[Plan]) -> list[str]:
    """Warn of the ways from where engines are to each fire, and of these plans' other legs.

    ``traced`` is the assessment's scenario with the lines of those routes.
    """
    starts = dict.fromkeys(start.spot or start.place for start in assessment.fleet.starts)
    legs = [(start, fire_place(row)) for start in starts for row in traced.attended]
    legs += [leg for plan in plans for leg in legs_of(plan)]
    lines = []
    for start, goal in dict.fromkeys(legs):
        way = traced.trace(start, goal)
        if way and isinstance(start, Spot):
            lines.append(route_warning(_("the point on the road"), traced.place_name(goal), way))
        elif way and not isinstance(start, Spot) and assessment.roads.routed[start, goal]:
            lines.append(route_warning(traced.place_name(start), traced.place_name(goal), way))
    return list(dict.fromkeys(filter(None, lines)))
