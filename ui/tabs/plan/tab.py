"""The Plan tab: watch a run, then choose among its plans."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QSplitter, QToolButton, QWidget

from core.base.i18n import _
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.sheet_words import unknown_chance_text
from core.inputs.columns import SETTING, THREE_NUMBERS
from core.inputs.edits import CellAddress, set_cells
from core.inputs.numbering import FireIndex
from core.model.problem import Problem
from core.model.shortage import confidence_to_offer, outrunning
from core.solvers.protocol import Snapshot
from ui.controls.fields import edit_label
from ui.controls.widgets import Banner, button, captioned, column, label, named, panel, row
from ui.plots.run_view import RunView
from ui.state.document import Document
from ui.state.planner import Planner, Result
from ui.state.replay import Scene
from ui.state.selection import Selection
from ui.tabs.base import Tab

from .advice import advice, verdict
from .choices import MovingChoice, SurenessChoice
from .chosen_plan import ChosenPlan
from .front_picker import FrontPicker, Offer
from .search_settings import SearchSettings

__all__ = ["PlanTab"]


def _paint_in_turn(*parts: QWidget) -> None:
    """Let these parts paint one after another, so that no one wait is long."""
    for turn, part in enumerate(parts, 1):
        part.setUpdatesEnabled(False)
        QTimer.singleShot(20 * turn, part, partial(part.setUpdatesEnabled, True))


class PlanTab(Tab):
    help_page = "plan"
    run_requested = Signal(object)
    """With the number of engines to preselect, or None."""
    problems_requested = Signal()
    typing_requested = Signal(object)
    """With the place at which something is to be typed."""

    def __init__(self, document: Document, planner: Planner) -> None:
        super().__init__()
        self._document, self._planner = document, planner
        self._run_offer: tuple[Result, Offer] | None = None
        self._watched: Problem | None = None
        self._held = False
        self.moving, self.sureness = MovingChoice(document), SurenessChoice(document)
        self.run_view = RunView()
        self.search = SearchSettings(document, planner, self.run_view.convergence)
        self.search.hide()
        self._fold = QToolButton(autoRaise=True)
        self._fold.setText(_("Settings"))
        self._fold.setCheckable(True)
        self._fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._fold.toggled.connect(self._unfold)
        self._unfold(False)
        self.offers = {
            "run": button(_("Run again"), lambda: self.run_requested.emit(None)),
            "regroup": button(_("&Let engines move on"), self._use_regrouping),
            "longer": button(_("Search l&onger"), planner.search_longer),
            "set_aside": button(_("Set &aside and plan the rest"), self._set_aside),
            "confidence": button(_("Plan with that confidence"), self._lower_confidence),
            "suggestion": button(_("Take the suggestion"), self._take_suggestion),
            "afresh": button(_("Show that plan"), planner.weigh_afresh),
            "problems": button(_("Show problems"), self.problems_requested.emit),
            "forecast": button(_("Enter a forecast"), self._go_to_forecast),
        }
        self.banner = Banner(*self.offers.values())
        self.progress = named(QProgressBar(), _("Progress"))
        self.skip, self.stop = (
            button(_("S&kip animation"), planner.skip),
            button(_("&Stop"), planner.stop),
        )
        bar = row(self.progress, self.skip, self.stop, grow=self.progress)
        self._running = panel(column(bar, self.run_view, grow=self.run_view))
        self.verdict, self.unknown = label(), label()
        self.choice, self.detail = FrontPicker(), ChosenPlan(document)
        self._results = splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(panel(column(self.verdict, self.choice, self.unknown, grow=self.choice)))
        splitter.addWidget(self.detail)
        splitter.setHandleWidth(10)
        splitter.setSizes([4500, 5500])
        options = row(captioned(self.moving), captioned(self.sureness), None, self._fold)
        options.setSpacing(14)
        layout = column(options, self.search, self.banner, self._running, splitter, grow=splitter)
        layout.setStretchFactor(self._running, 1)
        self.setLayout(layout)
        self.first = self.choice.table

        self.choice.picked.connect(self._pick)
        self.detail.fire_picked.connect(self.fire_picked)
        planner.advanced.connect(self._advance)
        planner.found.connect(self._show_found)
        planner.chosen.connect(self._show_chosen)
        planner.changed.connect(self._refresh)
        document.changed.connect(self._refresh)
        document.ticked.connect(self._refresh)
        document.replaced.connect(self._forget)
        self._running.hide()
        self._forget()
        self._refresh()

    def _unfold(self, shown: bool) -> None:
        self._fold.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        self.search.setVisible(shown)

    def _use_regrouping(self) -> None:
        sheet = self._document.sheet()
        label = edit_label(SETTING["regroup"])
        self._document.edit(label, lambda s: replace(s, regroup=True, relay=False))
        self.run_requested.emit(sheet.plan.engines if isinstance(sheet, Sheet) else None)

    def _set_aside(self) -> None:
        problem = self._document.assessment.require_problem()
        rows = [problem.row_of(FireIndex(fire)) for fire in outrunning(problem)]
        cells: dict[int, dict[str, bool]] = {row: {"set_aside": True} for row in rows}
        self._document.edit(_("Set aside"), lambda s: set_cells(s, "fires", cells))
        self.run_requested.emit(None)

    def _lower_confidence(self) -> None:
        if reached := confidence_to_offer(self._document.assessment.require_problem()):
            label = edit_label(SETTING["confidence_percent"])
            self._document.edit(label, lambda s: replace(s, confidence_percent=float(reached)))
            self.run_requested.emit(None)

    def _go_to_forecast(self) -> None:
        self.typing_requested.emit(CellAddress("settings", None, THREE_NUMBERS[0]))

    def _take_suggestion(self) -> None:
        if result := self._planner.current:
            self._planner.choose(result.suggested.choice)

    def reveal(self, place: CellAddress) -> bool:
        if place.area == "settings" and self.search.findChild(QWidget, place.key):
            self._fold.setChecked(True)
        return place.key in ("decision", "relay") or super().reveal(place)

    def show_selection(self, selection: Selection) -> None:
        self.detail.select(selection.fires)

    def _pick(self, index: int) -> None:
        if self._from_run():
            self._planner.choose(index)

    def _advance(self, stage: str, progress: Snapshot, scene: Scene | None) -> None:
        self.progress.setUpdatesEnabled(False)  # or it would paint at once, and the plots with it
        self.progress.setMaximum(max(1, progress.steps))
        self.progress.setValue(progress.step)
        self.progress.setFormat(f"{_(stage)}: %v / %m" if stage else "")
        self.progress.setUpdatesEnabled(True)
        if scene:
            self.run_view.show_scene(scene)

    def _last_offer(self) -> Offer | None:
        result = self._planner.result
        if result and (not self._run_offer or self._run_offer[0] is not result):
            self._run_offer = result, Offer.of_run(result)
        return self._run_offer[1] if result and self._run_offer else None

    def _show_found(self) -> None:
        sheet = self._document.sheet()
        self.choice.show_offer(self._last_offer(), sheet if isinstance(sheet, Sheet) else None)

    def _show_chosen(self) -> None:
        sheet = self._document.sheet()
        if isinstance(sheet, Sheet):
            self.detail.show_sheet(sheet)

    def _from_run(self) -> Offer | None:
        """The last run's plans, if they fit the inputs and the chosen plan is one of them."""
        offer, sheet = self._last_offer(), self._document.sheet()
        if not offer or not self._planner.current:
            return None
        return None if isinstance(sheet, Sheet) and sheet.decision.front != offer.points else offer

    def _forget(self) -> None:
        self._run_offer = None
        self.choice.show_offer(None, None)
        self.detail.show_sheet(None)

    @contextmanager
    def held(self) -> Iterator[None]:
        """Show only what several changes come to, and none of the plans in between."""
        self._held = True
        try:
            yield
        finally:
            self._held = False
            self._refresh()

    def _refresh(self) -> None:
        if self._held:
            return
        planner = self._planner
        said = advice(self._document, planner)
        self.banner.say(said.text, said.severity, *(self.offers[key] for key in said.offers))
        if problem := planner.problem:
            self._show_run(problem)
        else:
            self._show_results()

    def _show_run(self, problem: Problem) -> None:
        if not self._running.isHidden() and self._watched is problem:
            return
        self._watched = problem
        self.progress.reset()
        self.run_view.begin(problem)
        refocus = self._results.isAncestorOf(self.window().focusWidget() or self)
        _paint_in_turn(self.run_view.plot)
        self._running.show()
        if refocus:
            self.skip.setFocus()
        self._results.hide()
        self.first = self.skip

    def _show_results(self) -> None:
        planner = self._planner
        sheet = self._document.sheet()
        refocus = self.skip.hasFocus() or self.stop.hasFocus()
        if self._results.isHidden():
            _paint_in_turn(self.choice, self.detail.table, self.detail.views)
        self._results.show()
        self._running.hide()
        self.first = self.choice.table
        chosen = sheet if isinstance(sheet, Sheet) else None
        offer, text = self._offer_and_verdict(chosen)
        if offer:
            self.choice.show_offer(offer, chosen)
            self.detail.show_sheet(chosen)
        elif self.detail.sheet is None:
            self._show_found()
        # What is out of date stays in sight for reference, greyed out.
        outdated = offer is None and bool(planner.result or self.detail.sheet)
        self.choice.setEnabled(not outdated)
        self.detail.setEnabled(not outdated)
        self.verdict.setText(text)
        self.verdict.setVisible(bool(text))
        self.unknown.setText(unknown_chance_text(chosen) if chosen else "")
        self.unknown.setVisible(bool(self.unknown.text()))
        if refocus:
            self.first.setFocus()

    def _offer_and_verdict(self, chosen: Sheet | None) -> tuple[Offer | None, str]:
        """Give the plans to choose from, the run's or else the saved ones, and words on them."""
        offer = self._from_run()
        if offer and self._planner.result:
            return offer, verdict(self._planner.result)
        if chosen is None:
            return offer, ""
        if self._document.shows_plan_in_force:
            return Offer.of_sheet(chosen), ""
        return Offer.of_sheet(chosen), _("This is the saved plan. Run to choose another.")
