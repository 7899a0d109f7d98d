"""What the district says of each place: cut off, far from a road, and how steep."""

from collections.abc import Collection
from dataclasses import replace

from ..base.i18n import _, listed
from ..base.units import DURATION, LENGTH
from ..district.geo import Roads
from ..inputs.scenario import Scenario
from .findings import Findings, QuickFix

__all__ = ["check_routes", "with_slopes"]

_FAR_M = 1_000


def with_slopes(scenario: Scenario) -> Scenario:
    """With the estimates in the gaps."""
    if not scenario.routing:
        return scenario
    fires = (
        replace(fire, slope_deg=slope.here) if (slope := scenario.estimated_slope(row)) else fire
        for row, fire in enumerate(scenario.fires)
    )
    return replace(scenario, fires=tuple(fires))


def check_routes(
    scenario: Scenario, roads: Roads, origins: Collection[int], found: Findings
) -> None:
    routing = scenario.routing
    if scenario.closed != (routing.closed if routing else scenario.closed):
        found.add_general("fires", "distance_km", _("Closing a road takes the district's roads."))
    if scenario.closed:
        from ..district.routed import closure_text  # on use, to keep the start quick

        names = "; ".join(closure_text(scenario, closure) for closure in scenario.closed)
        found.add_general("between", "closed", _("Closed: {names}.").format(names=names), warn=True)
    if not routing:
        return
    starts = sorted(place for place in origins if place >= 0)
    for row in scenario.attended:
        _slope(scenario, row, found)
        if cut := [scenario.place_name(place) for place in starts if roads.cut_off[place, row + 1]]:
            wholly = len(cut) == len(starts)
            reason = _("cut off: no open road leads here from {names}").format(names=listed(cut))
            fixes = (QuickFix(_("Set aside"), {"set_aside": True}),) * wholly
            gist = _("cut off from some of the engines")
            found.add("fires", row, "distance_km", reason, warn=not wholly, fixes=fixes, gist=gist)
        site = scenario.site(row + 1)
        if site and (site.off_road_m or 0) > _FAR_M and roads.routed[:, row + 1].any():
            reason = _("far from any road: {distance}, which is {time} on foot").format(
                distance=LENGTH.text(site.off_road_m or 0, 0),
                time=DURATION.text(60 * roads.walk_h.item(row + 1), 0),
            )
            found.add("fires", row, "distance_km", reason, warn=True, gist=_("far from any road"))
    for place in (place for place in starts if not 0 < place <= len(scenario.fires)):
        if (site := scenario.site(place)) and (site.off_road_m or 0) > _FAR_M:
            sentence = _("{name} is {distance} from the nearest road, where its routes start.")
            distance = LENGTH.text(site.off_road_m or 0, 0)
            sentence = sentence.format(name=scenario.place_name(place), distance=distance)
            found.add_general("stations", "latitude", sentence, warn=True)


def _slope(scenario: Scenario, row: int, found: Findings) -> None:
    fire, site = scenario.fires[row], scenario.site(row + 1)
    if not site or fire.slope_deg is not None or fire.spread_m_min is not None:
        return
    if site.slope:
        reason = _("estimated as {0:.0f}° uphill; the ground around has {1:.0f}° to {2:.0f}°")
        gist = _("estimated from the heights, and taken as uphill")
        found.add("fires", row, "slope_deg", reason.format(*site.slope), warn=True, gist=gist)
    elif site.void:
        found.add("fires", row, "slope_deg", _("the heights have a void here; type it"))
