"""The Plan tab's two choices: whether engines move on, and how sure to be."""

from typing import NamedTuple

from PySide6.QtWidgets import QComboBox

from core.base.i18n import _, phrased
from core.inputs.columns import SETTING
from core.inputs.edits import changed
from core.inputs.scenario import Cell
from ui.controls.widgets import named, tooltip
from ui.state.document import Document

__all__ = ["MovingChoice", "SurenessChoice"]

_MARGINS = 10.0, 25.0, 50.0
_CONFIDENCES = 70.0, 80.0, 90.0


class MovingChoice(QComboBox):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        named(self, _("Engines")).setObjectName("regroup")
        self.addItem(_("go to one fire each"))
        self.addItem(_("move on in fixed convoys (relay)"))
        self.addItem(_("move on, split and join (regroup)"))
        self.setToolTip(tooltip(_("Whether engines go on to another fire when theirs is out.")))
        self.activated.connect(self._store)
        document.changed.connect(self._refresh)
        self._refresh()

    def _store(self, index: int) -> None:
        cells = {"relay": index == 1, "regroup": index == 2}
        self._document.edit(_("Whether engines move on"), lambda s: changed(s, cells))

    def _refresh(self) -> None:
        scenario = self._document.scenario
        self.setCurrentIndex(2 if scenario.regroup else int(scenario.relay))


class _Sureness(NamedTuple):
    margin_percent: Cell = 0.0
    confidence_percent: Cell = None

    @property
    def text(self) -> str:
        margin, confidence = (SETTING[key].text(cell) for key, cell in self._asdict().items())
        parts = []
        if self.margin_percent:
            parts.append(_("even if {percent}% faster").format(percent=margin))
        if self.confidence_percent:
            parts.append(_("with a chance of {percent}%").format(percent=confidence))
        return phrased(parts) or _("as it is predicted to spread")


class SurenessChoice(QComboBox):
    """Offers a few margins and, where a chance is known, confidences. Others are typed."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._options: list[_Sureness] = []
        named(self, _("Hold each fire"))
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToContents)
        self.setToolTip(tooltip(_("How sure to be. Other figures can be typed under Settings.")))
        self.activated.connect(self._store)
        document.changed.connect(self._refresh)
        self._refresh()

    def _store(self, index: int) -> None:
        cells = self._options[index]._asdict()
        self._document.edit(_("How sure to be"), lambda s: changed(s, cells))

    def _refresh(self) -> None:
        scenario, spreads = self._document.scenario, self._document.assessment.spreads
        now = _Sureness(scenario.margin_percent, scenario.confidence_percent)
        options = [_Sureness(), *map(_Sureness, _MARGINS)]
        if any(spread and spread.sigma is not None for spread in spreads):
            options += [_Sureness(0.0, percent) for percent in _CONFIDENCES]
        options = list(dict.fromkeys([*options, now]))
        if options != self._options:
            self._options = options
            self.clear()
            self.addItems([option.text for option in options])
        self.setCurrentIndex(options.index(now))
