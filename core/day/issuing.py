"""Putting a plan's orders in force, and getting an issued plan back as it was."""

from dataclasses import replace

from ..base.i18n import _
from ..checks.assessment import assess
from ..dispatch.dispatch_sheet import Sheet, dispatch_sheet
from ..dispatch.wording import orders_text
from ..inputs.scenario import LogEntry, Scenario
from .advancing import time_text
from .reports import last_logged

__all__ = ["issue", "issued_sheet", "plan_in_force"]


def issue(scenario: Scenario) -> Scenario:
    """The chosen plan's orders are in force from its departure, and it goes into the log."""
    sheet = dispatch_sheet(assess(scenario))
    time = scenario.departure if scenario.log else time_text(sheet.departure)
    routes = {
        sheet.plan.problem.engine_rows[engine]: convoy.route
        for convoy in sheet.plan.convoys
        for engine in convoy.engines
    }
    rows = sheet.plan.problem.fire_rows
    engines = (
        replace(
            engine,
            orders=" ".join(str(rows[fire] + 1) for fire in routes.get(row, ())),
            rerouted=False,
        )
        for row, engine in enumerate(scenario.engines)
    )
    sentence = _("{plan} issued: {orders}.")
    text = sentence.format(plan=sheet.title, orders=orders_text(sheet.plan.new_orders))
    words = (change.words(sheet.clock) for change in sheet.changes)
    logged = time_text(last_logged(scenario)) if scenario.log else time
    entry = LogEntry(logged, " ".join([text, *words]), replace(scenario, log=()))
    return replace(
        scenario,
        fires=tuple(replace(fire, weather_at=fire.weather_at or time) for fire in scenario.fires),
        engines=tuple(engines),
        departure=time,
        in_force=sheet.plan_id,
        log=(*scenario.log, entry),
        decision=None,
    )


def issued_sheet(scenario: Scenario, entry: LogEntry) -> Sheet:
    """As it was, on the paper that the scenario asks for now."""
    assert entry.issued is not None
    return dispatch_sheet(assess(replace(entry.issued, paper=scenario.paper, slips=scenario.slips)))


def plan_in_force(scenario: Scenario) -> LogEntry | None:
    return next((entry for entry in reversed(scenario.log) if entry.issued), None)
