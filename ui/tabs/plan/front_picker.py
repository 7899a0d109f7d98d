"""The plot and the table of plans. Both show the document's choice, so they cannot disagree."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtWidgets import QSplitter

from core.base.i18n import _
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.wording import (
    clock_text,
    hours_figure,
    lowest_chance_text,
    objective_label,
    proof_text,
)
from core.model.front import SAME
from core.model.plan import Plan
from core.model.problem import Problem
from ui.plots.front_plot import FrontPlot
from ui.plots.outrun import outrun_fires
from ui.state.planner import Result
from ui.tables.report import Line, ReportView

__all__ = ["FrontPicker", "Offer"]

_Points = tuple[tuple[int, float], ...]
_FEW_FIRES = 30


def _count(sheet: Sheet) -> int | None:
    """Where a sheet's plan is on its front. One that was changed by hand is nowhere."""
    return None if sheet.decision.by_hand else sheet.plan.new_orders


def _borrowed(plan: Plan) -> int:
    starts, start_of = plan.problem.starts, plan.problem.start_of
    return sum(len(c.engines) for c in plan.convoys if starts[start_of[c.engines[0]]].place)


def _outrun_figure(plan: Plan) -> str:
    """Count the fires that outrun their engines, or else say if one lacks the margin asked for."""
    count = len(outrun_fires(plan))
    return _("THIN") if not count and any(plan.outrun_h) else str(count)


@dataclass(frozen=True)
class Offer:
    """The plans on show: those of a run, or the one that was saved among its front."""

    points: _Points
    direct: _Points
    problem: Problem
    plan: Callable[[int], Plan | None]
    proof: Callable[[int], str]
    whole: bool = False
    """Whether it has a plan for every point."""
    outrun: bool = False
    """Whether fires may outrun the engines in its plans."""

    @property
    def extras(self) -> dict[str, Callable[[Plan], object]]:
        """The columns that say something about this kind of problem, by heading."""
        problem, extras = self.problem, dict[str, Callable[[Plan], object]]()
        if self.outrun:
            extras[_("Fires not\nheld all day")] = _outrun_figure
        if problem.orders is not None:
            extras[_("Engines\nin use")] = lambda plan: plan.engines
        elif any(start.place for start in problem.starts):
            extras[_("From other\nstations")] = _borrowed
        if problem.kind.regroups:
            extras[_("Convoys")] = lambda plan: len(plan.convoys)
        if problem.sigma is not None:
            extras[_("Lowest\nchance")] = lambda plan: lowest_chance_text(
                plan.chance_held, "≤{chance}"
            )
        return extras

    @property
    def crowded(self) -> bool:
        """Then the table does without the savings, which the plot shows too."""
        return len(self.extras) > 1

    @classmethod
    def of_run(cls, result: Result) -> "Offer":
        front, searched, other = result.outcome.front, result.outcome.searched, result.outcome.other
        problem, before = front.problem, searched.by_count() if searched is not None else None

        def proof(index: int) -> str:
            text = proof_text(bool(front.optimal[index]))
            if before is not None and before[front.new_orders[index]] > front.hours[index] * (
                1 + SAME
            ):
                return _("improved, {proof}").format(proof=text)
            return text

        return cls(
            front.points,
            other.points if other and problem.kind.moves_on else (),
            problem,
            front.__getitem__,
            proof,
            whole=True,
            outrun=problem.may_be_outrun,
        )

    @classmethod
    def of_sheet(cls, sheet: Sheet) -> "Offer":
        points = sheet.decision.front

        def plan(index: int) -> Plan | None:
            return sheet.plan if points[index][0] == _count(sheet) else None

        def proof(index: int) -> str:
            return proof_text(sheet.plan.optimal) if plan(index) else ""

        direct, outrun = sheet.decision.direct_front, any(sheet.plan.outrun_h)
        return cls(points, direct, sheet.plan.problem, plan, proof, outrun=outrun)


