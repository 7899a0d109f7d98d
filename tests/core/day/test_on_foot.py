"""Crews that leave the main road at 12:20, and walk 500 m to their fire until 12:30."""

import pytest

from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.radio import radio_calls
from core.dispatch.refreshing import refresh_routes
from tests import days
from tests.core.day.test_detours import MAIN, SIDE, closing, reopening, under_way


@pytest.fixture
def day(district):
    return under_way(district([MAIN, SIDE]), (20, 0.5), (8, -3))


def test_they_get_no_new_route_to_that_fire(day):
    day = reopening(closing(day, 5, 14, 0), 6).at(days.at(24))
    assert not any(engine.rerouted for engine in day.scenario.engines)


def test_if_they_are_sent_on_they_get_the_turns_from_their_engine(day):
    scenario = day.at(days.at(24)).scenario
    routes = {0: (1,), 1: (1,), 2: (0,), 3: (0,)}
    sheet = dispatch_sheet(assess(refresh_routes(days.with_routes(scenario, routes), day.district)))
    (way,) = radio_calls(sheet)[0].ways
    assert "15.0 km from fire 1 (F1)" in way.place
    assert way.turns.startswith("0.00 km set off west: Main Road; 12.00 km left: Side Road")
