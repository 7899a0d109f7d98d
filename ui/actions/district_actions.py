"""Loading the district, and the changes that make every route be found again."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.district.district import USUAL_RADIUS_KM, Progress
from core.district.routed import compute_routes, station_positions
from core.formats.disk import naming, write_bytes
from core.inputs.scenario import Scenario
from ui.dialogs.messages import ask, file_to_save, files_to_open, tell
from ui.dialogs.waiting import done_aside, waiting_for
from ui.state.document import Document
from ui.state.preferences import Preferences

__all__ = ["DistrictActions"]

_Result = TypeVar("_Result")


class DistrictActions(QObject):
    """The readers are imported on use, to keep the start quick."""

    chosen = Signal(str, str)
    """The names of the scenario's old district and its new one. Either may be empty."""
    done = Signal(str)

    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._document, self._preferences = window, document, preferences
        self.radius_km = USUAL_RADIUS_KM
        self._in_use = ""
        document.districts.runner = self._aside
        document.opened.connect(self._note_the_district)
        document.stepped.connect(self._follow_undo)

    def _note_the_district(self) -> None:
        self._in_use = self._document.scenario.district

    def _choose_for_the_profile(self, old: str) -> None:
        self._note_the_district()
        self.chosen.emit(old, self._in_use)

    def _follow_undo(self) -> None:
        if self._in_use != self._document.scenario.district:
            self._choose_for_the_profile(self._in_use)

    def _aside(self, work: Callable[[Progress], _Result], /) -> _Result:
        with self._document.waiting():
            return done_aside(self._window, work)

    def _choose(self, title: str) -> Sequence[Path]:
        from core.formats.district.sources import SUFFIXES

        self._document.flush_requested.emit()
        kinds = f"{_('Roads, heights and backgrounds')} ({' '.join('*' + s for s in SUFFIXES)})"
        return files_to_open(self._window, self._preferences, title, kinds)

    def choose_and_load(self) -> None:
        if paths := self._choose(_("Choose all the district's files together")):
            self.load(paths)

    def choose_and_add(self) -> None:
        if paths := self._choose(_("Add files to the district")):
            self.add(paths)

    def take(self, paths: Sequence[Path]) -> None:
        """Load files that were opened or dropped, after asking if they are to join a district."""
        is_prepared = any(path.suffix.lower() == ".firedistrict" for path in paths)
        if is_prepared or self._document.district is None:
            self.load(paths)
            return
        question = _("Add these files to the district, or make a new one of them alone?")
        answers = {"add": _("&Add them"), "new": _("&New district")}
        answer = ask(self._window, question, answers)
        if answer:
            (self.add if answer == "add" else self.load)(paths)

    def load(self, paths: Sequence[Path]) -> None:
        from core.formats.district.district_file import open_district
        from core.formats.district.preparing import prepare

        stations = station_positions(self._document.scenario)

        def work(progress: Progress) -> bytes:
            data = prepare(paths, stations, self.radius_km, progress, may_lack_roads=True)
            with naming(paths[0].name):
                district = open_district(data)
                if district.network is None and not district.classes:
                    raise InputError(_("It holds no roads. Choose the roads' files too."))
            return data

        self._use(_("Load the district"), paths[0].name, work, replacing="")

    def add(self, paths: Sequence[Path]) -> None:
        self._amend(_("Add files to the district"), paths, ())

    def switch(self, classes: Collection[int]) -> None:
        """Switch on or off the classes at these places in the district's list."""
        self._amend(_("Change which lines are roads"), (), classes)

    def _amend(self, label: str, adding: Sequence[Path], switching: Collection[int]) -> None:
        from core.formats.district.preparing import amend
        from core.formats.district.sources import whole

        scenario, radius_km = self._document.scenario, self.radius_km
        file = self._document.districts.file(scenario.district, self._document.path)
        if file is None:
            tell(self._window, _("The district's file is no longer there. Load it again."))
            return

        def work(progress: Progress) -> bytes:
            old, stations = whole(file, "district"), station_positions(scenario)
            return amend(old, stations, radius_km, progress, adding=adding, switching=switching)

        self._use(label, file.name, work, replacing=scenario.district)

    def _use(
        self, label: str, title: str, work: Callable[[Progress], bytes], replacing: str
    ) -> None:
        """Make a district and take it into use. Whatever goes wrong, the one in use stays."""
        try:
            with self._document.waiting():
                data = waiting_for(self._window, work)
            if data is None:
                return
            name = self._document.districts.keep(data, title.partition(".")[0])
        except InputError as error:
            tell(self._window, str(error))
            return
        # With its first district a station gets slips, since they carry the routes.
        if self.reroute(
            label, lambda s: replace(s, district=name, slips=s.slips or not s.district)
        ):
            self._choose_for_the_profile(replacing)

    def reroute(
        self, label: str, change: Callable[[Scenario], Scenario], happened: datetime | None = None
    ) -> bool:
        """Make an edit that may take many searches, which the officer can cancel."""
        document = self._document
        try:
            after = change(document.scenario)
            district = document.districts.find(after.district, document.path)
            with document.waiting():
                if district and not waiting_for(
                    self._window, partial(compute_routes, after, district)
                ):
                    return False
        except InputError as error:
            tell(self._window, str(error))
            return False
        return document.edit(label, change, happened=happened)

    def give_up(self) -> None:
        label, old = _("Stop using the district"), self._document.scenario.district
        if self._document.scenario.log and not self._may_give_up_in_mid_day():
            return
        self._document.edit(label, lambda s: replace(s, district="", routing=None, closed=()))
        self._choose_for_the_profile(old)

    def _may_give_up_in_mid_day(self) -> bool:
        if self._document.scenario.closed:
            tell(self._window, _("Roads are closed, and only the district can find a way round."))
            return False
        question = _("Engines are out. Without the district, every drive will be an estimate.")
        answers = {"keep": _("&Keep it"), "stop": _("Stop using it")}
        return ask(self._window, question, answers) == "stop"

    def save_copy(self) -> None:
        from core.formats.district.sources import whole

        source = self._document.districts.file(
            self._document.scenario.district, self._document.path
        )
        if not source:
            return
        if path := file_to_save(self._window, self._preferences, source.stem, source.suffix):
            try:
                write_bytes(path, whole(source, "district"))
            except InputError as error:
                tell(self._window, str(error))
            else:
                self.done.emit(_("Wrote {file}.").format(file=path))
