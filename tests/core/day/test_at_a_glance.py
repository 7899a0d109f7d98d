"""The alerts, the engines' tasks and the fires' states, on the day that is worked by hand.

North is reached at 13:00 and out at 13:34. South is reached at 12:30 and out at 12:47.
"""

from dataclasses import replace

from core import Fire
from core.day.alerts import Trouble, alerts_of
from core.day.amending import struck
from core.day.fire_states import FireState, standings
from core.day.news import goes_as_planned
from core.day.situation import Situation
from core.day.tasks import contact_text, tasks_of
from core.formats.scenario_file import dumps, loads
from core.inputs import events
from tests.days import (
    NORTH,
    SOUTH,
    alert_text,
    at,
    engines,
    fires,
    ordered,
    told,
    two_fires,
    typed,
    worked_day,
)


def seen(day, minute):
    return Situation(day.at(at(minute)))


def troubles(day, minute):
    return [alert.trouble for alert in alerts_of(seen(day, minute))]


def test_engines_are_grouped_by_task():
    day = worked_day(two_fires(8))
    day = told(day, 20, events.Acknowledged(engines(day, 1, 2, 3)))
    day = told(day, 25, events.BrokenDown(engines(day, 8)))
    situation = seen(day, 35)
    assert [(*task, contact_text(situation, task)) for task in tasks_of(situation)] == [
        ("To fire 1", "arriving 13:00", (0, 1, 2), "heard 15 min ago"),
        ("Fighting fire 2", "", (3, 4, 5), "not acknowledged"),
        ("At Station", "", (6,), ""),
        ("Broken down", "", (7,), ""),
    ]


def test_each_fire_has_a_state_and_an_outcome():
    day = worked_day()
    assert [standing[1:] for standing in standings(seen(day, 35))] == [
        (FireState.WAITING, "out 13:34", "3 engines from 13:00, 70 m of edge, chance 75%"),
        (FireState.FOUGHT, "out 12:47", "3 engines, 42 m of edge, chance 75%"),
    ]
    assert standings(seen(day, 50))[SOUTH].state is FireState.EXPECTED_OUT
    day = told(day, 50, events.BrokenDown(engines(day, 1, 2)))
    assert standings(seen(day, 50))[NORTH][1:3] == (FireState.GAINING, "NOT HELD")


def test_a_crew_is_missed_after_the_stations_time_until_it_is_heard():
    day = worked_day()
    assert (troubles(day, 29), troubles(day, 30)) == ([], [Trouble.SILENT] * 2)
    day = told(day, 31, events.Heard(engines(day, 1, 2, 3)))
    assert alert_text(seen(day, 40), Trouble.SILENT) == (
        "Not heard from for 40 min: E-04, E-05, E-06. Fighting fire 2."
    )
    assert goes_as_planned(day)
    assert loads(dumps(day.scenario)).log[-1].text == "Heard from E-01, E-02, E-03."
    assert troubles(struck(day, 2, at(32)), 40) == [Trouble.SILENT] * 2
    assert troubles(worked_day(two_fires(silence_min=45.0)), 44) == []
    assert troubles(worked_day(two_fires(silence_min=None)), 46) == []


def test_a_report_of_a_fire_comes_from_the_crews_there_at_its_time():
    day = worked_day()
    day = told(day, 45, events.FireOut(fires(day, SOUTH)), entered=55)
    situation = seen(day, 60)
    assert [situation.silence_min(row) for row in (0, 3)] == [60, 15]


def test_it_does_not_come_from_those_that_never_answered_if_others_there_have():
    day = worked_day()
    day = told(day, 1, events.Acknowledged(engines(day, 4)))
    situation = seen(told(day, 35, events.StillBurning(fires(day, SOUTH), 90.0)), 40)
    assert [situation.silence_min(row) for row in (3, 4, 5)] == [5, 40, 40]


