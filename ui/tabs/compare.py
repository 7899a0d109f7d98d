"""The paper's methods against each other."""

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor, QPen
from PySide6.QtWidgets import QComboBox, QProgressBar

from core.base.errors import MAX_ENGINES, MAX_FIRES, DispatchError
from core.base.i18n import _
from core.checks.assessment import assess
from core.dispatch.wording import proof_text
from core.formats.writers.tables import csv_bytes
from core.inputs.random_scenario import random_scenario
from core.model.kind import Movement
from core.model.shortage import too_few_for
from core.solvers.comparison import RUNS, Comparison
from core.solvers.protocol import GENERATIONS, METHODS, POPULATION, Settings
from core.solvers.stages import POPULATION_METHODS
from ui.actions.plan_actions import PlanActions
from ui.controls.widgets import (
    Banner,
    TickBox,
    button,
    captioned,
    column,
    label,
    named,
    panel,
    row,
    spin_box,
)
from ui.plots.plot import Plot
from ui.plots.scale import HoursAxis
from ui.state.document import Document
from ui.state.worker import Worker
from ui.tables.report import Line, ReportView

from .base import Tab

__all__ = ["CompareTab"]

_STYLES = {
    "mhdp": ("#e0691c", "o", Qt.PenStyle.SolidLine),
    "mhdp-paper": ("#3d8fd6", "s", Qt.PenStyle.DashLine),
    "nsga2": ("#1fa077", "t1", Qt.PenStyle.DotLine),
    "mopso": ("#c266b0", "x", Qt.PenStyle.DashDotLine),
}


