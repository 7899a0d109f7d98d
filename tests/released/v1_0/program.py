"""A user's program written against release 1.0. It uses every public name, and prints JSON."""

import json
import sys
from dataclasses import replace

from firedispatch.core import (
    Convoy,
    DispatchError,
    Engine,
    Fire,
    Front,
    Fuel,
    InputError,
    NoPlanError,
    Plan,
    Scenario,
    Settings,
    load_scenario,
    save_scenario,
    solve,
)


def described(plan):
    assert isinstance(plan, Plan)
    assert all(convoy == Convoy(convoy.route, convoy.engines) for convoy in plan.convoys)
    return {
        "engines": plan.engines,
        "allocation": plan.allocation,
        "convoys": [[convoy.route, convoy.engines] for convoy in plan.convoys],
        "optimal": plan.optimal,
        "margins": [float(margin) for margin in plan.margins],
        "hours": [plan.objective_h, plan.extinguishing_h, plan.burning_h, plan.last_out_h],
    }


def ends(scenario, settings=None):
    front = solve(scenario, settings)
    assert isinstance(front, Front)
    assert len(list(front)) == len(front)
    return {"plans": len(front), "first": described(front[0]), "last": described(front[-1])}


def refusal(action, *arguments):
    try:
        action(*arguments)
    except DispatchError as error:
        kinds = [isinstance(error, InputError), isinstance(error, NoPlanError)]
        return [*kinds, getattr(error, "missing", None)]


day = Scenario(
    fuels=(Fuel(name="peat", factor=0.5),),
    fires=(
        Fire(name="Ridge", distance_km=42, spread_m_min=5.16, priority=2, burning_min=20),
        Fire(name="Bog", distance_km=30, temperature_c=20, wind_level=3, slope_deg=4, fuel="peat"),
        Fire(name="Creek", distance_km=18, spread_m_min=1.2, min_engines=2, max_engines=9),
        Fire(name="Far", distance_km=200, set_aside=True),
    ),
    between_km=((), (15,), (33, 21)),
    engines=tuple(Engine(call_sign=f"E-{n}") for n in range(13)),
)
strong = Engine(call_sign="Big", rate_m_min=4, leader="Leader", crew=5, contact="Channel 2")
off = Engine(call_sign="Off", in_service=False)
save_scenario(day, sys.argv[1])
results = {
    "survives saving": load_scenario(sys.argv[1]) == day,
    "direct": ends(day),
    "tuned": ends(day, Settings(method="mhdp", seed=3, population=40, generations=120))["plans"],
    "relay": ends(replace(day, relay=True, turnaround_min=10), Settings(method="exact")),
    "mixed": ends(replace(day, engines=(*day.engines, strong, off)), Settings(method="exact")),
    "margin": ends(replace(day, margin_percent=25, road_speed_kmh=40, rate_m_min=3)),
    "too few": refusal(solve, replace(day, engines=day.engines[:6])),
    "no fires": refusal(solve, Scenario()),
    "no file": refusal(load_scenario, sys.argv[1] + ".absent"),
}
print(json.dumps(results))
