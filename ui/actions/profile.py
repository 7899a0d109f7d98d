"""The station profile on disk, and the questions that keep its past fires from being lost."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.base.errors import InputError
from core.base.i18n import _, n_
from core.day.ending import profile_of
from core.formats.scenario_file import load_scenario, save_scenario
from core.inputs.edits import changed
from core.inputs.scenario import Scenario
from core.inputs.station import lacking, station_profile, with_records_edited
from ui.dialogs.messages import ask, tell
from ui.state.document import Document
from ui.state.preferences import Preferences

__all__ = ["Profile"]


class Profile(QObject):
    done = Signal(str)

    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._document, self._path = window, document, preferences.profile
        self._settled = document.scenario.records
        """The scenario's past fires when it was opened, or last asked about."""
        document.opened.connect(self._settle)

    def _settle(self) -> None:
        self._settled = self._document.scenario.records

    def _station(self) -> Scenario:
        day = self._document.keeper.day
        return profile_of(day) if day else self._document.scenario

    def load(self) -> Scenario | None:
        try:
            return load_scenario(self._path) if self._path.exists() else None
        except InputError as error:
            tell(self._window, _("The station profile was not used. {cause}").format(cause=error))
            return None

    def store(self, scenario: Scenario) -> bool:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            save_scenario(station_profile(scenario), self._path)
        except (InputError, OSError) as error:
            tell(self._window, str(error))
            return False
        self.done.emit(_("The station profile was saved."))
        return True

    def _store_with(self, scenario: Scenario, before: Scenario | None, other: Scenario) -> None:
        try:
            self.store(with_records_edited(scenario, before.records if before else (), other))
        except InputError as error:
            tell(self._window, str(error))

    def save(self) -> None:
        """Make the open scenario's station the profile."""
        self._document.flush_requested.emit()
        scenario, old = self._station(), self.load()
        question = _(
            "Start every new scenario with this one's station, engines, coefficients, fuels, "
            "past fires and settings?"
        )
        answers = {"save": _("&Save")}
        others = len(lacking(old.records, scenario.records)) if old else 0
        if old and others:
            sentence = n_(
                "The profile has {count} past fire that this scenario lacks.",
                "The profile has {count} past fires that this scenario lacks.",
                others,
            )
            question += " " + sentence.format(count=others)
            answers = {"keep": _("Save and &keep them"), "save": _("Save &without them")}
        answer = ask(self._window, question, answers)
        if answer:
            self._store_with(scenario, None, old if old and answer == "keep" else Scenario())
            self._settle()

    def swap_district(self, old: str, new: str) -> None:
        """Giving up some other district leaves the profile's alone."""
        scenario, profile = self._document.scenario, self.load()
        if profile is None and not self._path.exists():
            keys = ("station_name", "station_latitude", "station_longitude")
            profile = changed(Scenario(), {key: getattr(scenario, key) for key in keys})
        if profile and profile.district != new and (new or profile.district == old):
            self.store(replace(profile, district=new))

    def offer_past_fires(self) -> None:
        """After a save, ask whether what was done to the past fires is for other days too."""
        scenario, before = self._document.scenario, Scenario(records=self._settled)
        if scenario.records == before.records:
            return
        self._settle()
        question = _("You have changed the past fires. Keep that in the station profile too?")
        if ask(
            self._window, question, {"keep": _("&Keep in the profile")}, _("&This scenario only")
        ):
            self._store_with(
                self.load() or replace(self._station(), records=before.records), before, scenario
            )