class FrontPicker(QSplitter):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.setChildrenCollapsible(False)
        self.plot = FrontPlot()
        self.table = ReportView(_("Plans"))
        self.addWidget(self.plot)
        self.addWidget(self.table)
        self.setSizes([2700, 2300])
        self.setMinimumHeight(190)
        self._offer: Offer | None = None
        self._departure: datetime | None = None
        self._showing = False
        self._plans: dict[int, Plan | None] = {}
        self._wanted: list[int] = []
        self._later = QTimer(self, singleShot=True, interval=2)
        self._later.timeout.connect(self._build_one)
        self.plot.picked.connect(self.picked)
        self.table.selectionModel().selectionChanged.connect(self._selected)

    def _selected(self) -> None:
        rows = self.table.selectionModel().selectedRows()
        if rows and not self._showing:
            self.picked.emit(rows[0].row())

    def show_offer(self, offer: Offer | None, sheet: Sheet | None) -> None:
        self._showing = True
        engines, departure = (_count(sheet), sheet.departure) if sheet else (None, self._departure)
        fresh = offer is not self._offer or offer is None
        if fresh or departure != self._departure:
            self._offer, self._departure = offer, departure
            if fresh:
                self._plans, self._wanted = {}, []
            measure, _comma, weighted = (
                objective_label(offer.problem) if offer else _("Hours to put out")
            ).partition(_(", "))
            first = not offer or offer.problem.orders is None
            saves = _("Last engine\nsaves (h)") if first else _("Last step\nsaves (h)")
            headings = [
                _("Engines\nsent") if first else _("New\norders"),
                f"{measure}\n{weighted or _('all fires added')}",
                *([] if offer and offer.crowded else [saves]),
                _("Last fire\nout at"),
                *(offer.extras if offer else ()),
                _("Proof"),
            ]
            self.table.load(
                headings,
                len(offer.points) if offer else 0,
                self._line,
                left=(len(headings) - 1,),
                optional=len(headings) - 1 if offer and offer.crowded else 2,
                last_resort=3 if offer and offer.crowded else -1,
            )
        if offer is None:
            self.plot.clear()
        else:
            chosen = next((i for i, point in enumerate(offer.points) if point[0] == engines), None)
            self.plot.show_front(offer.points, offer.direct, chosen, offer.problem)
            self.table.setCurrentIndex(
                QModelIndex() if chosen is None else self.table.lines.index(chosen, 0)
            )
            if fresh:
                self.table.doItemsLayout()  # or it has no range to scroll in yet
                self.table.scrollTo(
                    self.table.currentIndex(), self.table.ScrollHint.PositionAtCenter
                )
        self._showing = False

    def _build_one(self) -> None:
        if self._offer and self._wanted:
            index = self._wanted.pop()
            self._plans[index] = self._offer.plan(index)
            self.table.lines.renew(index)
            self._later.start()

    def _line(self, index: int) -> Line:
        """A large plan takes a while to build, so its row is filled in a moment later."""
        assert self._offer is not None
        engines, hours = self._offer.points[index]
        plan = self._plans.get(index)
        waits = self._offer.problem.fires > _FEW_FIRES and index not in self._plans
        if waits and self._offer.whole:
            self._wanted.append(index)
            self._later.start()
        else:
            plan = plan or self._offer.plan(index)
        saved = hours_figure(self._offer.points[index - 1][1] - hours) if index else "–"
        departure = self._departure
        last = clock_text(departure, plan.last_out_h, brief=True) if plan and departure else ""
        extras = [str(figure(plan)) if plan else "" for figure in self._offer.extras.values()]
        cells = [str(engines), hours_figure(hours)]
        if not self._offer.crowded:
            cells.append(saved)
        cells.append(last)
        marked = len(cells) if self._offer.outrun else 0
        cells += [*extras, self._offer.proof(index)]
        if plan and any(plan.outrun_h):
            return Line(cells, (marked, "warning"))
        return Line(cells, enabled=bool(plan) or self._offer.whole)
