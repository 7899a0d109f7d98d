"""Seeded days of closures, reopenings, corrections and calls, on a grid of main roads."""

import random
from dataclasses import replace
from datetime import timedelta
from itertools import product

import numpy as np
import pytest

from core.checks.assessment import assess
from core.day.day import Day
from core.day.issuing import issued
from core.day.placing import with_place_at
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.homeward import needs_a_way_home
from core.dispatch.radio import radio_calls
from core.dispatch.refreshing import refresh_routes
from core.dispatch.safety_calls import first_calls, warning_calls
from core.district.closures import shares_closed
from core.district.geo import great_circle
from core.formats.scenario_file import dumps, loads
from core.inputs import events
from core.inputs.routing import Spot
from tests import days
from tests.builders import issue
from tests.maps import at, closed, road, scenario_at

LINES = range(0, 13, 4)
GRID = [
    *(road("primary", *((east, north) for east in LINES)) for north in LINES),
    *(road("primary", *((east, north) for north in LINES)) for east in (0, 8, 12)),
    road("primary", *((4, north) for north in LINES), oneway="yes"),
]
MIDWAY = [(east + 2, north) for east, north in product(LINES[:-1], LINES)] + [(4, 2), (4, 6)]
PLACES = [(12, 11), (11, 4), (5, 12), (8, 7), (1, 8)]


def edited(day, after):
    return day.edited(refresh_routes(after, day.district), day.time, day.time)


def close(day, rng):
    if len(day.scenario.closed) >= 2:
        return reopen(day, rng)
    after = closed(day.scenario, day.district, *rng.choice(MIDWAY))
    return day if len(set(after.closed)) < len(after.closed) else edited(day, after)


def reopen(day, _rng):
    return edited(day, replace(day.scenario, closed=day.scenario.closed[1:]))


def move(day, rng):
    """Correct the position of a fire that no engine has reached."""
    row, place = rng.randrange(2), at(*rng.choice(PLACES))
    is_free = place not in map(day.scenario.position, day.scenario.places)
    if is_free and day.scene.fires[days.fires(day, row)[0]].reached is None:
        return edited(day, with_place_at(day.scenario, row + 1, place))
    return day


def report(day, rng):
    crew = days.engines(day, rng.randint(1, 8))
    reports = [events.Delayed(crew, 3.0), events.Recalled(crew), events.FireOut(days.fires(day, 0))]
    return day.report(rng.choice(reports), day.time, day.time)


def call(day, _rng):
    """Issue the orders as they stand. No way that is read out may be closed, and none is owed."""
    scenario = day.scenario
    if assess(scenario).problem is None:
        return day
    routes = {
        row: [fire for fire in engine.route if fire in scenario.attended]
        for row, engine in enumerate(scenario.engines)
        if engine.in_service
    }
    if not any(routes.values()):
        return day
    traced = refresh_routes(days.with_routes(scenario, routes), day.district)
    sheet = dispatch_sheet(assess(traced))
    calls = first_calls(sheet) + radio_calls(sheet) + warning_calls(sheet)
    assert all(call.order for call in calls)
    ways = (visit.trace for visit in sheet.visits if visit.trace)
    assert not any(share > 0 for way in ways for share in shares_closed(way, scenario.closed))
    warned = " ".join(call.order for call in calls if call.dangers)
    assert all(e.call_sign in warned for v in sheet.visits if v.shorthanded for e in v.engines)
    named = " ".join(call.order for call in calls)
    assert all(e.call_sign in named for e in scenario.engines if needs_a_way_home(e))
    day = issued(day, sheet, day.time, day.time)
    assert not any(engine.rerouted and engine.in_service for engine in day.scenario.engines)
    return day


def close_late(day, rng):
    """Date a closure back. That moves any crew which would have been stopped by it."""
    after = closed(day.scenario, day.district, *rng.choice(MIDWAY))
    if len(after.closed) > 2 or len(set(after.closed)) < len(after.closed):
        return day
    return day.edited(after, max(day.began, day.time - timedelta(minutes=3)), day.time)


def spots(day):
    found = {row: Spot.of(engine.spot) for row, engine in enumerate(day.scenario.engines)}
    return {row: np.array(spot.position) for row, spot in found.items() if spot}


def farthest_km(before, after):
    then, now = spots(before), spots(after)
    return max((float(great_circle(then[row], now[row])) for row in then if row in now), default=0)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 11])
def test_no_crew_jumps_and_the_day_opens_as_it_was_saved(district, seed):
    """Engines drive a kilometre a minute."""
    rng, roads = random.Random(seed), district(GRID)
    scenario = replace(scenario_at(*PLACES[:2]), departure=days.NOON, regroup=True)
    routes = {row: (0, 1) if row < 4 else (1,) for row in range(8)}
    planned = days.with_routes(refresh_routes(scenario, roads), routes)
    day = replace(issue(refresh_routes(planned, roads)), district=roads)
    for minute in range(2, 32, 2):
        later = day.at(days.at(minute))
        assert farthest_km(day, later) < 2.05, minute
        step = rng.choice([close, close_late, reopen, move, report, call, call])
        day = step(later, rng)
        assert step is close_late or farthest_km(later, day) < 0.05, minute
        saved = dumps(refresh_routes(day.scenario, roads))
        assert Day.of(loads(saved), roads).record.events == day.record.events, minute
