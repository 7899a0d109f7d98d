"""A fire's details in one form: for a new one, or to correct those of another."""

from datetime import datetime

import numpy as np
from PySide6.QtWidgets import QGridLayout, QLineEdit, QListWidget, QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.base.units import DISTANCE
from core.day.placing import typed_position
from core.district.coordinates import position_text
from core.district.geo import great_circle
from core.inputs.columns import BETWEEN, FIRE
from core.inputs.edits import set_between, set_cells
from core.inputs.numbering import MAIN_STATION, FireRow, Place, fire_number, fire_place
from core.inputs.routing import Position
from core.inputs.scenario import Cell, Fire, Scenario, fuel_label
from ui.controls.widgets import label, named, panel, scrolling

from .form import Form, FormField, ReportTime

__all__ = ["FORM_KEYS", "FireForm"]

FORM_KEYS = (
    *("latitude", "longitude", "distance_km", "fuel", "slope_deg", "name", "spread_m_min"),
    *("priority", "refill_min"),
)
_FAR_KM = 200
_MOST_FUELS_IN_SIGHT = 6
_MOST_DISTANCES_IN_SIGHT = 4


class _FuelList(QListWidget):
    """A fuel is chosen by a click, by its number or by the start of its name. None is assumed."""

    def __init__(self, scenario: Scenario, chosen: str) -> None:
        super().__init__()
        named(self, _(FIRE["fuel"].label)).setObjectName("fuel")
        self._names = [fuel.name for fuel in scenario.fuels]
        self.addItems(self._names)
        self.itemSelectionChanged.connect(self._mark)
        self._mark()
        self._typed = ""
        rows = min(len(self._names), _MOST_FUELS_IN_SIGHT)
        self.setFixedHeight(max(1, rows) * self.sizeHintForRow(0) + 2 * self.frameWidth() + 2)
        if chosen in self._names:
            self.setCurrentRow(self._names.index(chosen))

    @property
    def fuel(self) -> str:
        return self._names[self.currentRow()] if self.selectedItems() else ""

    def _mark(self) -> None:
        """Mark the chosen fuel, since the cursor alone looks much like a choice."""
        for row, name in enumerate(self._names):
            bullet = "●" if self.item(row).isSelected() else "○"
            self.item(row).setText(f"{bullet} {row + 1}  {fuel_label(name)}")

    def keyboardSearch(self, search: str) -> None:
        for typed in (self._typed + search, search):
            rows = [row for row in range(len(self._names)) if self._matches(row, typed)]
            if rows:
                self._typed = typed
                self.setCurrentRow(rows[0])
                self.item(rows[0]).setSelected(True)
                return

    def _matches(self, row: int, typed: str) -> bool:
        name = fuel_label(self._names[row]).casefold()
        return bool(typed) and (typed == str(row + 1) or name.startswith(typed.casefold()))


