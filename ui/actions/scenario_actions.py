"""New, Open, Save and Import, and the questions that keep work from being lost."""

from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

import resources
from core.base.errors import InputError
from core.base.i18n import _
from core.day.ending import next_day
from core.day.situation import Situation
from core.formats import scenario_file
from core.formats.disk import backup_of, companion, naming, read_bytes
from core.formats.readers.any_file import SUFFIXES
from core.formats.readers.shape_points import Companions
from core.formats.scenario_file import SUFFIX, load_scenario
from core.importing.late_reading import counts_from
from core.importing.pipeline import Imported
from core.inputs.events import DayEnded
from core.inputs.scenario import Scenario
from core.inputs.station import with_records_edited
from ui.dialogs.end_of_day import EndOfDay
from ui.dialogs.importer import ImportDialog
from ui.dialogs.messages import ask, file_to_open, file_to_save, tell
from ui.state.autosave import Autosave
from ui.state.document import Document, digest
from ui.state.preferences import Preferences

from .district_actions import DistrictActions
from .profile import Profile

__all__ = ["ScenarioActions"]


class ScenarioActions(QObject):
    done = Signal(str)

    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._document, self._preferences = window, document, preferences
        self.profile = Profile(window, document, preferences)
        self.profile.done.connect(self.done)
        self.district = DistrictActions(window, document, preferences)
        self.district.done.connect(self.done)
        document.table_pasted.connect(self._import_pasted)

    @property
    def title(self) -> str:
        document = self._document
        return (
            document.path.stem
            if document.path
            else document.scenario.incident_name or _("Untitled")
        )

    def may_discard(self) -> bool:
        """Offer to save unsaved changes. False if the user would rather stay."""
        self._document.flush_requested.emit()
        if not self._document.modified:
            return True
        question = _("Save the changes to “{name}”?").format(name=self.title)
        if self._document.keeper.day:
            question += " " + _("Otherwise, all in the day's log that is not yet saved is lost.")
        answer = ask(self._window, question, {"save": _("&Save"), "discard": _("&Don't save")})
        return answer == "discard" or (answer == "save" and self.save())

    def new(self) -> None:
        if not self.may_discard():
            return
        self._document.reset(self.profile.load() or Scenario())

    def end_the_day(self) -> None:
        """Close the log and, if the officer wishes, start the next day from what is left."""
        document = self._document
        document.flush_requested.emit()
        if (day := document.keeper.present) is None:
            tell(self._window, _("There is no log until a plan has been issued."))
            return
        dialog = EndOfDay(self._window, Situation(day))
        accepted, carry, starts_next = dialog.exec(), dialog.carry, dialog.starts_next
        dialog.deleteLater()
        if accepted and not day.end:
            now = document.keeper.now
            document.edit_day(_("End the day"), lambda day: day.report(DayEnded(), now, now))
        if not (accepted and starts_next and self.may_discard()):
            return
        if day := document.keeper.present:
            document.reset(next_day(day, carry))
            document.catch_up()  # or the advice would rest on yesterday's routes
            document.undo_stack.clear()
            document.undo_stack.resetClean()

    def open_example(self, name: str = "example") -> None:
        if self.may_discard():
            example = load_scenario(resources.EXAMPLES[name])
            # A date in 2010 would outlive the fires that a newcomer types over it.
            self._document.reset(example if example.log else replace(example, departure=""))

    def choose_and_open(self) -> None:
        kinds = f"{_('Scenarios')} (*{SUFFIX} *.json *.bak)"
        if path := file_to_open(self._window, self._preferences, _("Open"), kinds):
            self.open(path)

    def choose_and_import(self, expects: str = "") -> None:
        if expects == "district":
            self.district.choose_and_load()
            return
        kinds = f"{_('Tables and maps')} ({' '.join('*' + suffix for suffix in SUFFIXES)})"
        if path := file_to_open(self._window, self._preferences, _("Import"), kinds):
            self.open(path, expects)

    def open(self, path: Path, expects: str = "") -> None:
        """Open a scenario, or import any other file into the one that is open."""
        from core.formats.district.sources import ONLY_MAPS

        path = path.absolute()
        if (expects == "district" and path.suffix != SUFFIX) or path.suffix.lower() in ONLY_MAPS:
            self.district.take([path])
            return
        try:
            data = read_bytes(path)
            if not scenario_file.is_scenario(path, data):
                self._import(path.name, data, partial(companion, path), expects)
                return
            with naming(path.name):
                scenario = scenario_file.loads(data)
            if expects == "records":
                self._take_past_fires(scenario)
                return
        except InputError as error:
            if not backup_of(path).exists():
                tell(self._window, str(error))
            elif ask(self._window, str(error), {"previous": _("Open the &previous version")}):
                self.open(backup_of(path))
            return
        held = self._document.disk_digest
        if not self.may_discard():
            return
        if path == self._document.path and self._document.disk_digest != held:
            return  # the user has just saved over what was read
        if path.suffix == ".bak":
            self._document.reset(scenario)
            self._document.undo_stack.resetClean()
        else:
            self._document.reset(scenario, path, digest(data))
            self._preferences.remember(path)

    def _take_past_fires(self, other: Scenario) -> None:
        self._document.edit(_("Import"), lambda s: with_records_edited(s, (), other))
        self.done.emit(_("Only the past fires of that scenario were taken."))

    def _import_pasted(self, text: str, expects: str) -> None:
        try:
            self._import(
                _("the pasted table"),
                text.encode("utf-8", "replace"),
                lambda _suffix: None,
                expects,
            )
        except InputError as error:
            tell(self._window, str(error))

    def _import(self, name: str, data: bytes, companions: Companions, expects: str) -> None:
        self._document.flush_requested.emit()
        self._document.catch_up()
        with naming(name):
            dialog = ImportDialog(
                self._window,
                self._document.scenario,
                self._preferences,
                name,
                data,
                companions,
                expects,
            )
        if dialog.exec():
            note = self._take(dialog.imported)
            self.done.emit(f"{_('Imported {file}.').format(file=name)} {note}".strip())
        dialog.deleteLater()

    def _take(self, imported: Imported) -> str:
        """Make an import one undo step, and say from when a station's reading counts in a day."""
        document, after = self._document, imported.scenario
        day, taken = document.keeper.day, imported.weather_at
        time, note = counts_from(day, after, taken) if day and taken else (None, "")
        if time:
            now = document.keeper.now
            document.edit_day(_("Import"), lambda day: day.edited(after, time, now))
        else:
            document.edit(_("Import"), lambda _scenario: after)
        return note

    def save(self) -> bool:
        document = self._document
        document.flush_requested.emit()
        if document.path is None:
            return self.save_as()
        if document.changed_on_disk():
            question = _("“{file}” was changed by another window or program since you opened it.")
            answers = {"elsewhere": _("Save &As…"), "replace": _("&Replace")}
            answer = ask(self._window, question.format(file=document.path.name), answers)
            if answer != "replace":
                return bool(answer) and self.save_as()
        return self._save_to(document.path)

    def save_as(self) -> bool:
        self._document.flush_requested.emit()
        path = file_to_save(self._window, self._preferences, self.title, SUFFIX)
        return path is not None and self._save_to(path)

    def _save_to(self, path: Path) -> bool:
        try:
            self._document.save(path)
        except InputError as error:
            return (
                bool(ask(self._window, str(error), {"elsewhere": _("Save &As…")}))
                and self.save_as()
            )
        self._preferences.remember(path)
        self.done.emit(_("Wrote {file}.").format(file=path))
        self.profile.offer_past_fires()
        return True

    def recover(self, autosave: Autosave) -> bool:
        """Carry on where a window that died left off. True if something was opened."""
        for orphan in autosave.orphans():
            if not orphan.work.exists():
                orphan.discard()
                if orphan.origin and orphan.origin.exists():
                    self.open(orphan.origin)
                    return True
                continue
            try:
                scenario = load_scenario(orphan.work)
            except InputError as error:
                text = _("Unsaved work in {folder} cannot be read. {cause}").format(
                    folder=orphan.work.parent, cause=error
                )
                if ask(self._window, text, {"discard": _("&Discard")}, _("&Later")):
                    orphan.discard()
                continue
            question = _(
                "Fire Dispatch did not close properly. Recover the unsaved work on “{name}” from "
                "{time}?"
            ).format(
                name=orphan.origin.stem
                if orphan.origin
                else scenario.incident_name or _("Untitled"),
                time=f"{datetime.fromtimestamp(orphan.work.stat().st_mtime):%Y-%m-%d %H:%M}",
            )
            answers = {"recover": _("&Recover"), "discard": _("&Discard")}
            answer = ask(self._window, question, answers, _("&Later"))
            if answer == "discard":
                orphan.discard()
            elif answer == "recover":
                self._document.reset(scenario, orphan.origin, orphan.disk_digest)
                self._document.undo_stack.resetClean()
                if autosave.save_now():  # the old copy goes only once there is a new one
                    orphan.discard()
                return True
        return False
