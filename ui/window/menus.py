"""The menus and the toolbar."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Protocol

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QColor, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QToolBar

from core.base import i18n, units
from core.base.i18n import _
from ui.actions.clock_actions import ClockActions
from ui.actions.day_actions import DayActions
from ui.actions.plan_actions import PlanActions
from ui.actions.plan_formats import LOG_FORMATS
from ui.actions.scenario_actions import ScenarioActions
from ui.controls.icons import icon
from ui.controls.qt import application
from ui.controls.widgets import button, named
from ui.state.document import Document
from ui.state.preferences import Preferences
from ui.tables.view import EditableView

from .side_windows import CompareWindow, StationWindow
from .workspace import Workspace

__all__ = ["Menus"]

_Keys = QKeySequence.StandardKey


class Host(Protocol):
    """What the menus need of the window."""

    document: Document
    preferences: Preferences
    files: ScenarioActions
    outputs: PlanActions
    day: DayActions
    clock: ClockActions
    tabs: Workspace

    @property
    def station(self) -> StationWindow: ...
    @property
    def compare(self) -> CompareWindow: ...
    def print_plan(self) -> None: ...
    def export_plan(self, suffix: str) -> None: ...
    def issue(self) -> None: ...
    def print_and_issue(self) -> None: ...
    def run(self) -> None: ...
    def stop(self) -> None: ...
    def change_by_hand(self) -> None: ...
    def close(self) -> bool: ...
    def prefer(self, key: str, value: str) -> None: ...
    def next_problem(self) -> None: ...
    def choose_and_import(self) -> None: ...
    def set_up_station(self) -> None: ...
    def show_page_setup(self) -> None: ...
    def show_manual(self, page: str = "") -> None: ...
    def show_about(self) -> None: ...
    def check_installation(self) -> None: ...


class Menus(QMenuBar):
    """The window's menus.

    ``commands`` holds every action by a name that does not depend on the language.
    """

    def __init__(self, window: Host) -> None:
        super().__init__()
        self._window = window
        self.commands: dict[str, QAction] = {}
        self._file_menu()
        self._edit_menu()
        self._view_menu()
        self._plan_menu()
        menu = self.addMenu(_("&Help"))
        self._add(menu, "manual", _("&Manual"), window.show_manual, "F1")
        self._add(menu, "guide", _("&Quick guide"), lambda: window.show_manual("start"))
        self._add(menu, "first_day", _("A &first day"), lambda: window.show_manual("first-day"))
        self._add(menu, "card", _("Card for the &radio"), lambda: window.show_manual("card"))
        self._add(menu, "check", _("&Check installation"), window.check_installation)
        self._add(menu, "about", _("&About Fire Dispatch"), window.show_about)

    def _add(
        self, menu: QMenu, name: str, text: str, slot: Callable[[], object], keys: _Keys | str = ""
    ) -> QAction:
        action = self.commands[name] = menu.addAction(text)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(lambda: slot())
        return action

    def _plan_menu(self) -> None:
        window, menu = self._window, self.addMenu(_("&Plan"))
        self._add(menu, "run", _("&Run"), window.run, "F5")
        self._add(menu, "stop", _("&Stop"), window.stop, "Shift+F5")
        self._add(menu, "by_hand", _("Change by &hand"), window.change_by_hand)
        self._add(menu, "compare", _("Compare the &methods…"), lambda: window.compare.bring_up())
        menu.addSeparator()
        self._add(menu, "issue", _("&Issue"), window.issue, "F9")
        self._add(menu, "print_and_issue", _("&Print and issue"), window.print_and_issue, "F12")
        menu.addSeparator()
        self._add(menu, "clock", _("Set the &clock…"), window.clock.set_by_hand)
        self._add(menu, "log", _("Print the &log…"), window.outputs.print_log)
        self._add(menu, "end", _("&End the day…"), window.files.end_the_day)

    def _file_menu(self) -> None:
        files, outputs = self._window.files, self._window.outputs
        menu = self.addMenu(_("&File"))
        self._add(menu, "new", _("&New"), files.new, _Keys.New)
        self._add(menu, "open", _("&Open…"), files.choose_and_open, _Keys.Open)
        self.recent = menu.addMenu(_("Open &recent"))
        self.recent.aboutToShow.connect(self._list_recent)
        examples = menu.addMenu(_("Open an e&xample"))
        for name, text in (
            ("example", _("&Huzhong, as in the paper")),
            ("example-day", _("The same &day, two hours on")),
            ("example-map", _("An invented district, with a &map")),
        ):
            self._add(examples, name, text, partial(files.open_example, name))
        self._add(menu, "import", _("&Import…"), self._window.choose_and_import, "Ctrl+I")
        menu.addSeparator()
        self._add(menu, "save", _("&Save"), files.save, _Keys.Save)
        self._add(menu, "save_as", _("Save &As…"), files.save_as, "Ctrl+Shift+S")
        self._add(menu, "profile", _("Save as s&tation profile…"), files.profile.save)
        self._add(menu, "setup", _("Set &up the station…"), self._window.set_up_station)
        self._add(menu, "district", _("Load the &district…"), files.district.choose_and_load)
        menu.addSeparator()
        export = menu.addMenu(_("&Export"))
        for suffix, text, keys in (
            (".pdf", _("Plan as &PDF…"), "Ctrl+E"),
            (".xlsx", _("Plan as &XLSX…"), ""),
            (".csv", _("Plan as &CSV…"), ""),
            (".gpx", _("Routes and fires as &GPX…"), ""),
            (".kml", _("Routes and fires as &KML…"), ""),
            (".png", _("Plot as P&NG…"), ""),
            (".svg", _("Plot as &SVG…"), ""),
        ):
            self._add(export, suffix, text, partial(self._window.export_plan, suffix), keys)
        for suffix in LOG_FORMATS:
            text = _("Log as {format}…").format(format=suffix[1:].upper())
            self._add(export, f"log{suffix}", text, partial(outputs.export_log, suffix))
        self._add(export, "inputs", _("&Input tables as XLSX…"), outputs.export_inputs)
        self._add(menu, "page", _("Pa&ge setup"), self._window.show_page_setup)
        self._add(menu, "print", _("&Print…"), self._window.print_plan, "Ctrl+P")
        menu.addSeparator()
        self._add(menu, "quit", _("&Quit"), self._window.close, "Ctrl+Q")

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._window.preferences.recent:
            action = self.recent.addAction(str(path).replace("&", "&&"))
            action.triggered.connect(
                lambda _checked=False, path=path: self._window.files.open(path)
            )
        if self.recent.isEmpty():
            self.recent.addAction(_("none")).setEnabled(False)

    def _edit_menu(self) -> None:
        stack, menu = self._window.document.undo_stack, self.addMenu(_("&Edit"))
        undo, redo = (
            stack.createUndoAction(menu, _("&Undo")),
            stack.createRedoAction(menu, _("&Redo")),
        )
        for action, slot in (
            (undo, self._window.day.undo),
            (redo, self._window.day.redo),
        ):
            action.triggered.disconnect()
            action.triggered.connect(slot)
        undo.setShortcuts(_Keys.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        undo.setIconText(_("Undo"))
        redo.setIconText(_("Redo"))
        self.commands |= {"undo": undo, "redo": redo}
        menu.addActions([undo, redo])
        menu.addSeparator()
        self._edit = menu
        self._window.tabs.currentChanged.connect(self._offer_table_actions)
        self._offer_table_actions()

    def _offer_table_actions(self) -> None:
        for action in self._edit.actions()[3:]:
            self._edit.removeAction(action)
        if view := self._window.tabs.current.findChild(EditableView):
            self._edit.addActions(view.actions())

    def _view_menu(self) -> None:
        window, menu = self._window, self.addMenu(_("&View"))
        for number, (tab, title) in enumerate(window.tabs.titles.items(), 1):
            self._add(menu, tab.help_page, title, partial(window.tabs.go_to, tab), f"Ctrl+{number}")
        go = partial(window.tabs.go_to, window.tabs.situation)
        situation = self._add(menu, "situation", _("Situation"), go)
        situation.setShortcuts([QKeySequence("F6"), QKeySequence("F7")])
        window.tabs.pages_changed.connect(self._offer_situation)
        self._offer_situation()
        self._add(menu, "station", _("&Station…"), lambda: window.station.bring_up(), "Ctrl+7")
        self._add(menu, "problems", _("Next &problem"), window.next_problem, "F8")
        menu.addSeparator()
        names = {code: i18n.language_name(code) for code in i18n.languages()}
        self._choices(menu, _("&Language"), "language", names, i18n.language())
        systems = {"metric": _("Metric"), "us": _("US (miles, mph, °F, chains an hour)")}
        self._choices(menu, _("&Units"), "units", systems, units.system())
        themes = {"system": _("As the system"), "light": _("Light"), "dark": _("Dark")}
        self._choices(
            menu, _("&Theme"), "theme", themes, window.preferences.get("theme") or "system"
        )

    def _offer_situation(self) -> None:
        self.commands["situation"].setVisible(self._window.tabs.has_situation)

    def _choices(
        self, menu: QMenu, title: str, key: str, options: Mapping[str, str], now: str
    ) -> None:
        submenu = menu.addMenu(title)
        group = QActionGroup(submenu)
        for value, text in options.items():
            action = self._add(
                submenu, f"{key}:{value}", text, partial(self._window.prefer, key, value)
            )
            action.setCheckable(True)
            action.setChecked(value == now)
            group.addAction(action)

    def toolbar(self) -> QToolBar:
        bar = named(QToolBar(_("Toolbar"), movable=False), _("Toolbar"))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.setIconSize(QSize(18, 18))
        ink = application().palette().windowText().color()
        for name in ("new", "open", "import", "save", "undo", "redo", "print", "station"):
            self.commands[name].setIcon(icon(name, ink))
        bar.toggleViewAction().setVisible(False)
        run = button(_("Run (F5)"), self._window.run)
        run.setIcon(icon("run", QColor("white")))
        run.setObjectName("run")
        run.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        run.setStyleSheet(
            "#run { background: #c2480a; color: white; font-weight: bold;"
            " border-radius: 4px;"
            "padding: 5px 26px; }"
            "#run:hover, #run:focus { background: #963606; }"
        )
        bar.addActions([self.commands[name] for name in ("new", "open", "import", "save")])
        bar.addSeparator()
        bar.addActions([self.commands["undo"], self.commands["redo"]])
        bar.addSeparator()
        bar.addWidget(run)
        bar.addSeparator()
        bar.addAction(self.commands["print"])
        bar.addSeparator()
        bar.addAction(self.commands["station"])
        return bar