def test_the_worst_comes_first():
    day = worked_day()
    day = told(day, 10, events.BrokenDown(engines(day, 1, 2, 3)))
    wanted = [Trouble.LOST, Trouble.WAITING, *[Trouble.SILENT] * 2, Trouble.TO_CONFIRM]
    assert troubles(day, 61) == wanted
    assert troubles(day, 181) == [*wanted, Trouble.OLD_WEATHER]
    assert Trouble.WAITING not in troubles(day, 60)


def test_a_fire_to_which_engines_are_driving_is_not_left_waiting():
    scenario = two_fires()
    far = replace(scenario.fires[0], distance_km=108.0)
    day = worked_day(replace(scenario, fires=(far, scenario.fires[1])))
    assert Trouble.WAITING not in troubles(day, 90)


def test_a_fire_that_outruns_its_first_engines_is_an_alert():
    day = ordered(worked_day(two_fires(8)), 10, {1: [], 2: [], 6: [NORTH], 7: [NORTH]})
    assert alert_text(seen(day, 20), Trouble.OUTRUN).startswith(
        "Fire 1 (North) outruns its first engines from 13:00 to 13:10"
    )


def test_an_unfinished_fire_leads_to_its_cell():
    day = typed(worked_day(), 5, "fires", 2, name="East", spread_m_min=1.0)
    alert = alerts_of(seen(day, 6))[0]
    assert (alert.trouble, alert.fires, alert.cell.key) == (Trouble.INPUT, (2,), "distance_km")


def test_before_a_plan_is_issued_only_the_inputs_can_be_wrong():
    scenario = two_fires(departure="")
    assert alerts_of(Situation.before_the_day(scenario, at(0))) == []
    unfinished = replace(scenario, fires=(*scenario.fires, Fire(name="East", slope_deg="steep")))
    situation = Situation.before_the_day(unfinished, at(0))
    assert [alert.fires for alert in alerts_of(situation)] == [(2,)]
    assert standings(situation)[2].detail == "details needed"


def reinforced():
    """E-01 is alone at North from 13:00, until two that leave at 12:20 join it."""
    day = ordered(worked_day(two_fires(8)), 20, {1: [], 2: [], 6: [NORTH], 7: [NORTH]})
    return day.at(at(20))


def test_new_orders_show_in_the_minute_of_their_issue_and_the_first_wave_is_counted_alone():
    situation = Situation(reinforced())
    assert ("To fire 1", "arriving 13:20", (6, 7)) in tasks_of(situation)
    assert "1 engine from 13:00, 2 later" in standings(situation)[0].detail


def test_an_unfinished_fire_does_not_hide_the_danger_at_another():
    day = reinforced()
    after = replace(day.scenario, fires=(*day.scenario.fires, Fire(name="Unfinished")))
    situation = Situation(day.edited(after, at(20), at(20)))
    assert situation.assessment.problem is None
    assert standings(situation)[0].state is FireState.GAINING
    assert Trouble.OUTRUN in [alert.trouble for alert in alerts_of(situation)]


def test_a_crew_that_reports_its_fire_out_and_is_recalled_at_once_has_been_heard():
    day = worked_day()
    day = told(day, 45, events.FireOut(fires(day, SOUTH)))
    day = told(day, 45, events.Recalled(engines(day, 4, 5, 6)))
    assert seen(day, 50).silence_min(3) == 5


def test_a_crew_that_answered_before_it_left_is_not_said_to_have_called_since():
    two = two_fires()
    day = worked_day(replace(two, engines=tuple(replace(e, ready_min=10.0) for e in two.engines)))
    situation = seen(told(day, 1, events.Acknowledged(engines(day, 1, 2, 3))), 15)
    assert contact_text(situation, tasks_of(situation)[0]) == "left 5 min ago"


def test_old_weather_is_an_alert_before_the_first_plan_too():
    fires = tuple(replace(fire, weather_at="2026-04-30T14:00+08:00") for fire in two_fires().fires)
    situation = Situation.before_the_day(two_fires(fires=fires), at(0))
    assert alert_text(situation, Trouble.OLD_WEATHER) == "The weather is up to 22 h 0 min old."
