"""The record of the decision: its figures, and the inputs that it rests on."""

import math
from bisect import bisect_left, bisect_right
from functools import partial

from PySide6.QtCore import QRectF

from core.base.i18n import _
from core.base.table import Table, Value
from core.base.times import moment
from core.base.units import DISTANCE
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.dispatch_tables import fire_inputs, settings_used
from core.dispatch.wording import full_time_text
from core.fire.forecast import Hourly, hours_of
from core.fire.models import DRYNESS
from core.inputs.columns import FIRE, FORECAST, SETTING, readable
from core.inputs.edits import MEASURED_IN
from core.inputs.numbering import FireRow, fire_number, fire_place
from ui.plots import timeline
from ui.plots.canvas import Canvas
from ui.plots.front_figure import draw_front
from ui.plots.sketch_map import draw_map

from .columns import table
from .flow import Flow
from .slips import crew_text

__all__ = ["add_record"]

_MATRIX_BLOCK = 12
_LARGEST_MATRIX = 60
_MOST_HOURS = 96
_INPUT_TABLES = (
    (
        "distance_km",
        "temperature_c",
        "wind_level",
        "wind_speed_ms",
        "slope_deg",
        "fuel",
        "spread_m_min",
    ),
    ("latitude", "longitude", "burning_min", "priority", "min_engines", "max_engines", "set_aside"),
    (*DRYNESS, *MEASURED_IN, "scale_measured"),
    ("drive_min", "refill_min", "edge_m", "reported", "out", "expected_out"),
)


_TIGHT = 1.0
_FEW_FIRES = 15


def add_record(flow: Flow, sheet: Sheet, figure_size: float = 1.0) -> None:
    """Add the record after the orders. ``figure_size`` scales the map and the curve."""
    whole = timeline.FRAME + timeline.ROW * len(sheet.visits) + 30
    if len(flow.pages) == 1 and whole > flow.room:
        flow.new_page()
    _timeline(flow, sheet)
    _figures(flow, sheet, figure_size)
    flow.heading(_("Inputs"), 70)
    for keys in _INPUT_TABLES:
        inputs = fire_inputs(sheet, keys)
        if len(inputs.headings) > 2:
            _table(flow, inputs)
    exact = SETTING["station_latitude"].heading, SETTING["station_longitude"].heading
    flow.paragraph(
        "; ".join(f"{k} = {_text(v, exact=k in exact)}" for k, v in settings_used(sheet))
    )
    _hourly_forecast(flow, sheet)
    if sheet.relay:
        _matrix(flow, sheet)
    _from_stations(flow, sheet)
    if described := [e for e in sheet.scenario.engines if crew_text(e, rate=True) != e.call_sign]:
        flow.heading(_("Fleet"), 12)
        flow.paragraph("; ".join(crew_text(engine, rate=True) for engine in described))


def _timeline(flow: Flow, sheet: Sheet) -> None:
    flow.heading(_("Timeline"))
    rows = range(len(sheet.visits))
    while rows:
        flow.keep(timeline.FRAME + timeline.ROW)
        fit = max(1, int((flow.room - timeline.FRAME) / timeline.ROW))
        part, rows = rows[:fit], rows[fit:]
        draw = partial(timeline.draw_timeline, sheet=sheet, rows=part)
        flow.figure(timeline.FRAME + timeline.ROW * len(part), draw)


def _figures(flow: Flow, sheet: Sheet, size: float) -> None:
    if len(sheet.scenario.fires) > _FEW_FIRES:
        height = min(460 * size, flow.area.height() - 30)
        flow.heading(_("Map"), height)
        flow.figure(height, partial(draw_map, sheet=sheet))
        flow.heading(_("The choice"), 190)
        flow.figure(190, partial(draw_front, sheet=sheet))
        return

    def both(canvas: Canvas, rect: QRectF) -> None:
        split = 0.58 * rect.width()
        for title, part, draw in (
            (_("Map"), rect.adjusted(0, 0, split - rect.width(), 0), draw_map),
            (_("The choice"), rect.adjusted(split + 12, 0, 0, 0), draw_front),
        ):
            canvas.text(part.left(), part.top(), title, 11, bold=True)
            draw(canvas, part.adjusted(0, 17, 0, 0), sheet)

    flow.skip(6 if flow.y > flow.area.top() else 0)
    flow.figure(max(170, 235 * size), both)