class CompareTab(Tab):
    help_page = "compare"

    def __init__(self, document: Document, outputs: PlanActions) -> None:
        super().__init__()
        self._document, self._outputs = document, outputs
        self.comparison: Comparison | None = None
        self._worker: Worker | None = None
        self.source = named(QComboBox(), _("Scenario"))
        self.source.addItems([_("The open one"), _("A random one")])
        self.fires = spin_box(_("Fires"), range(1, MAX_FIRES + 1), 20)
        self.engines = spin_box(_("Engines"), range(1, MAX_ENGINES + 1), 90)
        self.seed = spin_box(_("Seed"), range(1_000_000), 1)
        self.runs = spin_box(_("Runs"), RUNS, 5)
        self.population = spin_box(_("Population"), POPULATION, 50)
        self.generations = spin_box(_("Generations"), GENERATIONS, 100)
        self.methods = {key: TickBox(_(METHODS[key])) for key in POPULATION_METHODS}
        for box in self.methods.values():
            box.setChecked(True)
        random = panel(row(captioned(self.fires), captioned(self.engines)))
        random.setEnabled(False)
        self.source.currentIndexChanged.connect(random.setEnabled)
        self.start, self.stop = button(_("&Compare"), self._start), button(_("&Stop"), self._stop)
        self.export = button(_("CSV…"), self._export)
        self.progress = named(QProgressBar(), _("Progress"))
        self.banner = Banner()
        self.fronts = Plot(_("Fronts of the first run"), _("Engines sent"))
        self.convergence = Plot(_("Convergence"), _("Generation"))
        self.convergence.legend.anchor((1, 1), (1, 1), (-8, -8))
        self.table = ReportView(_("Comparison"))
        self.table.setFixedHeight(5 * self.table.verticalHeader().defaultSectionSize() + 8)
        plots, caveat = row(self.fronts, self.convergence), label(Comparison.caveat())
        self.setLayout(
            column(
                row(captioned(self.source), random, None, *self.methods.values()),
                row(
                    *map(captioned, (self.runs, self.seed, self.population, self.generations)),
                    self.start,
                    self.stop,
                    self.progress,
                    grow=self.progress,
                ),
                self.banner,
                plots,
                self.table,
                row(caveat, self.export, grow=caveat),
                grow=plots,
            )
        )
        self.first = self.source
        self._timer = QTimer(self, interval=50)
        self._timer.timeout.connect(self._tick)
        self._show_state()

    @property
    def running(self) -> bool:
        return self._worker is not None

    def abandon(self) -> None:
        self._timer.stop()
        if self._worker:
            self._worker.dispose()
            self._worker = None

    def _show_state(self) -> None:
        self.start.setEnabled(not self.running)
        self.stop.setEnabled(self.running)
        self.export.setEnabled(
            not self.running and bool(self.comparison and self.comparison.scores)
        )

    def _start(self) -> None:
        methods = [key for key, box in self.methods.items() if box.isChecked()]
        if not methods:
            self.banner.say(_("Tick at least one method."), "error")
            return
        seed, assessment = self.seed.value(), self._document.assessment
        if self.source.currentIndex():
            assessment = assess(random_scenario(self.fires.value(), self.engines.value(), seed))
        if assessment.problem is None:
            self.banner.say(str(assessment.errors[0]), "error")
            return
        self.banner.say("")
        settings = Settings(
            seed=seed, population=self.population.value(), generations=self.generations.value()
        )
        problem = assessment.problem
        if too_few_for(problem.moving(Movement.DIRECT)):
            problem = problem.if_outrun
        self.comparison = Comparison(problem, methods, settings, self.runs.value())
        self._worker = Worker(self.comparison, self)
        self._worker.start()
        self._timer.start()
        self._show_state()

    def _stop(self) -> None:
        if self._worker:
            self._worker.stop()

    def _tick(self) -> None:
        worker, comparison = self._worker, self.comparison
        if worker is None or comparison is None:
            return
        stage, snapshot = worker.latest
        self.progress.setMaximum(snapshot.steps)
        self.progress.setValue(snapshot.step)
        self.progress.setFormat(f"{_(stage)}: %p%" if stage else "")
        if worker.isFinished():
            error, stopped = worker.error, comparison.stopped
            self.abandon()
            self.progress.reset()
            self._show_state()
            self._show(comparison)
            if isinstance(error, DispatchError):
                self.banner.say(str(error), "error")
            elif error:
                raise error
            elif stopped:
                self.banner.say(_("Stopped early."))

    def _show(self, comparison: Comparison) -> None:
        table, reference = comparison.table(), comparison.reference
        rows = comparison.lines()
        self.table.load(table.headings, len(rows), lambda index: Line(rows[index]))
        for plot in (self.fronts, self.convergence):
            plot.item.clear()
        if not comparison.scores:
            return
        scores = comparison.scores.values()
        axis = HoursAxis.around(
            np.concatenate([reference.hours, *(s.first_front.hours for s in scores)])
        )
        self.fronts.frame(
            reference.new_orders[0], reference.problem.engines, axis, _("Hours to put out")
        )
        name = proof_text(bool(reference.optimal.all()))
        self.fronts.item.plot(
            reference.new_orders, axis.place(reference.hours), pen=self.fronts.inks.ink, name=name
        )
        generations = comparison.settings.generations or 0
        worst = min(0.9, *(float(score.convergence.min()) for score in scores))
        ratios = HoursAxis(False, worst - 0.02, 1 + 0.05 * (1 - worst))
        self.convergence.frame(0, generations, ratios, _("Hypervolume ratio"))
        for score in scores:
            colour, symbol, dashes = _STYLES[score.method]
            front, name = score.first_front, _(METHODS[score.method])
            marks = {"symbol": symbol, "symbolPen": colour, "symbolBrush": None, "symbolSize": 9}
            self.fronts.item.plot(
                front.new_orders, axis.place(front.hours), pen=None, name=name, **marks
            )
            pen = QPen(QColor(colour), 2, dashes)
            pen.setCosmetic(True)
            self.convergence.item.plot(score.convergence, pen=pen, name=name)

    def _export(self) -> None:
        if comparison := self.comparison:
            self._outputs.write(_("Comparison"), ".csv", lambda: csv_bytes(comparison.table()))
