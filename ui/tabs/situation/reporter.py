"""Turning the officer's clicks into reports, with the questions that some of them need."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.base.times import time_text
from core.checks.reported import read_time
from core.day.day import Day
from core.day.names import Names
from core.day.opening import identity_at
from core.day.placing import with_new_fire
from core.day.reporting import crews_in_doubt, to_be_back
from core.day.states import Working
from core.dispatch.homeward import way_home_lines
from core.inputs import events
from core.inputs.columns import DELAY
from core.inputs.edits import remove_rows, set_cells
from core.inputs.events import OWN_STATION, Happening, Identity
from core.inputs.numbering import FireRow, Place
from core.inputs.routing import Position
from core.inputs.scenario import Scenario
from ui.actions.district_actions import DistrictActions
from ui.dialogs.entry import EDGE, ask_number
from ui.dialogs.fire_form import FireForm
from ui.dialogs.form import ReportTime
from ui.dialogs.messages import ask, show_lines
from ui.dialogs.weather_form import WeatherForm
from ui.state.document import Document
from ui.state.selection import Selection

__all__ = ["Reporter"]


class Reporter(QObject):
    """Enters reports of the selected fires or engines.

    ``time`` is the field in which an earlier time can be typed for the next report.
    """

    noted = Signal(str)
    """What a report came to, where the officer should know."""

    def __init__(
        self, document: Document, selection: Selection, routes: DistrictActions, time: QLineEdit
    ) -> None:
        super().__init__(time)
        self._document, self._keeper, self._time = document, document.keeper, time
        self._selection, self._routes = selection, routes

    @property
    def _window(self) -> QWidget:
        return self._time.window()

    @property
    def _day(self) -> Day:
        assert self._keeper.day
        return self._keeper.day

    @property
    def _fires(self) -> tuple[Identity, ...]:
        return tuple(self._document.scenario.fires[row].identity for row in self._selection.fires)

    @property
    def _crews(self) -> tuple[Identity, ...]:
        engines = self._document.scenario.engines
        return tuple(engines[row].identity for row in self._selection.engines)

    def _read_time(self, text: str) -> datetime:
        text, now = text.strip(), self._keeper.now
        time = read_time(re.sub(r"^(\d\d?)\.?(\d\d)$", r"\1:\2", text), now) if text else now
        if time is None:
            raise InputError(_("“{text}” is not a time such as 12:40.").format(text=text))
        return time

    def _happened(self) -> datetime:
        return self._read_time(self._time.text())

    def _forget_the_time(self) -> None:
        self._time.setText("")  # after clear(), the field would take Ctrl+Z for its own

    def report(self, what: Happening) -> bool:
        entered = self._document.edit_day(
            _("Report"), lambda day: day.report(what, self._happened(), self._keeper.now)
        )
        if entered:
            self._forget_the_time()
        return entered

    def change(
        self, label: str, change: Callable[[Scenario], Scenario], happened: datetime | None = None
    ) -> bool:
        """Edit the tables, as of the time of the report."""
        try:
            happened = (happened or self._happened()) if self._keeper.day else None
        except InputError as error:
            self._document.refused.emit(str(error))
            return False
        entered = self._routes.reroute(label, change, happened)
        if entered:
            self._forget_the_time()
        return entered

    def of_crews(self, kind: Callable[[tuple[Identity, ...]], Happening]) -> None:
        self.report(kind(self._crews))

    def recall(self) -> None:
        """Order crews home. They get every turn if a road is closed, or their way has changed."""
        rows, before = self._selection.engines, self._day.at(self._keeper.now).scenario
        needs_turns = before.closed or any(before.engines[row].rerouted is True for row in rows)
        if not self.report(events.Recalled(self._crews)):
            return
        if needs_turns and (lines := way_home_lines(self._document.scenario, rows)):
            show_lines(self._window, _("Tell them the way home"), lines)

    def out(self) -> None:
        """Report fires as out, and say who was still to go there."""
        fires, crews = set(self._fires), self._day.at(self._keeper.now).scene.crews
        bound_there = [
            engine
            for engine, crew in crews.items()
            if fires & set(crew.route[1:] if isinstance(crew.state, Working) else crew.route)
        ]
        if self.report(events.FireOut(self._fires)) and bound_there:
            names = Names(self._day.scenario)
            sentence = _(
                "Tell {engines} not to go to {fires} any more. "
                "Press Return for any that have no other fire."
            )
            told = {"engines": names.of_all(bound_there), "fires": names.of_all(sorted(fires))}
            self.noted.emit(sentence.format(**told))

    def still_burning(self, edge_m: float | None = None) -> None:
        report = events.StillBurning(self._fires, edge_m)
        try:
            doubt = crews_in_doubt(self._day, report, self._happened(), self._keeper.now)
        except InputError as error:
            self._document.refused.emit(str(error))
            return
        answers = {"stayed": _("&Still at that fire"), "left": _("They have &gone on")}
        question = f"{doubt} {_('Where are they?')}"
        answer = ask(self._window, question, answers) if doubt else "stayed"
        is_entered = answer and self.report(replace(report, crews_stayed=answer == "stayed"))
        if is_entered and doubt and answer == "stayed":
            sentence = _("Tell the crews at {fires} to put it out first, and only then to go on.")
            self.noted.emit(sentence.format(fires=Names(self._day.scenario).of_all(report.fires)))

    def edge_left(self) -> None:
        text = _("How much edge is still burning at {name}?")
        name = Names(self._day.scenario).of_all(self._fires)
        if metres := ask_number(self._window, text.format(name=name), EDGE):
            self.still_burning(metres)

    def set_aside(self, aside: bool) -> None:
        cells = {int(row): {"set_aside": aside} for row in self._selection.fires}
        self.change(_("Set aside"), lambda s: set_cells(s, "fires", cells))

    def remove_fires(self) -> None:
        rows = self._selection.fires
        self.change(_("Remove rows"), lambda s: remove_rows(s, "fires", rows))

    def heard(self) -> None:
        """Report a call from the crews, which acknowledges an order if they all have one."""
        crews = (self._day.scene.crews[engine] for engine in self._crews)
        orders = [crew.acknowledged for crew in crews]
        acknowledges = False in orders and None not in orders
        self.of_crews(events.Acknowledged if acknowledges else events.Heard)

    def delayed(self) -> None:
        if minutes := ask_number(self._window, _("By how much are they delayed?"), DELAY):
            self.report(events.Delayed(self._crews, minutes))

    def back(self) -> None:
        engines = self._crews
        serving = to_be_back(self._day, engines)
        if self.report(events.Back(serving)) and len(serving) < len(engines):
            sentence = _(
                "Still out of service: {names}. Once one is mended, report it back by itself."
            )
            others = [engine for engine in engines if engine not in serving]
            self._document.remarked.emit(
                sentence.format(names=Names(self._day.scenario).of_all(others))
            )

    def _identity(self, place: Place) -> Identity:
        scenario = self._document.scenario
        return identity_at(scenario, scenario.reference(place)) or OWN_STATION

    def found_at(self, place: Place) -> None:
        self.report(events.Placed(self._crews, self._identity(place)))

    def pin(self, place: Place | None) -> None:
        self.report(events.Pinned(self._crews, None if place is None else self._identity(place)))

    def put_in_service(self, serving: bool) -> None:
        cells = {row: {"in_service": serving} for row in self._selection.engines}
        self.change(
            _("Change “{name}”").format(name=_("In service")),
            lambda s: set_cells(s, "engines", cells),
        )

    def _time_field(self, *, may_be_early: bool = False) -> ReportTime | None:
        def checked(text: str) -> datetime:
            time = self._read_time(text)
            self._day.check_time(
                max(time, self._day.began) if may_be_early else time, self._keeper.now
            )
            return time

        return ReportTime(self._time.text(), checked) if self._keeper.day else None

    def _fire_form(self, row: FireRow, time: ReportTime | None) -> FireForm:
        district = self._document.district
        knows_slopes = bool(district and district.heights)
        scenario = self._document.scenario
        return FireForm(self._window, scenario, row, knows_slopes=knows_slopes, time=time)

    def new_fire(self, position: Position | None = None) -> None:
        """Report a new fire. If that was before the day began, it has burned since."""
        row = FireRow(len(self._document.scenario.fires))
        form = self._fire_form(row, self._time_field(may_be_early=True))
        form.show_position(position)
        if not form.is_filled_in(form.start_at()):
            return
        since = form.happened
        is_early = since is not None and since < self._day.began
        added = partial(with_new_fire, reported=time_text(since) if since and is_early else "")
        happened = self._day.began if is_early else since
        if self.change(_("New fire"), lambda s: form.applied_to(added(s)), happened):
            self._selection.choose_fires([row])
            self.noted.emit(" ".join(form.notes))

    def edit_fire(self, key: str = "") -> None:
        form = self._fire_form(self._selection.fires[0], self._time_field())
        label = _("Change a fire's details")
        if form.is_filled_in(form.start_at(key)) and self.change(
            label, form.applied_to, form.happened
        ):
            self.noted.emit(" ".join(form.notes))

    def new_weather(self, key: str = "") -> None:
        scenario = self._document.scenario
        form = WeatherForm(self._window, scenario, self._selection.fires, self._time_field())
        if form.is_filled_in(form.start_at(key)):
            self.change(_("New weather"), form.applied_to, form.happened)
