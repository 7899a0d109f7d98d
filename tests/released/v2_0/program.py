"""A user's program written against release 2.0. It uses every public name, and prints JSON."""

import json
import sys
from dataclasses import replace
from pathlib import Path

from firedispatch.core import (
    Convoy,
    DispatchError,
    Engine,
    Fire,
    Front,
    Fuel,
    InputError,
    NoPlanError,
    PastFire,
    Plan,
    Scenario,
    Settings,
    Station,
    load_scenario,
    save_scenario,
    solve,
)

EXACT = Settings(method="exact")


def described(plan):
    assert isinstance(plan, Plan)
    assert all(convoy == Convoy(convoy.route, convoy.engines) for convoy in plan.convoys)
    return {
        "engines": plan.engines,
        "new_orders": plan.new_orders,
        "allocation": plan.allocation,
        "convoys": [[convoy.route, convoy.engines] for convoy in plan.convoys],
        "optimal": plan.optimal,
        "margins": [float(margin) for margin in plan.margins],
        "chance_held": list(plan.chance_held),
        "out_h": list(plan.out_h),
        "hours": [plan.objective_h, plan.extinguishing_h, plan.burning_h, plan.last_out_h],
    }


def ends(scenario):
    front = solve(scenario, EXACT)
    assert isinstance(front, Front)
    assert len(list(front)) == len(front)
    return {"plans": len(front), "first": described(front[0]), "last": described(front[-1])}


def regroups(scenario):
    """Whether the plans serve every fire. Their figures are a search's, and may improve."""
    front = solve(replace(scenario, regroup=True), Settings(generations=5))
    return len(front) > 0 and all(min(plan.allocation) > 0 for plan in front)


def refusal(action, *arguments):
    try:
        action(*arguments)
    except DispatchError as error:
        kinds = [isinstance(error, InputError), isinstance(error, NoPlanError)]
        return [*kinds, getattr(error, "missing", None)]


def under_way(scenario):
    return {
        "departure": scenario.departure,
        "in_force": scenario.in_force,
        "log": [[entry.time, entry.text] for entry in scenario.log],
        "engines": [[engine.call_sign, engine.at, engine.orders] for engine in scenario.engines],
    }


weather = {"temperature_c": 15, "humidity_percent": 70, "wind_speed_ms": 1, "slope_deg": 0}
alone = Scenario(
    station_name="Alder",
    fuels=(Fuel(name="heath", factor=1, model="shrub"), Fuel(name="pine", factor=1, model="C-3")),
    fires=(
        Fire(name="Moor", distance_km=27, fuel="heath", **weather),
        Fire(name="Wood", distance_km=35, fuel="pine", ffmc=89, bui=60, **weather),
        Fire(name="Creek", distance_km=18, spread_m_min=1.2),
    ),
    between_km=((), (15,), (33, 21)),
    records=tuple(
        PastFire(name=f"Past {n}", fuel="heath", spread_m_min=speed, **weather)
        for n, speed in enumerate([2.4, 3.1, 2.8, 3.6, 2.2, 3.0])
    ),
    engines=tuple(Engine(call_sign=f"A-{n}") for n in range(12)),
)
borrowed = tuple(Engine(call_sign=f"R-{n}", station="Rowan", ready_min=15) for n in range(3))
helped = replace(
    alone,
    stations=(Station(name="Rowan"),),
    station_km=((9, 20, 40),),
    engines=(*alone.engines[:7], *borrowed),
)
save_scenario(helped, sys.argv[1])
day = load_scenario(Path(__file__).with_name("day.firedispatch"))
results = {
    "survives saving": load_scenario(sys.argv[1]) == helped,
    "calibrated": ends(alone),
    "confident": ends(replace(alone, confidence_percent=80)),
    "elliptical": ends(replace(alone, shape=3)),
    "two stations": ends(helped),
    "regroups": regroups(helped),
    "day": under_way(day),
    "too few": refusal(solve, replace(alone, engines=alone.engines[:3])),
    "no such station": refusal(solve, replace(alone, engines=helped.engines)),
}
print(json.dumps(results))
