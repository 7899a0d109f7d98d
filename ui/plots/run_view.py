"""A run as it goes. Every point starts and ends where the search really had it."""

from itertools import pairwise

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHBoxLayout, QWidget

from core.base.arrays import Floats
from core.base.i18n import _
from core.dispatch.wording import count_label, objective_label
from core.model.cost import holding_rate
from core.model.front import SAME, improving
from core.model.problem import Problem
from core.model.shortage import fewest_possible
from core.solvers.protocol import Snapshot
from ui.state.replay import Scene

from .plot import MOST_MARKS, Plot, thinned
from .scale import HoursAxis

__all__ = ["RunView"]

_MOST_TRIED = 200
_GHOSTS = 5
_PERCENT = HoursAxis(False, -2, 119)
"""With room for the key above 100."""


def _tinted(colour: QColor, opacity: float) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(opacity)
    return tinted


def _best(snapshot: Snapshot) -> Floats:
    assert snapshot.best is not None
    return snapshot.best


def _axis(problem: Problem, scene: Scene) -> HoursAxis:
    """Wide enough for the whole run, so that it need never move."""
    first = scene.frames[0][1]
    seen = [_best(snapshot) for _stage, snapshot in scene.frames]
    hours = np.concatenate([*seen, *(first.population or ())[1:]])
    hours = hours[hours < np.inf]
    if problem.outlook and len(hours):  # the bounds below hold only for steady spreads
        return HoursAxis.around(hours if scene.finished else np.append(hours, hours.min() / 3))
    if not scene.finished or not len(hours):
        # No plan beats the whole fleet at every fire at once.
        surplus = np.maximum(problem.rates.sum() - holding_rate(problem.spread), 1e-9)
        floor = (problem.work / surplus).sum()
        if not problem.kind.moves_on:  # nor its rate shared out freely
            spare = max(problem.rates.sum() - holding_rate(problem.spread).sum(), 1e-9)
            floor = np.sqrt(problem.work).sum() ** 2 / spare
        if problem.kind.counts_waiting:
            floor += float(problem.priority @ problem.arrival)
        hours = np.append(hours, [floor, floor * (30 if problem.kind.moves_on else 2)])
    return HoursAxis.around(hours)


