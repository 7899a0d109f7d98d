"""Sheets of given convoys, on the two fires of ``tests.days``, whose times are easy by hand.

Both spread at 2 m/min. North is an hour away, South half an hour, and they are an hour and a
half apart. Three engines gain 3.5 m/min, and two gain 1 m/min.
"""

from dataclasses import replace

from core import Convoy
from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.inputs.edits import set_cells
from core.inputs.scenario import Decision
from tests.days import NOON

THREE_EACH = ((0,), (0, 1, 2)), ((1,), (3, 4, 5))
IN_TURN = (((1, 0), (0, 1, 2)),)


def chosen(scenario, convoys=THREE_EACH, **changes):
    decision = Decision(
        fingerprint=assess(scenario).fingerprint,
        convoys=tuple(Convoy(*convoy) for convoy in convoys),
        optimal=False,
        made=NOON,
        front=((4, 3.0), (5, 1.5), (6, 0.75)),
    )
    return replace(scenario, decision=replace(decision, **changes))


def sheet(scenario, convoys=THREE_EACH, **changes):
    return dispatch_sheet(assess(chosen(scenario, convoys, **changes)))


def with_engines(scenario, rows, **cells):
    return set_cells(scenario, "engines", dict.fromkeys(rows, cells))
