"""The reports that can be made of what is selected. It keeps its height whatever that is."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QStackedWidget, QWidget

from core.base.i18n import _
from core.day.situation import Situation
from core.dispatch.call_signs import signs_of
from core.inputs import events
from core.inputs.numbering import fire_place
from ui.controls.widgets import button, label, panel, row, tooltip
from ui.state.selection import Selection

from .reporter import Reporter

__all__ = ["ReportBar"]

_OF_FIRES = "out", "burning", "edge", "details", "aside", "remove"
_OF_ENGINES = "heard", "arrived", "delayed", "broken", "recall", "back", "service", "more"
_BEFORE_THE_DAY = "details", "aside", "remove", "service"
_ONLY_BEFORE = "remove", "service"
_MOST_PLACES = 60


def _plain(text: str) -> str:
    """Keep a menu from taking an ampersand in a name for a key."""
    return text.replace("&", "&&")


class ReportBar(QStackedWidget):
    def __init__(self, selection: Selection, reporter: Reporter) -> None:
        super().__init__()
        self._selection, self._reporter = selection, reporter
        self._situation: Situation | None = None
        self.buttons = self._make_buttons()
        self._more = QMenu(self)
        self._more.aboutToShow.connect(lambda: self._fill_more(self._more))
        self.buttons["more"].setMenu(self._more)
        self.hint = label(wrap=False)
        self._subjects = [label(wrap=False, bold=True) for _page in range(2)]
        self.addWidget(self.hint)
        for subject, keys in zip(self._subjects, (_OF_FIRES, _OF_ENGINES), strict=True):
            self.addWidget(panel(row(*(self.buttons[key] for key in keys), subject, grow=subject)))
        for text in (self.hint, *self._subjects):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def _make_buttons(self) -> dict[str, QPushButton]:
        reporter, of_crews = self._reporter, self._reporter.of_crews
        actions: dict[str, tuple[str, Callable[[], object]]] = {
            "out": (_("&Out"), reporter.out),
            "burning": (_("&Still burning"), reporter.still_burning),
            "edge": (_("Edge &left…"), reporter.edge_left),
            "details": (_("&Details…"), reporter.edit_fire),
            "aside": ("", lambda: reporter.set_aside(not self._are_aside)),
            "remove": (_("Re&move"), reporter.remove_fires),
            "heard": ("", reporter.heard),
            "arrived": (_("&Arrived"), partial(of_crews, events.Arrived)),
            "delayed": (_("&Delayed…"), reporter.delayed),
            "broken": (_("&Broken down"), partial(of_crews, events.BrokenDown)),
            "recall": (_("Ret&urn"), reporter.recall),
            "back": (_("Bac&k"), reporter.back),
            "service": ("", lambda: reporter.put_in_service(not self._are_serving)),
            "more": (_("&More"), tuple),
        }
        buttons = {key: button(*action) for key, action in actions.items()}
        for key, hint in (
            ("heard", _("The crew has called in.")),
            ("recall", _("Order them to return to their station.")),
            ("back", _("They are back at their station, and ready.")),
        ):
            buttons[key].setToolTip(tooltip(hint))
        for one in buttons.values():
            one.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keyboard in the list
        return buttons

    @property
    def _are_aside(self) -> bool:
        fires = self._situation.scenario.fires if self._situation else ()
        return all(fires[row].set_aside is True for row in self._selection.fires)

    @property
    def _are_serving(self) -> bool:
        engines = self._situation.scenario.engines if self._situation else ()
        return all(engines[row].in_service is True for row in self._selection.engines)

    def show_situation(self, situation: Situation) -> None:
        self._situation = situation
        fires, engines = self._selection.fires, self._selection.engines
        scenario = situation.scenario
        for key, one in self.buttons.items():
            one.setVisible(
                key not in _ONLY_BEFORE if situation.has_begun else key in _BEFORE_THE_DAY
            )
        for key in ("edge", "details"):
            self.buttons[key].setEnabled(len(fires) == 1)
        is_awaited = any(situation.crew(row).acknowledged is False for row in engines)
        texts = {
            "aside": _("&Attend to it") if self._are_aside else _("Set &aside"),
            "heard": _("Acknowled&ged") if is_awaited else _("Heard a&gain"),
            "service": _("&Out of service") if self._are_serving else _("&In service"),
        }
        for key, text in texts.items():
            self.buttons[key].setText(text)
        self._subjects[0].setText(_(", ").join(scenario.fire_label(row) for row in fires[:8]))
        self._subjects[1].setText(signs_of(scenario.engines[row] for row in engines))
        self.hint.setText(self._hint(situation))
        self.setCurrentIndex(0 if situation.day.end else 1 if fires else 2 if engines else 0)

    def _hint(self, situation: Situation) -> str:
        if situation.day.end:
            return ""
        if situation.scenario.fires:
            return _("Select a fire, an engine or a whole task, and its reports appear here.")
        return _("Click on the map where a fire is, or press New fire.")

    def pop_up(self, source: QWidget, point: QPoint) -> None:
        """Offer the same reports in a menu."""
        menu = QMenu(source)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for key, one in self.buttons.items():
            if not (one.isVisible() and one.isEnabled()):
                continue
            if key == "more":
                menu.addSeparator()
                self._add_more(menu)
            else:
                menu.addAction(one.text(), one.click)
        menu.popup(point)

    def _fill_more(self, menu: QMenu) -> None:
        menu.clear()
        self._add_more(menu)

    def _add_more(self, menu: QMenu) -> None:
        assert self._situation
        scenario, reporter = self._situation.scenario, self._reporter
        pins = menu.addMenu(_("&Send to, in every plan"))
        for fire in scenario.attended[:_MOST_PLACES]:
            pins.addAction(
                _plain(scenario.fire_label(fire)), partial(reporter.pin, fire_place(fire))
            )
        if any(scenario.engines[row].pinned for row in self._selection.engines):
            menu.addAction(_("&Unpin"), partial(reporter.pin, None))
        places = menu.addMenu(_("They are &at"))
        for place in scenario.places[:_MOST_PLACES]:
            places.addAction(_plain(scenario.place_name(place)), partial(reporter.found_at, place))
        if self._are_serving:
            menu.addAction(
                _("&Out of service"), partial(reporter.of_crews, events.TakenOutOfService)
            )
        else:
            menu.addAction(
                _("&Mended where they stand"), partial(reporter.of_crews, events.Repaired)
            )
