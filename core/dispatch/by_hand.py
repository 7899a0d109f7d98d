"""The officer's own changes to the chosen plan."""

from dataclasses import replace

from ..base.errors import InputError
from ..base.i18n import _
from ..checks.assessment import assess
from ..inputs.edits import set_cells
from ..inputs.numbering import FireIndex, FireRow, fire_place
from ..inputs.scenario import Convoy, Scenario
from ..model.plan import gathered, pruned
from ..model.problem import Problem
from .dispatch_sheet import Sheet

__all__ = ["pin_engine", "reassign_engine"]


def reassign_engine(sheet: Sheet, engine_row: int, fire_row: FireRow | None) -> Scenario:
    """Send an engine to a fire, and on with that fire's largest convoy; or, for None, to none."""
    scenario = sheet.scenario
    problem = sheet.plan.problem
    engine = problem.engine_rows.index(engine_row)
    convoys = [_without(convoy, engine) for convoy in sheet.plan.convoys]
    route: tuple[int, ...] = ()
    if fire_row is not None:
        fire = problem.index_of(fire_row)
        if problem.reach[problem.start_of[engine], fire] == float("inf"):
            raise InputError(
                _("The distance from where that engine is to that fire is not entered.")
            )
        route = _route_on_from(fire, convoys)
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


def _without(convoy: Convoy, engine: int) -> Convoy:
    return Convoy(convoy.route, tuple(other for other in convoy.engines if other != engine))


def _route_on_from(fire: FireIndex, convoys: list[Convoy]) -> tuple[int, ...]:
    """Give a fire and the later stops of the largest convoy that goes there."""
    there = [convoy for convoy in convoys if fire in convoy.route]
    if not there:
        return (fire,)
    route = max(there, key=lambda convoy: len(convoy.engines)).route
    return route[route.index(fire) :]


def _shift_h(before: Problem, after: Problem) -> float:
    """Find the hours that a pin adds to every direct plan, by changing which hours count."""
    if after.kind.counts_waiting == before.kind.counts_waiting:
        return 0.0
    return before.driving if after.kind.counts_waiting else -after.driving


def pin_engine(scenario: Scenario, engine_row: int, fire_row: FireRow | None) -> Scenario:
    """Pin an engine to a fire, or release it. The chosen plan, which fits the inputs, stays."""
    unpinned = assess(scenario)
    before = unpinned.require_problem()
    decision = scenario.decision
    assert decision is not None
    pin = "" if fire_row is None else scenario.reference(fire_place(fire_row))
    after = assess(set_cells(scenario, "engines", {engine_row: {"pinned": pin}}), unpinned.time)
    problem = after.require_problem()
    shift = _shift_h(before, problem)
    decision = replace(
        decision,
        fingerprint=after.fingerprint,
        convoys=gathered(problem, decision.convoys),
        optimal=False,
        front=tuple((count, max(0.0, hours + shift)) for count, hours in decision.front),
    )
    return replace(after.scenario, decision=decision)
