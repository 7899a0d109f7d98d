import math
from dataclasses import replace

import numpy as np
import pytest

from core import Convoy, InputError, Plan
from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.visits import visits_of
from core.dispatch.what_if import what_if
from core.inputs.edits import set_cells
from tests.builders import decided, huzhong, mixed_fleet, sheet_for, with_fire
from tests.core.dispatch import sheets
from tests.days import two_fires


def test_the_29_engine_plan_in_clock_times_and_margins():
    sheet = sheet_for(huzhong(), 29)
    first, sixth = sheet.visits[0], sheet.visits[5]
    assert sheet.clock(first.arrival_h) == "11:27"  # 42 km at 54 km/h after 10:40
    assert sheet.clock(sixth.out_h) == "2010-06-30 05:39"
    assert sixth.margin == pytest.approx(0.0344, abs=1e-4)
    assert sixth.wind_margin_ms == pytest.approx(math.log(1 + sixth.margin) / 0.1783)
    assert [visit.row + 1 for visit in sheet.visits if visit.thin] == [4, 6]
    assert sheet.reserve == [f"E-{n}" for n in range(30, 41)]


def test_named_engines_are_the_right_ones_and_used_once():
    sheet = sheet_for(replace(huzhong("spread"), engines=mixed_fleet()[::-1]), 23)
    sent = [engine.call_sign for visit in sheet.visits for engine in visit.engines]
    assert sorted(sent + sheet.reserve) == [f"E-{n:02d}" for n in range(1, 41)]
    assert sheet.out_of_service == ["E-41"]
    for visit in sheet.visits:
        rate, spread = sum(engine.rate_m_min for engine in visit.engines), visit.spread.speed
        assert visit.extinguishing_h == pytest.approx(
            spread * visit.arrival_h / (rate - 2 * spread)
        )


def test_the_plan_id_tells_orders_apart():
    scenario = decided(huzhong(), 33)

    def plan_id(scenario):
        return dispatch_sheet(assess(scenario)).plan_id

    assert plan_id(replace(scenario, approved_by="Chief", slips=True)) == plan_id(scenario)
    others = (
        decided(huzhong(), 34),
        replace(scenario, departure="2010-06-29T11:00+08:00"),
        with_fire(scenario, 0, name="X"),
    )
    assert len({plan_id(s) for s in (scenario, *others)}) == 4


def test_no_sheet_for_an_outdated_or_tampered_plan():
    scenario = decided(huzhong(), 33)
    twice = (Convoy((0,), (0, 1, 2, 3, 5)), *scenario.decision.convoys[1:])
    for bad in (
        with_fire(scenario, 0, wind_level=3),
        replace(scenario, decision=replace(scenario.decision, convoys=twice)),
    ):
        with pytest.raises(InputError, match=r"out of date|refused"):
            dispatch_sheet(assess(bad))


def test_what_if_the_wind_rises_or_an_engine_is_lost():
    sheet = sheet_for(huzhong(), 29)
    assert what_if(sheet.assessment, sheet.plan, 0).out == pytest.approx(sheet.plan.times.out)
    assert np.flatnonzero(~what_if(sheet.assessment, sheet.plan, 0.2).held).tolist() == [5]
    assert np.flatnonzero(
        ~what_if(sheet.assessment, sheet.plan, 0, lost_engine=0).held
    ).tolist() == [0]


def test_a_convoy_that_loses_a_fire_never_reaches_the_next():
    sheet = sheet_for(huzhong(relay=True), 6)
    times = what_if(sheet.assessment, sheet.plan, 0, lost_engine=0)
    route = list(sheet.plan.convoys[0].route)
    lost = next(stop for stop, fire in enumerate(route) if not times.held[fire])
    assert np.isinf(times.out[route]).tolist() == [stop >= lost for stop in range(7)]


def test_the_map_is_true_to_coordinates_and_otherwise_schematic():
    assert not sheet_for(huzhong(), 33).sketch.geographic
    scenario = with_fire(
        huzhong(station_latitude=0, station_longitude=179.5), 0, latitude=0, longitude=-179.5
    )
    assert not sheet_for(scenario, 33).sketch.geographic  # six fires would be lost
    assert not np.isnan(sheet_for(scenario, 33).sketch.points).any()
    sketch = sheet_for(replace(scenario, fires=scenario.fires[:1], between_km=()), 5).sketch
    assert sketch.geographic
    assert sketch.points[1] == pytest.approx([111.195, 0], abs=1e-2)


def test_other_notes_or_contacts_make_another_edition_of_the_same_plan():
    scenario = decided(huzhong(), 33)
    editions = [
        dispatch_sheet(assess(other))
        for other in (
            scenario,
            replace(scenario, notes="Use the north road"),
            replace(scenario, notes="Use the south road"),
            set_cells(scenario, "engines", {0: {"contact": "Channel 4"}}),
        )
    ]
    assert len({sheet.plan_id for sheet in editions}) == 1
    assert len({sheet.title for sheet in editions}) == 4


@pytest.mark.parametrize("cells", [{"leader": "Li"}, {"crew": 4.0}, {"contact": "Channel 4"}])
def test_any_detail_of_a_crew_makes_an_edition(cells):
    assert sheets.sheet(two_fires()).edition == ""
    assert len(sheets.sheet(sheets.with_engines(two_fires(), [0], **cells)).edition) == 3


def test_a_plan_leaves_at_the_pinned_time_or_else_when_it_was_made():
    made = "2026-05-01T12:30+08:00"
    assert sheets.sheet(two_fires(), made=made).clock(0) == "12:00"
    assert sheets.sheet(two_fires(departure=""), made=made).clock(0) == "12:30"


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (two_fires(), "No plan has been chosen"),
        (sheets.chosen(two_fires(), sheets.IN_TURN), "refused, because it is another kind of plan"),
        (with_fire(sheets.chosen(two_fires()), 0, spread_m_min=1.0), "out of date"),
        (sheets.chosen(with_fire(two_fires(), 0, spread_m_min="fast")), "out of date"),
        (sheets.chosen(two_fires(departure=""), made=""), "out of date"),
    ],
    ids=["none", "unsound", "other inputs", "faulty inputs", "no time"],
)
def test_why_there_is_no_sheet(scenario, words):
    with pytest.raises(InputError, match=words):
        dispatch_sheet(assess(scenario))


def test_a_plan_that_replaces_another_is_under_way_though_no_engine_is_out():
    assert sheets.sheet(two_fires(in_force="ABC-123")).under_way


def test_engines_that_leave_at_different_times_are_set_out_by_convoy():
    assert sheets.sheet(sheets.with_engines(two_fires(), [0, 1, 2], ready_min=5.0)).by_convoy


@pytest.mark.parametrize(
    ("margin", "wind_ms", "thin"), [(0.11, 0.6, False), (0.09, 0.6, True), (0.11, 0.4, True)]
)
def test_either_margin_can_be_thin(margin, wind_ms, thin):
    visit = sheets.sheet(two_fires()).visits[0]
    assert replace(visit, margin=margin, wind_margin_ms=wind_ms).thin == thin


def test_a_plan_that_is_given_as_sizes_has_visits_too():
    assessment = assess(two_fires())
    convoys = visits_of(assessment, Plan(assessment.problem, np.array([2, 3])))
    assert [(visit.call_signs, visit.arrival_h) for (visit,) in convoys] == [
        ("E-01, E-02", 1),
        ("E-03, E-04, E-05", 0.5),
    ]