def _text(value: Value, *, exact: bool = False) -> str:
    if isinstance(value, int | float):
        return f"{value if exact or value == round(value, 5) else readable(value):.8g}"
    return str(value or "")


def _cell(value: Value, heading: str) -> str:
    def is_under(*keys: str) -> bool:
        return any(heading == FIRE[key].heading for key in keys)

    time = moment(str(value)) if is_under("reported", "edge_at", "weather_at") else None
    return full_time_text(time) if time else _text(value, exact=is_under("latitude", "longitude"))


def _table(flow: Flow, inputs: Table) -> None:
    columns = range(len(inputs.headings))
    numeric = [c for c in columns[1:] if any(isinstance(r[c], int | float) for r in inputs.rows)]
    rows = [
        [_cell(row[c], inputs.headings[c]) for c in columns]
        for row in inputs.rows
        if any(cell is not None for cell in row[2:])
    ]
    table(flow, inputs.headings, rows, numeric, gap=_TIGHT)


def _hourly_forecast(flow: Flow, sheet: Sheet) -> None:
    """List the forecast's rows from the last before the departure until the fires are out."""
    forecast, time = sheet.assessment.forecast, sheet.assessment.time
    if not isinstance(forecast, Hourly) or time is None:
        return
    hours = [row.time - hours_of(time) for row in forecast.rows]
    first = max(0, bisect_right(hours, 0) - 1)
    last = min(bisect_left(hours, sheet.plan.last_out_h), first + _MOST_HOURS)
    columns = [column for column in FORECAST.values() if column.numeric]
    entries = []
    for hour, row in list(zip(hours, forecast.rows, strict=True))[first : last + 1]:
        figures = (
            column.text(cell, 3) or "–" for column, cell in zip(columns, row[1:], strict=True)
        )
        entries.append(f"{sheet.brief_clock(hour)} {' / '.join(figures)}".replace(" ", "\xa0"))
    flow.heading(_("Hourly forecast"), 24)
    flow.paragraph(" / ".join(column.heading for column in columns), bold=True)
    flow.paragraph("; ".join(entries))


def _from_stations(flow: Flow, sheet: Sheet) -> None:
    rows, km = sheet.plan.problem.fire_rows, sheet.assessment.roads.km
    others = sheet.scenario.other_stations
    for place in sorted({s.place for s in sheet.plan.problem.starts if s.place in others}):
        figures = (
            f"{fire_number(row)}: {DISTANCE.shown.from_stored(km[place, fire_place(row)]):.1f}"
            for row in rows
            if km[place, fire_place(row)] >= 0
        )
        sentence = _("From {station} to each fire ({unit}): {distances}")
        names = {"station": sheet.scenario.place_name(place), "unit": DISTANCE.shown.label}
        flow.paragraph(sentence.format(distances="; ".join(figures), **names))


def _matrix(flow: Flow, sheet: Sheet) -> None:
    rows, roads = sheet.plan.problem.fire_rows, sheet.assessment.roads
    if len(rows) < 2:
        return
    flow.heading(_("Distances between fires ({unit})").format(unit=DISTANCE.shown.label))
    if len(rows) > _LARGEST_MATRIX:
        flow.paragraph(_("Too many to print. Those that the plan uses are in the orders."))
        return

    def entry(row: FireRow, other: FireRow) -> str:
        way = fire_place(row), fire_place(other)
        if roads.cut_off[way]:
            return _("cut off")
        distance = DISTANCE.shown.from_stored(float(roads.km[way]))
        mark = "≈" if roads.estimated[way] else ""
        return "–" if math.isnan(distance) else f"{mark}{round(distance, 1):g}"

    for start in range(0, len(rows) - 1, _MATRIX_BLOCK):
        block = rows[:-1][start : start + _MATRIX_BLOCK]
        body = [
            [str(fire_number(row)), *(entry(row, other) if other < row else "" for other in block)]
            for row in rows[start + 1 :]
        ]
        table(
            flow,
            [_("No."), *(str(fire_number(other)) for other in block)],
            body,
            range(1, len(block) + 1),
            gap=_TIGHT,
        )
