import math
from dataclasses import replace

import numpy as np
import pytest

from core import Convoy, InputError
from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.what_if import what_if
from core.inputs.edits import set_cells
from tests.builders import decided, huzhong, mixed_fleet, sheet_for, with_fire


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
    sheets = [
        dispatch_sheet(assess(other))
        for other in (
            scenario,
            replace(scenario, notes="Use the north road"),
            replace(scenario, notes="Use the south road"),
            set_cells(scenario, "engines", {0: {"contact": "Channel 4"}}),
        )
    ]
    assert len({sheet.plan_id for sheet in sheets}) == 1
    assert len({sheet.title for sheet in sheets}) == 4
