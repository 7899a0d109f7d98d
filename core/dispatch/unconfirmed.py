"""The crews that may not have heard their last order, and so cannot be told that it stands."""

from ..base.i18n import _
from ..inputs import events
from ..inputs.events import Identity
from ..inputs.scenario import DayRecord, Engine
from .call_signs import all_signs
from .dispatch_sheet import Sheet
from .radio import Call, Way

__all__ = ["unconfirmed_calls"]

_ANSWERS = events.Acknowledged | events.Arrived | events.Placed | events.Back
_ENDS_AN_ORDER = events.Recalled | events.BrokenDown | events.TakenOutOfService


def unconfirmed_calls(sheet: Sheet) -> list[Call]:
    """List a call for each earlier plan whose orders some crews have still to confirm."""
    awaited = _awaited(sheet.record, sheet.plan_id) if sheet.record else {}
    ordered_afresh = {e.identity for c in sheet.changes if c.urgent for e in c.engines}
    by_plan: dict[str, list[Engine]] = {}
    for engine in sheet.scenario.engines:
        is_awaited = engine.identity in awaited and engine.identity not in ordered_afresh
        if is_awaited and engine.in_service is True:
            by_plan.setdefault(awaited[engine.identity], []).append(engine)
    return [_call(plan_id, engines) for plan_id, engines in by_plan.items()]


def _awaited(record: DayRecord, last_plan: str) -> dict[Identity, str]:
    """Find the plan of each crew's last order, if that went by radio and has had no answer."""
    awaited: dict[Identity, str] = {}
    for event in record.events:
        what = event.what
        if isinstance(what, events.Issued | events.Printed) and what.plan_id == last_plan:
            break
        if event.struck:
            continue
        if isinstance(what, events.Issued) and what.follows:
            called = (engine for order in what.orders if order.new for engine in order.engines)
            awaited |= dict.fromkeys(called, what.plan_id)
        elif isinstance(what, _ANSWERS | _ENDS_AN_ORDER):
            awaited = {key: plan for key, plan in awaited.items() if key not in what.engines}
    return awaited


def _call(plan_id: str, engines: list[Engine]) -> Call:
    order = _("{engines}: you have not confirmed your last order. Say what it was.")
    remedy = _(
        "It was in plan {id}. If they did not get it, this page and that one have them in the "
        "wrong place. Ask where they are, enter that under More > They are at, and plan again."
    )
    way = Way(remedy.format(id=plan_id))
    return Call(order.format(engines=all_signs(engines)), urgent=False, ways=(way,))
