"""Fire days for the tests. ``python -m tests.days`` writes the example of one."""

import random
from dataclasses import replace
from datetime import datetime, timedelta

import resources
from core import Convoy, Engine, Fire, Scenario, load_scenario
from core.checks.assessment import assess
from core.checks.whereabouts import reach_from
from core.day.alerts import alerts_of
from core.day.placing import with_new_fire
from core.day.situation import Situation
from core.dispatch.decision import current_plan
from core.formats.scenario_file import dumps, loads
from core.inputs import events
from core.inputs.edits import set_between, set_cells
from core.inputs.fingerprint import fingerprint
from core.inputs.random_scenario import random_scenario
from core.inputs.scenario import Decision
from tests.builders import issue, issued, planned
from tests.simulation import scattered

NOON = "2026-05-01T12:00+08:00"
NORTH, SOUTH = 0, 1


def at(minutes):
    return datetime.fromisoformat(NOON) + timedelta(minutes=minutes)


def with_routes(scenario, routes):
    """A plan made by hand: for each engine's row, the rows of its fires."""
    problem = assess(scenario).require_problem()
    convoys = tuple(
        Convoy(tuple(map(problem.fire_rows.index, route)), (problem.engine_rows.index(row),))
        for row, route in routes.items()
        if route
    )
    decision = Decision(
        fingerprint=fingerprint(scenario),
        convoys=convoys,
        optimal=False,
        made=NOON,
        front=((0, 1.0),),
        by_hand=True,
    )
    return replace(scenario, decision=decision)


def two_fires(engines=6, **changes):
    """North is an hour away and South half an hour, and they are an hour and a half apart."""
    fires = (
        Fire(name="North", distance_km=54.0, spread_m_min=2.0),
        Fire(name="South", distance_km=27.0, spread_m_min=2.0),
    )
    roster = tuple(Engine(call_sign=f"E-0{n + 1}") for n in range(engines))
    scenario = Scenario(fires=fires, between_km=((), (81.0,)), engines=roster, departure=NOON)
    return replace(scenario, **changes)


def worked_day(scenario=None, *, onward=False):
    """E-01 to E-03 leave for North at 12:00, and E-04 to E-06 for South, and then perhaps North."""
    south = (SOUTH, NORTH) if onward else (SOUTH,)
    routes = {row: (NORTH,) if row < 3 else south for row in range(6)}
    if onward:  # two engines need until 15:00, so the others are in time
        routes[2] = ()
    return issue(with_routes(scenario or two_fires(relay=onward), routes))


def engines(day, *numbers):
    return tuple(day.scenario.engines[number - 1].identity for number in numbers)


def fires(day, *rows):
    return tuple(day.scenario.fires[row].identity for row in rows)


def told(day, minute, what, entered=None):
    return day.report(what, at(minute), at(minute if entered is None else entered))


def typed(day, minute, table, row, entered=None, **cells):
    after = set_cells(day.scenario, table, {row: cells})
    return day.edited(after, at(minute), at(minute if entered is None else entered))


def ordered(day, minute, routes):
    """Issue a plan at this minute. Engines that are not named keep their routes."""
    scenario = replace(day.at(at(minute)).scenario, relay=True)
    serving = (row for row, engine in enumerate(scenario.engines) if engine.in_service)
    kept = {
        row: [n for n in scenario.engines[row].route if n in scenario.attended] for row in serving
    }
    return issue(with_routes(scenario, kept | routes))


def out_at(day, row):
    """The minute after noon at which a fire is or was out, or None if never."""
    return day.scene.at(float("inf")).fires[day.scenario.fires[row].identity].out_at


def alert_text(situation, trouble):
    return " ".join(alert.text for alert in alerts_of(situation) if alert.trouble is trouble)


def could_reach(day, engine, row):
    """The first minute after noon at which a new plan could have that engine at that fire."""
    assessment = assess(day.scenario)
    fleet = assessment.fleet
    start = fleet.starts[fleet.start_of[fleet.rows.index(engine - 1)]]
    return day.scene.now + 60 * reach_from(day.scenario, start, assessment.roads, 0.5)[row + 1]


def figures(day):
    """All that the officer sees but the log, as words and numbers."""
    situation, scenario = Situation(day), day.scenario
    rows = range(len(scenario.fires))
    words = [
        [(e.at, e.coming_from, e.orders, e.pinned, e.in_service) for e in scenario.engines],
        [(f.out, f.expected_out, f.wind_level, f.spread_m_min) for f in scenario.fires],
        [situation.crew(row).state.word for row in range(len(scenario.engines))],
    ]
    numbers = [cell for e in scenario.engines for cell in (e.ready_min, e.out_min, e.held_min)]
    numbers += [*map(situation.edge_m, rows), *map(situation.expected_out_h, rows)]
    return words, [-1 if number is None else number for number in numbers]


def a_day(seed):
    """Direct, relayed or regrouped, from one station or three. With its first plan."""
    kind = [{}, {"relay": True}, {"regroup": True}][seed % 3]
    scenario = replace(random_scenario(4, 40, seed), **kind)
    if seed % 2:
        scenario = scattered(seed, mixed=seed % 4 == 1, most=12, regroup=True)
        free = (replace(f, min_engines=None, max_engines=None) for f in scenario.fires)
        extra = (Engine(call_sign=f"X{n}") for n in range(4))
        scenario = replace(scenario, fires=tuple(free), engines=(*scenario.engines, *extra))
    scenario = planned(loads(dumps(replace(scenario, departure=NOON))), generations=8)
    return issue(scenario), current_plan(assess(scenario))


def any_report(day, rng: random.Random):
    fire = fires(day, rng.randrange(len(day.scenario.fires)))
    crews = engines(day, *rng.sample(range(1, len(day.scenario.engines) + 1), rng.randint(1, 2)))
    spread = (("spread_m_min", rng.uniform(1, 4)),)
    return rng.choice(
        [
            events.FireOut(fire),
            events.StillBurning(fire, crews_stayed=rng.random() < 0.7),
            events.StillBurning(fire, rng.uniform(10, 400)),
            events.Arrived(crews),
            events.Delayed(crews, float(rng.randint(1, 60))),
            events.BrokenDown(crews[:1]),
            events.Recalled(crews),
            events.Back(crews),
            events.Acknowledged(crews),
            events.TablesEdited((events.CellsSet("fires", fire[0], spread),)),
        ]
    )


def example():
    """Huzhong two hours on, with a fire confirmed out, an invented eighth and a silent convoy."""

    def clock(time):
        return datetime.fromisoformat(f"2010-06-29T{time}+08:00")

    day = issued(load_scenario(resources.EXAMPLE), 34)
    day = day.report(events.FireOut(fires(day, 6)), clock("12:26"), clock("12:26"))
    cells = {"name": "Invented fire", "distance_km": 38.0, "slope_deg": 10.0, "fuel": "meadow"}
    after = set_cells(with_new_fire(day.scenario), "fires", {7: cells})
    distances = enumerate([30.0, 22.0, 47.0, 58.0, 49.0, 51.0, 41.0], 1)
    after = set_between(after, [(8, place, km) for place, km in distances])
    day = day.edited(after, clock("12:30"), clock("12:40"))
    answering = engines(day, *range(1, 26), *range(31, 35))
    day = day.report(events.Acknowledged(answering), clock("12:25"), clock("12:40"))
    return day.as_drill(True).scenario


if __name__ == "__main__":
    resources.EXAMPLE_DAY.write_bytes(dumps(example()))
