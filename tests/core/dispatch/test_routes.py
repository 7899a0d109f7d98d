"""What a sheet says where distances come from the district's roads."""

from dataclasses import replace
from functools import cache

import pytest

import resources
from core import load_scenario
from core.checks.assessment import assess
from core.dispatch import dispatch_tables as tables
from core.dispatch.alarms import plan_alarms
from core.dispatch.refreshing import refresh_routes
from core.dispatch.sheet_words import basis_notes
from core.formats.district.district_file import open_district
from tests.core.dispatch.sheets import chosen, sheet, with_engines
from tests.days import NOON


@cache
def example():
    return replace(
        load_scenario(resources.EXAMPLES["example-map"]), departure=NOON, decision=None, relay=True
    )


def test_a_routed_drive_is_said_to_be_so():
    scenario = example()
    plan = sheet(scenario, [((1,), tuple(range(8)))], by_hand=True)
    (visit,) = plan.visits
    assert visit.trace == scenario.trace(0, 2)
    assert visit.walk_m == scenario.site(2).off_road_m > 0
    assert tables.plan_table(plan).rows[-1][14].startswith("routed")
    assert basis_notes(plan)[0].startswith("Distances and times are those of the quickest routes")
    cell = tables.fire_inputs(plan, ["distance_km"]).rows[1][2]
    assert cell == f"{visit.distance_km:.1f} routed"


def test_a_gated_stretch_is_warned_of():
    scenario = example()
    gated = tuple(trace._replace(private=True) for trace in scenario.routing.traces)
    convoys = [((1,), tuple(range(8)))]
    assert "gated" not in " ".join(plan_alarms(sheet(scenario, convoys, by_hand=True)))
    scenario = replace(scenario, routing=scenario.routing._replace(traces=gated))
    warning = "The route has a private or gated stretch: “2. Fox Hollow”."
    assert warning in plan_alarms(sheet(scenario, convoys, by_hand=True))


def test_half_the_time_on_a_route_is_half_its_length():
    roads = assess(example()).roads
    halfway = {"at": "2", "coming_from": example().reference(0), "orders": "2"}
    scenario = with_engines(example(), [0], ready_min=30 * roads.hours[0, 2], **halfway)
    engine = assess(scenario).problem.engine_rows.index(0)
    (visit,) = sheet(scenario, [((1,), (engine,))], by_hand=True).visits
    assert visit.distance_km == pytest.approx(roads.km[0, 2] / 2)


def test_the_legs_of_the_chosen_plan_get_their_lines():
    district = open_district((resources.FOLDER / "invented.firedistrict").read_bytes())
    scenario = chosen(example(), [((2, 0), tuple(range(8)))], by_hand=True)
    assert not scenario.trace(3, 1)
    refreshed = refresh_routes(scenario, district)
    assert refreshed.trace(3, 1)
    assert len(refreshed.routing.traces) == len(scenario.fires) + 1
    assert len(refresh_routes(example(), district).routing.traces) == len(scenario.fires)
