"""The main window: it owns the document and joins the parts."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QToolBar

import resources
from core.base import units
from core.base.i18n import _
from core.inputs.edits import CellAddress
from core.model.shortage import surely_short
from ui.actions.clock_actions import ClockActions
from ui.actions.day_actions import DayActions
from ui.actions.plan_actions import PlanActions
from ui.actions.scenario_actions import ScenarioActions
from ui.controls.fields import EngineCountField
from ui.controls.qt import use_language, use_theme
from ui.controls.widgets import column, panel
from ui.dialogs.about import AboutDialog
from ui.dialogs.manual import ManualDialog
from ui.dialogs.messages import ask, tell
from ui.state.adviser import Adviser
from ui.state.autosave import Autosave
from ui.state.document import Document
from ui.state.planner import Planner
from ui.state.preferences import Preferences

from .dropping import has_files, open_dropped
from .issue_offer import IssueOffer
from .keys import Shortcuts
from .menus import Menus
from .problems import Problems
from .side_windows import CompareWindow, StationWindow
from .station_setup import SetupWizard
from .status import Status
from .workspace import Workspace

__all__ = ["MainWindow"]


class MainWindow(QMainWindow):
    """The program's window.

    ``checks`` is the self-test, which opens a window of this class and so is handed in.
    """

    def __init__(
        self, preferences: Preferences, checks: Callable[[], Iterable[tuple[bool, str]]] = tuple
    ) -> None:
        super().__init__()
        self._checks = checks
        self.preferences = preferences
        self.document = Document(self, preferences.home)
        self.planner = Planner(self.document)
        self.adviser = Adviser(self.document, self.planner)
        self.autosave = Autosave(self.document, preferences.home)
        self.files = ScenarioActions(self, self.document, preferences)
        self.outputs = PlanActions(self, self.document, self.planner, preferences)
        self.day = DayActions(self, self.document, self.planner, self.outputs)
        self.clock = ClockActions(self, self.document)
        self.manual: ManualDialog | None = None
        self._station: StationWindow | None = None
        self._compare: CompareWindow | None = None
        self._early_files: list[Path] | None = []
        """Files that the system asked for before the window was ready. None from then on."""
        self._build()
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.document.stored.connect(self._show_title)
        self.document.changed.connect(self._show_title)
        self.document.opened.connect(self._start_over)
        # Queued, because a refusal can come in the middle of an editor's change of focus.
        self.document.refused.connect(self._refuse, Qt.ConnectionType.QueuedConnection)
        self.document.remarked.connect(self._remark, Qt.ConnectionType.QueuedConnection)
        self.document.stepped.connect(self._show_step)
        self.files.done.connect(self._report)
        self.files.district.chosen.connect(self._district_chosen)
        self.outputs.done.connect(self._report)
        self.outputs.run_requested.connect(self.run)
        self.outputs.sent_out.connect(self._offer_to_issue)
        self.day.issued.connect(self._show_day)
        self.autosave.failed.connect(self._autosave_failed)
        if not self.restoreGeometry(preferences.geometry):
            room = self.screen().availableSize()
            self.resize(min(1366, room.width()), min(768, room.height() - 40))
            if room.width() <= 1366:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _build(self) -> None:
        """Make everything that has words or units in it."""
        self.tabs = Workspace(
            self.document, self.planner, self.adviser, self.files, self.outputs, self.day
        )
        self.offer = IssueOffer(self.document, self.day)
        self.setCentralWidget(panel(column(self.offer, self.tabs, grow=self.tabs)))
        self.problems = Problems(self.document)
        self.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.problems)
        self.problems.hide()
        self.status = Status(self.document)
        self.setStatusBar(self.status)
        self.menus = Menus(self)
        self.setMenuBar(self.menus)
        Shortcuts(self.menus, self.menus.commands.values())
        self._toolbar: QToolBar = self.menus.toolbar()
        self.addToolBar(self._toolbar)
        self.tabs.currentChanged.connect(self._turned)
        self.problems.chosen.connect(self.reveal)
        self.status.problems_requested.connect(self.show_problems)
        self.tabs.plan.problems_requested.connect(self.show_problems)
        self.tabs.plan.run_requested.connect(self.run)
        self.tabs.dispatch.run_requested.connect(self.run)
        self.tabs.plan.typing_requested.connect(self.reveal)
        self.tabs.situation.typing_requested.connect(self.reveal)
        self.tabs.situation.run_requested.connect(self.run)
        self.tabs.situation.issue_requested.connect(self.print_and_issue)
        self._show_title()

    def prefer(self, key: str, value: str) -> None:
        """Change the language, units or theme, keeping the scenario, its history and its plans."""
        self.preferences.set(key, value)
        self.document.flush_requested.emit()
        {"language": use_language, "units": units.set_system, "theme": use_theme}[key](value)
        self.document.reassess()
        index, old = self.tabs.currentIndex(), self.tabs
        note, time = old.situation.log.note.text(), old.situation.time.text()
        fires, engines = old.selection.fires, old.selection.engines
        self.adviser.forget()
        self._abandon_comparison()
        parts = self.problems, self._toolbar, self.manual, self._station, self._compare
        for part in filter(None, parts):
            part.hide()
            part.deleteLater()
        self.manual = self._station = self._compare = None
        self._build()
        self.tabs.go_to(self.tabs.pages[index])
        self.tabs.situation.log.note.setText(note)
        self.tabs.situation.time.setText(time)
        if fires:
            self.tabs.selection.choose_fires(fires)
        else:
            self.tabs.selection.choose_engines(engines)

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.files.title.replace('[*]', '[*][*]')}[*] – Fire Dispatch")
        self.setWindowModified(self.document.modified)

    def _start_over(self) -> None:
        self.tabs.go_to(self.tabs.geography)
        self.tabs.geography.table.view.go_to(0, 0)
        first_fire = 1 + len(self.document.scenario.stations)
        weather, distances = self.tabs.weather.table.view, self.tabs.distances.table.view
        for view, start in ((weather, 1), (distances, first_fire)):
            view.setCurrentIndex(view.cells.index(0, min(start, view.cells.columnCount() - 1)))
        if self.document.scenario.decision:
            self.tabs.go_to(self.tabs.plan)
        if self.document.scenario.log or not self.document.scenario.decision:
            self._show_day()

    @property
    def station(self) -> StationWindow:
        """The station's window, which is made when it is first wanted."""
        if self._station is None:
            self._station = StationWindow(self, self.document, self.files, self.menus.commands)
            self._station.help_requested.connect(self.show_manual)
            Shortcuts(self._station, self._station.actions())
        return self._station

    @property
    def compare(self) -> CompareWindow:
        if self._compare is None:
            self._compare = CompareWindow(self, self.document, self.outputs)
            self._compare.help_requested.connect(self.show_manual)
        return self._compare

    def _abandon_comparison(self) -> None:
        if self._compare:
            self._compare.page.abandon()

    def reveal(self, place: CellAddress) -> None:
        """Put the cursor in a cell, in whichever window has it."""
        in_the_station = self._station is not None and self._station.isActiveWindow()
        for window in (self.station, self.tabs) if in_the_station else (self.tabs,):
            if window.reveal(place):
                return
        self.station.reveal(place)

    def _district_chosen(self, old: str, new: str) -> None:
        self.files.profile.swap_district(old, new)
        self._show_day()
        self.station.go_to(self.station.district)

    def _turned(self) -> None:
        if self.tabs.current is self.tabs.situation:
            self.offer.hide()  # its alerts say the same
        self._bring_tables_up_to_date()

    def _bring_tables_up_to_date(self) -> None:
        """Move the tables on to the present.

        In a fire day they show one moment. A chosen plan keeps them at its own.
        """
        scenario = self.document.scenario
        in_a_table = self.tabs.current in (self.tabs.weather, self.tabs.fleet)
        if in_a_table and scenario.log and not scenario.decision and not self.planner.running:
            self.document.catch_up()

    def _show_day(self) -> None:
        if self.tabs.current is not self.tabs.situation:
            self.tabs.go_to(self.tabs.situation)

    def _offer_to_issue(self) -> None:
        if self.tabs.current is not self.tabs.situation:
            self.offer.offer()

    def _has_a_plan_to_send(self) -> bool:
        """On the Situation tab, the plan that goes out is the advice on show."""
        return self.tabs.current is not self.tabs.situation or self.tabs.situation.take_advice()

    def print_plan(self) -> None:
        if self._has_a_plan_to_send():
            self.outputs.print_plan()

    def export_plan(self, suffix: str) -> None:
        if self._has_a_plan_to_send():
            self.outputs.export_plan(suffix)

    def issue(self) -> None:
        """Issue a plan. If one was printed and the advice is another, ask which."""
        is_the_only_one = self.day.printed_plan_id and not self.tabs.situation.advises_orders
        if is_the_only_one or self._has_a_plan_to_send():
            self.day.issue()

    def print_and_issue(self) -> None:
        situation = self.tabs.situation
        if not self._has_a_plan_to_send():
            return
        if self.tabs.current is situation and not situation.advice.advice.calls:
            self._report(f"{_('There are no new orders to issue.')} {situation.advice.text}")
        else:
            self.day.print_and_issue()

    def change_by_hand(self) -> None:
        self.tabs.go_to(self.tabs.plan)
        self.tabs.plan.detail.show_by_hand()

    def _refuse(self, reason: str) -> None:
        tell(self, reason)

    def _remark(self, remarks: str) -> None:
        tell(self, f"{_('That has been entered in the log.')}\n{remarks}")

    def _report(self, news: str) -> None:
        self.status.showMessage(news, 10_000)

    def _show_step(self, news: str, place: CellAddress | None) -> None:
        self._report(news)
        if place and self.tabs.current is not self.tabs.situation:
            field = self.focusWidget()
            self.reveal(place)
            if isinstance(field, EngineCountField) and field.isVisible():
                field.setFocus()  # it shows the change itself

    def _autosave_failed(self, cause: str) -> None:
        self.status.showMessage(
            _("Autosave is not working: save often. {cause}").format(cause=cause)
        )

    def run(self, wanted: int | None = None) -> None:
        self.document.flush_requested.emit()
        with self.tabs.plan.held():
            self.document.catch_up()
            problem = self.document.assessment.problem
            if problem and not surely_short(problem):
                self.planner.start(wanted)
        if self.document.scenario.log and not self.document.scenario.attended:
            self._show_day()
            self._report(str(self.document.assessment.errors[0]))
            return
        if problem is None:
            self.show_problems()
            return
        self.problems.hide()
        self.tabs.go_to(self.tabs.plan if problem.engines else self.tabs.fleet)

    def stop(self) -> None:
        self.planner.stop()

    def show_problems(self) -> None:
        self.document.flush_requested.emit()
        self.problems.list.clearSelection()
        self.problems.step()

    def next_problem(self) -> None:
        self.document.flush_requested.emit()
        if self.tabs.current is self.tabs.situation:
            self.tabs.situation.alerts.step()
        else:
            self.problems.step()

    def show_page_setup(self) -> None:
        self.tabs.go_to(self.tabs.dispatch)
        self.tabs.dispatch.paper.setFocus()

    def show_manual(self, page: str = "") -> None:
        self.manual = self.manual or ManualDialog(self)
        self.manual.open_at(page or self.tabs.current.help_page)

    def show_about(self) -> None:
        dialog = AboutDialog(self)
        dialog.exec()
        dialog.deleteLater()

    def check_installation(self) -> None:
        self.setEnabled(False)
        results = list(self._checks())
        self.setEnabled(True)
        tell(
            self,
            "\n".join(line for _passed, line in results),
            good=all(ok for ok, _line in results),
        )

    def open_for_system(self, path: Path) -> None:
        if self._early_files is None:
            self.files.open(path)
        else:
            self._early_files.append(path)

    def begin(self, file: str | None) -> None:
        """What happens once the window is on screen."""
        early = self._early_files or []
        self._open_first(str(early.pop(0)) if early and file is None else file)
        early, self._early_files = self._early_files or [], None
        for path in early:
            self.files.open(path)

    def _open_first(self, file: str | None) -> None:
        first_start = not self.preferences.get("welcomed")
        self.preferences.set("welcomed", "yes")
        recovered = self.files.recover(self.autosave)
        if recovered and (file is None or Path(file).absolute() == self.document.path):
            return
        if file in resources.EXAMPLES or (first_start and file is None):
            self.files.open_example(file or "example")
        elif not recovered:
            self.files.new()
        if file is not None and file not in resources.EXAMPLES:
            self.files.open(Path(file))
        elif file is None and first_start:
            self._welcome()

    def _welcome(self) -> None:
        text = _("Welcome to Fire Dispatch. How would you like to begin? F1 opens the manual.")
        answers = {
            "example": _("See the &example"),
            "setup": _("&Set up my station…"),
            "new": _("&New scenario"),
            "import": _("&Import…"),
        }
        answer = ask(self, text, answers, _("Close"))
        if answer in ("new", "import"):
            self.files.new()
        if answer == "import":
            self.files.choose_and_import()
        if answer == "setup":
            self.set_up_station()

    def choose_and_import(self) -> None:
        self.files.choose_and_import(self.tabs.current.expects)

    def set_up_station(self) -> None:
        self.document.flush_requested.emit()
        wizard = SetupWizard(self, self.preferences)
        saved = wizard.exec()
        wizard.document.undo_stack.blockSignals(True)  # it signals from its destructor
        wizard.deleteLater()
        if saved and not self.document.modified and self.document.path is None:
            self.files.new()
        if saved:
            self._report(_("The station profile was saved. Every new scenario starts from it."))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(has_files(event))

    def dropEvent(self, event: QDropEvent) -> None:
        open_dropped(event, self.files, self.tabs.current.expects)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.planner.forget()
        self.adviser.close()
        self._abandon_comparison()
        for window in filter(None, (self._station, self._compare)):
            window.close()
        self.autosave.close()
        self.preferences.set("geometry", self.saveGeometry())
        self.document.undo_stack.blockSignals(True)  # it signals from its destructor
        event.accept()
