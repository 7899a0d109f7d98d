"""Which roads have been reopened since the crews were last given a plan."""

from collections.abc import Iterator

from ..base.i18n import _
from ..district.closures import closure_text
from ..inputs.routing import Closure
from ..inputs.scenario import DayRecord, Scenario

__all__ = ["reopened_since", "reopened_text"]


def reopened_since(
    told: Scenario | None, scenario: Scenario, record: DayRecord | None, plan_id: str = ""
) -> list[Closure]:
    """List the open roads that crews may take to be closed.

    The plan that they were ``told`` had them closed, or the log has since. For a plan that has
    gone out, ``plan_id`` stops the search there.
    """
    since = _closed_between(record, scenario.in_force, plan_id) if record else ()
    heard_of = dict.fromkeys([*(told.closed if told else ()), *since])
    return [closure for closure in heard_of if closure not in scenario.closed]


def _closed_between(record: DayRecord, first_plan: str, last_plan: str) -> Iterator[Closure]:
    """Give the closures that were reopened, unless in the very minute in which they were made."""
    from ..inputs import events  # on use, to keep the start quick

    closed_at, has_begun = {}, False
    for event in record.events:
        what = event.what
        if isinstance(what, events.Issued | events.Printed) and what.plan_id == last_plan:
            return
        has_begun |= isinstance(what, events.Issued) and what.plan_id == first_plan
        counts = has_begun and not event.struck
        for change in what.changes if counts and isinstance(what, events.TablesEdited) else ():
            if isinstance(change, events.RoadClosed):
                closed_at[change.closure] = event.entered
            elif (
                isinstance(change, events.RoadReopened)
                and closed_at.get(change.closure) != event.entered
            ):
                yield change.closure


def reopened_text(scenario: Scenario, reopened: list[Closure]) -> str:
    names = _("; ").join(closure_text(scenario, closure) for closure in reopened)
    sentence = _("Reopened: {names}. Keep to your way, unless you are given another.")
    return names and sentence.format(names=names)