class RunView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.plot = Plot(_("Plot of the search"), _("Engines sent"))
        self.convergence = Plot(_("Convergence"), _("Step of the search"))
        """It is drawn here, and shown with the search's settings."""
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.plot)
        self.ghosts = [self.plot.item.plot() for _age in range(_GHOSTS)]
        self.front = self.plot.item.plot()
        self.crowd = pg.ScatterPlotItem(symbol="x", size=11, pen=None)
        self.plot.item.addItem(self.crowd)
        self.improved, self.matched = self.convergence.item.plot(), self.convergence.item.plot()
        self.plot.legend.addItem(self.crowd, _("Being tried"))
        self.plot.legend.addItem(self.front, _("Best so far"))
        self.convergence.legend.addItem(self.improved, _("Best plans that improved"))
        self.convergence.legend.addItem(self.matched, _("Tries as good as the best"))
        self._problem: Problem | None = None
        self._axis: HoursAxis | None = None
        self._measures: dict[Snapshot, tuple[int, float, float]] = {}
        self._shown: object = None

    def begin(self, problem: Problem) -> None:
        self._problem, self._axis, self._measures, self._shown = problem, None, {}, None
        inks = self.plot.inks
        for curve in (*self.ghosts, self.crowd):
            curve.setData([], [])
        self.crowd.setBrush(_tinted(inks.ink, 0.55))
        self.front.setData(
            [], [], pen=inks.accent, symbol="o", symbolBrush=inks.accent, symbolPen=None
        )
        self.front.scatter.setBrush(inks.accent)  # the key shows it before there are points
        self.front.scatter.setPen(None)
        self.improved.setData([], [], pen=inks.accent, fillLevel=0, brush=_tinted(inks.accent, 0.3))
        self.matched.setData([], [], pen=pg.mkPen(inks.ink, style=Qt.PenStyle.DotLine))
        self.plot.item.setLabel("bottom", count_label(problem))
        self.plot.unframe()
        self.convergence.unframe()

    def show_scene(self, scene: Scene) -> None:
        stage, now = scene.frames[scene.reached]
        if self._problem is None or self._shown == (now, scene.glide, scene.opening):
            return
        self._shown, problem = (now, scene.glide, scene.opening), self._problem
        if self._axis is None:
            self._axis = _axis(problem, scene)
            label = objective_label(problem)
            fewest = fewest_possible(problem) if problem.orders is None else 0
            self.plot.frame(fewest, problem.engines, self._axis, label)
        after = scene.frames[min(scene.reached + 1, len(scene.frames) - 1)][1]
        glide = scene.glide**2 * (3 - 2 * scene.glide)
        self._draw_crowd(self._axis, now, after, glide)
        past = [frame[1] for frame in scene.frames[: scene.reached + 1] if frame[0] == stage]
        self._draw_convergence(past)
        if not scene.opening:
            self._draw_front(self._axis, now, after, glide)
            self._draw_ghosts(self._axis, past, scene.glide)

    def _draw_crowd(self, axis: HoursAxis, now: Snapshot, after: Snapshot, glide: float) -> None:
        def spots(snapshot: Snapshot) -> Floats:
            engines, hours = snapshot.population or (np.empty(0), np.empty(0))
            places = axis.place(np.where(hours < np.inf, hours, np.nan))
            return np.array([engines, places], dtype=float)[:, :_MOST_TRIED]

        here, there = spots(now), spots(after)
        if here.shape == there.shape:
            here = here + glide * np.nan_to_num(there - here)
        self.crowd.setData(*here[:, ~np.isnan(here[1])])

    def _draw_front(self, axis: HoursAxis, now: Snapshot, after: Snapshot, glide: float) -> None:
        start, end = _best(now), _best(after if glide else now)
        engines, known = np.flatnonzero(improving(end)), np.flatnonzero(improving(start))
        marks = "o" if len(engines) <= MOST_MARKS else None
        engines = engines[thinned(len(engines))]
        here = there = axis.place(end[engines])
        if len(known):  # a new point sets out from the line between its neighbours
            here = np.interp(engines, known, axis.place(start[known]))
        self.front.setData(engines, here + glide * (there - here), symbol=marks)

    def _draw_ghosts(self, axis: HoursAxis, past: list[Snapshot], glide: float) -> None:
        """The last few fronts that were beaten, each fainter than the next."""
        beaten = [old for old, new in pairwise(past) if self._measures[new][1]]
        for age, ghost in enumerate(self.ghosts):
            if age >= len(beaten):
                ghost.setData([], [])
                continue
            old = beaten[-1 - age]
            engines = np.flatnonzero(improving(_best(old)))
            engines = engines[thinned(len(engines))]
            since = (past[-1].step + glide - old.step) / max(1, past[-1].steps)
            colour = _tinted(self.plot.inks.accent, 0.5 * (1 - age / _GHOSTS) / (1 + 4 * since))
            ghost.setData(engines, axis.place(_best(old)[engines]), pen=colour)

    def _draw_convergence(self, past: list[Snapshot]) -> None:
        for old, new in pairwise([None, *past]):
            if new and new not in self._measures:
                best = _best(new)
                known = best < np.inf
                better = best < _best(old) * (1 - SAME) if old else known
                matched = np.nan
                if new.population:
                    engines, hours = new.population
                    good = hours <= best.take(engines, mode="clip") * (1 + SAME)
                    matched = 100 * float(np.mean(good & (hours < np.inf)))
                self._measures[new] = new.step, 100 * better.sum() / max(1, known.sum()), matched
        steps, improved, matched_shares = np.array([self._measures[step] for step in past]).T
        self.convergence.frame(0, max(1, past[-1].steps), _PERCENT, "%")
        self.improved.setData(steps, improved)
        tried = ~np.isnan(matched_shares)
        self.matched.setData(steps[tried], matched_shares[tried])
