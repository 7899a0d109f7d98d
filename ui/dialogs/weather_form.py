"""A new reading of the weather, and the day's forecast in three numbers."""

from collections.abc import Sequence
from datetime import datetime

from PySide6.QtWidgets import QComboBox, QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.fire.models import DRYNESS
from core.inputs.columns import FIRE, SETTING, THREE_NUMBERS
from core.inputs.edits import WEATHER, changed, one_wind, set_cells
from core.inputs.numbering import FireRow, fire_number
from core.inputs.scenario import Cell, Scenario
from ui.controls.widgets import label, named
from ui.tables.derived import is_needed

from .form import Form, FormField, ReportTime

__all__ = ["WeatherForm"]


class WeatherForm(Form):
    def __init__(
        self,
        parent: QWidget,
        scenario: Scenario,
        selected: Sequence[FireRow],
        time: ReportTime | None,
    ) -> None:
        super().__init__(parent, _("New weather"))
        self._scenario, self._time = scenario, time
        self.happened: datetime | None = None
        self._reading: dict[str, Cell | bool] = {}
        self._numbers: dict[str, Cell | bool] = {}
        burning = [row for row, fire in scenario.fires_with_rows() if fire.out is not True]
        self.scope = named(QComboBox(), _("For"))
        self.scope.addItem(_("all fires"), burning)
        if selected and list(selected) != burning:
            numbers = _(", ").join(str(fire_number(row)) for row in selected)
            self.scope.addItem(_("only fire {fires}").format(fires=numbers), list(selected))
        keys = [k for k in WEATHER if k not in DRYNESS or is_needed(scenario, "fires", k)]
        self.fields = {key: FormField(FIRE[key], None, self._as_now(key, burning)) for key in keys}
        self.forecast = {
            key: FormField(SETTING[key], getattr(scenario, key)) for key in THREE_NUMBERS
        }
        if burning:
            self.rows.addRow(label(_("What you leave empty stays as it is.")))
            self.add(*self.fields.values(), self.scope)
        else:
            self.rows.addRow(label(_("A reading is entered once there is a fire to take it.")))
        self.add(*filter(None, [time]))
        title = _("Forecast, to replace the hourly table") if scenario.forecast else _("Forecast")
        self.rows.addRow(label(title, bold=True))
        self.add(*self.forecast.values())

    def _as_now(self, key: str, rows: Sequence[FireRow]) -> str:
        texts = {FIRE[key].text(getattr(self._scenario.fires[row], key), 3) for row in rows}
        return texts.pop() if len(texts) == 1 else ""

    def start_at(self, key: str = "") -> QWidget:
        fields = self.fields | self.forecast
        has_fires = bool(self.scope.currentData())
        return fields.get(key) or fields["temperature_c" if has_fires else "highest_c"]

    def read(self) -> None:
        self._reading, self._numbers = {}, {}
        for field in self.fields.values():
            self._reading |= field.new_cells()
        for field in self.forecast.values():
            self._numbers |= field.new_cells()
        empty = [field for field in self.forecast.values() if not field.text().strip()]
        if 0 < len(empty) < len(self.forecast):
            empty[0].setFocus()
            reason = _("the forecast needs all three numbers, or none")
            place = empty[0].accessibleName()
            raise InputError(_("{place}: {reason}.").format(place=place, reason=reason))
        if not self._reading and not self._numbers:
            raise InputError(_("Type a reading or a forecast, even if it is as before."))
        if self._reading and not self.scope.currentData():
            raise InputError(_("There is no fire to take a reading. Only a forecast can be kept."))
        self.happened = self._time.time() if self._time else None

    def applied_to(self, scenario: Scenario) -> Scenario:
        rows = self.scope.currentData() if self._reading else ()
        after = set_cells(scenario, "fires", dict.fromkeys(rows, one_wind(self._reading)))
        return changed(after, self._numbers)
