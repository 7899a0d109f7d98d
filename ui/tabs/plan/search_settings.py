"""The Plan tab's search settings, which sit folded away."""

from PySide6.QtWidgets import QComboBox, QWidget

from core.base.i18n import _
from core.solvers.protocol import GENERATIONS, METHODS, POPULATION, Settings
from ui.controls.widgets import TickBox, captioned, column, named, row, spin_box
from ui.state.planner import Planner

__all__ = ["SearchSettings"]


class SearchSettings(QWidget):
    def __init__(self, planner: Planner) -> None:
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
        layout = column(row(*map(captioned, (self.method, *numbers)), None), self.prove)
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
