"""What the district says of each place: cut off, far from a road, and how steep."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..base.arrays import Floats
from ..base.i18n import _, listed
from ..base.units import DURATION, LENGTH
from ..district.geo import NO_WAY_H, Roads
from ..district.obstacles import notices_text
from ..inputs.numbering import FireRow, Place, fire_place
from ..inputs.scenario import Scenario
from ..model.problem import Start
from .findings import Findings, QuickFix
from .whereabouts import reach_from

__all__ = ["check_routes", "with_slopes"]

_FAR_M = 1_000


def with_slopes(scenario: Scenario) -> Scenario:
    """Fill each slope that is not typed with the district's estimate."""
    if not scenario.routing:
        return scenario
    fires = list(scenario.fires)
    for row, fire in scenario.fires_with_rows():
        if slope := scenario.estimated_slope(row):
            fires[row] = replace(fire, slope_deg=slope.here)
    return replace(scenario, fires=tuple(fires))


def check_routes(
    scenario: Scenario, roads: Roads, starts: Sequence[Start], found: Findings
) -> None:
    _closures(scenario, found)
    if not scenario.routing:
        return
    reach = {start: reach_from(scenario, start, roads, 0.0) for start in starts}
    for row in scenario.attended:
        _slope(scenario, row, found)
        _cut_off(scenario, reach, row, found)
        _fire_far_from_road(scenario, roads, row, found)
    for place in sorted({start.place for start in starts}):
        if not scenario.is_fire(place):
            _station_far_from_road(scenario, place, found)


def _closures(scenario: Scenario, found: Findings) -> None:
    if scenario.routing and scenario.routing.closed != scenario.closed:
        found.add_general(
            "fires", "distance_km", _("Closing or reopening a road takes the district's roads.")
        )
    if scenario.closed:
        from ..district.closures import closure_text  # on use, to keep the start quick

        names = "; ".join(closure_text(scenario, closure) for closure in scenario.closed)
        found.add_general("between", "closed", _("Closed: {names}.").format(names=names), warn=True)


def _cut_off(
    scenario: Scenario, reach: Mapping[Start, Floats], row: FireRow, found: Findings
) -> None:
    """Report a fire that some engines cannot get to. ``reach`` has each start's hours by place."""
    place = fire_place(row)
    barred = [start for start, hours in reach.items() if hours[place] == NO_WAY_H]
    if not barred:
        return
    wholly = len(barred) == len(reach)
    cut = [scenario.place_name(origin) for origin in sorted({start.place for start in barred})]
    reason = _("cut off: no open road leads here from {names}").format(names=listed(cut))
    site = scenario.site(place)
    if site and site.barred_by:
        sentence = _("{reason}. In the way: {obstacles}")
        reason = sentence.format(reason=reason, obstacles=notices_text(site.barred_by))
    fixes = (QuickFix(_("Set aside"), {"set_aside": True}),) if wholly else ()
    gist = _("cut off from some of the engines")
    found.add("fires", row, "distance_km", reason, warn=not wholly, fixes=fixes, gist=gist)


def _off_road_m(scenario: Scenario, place: Place) -> float:
    site = scenario.site(place)
    return site.off_road_m if site and site.off_road_m else 0.0


def _fire_far_from_road(scenario: Scenario, roads: Roads, row: FireRow, found: Findings) -> None:
    place = fire_place(row)
    metres = _off_road_m(scenario, place)
    if metres > _FAR_M and roads.routed[:, place].any():
        reason = _("far from any road: {distance}, which is {time} on foot").format(
            distance=LENGTH.text(metres, 0),
            time=DURATION.text(60 * roads.walk_h.item(place), 0),
        )
        found.add("fires", row, "distance_km", reason, warn=True, gist=_("far from any road"))


def _station_far_from_road(scenario: Scenario, place: Place, found: Findings) -> None:
    metres = _off_road_m(scenario, place)
    if metres > _FAR_M:
        sentence = _("{name} is {distance} from the nearest road, where its routes start.")
        sentence = sentence.format(name=scenario.place_name(place), distance=LENGTH.text(metres, 0))
        found.add_general("stations", "latitude", sentence, warn=True)


def _slope(scenario: Scenario, row: FireRow, found: Findings) -> None:
    fire = scenario.fires[row]
    site = scenario.site(fire_place(row))
    if not site or fire.slope_deg is not None or fire.spread_m_min is not None:
        return
    if site.slope:
        reason = _("estimated as {0:.0f}° uphill; the ground around has {1:.0f}° to {2:.0f}°")
        gist = _("estimated from the heights, and taken as uphill")
        found.add("fires", row, "slope_deg", reason.format(*site.slope), warn=True, gist=gist)
    elif site.void:
        found.add("fires", row, "slope_deg", _("the heights have a void here; type it"))
