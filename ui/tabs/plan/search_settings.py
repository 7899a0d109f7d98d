"""The Plan tab's settings, which sit folded away."""

from PySide6.QtWidgets import QComboBox, QWidget

from core.base.i18n import _
from core.solvers.protocol import GENERATIONS, METHODS, POPULATION, Settings
from ui.controls.fields import SettingField
from ui.controls.widgets import TickBox, captioned, column, named, row, spin_box
from ui.state.document import Document
from ui.state.planner import Planner

__all__ = ["SearchSettings"]

_FIGURES = "turnaround_min", "margin_percent", "confidence_percent"


class SearchSettings(QWidget):
    def __init__(self, document: Document, planner: Planner, convergence: QWidget) -> None:
        """``convergence`` is the plot of how the search settles."""
        super().__init__()
        self._planner = planner
        now = planner.settings
        self.method = named(QComboBox(), _("Method"))
        for key, name in METHODS.items():
            self.method.addItem(_(name), key)
        self.method.setCurrentIndex(self.method.findData(now.method))
        self.seed = spin_box(_("Seed"), range(1_000_000), now.seed)
        self.population = spin_box(_("Population"), POPULATION, now.population)
        self.generations = spin_box(_("Generations"), range(GENERATIONS.stop), now.generations or 0)
        self.generations.setSpecialValueText(_("automatic"))
        self.prove = TickBox(
            _("Then check each plan by exact calculation, and improve it if it can be")
        )
        self.prove.setChecked(planner.prove)
        numbers = self.seed, self.population, self.generations
        figures = (SettingField(document, key) for key in _FIGURES)
        fields = column(
            row(*map(captioned, figures), None),
            row(captioned(self.method), captioned(self.seed), None),
            row(captioned(self.population), captioned(self.generations), None),
            self.prove,
            None,
        )
        convergence.setFixedHeight(9 * self.fontMetrics().height())
        layout = row(fields, convergence, grow=convergence)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        for signal in (
            self.method.currentIndexChanged,
            self.prove.toggled,
            *(n.valueChanged for n in numbers),
        ):
            signal.connect(self._store)

    def _store(self) -> None:
        self._planner.prove = self.prove.isChecked()
        self._planner.settings = Settings(
            method=self.method.currentData(),
            seed=self.seed.value(),
            population=self.population.value(),
            generations=self.generations.value() or None,
        )
