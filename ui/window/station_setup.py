"""Setting up a station: a guided path that ends in its profile."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget, QWizard, QWizardPage

from core.base.i18n import _
from core.fire.shape import USUAL_ELLIPSE
from core.inputs.edits import CellAddress
from core.inputs.scenario import Scenario
from ui.actions.scenario_actions import ScenarioActions
from ui.controls.fields import SettingField
from ui.controls.shape import ShapeField
from ui.controls.widgets import column, label, scrolling
from ui.dialogs.messages import ask, tell
from ui.state.document import Document
from ui.state.preferences import Preferences
from ui.tabs.base import Tab
from ui.tabs.district import DistrictTab
from ui.tabs.fleet import FleetTab
from ui.tabs.past_fires import PastFiresTab
from ui.tabs.records import RecordTab
from ui.tabs.region import fuels_panel
from ui.tabs.stations import StationsTab

__all__ = ["SetupWizard"]


class _Form(Tab):
    def __init__(self, content: QWidget, first: QWidget) -> None:
        super().__init__()
        self.setLayout(column(content, None))
        self.first = first


class SetupWizard(QWizard):
    """Leads through setting up the station.

    It edits a document of its own, so that giving up leaves the open scenario alone.
    """

    def __init__(self, parent: QWidget, preferences: Preferences) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Set up the station"))
        self.setWizardStyle(self.WizardStyle.ClassicStyle)
        self.setOptions(
            self.WizardOption.NoDefaultButton | self.WizardOption.NoBackButtonOnStartPage
        )
        self.setButtonText(self.WizardButton.FinishButton, _("Save the &profile"))
        self.setButtonText(self.WizardButton.CancelButton, _("Skip the set-up"))
        self.document = document = Document(self, preferences.home)
        self.files = ScenarioActions(self, document, preferences)
        document.reset(self.files.profile.load() or replace(Scenario(), shape=USUAL_ELLIPSE))
        document.refused.connect(self._refuse, Qt.ConnectionType.QueuedConnection)
        QShortcut(QKeySequence.StandardKey.Undo, self, document.undo)
        QShortcut(QKeySequence.StandardKey.Redo, self, document.redo)
        QShortcut(QKeySequence("Ctrl+I"), self, self._import)
        self.steps: list[Tab] = []
        self._add_steps()
        self.currentIdChanged.connect(self._arrive)
        room = self.screen().availableSize()
        self.resize(min(1180, room.width() - 40), min(640, room.height() - 60))

    def _add_steps(self) -> None:
        document = self.document
        place = StationsTab(document, partial(self.files.choose_and_import, "stations"))
        place.first = place.findChild(SettingField, "station_name") or place.first
        shape = ShapeField(document)
        steps = [
            (
                _("Place"),
                _("With the station's position, a fire's distance can be estimated from its own."),
                place,
            ),
            (
                _("Engines"),
                _("Type how many there are. Call signs and crews are optional, and can be pasted."),
                FleetTab(document, self.files.choose_and_import),
            ),
            (
                _("Fuels"),
                _(
                    "Name what burns in your district, and choose the model that is most like "
                    "each. The paper's formula was made for Huzhong, and is often too slow "
                    "elsewhere."
                ),
                RecordTab(fuels_panel(document)),
            ),
            (
                _("Shape of a fire"),
                _(
                    "An ellipse has more edge to put out than the paper allows for, and its times "
                    "are close to those of an attack from the rear. A length of 2 suits a "
                    "light wind."
                ),
                _Form(shape, shape.ellipse if document.scenario.shape else shape.paper),
            ),
            (
                _("Past fires"),
                _("If you have no records, leave this empty. You can add fires as they happen."),
                PastFiresTab(document, partial(self.files.choose_and_import, "records")),
            ),
            (
                _("District"),
                _("This is optional, and can be done later. The manual says where to get maps."),
                DistrictTab(document, self.files.district),
            ),
        ]
        for number, (title, about, step) in enumerate(steps, 1):
            page, content = QWizardPage(), scrolling(step)
            pattern = _("Step {number} of {count}: {title}")
            page.setTitle(pattern.format(number=number, count=len(steps), title=title))
            page.setLayout(column(label(about), content, grow=content))
            self.addPage(page)
            self.steps.append(step)

    def _import(self) -> None:
        self.files.choose_and_import(self.steps[self.currentId()].expects)

    def _arrive(self, index: int) -> None:
        if index >= 0:
            QTimer.singleShot(0, self, self._take_cursor)  # after Qt's own choice

    def _take_cursor(self) -> None:
        first = self.steps[self.currentId()].first
        first.setFocus()
        if isinstance(first, QLineEdit):
            first.selectAll()

    def _refuse(self, reason: str) -> None:
        tell(self, reason)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends an entry, and must not turn the page as well."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def validateCurrentPage(self) -> bool:
        """An error that is left in the profile would stop every plan."""
        self.document.flush_requested.emit()
        for error in self.document.assessment.errors:
            if error.area != "fires" and self._shows(error.cell):
                tell(self, str(error))
                self._shows(error.cell)
                return False
        return self.nextId() >= 0 or self.files.profile.store(self.document.scenario)

    def _shows(self, place: CellAddress) -> bool:
        return self.steps[self.currentId()].reveal(place)

    def reject(self) -> None:
        self.document.flush_requested.emit()
        question = _("Keep what you have entered so far as the station profile?")
        answers = {"save": _("&Save"), "discard": _("&Don't save")}
        answer = ask(self, question, answers) if self.document.modified else "discard"
        if answer == "discard":
            super().reject()
        elif answer and self.files.profile.store(self.document.scenario):
            QDialog.done(self, QDialog.DialogCode.Accepted)
