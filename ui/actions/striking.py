"""Striking out a mistake that crews may have acted on.

What they did cannot be undone. If they did act, the entry stays, and a new one puts it right.
"""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from core.base.i18n import _
from core.day.day import Day
from core.day.names import Names
from core.day.reporting import gone_on, may_have_stopped, moved_back
from core.inputs import events
from core.inputs.edits import set_cells
from core.inputs.events import Event
from ui.dialogs.messages import ask
from ui.state.document import Document

__all__ = ["may_strike"]


class _Doubt(NamedTuple):
    question: str
    acted: str
    did_not: str
    """The two answers."""
    put_right: Callable[[], object]


def may_strike(window: QWidget, document: Document, event: Event) -> bool:
    """Ask whether crews acted on an entry, where that matters, and if so put it right instead."""
    day = document.keeper.day
    if day is None or day.end:
        return True
    doubts = (find(document, day, event) for find in (_of_an_out, _of_a_breakdown, _of_a_move))
    doubt = next(filter(None, doubts), None)
    if doubt is None:
        return True
    answer = ask(window, doubt.question, {"acted": doubt.acted, "not": doubt.did_not})
    if answer == "acted":
        doubt.put_right()
    return answer == "not"


def _entering(document: Document, reports: list[events.Happening]) -> Callable[[], bool]:
    keeper = document.keeper
    return lambda: document.edit_day(
        _("Report"), lambda day: day.entering(reports, keeper.now, keeper.now)
    )


def _of_an_out(document: Document, day: Day, event: Event) -> _Doubt | None:
    gone = gone_on(day, event, document.keeper.now)
    if gone is None:
        return None
    question = _(
        "If they were told of this, {engines} have left that fire or turned away from it. "
        "If so, the entry stays, and the fire is entered as burning again, with the edge "
        "that it should have by now. Where are they?"
    ).format(engines=Names(day.scenario).of_all(gone.engines))
    burning_again = _entering(document, [*gone.reports])
    return _Doubt(question, _("They have &gone on"), _("They were &not told"), burning_again)


def _of_a_breakdown(document: Document, day: Day, event: Event) -> _Doubt | None:
    engines = may_have_stopped(day, event, document.keeper.now)
    if not engines:
        return None
    question = _(
        "A plan has been issued without {engines} since this entry. If they stopped because "
        "of it, the entry stays, and they are in service again from now. Did they stop?"
    ).format(engines=Names(day.scenario).of_all(engines))
    mended = _entering(document, [events.Repaired(engines)])
    return _Doubt(question, _("They &stopped"), _("They &carried on"), mended)


def _of_a_move(document: Document, day: Day, event: Event) -> _Doubt | None:
    cells = moved_back(day, event, document.keeper.now)
    if not cells:
        return None
    question = _(
        "A plan has been issued with this position. If crews set out for it, the entry stays, and "
        "the fire is moved back from now, so that they get the way from where they are. Did they?"
    )

    def move_back() -> bool:
        return document.edit(_("Change a fire's details"), lambda s: set_cells(s, "fires", cells))

    return _Doubt(question, _("They &set out"), _("They were &not told"), move_back)
