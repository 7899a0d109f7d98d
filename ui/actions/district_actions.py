"""Loading the district, and the changes that make every route be found again."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.district.district import USUAL_RADIUS_KM, Progress
from core.district.routed import compute_routes, station_positions
from core.formats.disk import naming, write_bytes
from core.inputs.scenario import Scenario
from ui.dialogs.messages import file_to_save, files_to_open, tell
from ui.dialogs.waiting import waiting_for
from ui.state.document import Document
from ui.state.preferences import Preferences

__all__ = ["DistrictActions"]


class DistrictActions(QObject):
    """The readers are imported on use, to keep the start quick."""

    chosen = Signal(str, str)
    """The names of the scenario's old district and its new one. Either may be empty."""
    done = Signal(str)

    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._document, self._preferences = window, document, preferences
        self.radius_km = USUAL_RADIUS_KM

    def choose_and_load(self) -> None:
        from core.formats.district.sources import SUFFIXES

        self._document.flush_requested.emit()
        kinds = f"{_('Roads, heights and backgrounds')} ({' '.join('*' + s for s in SUFFIXES)})"
        title = _("Choose all the district's files together")
        if paths := files_to_open(self._window, self._preferences, title, kinds):
            self.load(paths)

    def load(self, paths: Sequence[Path]) -> None:
        """Whatever goes wrong, the district in use stays."""
        from core.formats.district.district_file import open_district
        from core.formats.district.preparing import prepare

        districts, stations = self._document.districts, station_positions(self._document.scenario)

        def work(progress: Progress) -> bytes:
            data = prepare(paths, stations, self.radius_km, progress)
            with naming(paths[0].name):
                if open_district(data).network is None:
                    raise InputError(_("It holds no roads. Choose the roads' files too."))
            return data

        try:
            if (data := waiting_for(self._window, work)) is None:
                return
            name = districts.keep(data, paths[0].name.partition(".")[0])
        except InputError as error:
            tell(self._window, str(error))
            return
        if self.reroute(_("Load the district"), lambda s: replace(s, district=name)):
            self.chosen.emit("", name)

    def reroute(self, label: str, change: Callable[[Scenario], Scenario]) -> bool:
        """The routes are found in the background first, so that the edit itself is quick."""
        document = self._document
        try:
            after = change(document.scenario)
            district = document.districts.find(after.district, document.path)
            if district and not waiting_for(
                self._window, lambda p: compute_routes(after, district, p)
            ):
                return False
        except InputError as error:
            tell(self._window, str(error))
            return False
        document.edit(label, change)
        return True

    def give_up(self) -> None:
        label, old = _("Stop using the district"), self._document.scenario.district
        self._document.edit(label, lambda s: replace(s, district="", routing=None, closed=()))
        self.chosen.emit(old, "")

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
