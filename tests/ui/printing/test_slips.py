"""What a slip must say, and how its turns are set in columns."""

from dataclasses import replace

import pytest

from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.radio import Call, Way
from core.inputs.edits import set_cells
from tests.core.dispatch.test_radio import replanned
from tests.days import NORTH, SOUTH, two_fires, with_routes, worked_day
from tests.ui.pdf import page_texts
from ui.actions.plan_formats import PLAN_FORMATS
from ui.printing.directions import _Row, _split

ROWS = [
    _Row("1", "0.00 km", "set off", False),
    _Row("2", "1.00 km", "roundabout, exit 1:", False),
    _Row("", " ", "Mill Road", False),
    _Row("3", "2.00 km", "left", False),
]


@pytest.mark.parametrize(("room", "taken"), [(1, 1), (2, 1), (3, 3), (4, 4), (9, 4)])
def test_a_column_ends_with_a_whole_turn(room, taken):
    assert _split(ROWS, room) == (ROWS[:taken], ROWS[taken:])


def test_a_turn_that_is_longer_than_the_column_is_split_all_the_same():
    assert _split(ROWS[1:], 1) == (ROWS[1:2], ROWS[2:])


def test_each_slip_says_that_its_weather_is_old(qapp):
    old = set_cells(two_fires(), "fires", {NORTH: {"weather_at": "2026-04-30T13:00+08:00"}})
    routes = {row: (NORTH if row < 3 else SOUTH,) for row in range(6)}
    sheet = dispatch_sheet(assess(with_routes(replace(old, slips=True), routes)))
    _orders, *slips = "".join(page_texts(PLAN_FORMATS[".pdf"](sheet))).split("Crew slip ·")
    assert ["The weather is up to 23 h" in slip for slip in slips] == [True] * 6


def test_turns_that_run_on_to_another_page_say_whose_they_are(qapp, monkeypatch):
    call = Call("E-01: go to fire 1.", True, (Way("Fire 1.", "1.00 km left: Mill Road; " * 400),))
    monkeypatch.setattr("ui.printing.radio.radio_calls", lambda _sheet: [call])
    sheet = replace(replanned(worked_day(), 10, {}), pages="radio")
    _first, second, *_more = page_texts(PLAN_FORMATS[".pdf"](sheet))
    assert second.startswith("Changes · E-01: go to fire 1.")


def test_a_later_stop_says_that_its_leaving_time_is_no_order(qapp):
    routes = {0: (NORTH,), 1: (NORTH,)} | dict.fromkeys((3, 4, 5), (SOUTH, NORTH))
    sheet = dispatch_sheet(assess(with_routes(two_fires(relay=True, slips=True), routes)))
    text = "".join(page_texts(PLAN_FORMATS[".pdf"](sheet)))
    assert text.count("Leave only once the fire before is out") == text.count("Stop 2:") > 0
