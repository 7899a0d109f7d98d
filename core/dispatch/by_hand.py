"""The officer's own changes to the chosen plan."""

from dataclasses import replace

from ..base.errors import InputError
from ..base.i18n import _
from ..checks.assessment import assess
from ..inputs.edits import set_cells
from ..inputs.scenario import Convoy, Scenario
from ..model.plan import gathered, pruned
from .dispatch_sheet import Sheet

__all__ = ["pin_engine", "reassign_engine"]


def reassign_engine(sheet: Sheet, engine_row: int, fire_row: int | None) -> Scenario:
    """The engine goes to a fire, and on with its largest convoy; or, for None, to none."""
    problem, scenario = sheet.plan.problem, sheet.scenario
    engine, route = problem.engine_rows.index(engine_row), tuple[int, ...]()
    convoys = [
        Convoy(c.route, tuple(e for e in c.engines if e != engine)) for c in sheet.plan.convoys
    ]
    if fire_row is not None:
        fire = problem.fire_rows.index(fire_row)
        there = (convoy for convoy in convoys if fire in convoy.route)
        route = max(there, key=lambda c: len(c.engines), default=Convoy((fire,), ())).route
        route = route[route.index(fire) :]
        if problem.reach[problem.start_of[engine], fire] == float("inf"):
            raise InputError(
                _("The distance from where that engine is to that fire is not entered.")
            )
    result = pruned(problem, [*convoys, Convoy(route, (engine,))])
    if not result:
        raise InputError(_("A plan must send at least one engine."))
    if route and not any(engine in c.engines and c.route[0] == route[0] for c in result):
        raise InputError(_("That fire would be out before the engine arrives."))
    if result == gathered(problem, sheet.plan.convoys):
        return scenario
    scenario = replace(
        scenario, decision=replace(sheet.decision, convoys=result, optimal=False, by_hand=True)
    )
    was_pinned = scenario.engines[engine_row].pinned
    return pin_engine(scenario, engine_row, fire_row) if was_pinned else scenario


def pin_engine(scenario: Scenario, engine_row: int, fire_row: int | None) -> Scenario:
    """Pin an engine to a fire, or release it. The chosen plan, which fits the inputs, stays."""
    unpinned = assess(scenario)
    before, decision = unpinned.require_problem(), scenario.decision
    assert decision is not None
    pin = "" if fire_row is None else scenario.reference(fire_row + 1)
    after = assess(set_cells(scenario, "engines", {engine_row: {"pinned": pin}}), unpinned.time)
    problem = after.require_problem()
    # A pin can change which hours count, by the same amount for every direct plan.
    shift = (problem.kind.counts_waiting - before.kind.counts_waiting) * (
        before.driving + problem.driving
    )
    decision = replace(
        decision,
        fingerprint=after.fingerprint,
        convoys=gathered(problem, decision.convoys),
        optimal=False,
        front=tuple((count, max(0.0, hours + shift)) for count, hours in decision.front),
    )
    return replace(after.scenario, decision=decision)
