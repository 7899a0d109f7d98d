from core.checks.assessment import assess
from tests.core.dispatch.sheets import THREE_EACH, sheet, with_engines
from tests.days import two_fires


def at_work(engines=6, **cells):
    """Three engines are at North, and three a quarter of an hour from South."""
    scenario = with_engines(two_fires(engines, regroup=True), [0, 1, 2], at="North", orders="1")
    on_the_road = {"at": "South", "coming_from": scenario.reference(0), "ready_min": 15.0}
    return with_engines(scenario, [3, 4, 5], **{"orders": "2"} | on_the_road | cells)


def calls(scenario, routes):
    """``routes`` are by the engine's row."""
    rows = assess(scenario).problem.engine_rows
    convoys = [(route, (rows.index(row),)) for row, route in enumerate(routes) if route]
    plan = sheet(scenario, convoys, by_hand=True)
    return [change.words(plan.clock) for change in plan.changes]


AS_TOLD = [(0,)] * 3 + [(1,)] * 3


def test_carrying_on_takes_no_call():
    assert calls(at_work(), AS_TOLD) == []
    assert sheet(at_work(), THREE_EACH).stations == {}


def test_urgent_calls_come_before_those_that_can_wait():
    assert calls(at_work(7), [(0, 1), (1,), (), (1,), (1,), (1,), (0, 1)]) == [
        "E-03: no longer needed at fire 1 (North). Stand by.",
        "E-02: give up fire 1 (North). Go to fire 2 (South), arriving 14:00.",
        "E-07: go to fire 1 (North), arriving 13:00. Then fire 2 (South).",
        "E-01: carry on with fire 1 (North). Then fire 2 (South).",
    ]


def test_later_stops_that_are_dropped():
    assert calls(at_work(orders="2 1"), AS_TOLD)[0] == (
        "E-04: carry on to fire 2 (South). Nothing after that."
    )


def test_a_way_that_has_changed_matters_only_to_those_still_driving():
    scenario = with_engines(at_work(), [0, 3], rerouted=True)
    assert calls(scenario, AS_TOLD) == [
        "E-04: the way has changed. New route to fire 2 (South), arriving 12:15.",
    ]


def test_a_convoy_on_the_road_drives_only_what_is_left_after_its_hold_up():
    plan = sheet(at_work(held_min=5.0))
    (visit,) = plan.convoys[1]
    assert (visit.origin_name, visit.trace_from) == ("on the road", plan.scenario.place_name(0))
    assert (round(visit.distance_km, 9), round(60 * visit.leaves_h, 9)) == (9, 5)
    assert plan.under_way
    assert not sheet(two_fires()).under_way


def test_a_changed_way_is_not_mentioned_to_those_who_will_not_take_it():
    scenario = with_engines(at_work(7), [3, 6], rerouted=True)
    (call,) = calls(scenario, [(0,)] * 4 + [(1,)] * 2)
    assert call.startswith("E-04: give up fire 2 (South). TURN BACK for fire 1 (North)")


def test_only_the_first_leg_starts_on_the_road():
    plan = sheet(at_work(), [THREE_EACH[0], ((1, 0), (3, 4, 5))], by_hand=True)
    later = plan.convoys[1][1]
    assert (later.origin_name, later.distance_km) == ("2. South", 81)


def test_a_station_lists_only_the_convoys_that_are_there_and_have_new_orders():
    told = with_engines(two_fires(), [0, 1, 2], orders="1")
    assert [convoy[0].name for convoy in sheet(told).stations[0]] == ["South"]
    away = with_engines(two_fires(), [3, 4, 5], at="North")
    assert [(place, len(convoys)) for place, convoys in sheet(away).stations.items()] == [(0, 1)]


def test_a_convoy_that_is_held_up_at_its_fire_has_no_way_left():
    (visit,) = sheet(at_work(ready_min=5.0, held_min=5.0 - 1e-12)).convoys[1]
    assert visit.distance_km == 0
