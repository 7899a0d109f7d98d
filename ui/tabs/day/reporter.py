"""Turning the officer's clicks into reports, with the questions that some of them need."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from PySide6.QtWidgets import QLineEdit

from core.base.errors import InputError
from core.base.i18n import _
from core.base.times import time_text
from core.checks.reported import read_time
from core.day.day import Day
from core.day.names import Names
from core.day.placing import with_new_fire
from core.day.reporting import crews_in_doubt, to_be_back
from core.inputs import events
from core.inputs.columns import DELAY
from core.inputs.events import Happening, Identity
from ui.dialogs.entry import EDGE, ask_number
from ui.dialogs.messages import ask
from ui.state.document import Document

__all__ = ["Reporter"]

_Identities = tuple[Identity, ...]


class Reporter:
    """Enters the officer's reports in the day's record.

    ``time`` is the field in which an earlier time can be typed for the next report.
    """

    def __init__(self, document: Document, time: QLineEdit) -> None:
        self._document, self._keeper, self._time = document, document.keeper, time

    @property
    def _day(self) -> Day:
        assert self._keeper.day
        return self._keeper.day

    def _happened(self) -> datetime:
        text, now = self._time.text().strip(), self._keeper.now
        time = read_time(re.sub(r"^(\d\d?)\.?(\d\d)$", r"\1:\2", text), now) if text else now
        if time is None:
            raise InputError(_("“{text}” is not a time such as 12:40.").format(text=text))
        return time

    def _enter(self, label: str, change: Callable[[Day], Day]) -> bool:
        self._keeper.date_weather(None)
        entered = self._document.edit_day(label, change)
        if entered:
            self._time.clear()
        return entered

    def report(self, what: Happening) -> bool:
        return self._enter(
            _("Report"), lambda day: day.report(what, self._happened(), self._keeper.now)
        )

    def still_burning(self, fires: _Identities, edge_m: float | None = None) -> None:
        report = events.StillBurning(fires, edge_m)
        try:
            doubt = crews_in_doubt(self._day, report, self._happened(), self._keeper.now)
        except InputError as error:
            self._document.refused.emit(str(error))
            return
        answers = {"stayed": _("&Still at that fire"), "left": _("They have &gone on")}
        question = f"{doubt} {_('Where are they?')}"
        answer = ask(self._time.window(), question, answers) if doubt else "stayed"
        if answer:
            self.report(replace(report, crews_stayed=answer == "stayed"))

    def edge_left(self, fires: _Identities) -> None:
        text = _("How much edge is still burning at {name}?")
        name = Names(self._day.scenario).of_all(fires)
        if metres := ask_number(self._time.window(), text.format(name=name), EDGE):
            self.still_burning(fires, metres)

    def delayed(self, engines: _Identities) -> None:
        if minutes := ask_number(self._time.window(), _("By how much are they delayed?"), DELAY):
            self.report(events.Delayed(engines, minutes))

    def back(self, engines: _Identities) -> None:
        serving = to_be_back(self._day, engines)
        if self.report(events.Back(serving)) and len(serving) < len(engines):
            sentence = _(
                "Still out of service: {names}. Once one is mended, report it back by itself."
            )
            others = [engine for engine in engines if engine not in serving]
            self._document.remarked.emit(
                sentence.format(names=Names(self._day.scenario).of_all(others))
            )

    def new_fire(self) -> bool:
        """Report a new fire.

        It may have been reported before the day began, and has then burned since.
        """

        def added(day: Day) -> Day:
            since = self._happened()
            after = with_new_fire(day.scenario, time_text(since) if since < day.began else "")
            return day.edited(after, max(since, day.began), self._keeper.now)

        return self._enter(_("New fire"), added)

    def new_weather(self) -> bool:
        """Have the readings that are typed next count from the time of the report."""
        try:
            happened = self._happened()
            self._day.check_time(happened, self._keeper.now)
        except InputError as error:
            self._document.refused.emit(str(error))
            return False
        self._keeper.date_weather(happened if self._time.text().strip() else None)
        self._time.clear()
        return True