class FireForm(Form):
    """Asks only for what the station's set-up cannot work out. ``row`` may be one past the last."""

    def __init__(
        self,
        parent: QWidget,
        scenario: Scenario,
        row: FireRow,
        *,
        knows_slopes: bool,
        time: ReportTime | None,
    ) -> None:
        is_new = row == len(scenario.fires)
        title = _("New fire {number}") if is_new else _("Fire {number}")
        super().__init__(parent, title.format(number=fire_number(row)))
        self._scenario, self._row, self._time = scenario, row, time
        self._fire = fire = Fire() if is_new else scenario.fires[row]
        self._knows_slopes, self._may_be_unfinished = knows_slopes, not is_new
        self.happened: datetime | None = None
        self.notes: list[str] = []
        """How a position was converted."""
        self._cells: dict[str, Cell | bool] = {}
        self._distances: list[tuple[Place, Place, Cell]] = []
        self.position = named(QLineEdit(placeholderText=_("degrees, UTM or MGRS")), _("Position"))
        self._position: Position | None = None
        self._queried: Position | None = None
        self.show_position(None if is_new else scenario.position(fire_place(row)))
        self.fuels = _FuelList(scenario, fire.fuel)
        self.fuels.itemDoubleClicked.connect(self.buttons.accepted)
        self.fields = self._make_fields()
        self._between = self._make_distances()
        self._lay_out()

    @property
    def _can_be_placed(self) -> bool:
        return self._scenario.position(MAIN_STATION) is not None

    def show_position(self, position: Position | None) -> None:
        """Fill the position in. Unless it is typed over, it is kept to the last digit."""
        self._position = position
        self._position_shown = (
            position_text(*position, self._scenario.position_form) if position else ""
        )
        self.position.setText(self._position_shown)

    def _make_fields(self) -> dict[str, FormField]:
        optional = _("optional")
        placeholders = {
            "distance_km": _("by position") if self._can_be_placed else "",
            "slope_deg": _("by the map") if self._knows_slopes else "",
            "name": optional,
            "spread_m_min": optional,
            "priority": "1",
        }
        if self._scenario.tank_min is not None:
            placeholders["refill_min"] = optional
        return {
            key: FormField(FIRE[key], getattr(self._fire, key), placeholder)
            for key, placeholder in placeholders.items()
        }

    def _make_distances(self) -> dict[Place, FormField]:
        """Make a field for each place that engines could come from, and that has no position."""
        scenario, own = self._scenario, fire_place(self._row)
        is_new = self._row == len(scenario.fires)
        manned = {scenario.place_of(engine.at) for engine in scenario.engines if engine.at}
        fields = {}
        for row, fire in scenario.fires_with_rows():
            place = fire_place(row)
            is_in_use = scenario.log and (not fire.over or place in manned)
            if is_in_use and place != own and scenario.position(place) is None:
                fields[place] = None if is_new else scenario.between(self._row, row)
        for place in scenario.other_stations:
            if scenario.position(place) is None:
                fields[place] = scenario.from_station(scenario.station_row(place), self._row)
        return {
            place: named(FormField(BETWEEN, km), scenario.place_name(place))
            for place, km in fields.items()
        }

    def _lay_out(self) -> None:
        distance, *others = self.fields.values()
        if self._can_be_placed:
            self.add(self.position, self.fuels, *others, distance)
        else:
            self.add(distance, self.fuels, *others, self.position)
        if self._time:
            self.add(self._time)
        if not self._between:
            return
        sentence = _("Distances by road ({unit}), so that engines can come from there:")
        self.rows.addRow(label(sentence.format(unit=getattr(BETWEEN.shown_unit, "label", ""))))
        grid = QGridLayout()
        for index, field in enumerate(self._between.values()):
            line, side = divmod(index, 2)
            grid.addWidget(label(field.accessibleName()), line, 2 * side)
            grid.addWidget(field, line, 2 * side + 1)
        content = panel(grid)
        area = scrolling(content)
        share = min(1.0, _MOST_DISTANCES_IN_SIGHT / grid.rowCount())
        area.setMinimumSize(
            content.sizeHint().width() + 20, int(share * content.sizeHint().height())
        )
        self.rows.addRow(area)

    def start_at(self, key: str = "") -> QWidget:
        """Choose the field for the cursor: the one named, or else the first that is needed."""
        if key in ("latitude", "longitude"):
            return self.position
        # Among the fuels, a typed figure would choose another.
        first = self.position if self._can_be_placed else self.fields["distance_km"]
        return self.fields.get(key) or next(iter(self._lacking()), first)

    def _lacking(self) -> list[QWidget]:
        """List the empty fields without which the fire cannot be planned."""
        is_placed = self._can_be_placed and bool(self.position.text().strip())
        needed: list[QWidget] = []
        if not is_placed and not self.fields["distance_km"].text():
            needed.append(self.position if self._can_be_placed else self.fields["distance_km"])
        if not self.fields["spread_m_min"].text():
            needed += [] if self.fuels.fuel else [self.fuels]
            slope = self.fields["slope_deg"]
            needed += [] if slope.text() or (is_placed and self._knows_slopes) else [slope]
        return needed

    def read(self) -> None:
        cells = self._new_position()
        for field in self.fields.values():
            cells |= field.new_cells()
        if self.fuels.fuel not in ("", self._fire.fuel):
            cells["fuel"] = self.fuels.fuel
        if cells.get("name") == "":
            cells["name"] = _("Fire {number}").format(number=fire_number(self._row))
        self._distances = [
            (fire_place(self._row), place, km)
            for place, field in self._between.items()
            for km in field.new_cells().values()
        ]
        self._cells, self.happened = cells, self._time.time() if self._time else None
        self._check_near(cells.get("latitude"), cells.get("longitude"))
        self._check_finished()

    def _check_near(self, north: object, east: object) -> None:
        """Query a new position that is far from the station, once. A sign is easily lost."""
        station = self._scenario.position(MAIN_STATION)
        if station and isinstance(north, float) and isinstance(east, float):
            km = great_circle(np.array(station), np.array([north, east])).item()
            if km > _FAR_KM and (north, east) != self._queried:
                self._queried = north, east
                self.position.setFocus()
                sentence = _("That is {distance} from your station. Correct it, or press OK again.")
                raise InputError(sentence.format(distance=DISTANCE.text(km, 0)))

    def _new_position(self) -> dict[str, Cell | bool]:
        text, position = self.position.text().strip(), self._position
        if text != self._position_shown:
            try:
                position, self.notes = typed_position(text) if text else (None, [])
            except InputError:
                self.position.setFocus()
                raise
        north, east = position or (None, None)
        is_as_it_was = (north, east) == (self._fire.latitude, self._fire.longitude)
        return {} if is_as_it_was else {"latitude": north, "longitude": east}

    def _check_finished(self) -> None:
        """Lead to the next field that is needed. With the cursor in it, go on without it."""
        lacking = self._lacking()
        if not lacking or self._may_be_unfinished:
            return
        if lacking[0].hasFocus():
            self._may_be_unfinished = True
            sentence = _("{field} is needed for a plan. To enter it later, press OK again.")
            raise InputError(sentence.format(field=lacking[0].accessibleName()))
        lacking[0].setFocus()
        raise InputError("")

    def applied_to(self, scenario: Scenario) -> Scenario:
        """Put what was typed into a scenario that has the fire's row."""
        after = set_cells(scenario, "fires", {self._row: self._cells})
        shift = len(after.fires) - len(self._scenario.fires)
        stations = self._scenario.other_stations  # whose places follow the fires'
        distances = [
            (own, Place(place + shift) if place in stations else place, km)
            for own, place, km in self._distances
        ]
        return set_between(after, distances) if distances else after
