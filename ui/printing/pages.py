"""The officer's pages of the printout, and the footer of every page."""

from datetime import datetime
from functools import partial

from PySide6.QtCore import QMarginsF, QRectF, QSizeF

from core.base.i18n import _
from core.base.table import Table, Value
from core.base.units import DISTANCE, LINE_SPEED
from core.base.version import VERSION
from core.dispatch.dispatch_sheet import Sheet, Visit
from core.dispatch.dispatch_tables import fire_inputs, heading_fields, roster, settings_used
from core.dispatch.wording import margin_text, stamp, wind_margin_text
from core.inputs.columns import FIRE, SETTING
from ui.plots import timeline
from ui.plots.canvas import Canvas
from ui.plots.front_figure import draw_front
from ui.plots.sketch_map import draw_map

from .flow import Flow, Page
from .slips import add_slips, distance_figure

__all__ = ["MARGINS", "lay_out"]

MARGINS = QMarginsF(40, 36, 40, 36)
_FOOTER = 22
_MATRIX_BLOCK = 12
_LARGEST_MATRIX = 60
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
)


def lay_out(sheet: Sheet, size: QSizeF, margins: QMarginsF = MARGINS) -> list[Page]:
    area = QRectF(0, 0, size.width(), size.height()).marginsRemoved(margins)
    flow = Flow(area.adjusted(0, 0, 0, -_FOOTER))
    _summary(flow, sheet)
    if len(flow.pages) == 1:
        flow.new_page()
    _figures(flow, sheet)
    _record(flow, sheet)
    if sheet.scenario.slips:
        add_slips(flow, sheet)
    printed = _("Printed {time}").format(time=stamp(datetime.now().astimezone()))
    for number, page in enumerate(flow.pages, 1):
        count = _("Page {number} of {count}").format(number=number, count=len(flow.pages))
        page.append(
            partial(_footer, area, sheet.plan_id, f"{printed} · Fire Dispatch {VERSION}", count)
        )
    return flow.pages


def _footer(area: QRectF, plan_id: str, middle: str, count: str, canvas: Canvas) -> None:
    top = area.bottom() - 12
    canvas.line((area.left(), top - 3), (area.right(), top - 3))
    canvas.text(area.left(), top, _("Plan {id}").format(id=plan_id), bold=True)
    canvas.text(area.center().x(), top, middle, anchor=0.5)
    canvas.text(area.right(), top, count, anchor=1)


def _visit_row(sheet: Sheet, visit: Visit) -> list[str]:
    margins = f"{margin_text(visit.margin)}\n{wind_margin_text(visit.wind_margin_ms)}"
    return [
        *([f"{visit.convoy_label}/{visit.stop}"] if sheet.relay else []),
        visit.label,
        f"({len(visit.engines)}) {visit.call_signs}",
        distance_figure(visit),
        sheet.clock(visit.arrival_h),
        sheet.clock(visit.out_h),
        f"{LINE_SPEED.shown.from_stored(visit.spread.speed):.2f}",
        margins + ("\n" + _("THIN") if visit.thin else ""),
    ]


def _summary(flow: Flow, sheet: Sheet) -> None:
    scenario = sheet.scenario
    flow.text(flow.area.right(), _("Plan {id}").format(id=sheet.plan_id), 16, bold=True, anchor=1)
    flow.paragraph(_("Dispatch plan"), 16, bold=True)
    flow.rule(1.2)
    flow.fields(heading_fields(sheet))
    flow.fields(sheet.totals)
    flow.skip(10)
    if sheet.unattended:
        names = "; ".join(sheet.unattended.values())
        flow.alert(_("UNATTENDED, no engines are sent to: {names}").format(names=names))
    headings = [
        *([_("Convoy / stop")] if sheet.relay else []),
        _("Fire"),
        _("Engines"),
        FIRE["distance_km"].heading,
        _("Arrival"),
        _("Expected out"),
        _("Spread ({unit})").format(unit=LINE_SPEED.shown.label),
        _("Margin"),
    ]
    flow.table(headings, [_visit_row(sheet, v) for v in sheet.visits], range(len(headings))[-5:])
    key = [_("Margin: how much faster spread, or how much more wind, the engines can take.")]
    if sheet.relay:
        key.append(_("Each distance is from the convoy's last stop."))
    if any(visit.estimated for visit in sheet.visits):
        key.append(_("≈ marks a distance estimated from coordinates."))
    if sheet.warnings:
        key.append(_("Warnings after the figures: {count}.").format(count=len(sheet.warnings)))
    flow.paragraph(" ".join(key))
    flow.paragraph(sheet.caveat, bold=True)

    flow.heading(_("Reserve: {count}").format(count=len(sheet.reserve)), 12)
    if sheet.reserve:
        flow.paragraph(", ".join(sheet.reserve))
    if sheet.out_of_service:
        flow.paragraph(_("Out of service: {names}").format(names=", ".join(sheet.out_of_service)))
    if scenario.notes.strip():
        flow.heading(SETTING["notes"].heading, 12)
        flow.paragraph(scenario.notes.strip())
    flow.keep(60)
    flow.skip(12)
    signers = [
        (SETTING[key].heading, getattr(scenario, key)) for key in ("prepared_by", "approved_by")
    ]
    flow.signatures([*signers, (_("Signature"), "")])


def _figures(flow: Flow, sheet: Sheet) -> None:
    flow.heading(_("Timeline"))
    rows = range(len(sheet.visits))
    while rows:
        flow.keep(timeline.FRAME + timeline.ROW)
        fit = max(1, int((flow.room - timeline.FRAME) / timeline.ROW))
        part, rows = rows[:fit], rows[fit:]
        draw = partial(timeline.draw_timeline, sheet=sheet, rows=part)
        flow.figure(timeline.FRAME + timeline.ROW * len(part), draw)
    height = min(270 if len(sheet.visits) <= 15 else 460, flow.area.height() - 30)
    flow.heading(_("Map"), height)
    flow.figure(height, partial(draw_map, sheet=sheet))
    flow.heading(_("The choice"), 190)
    flow.figure(190, partial(draw_front, sheet=sheet))


def _text(value: Value, digits: int = 5) -> str:
    """A number as it was typed or, if a conversion has given it many decimals, rounded."""
    if isinstance(value, int | float):
        return f"{value:.8g}" if value == round(value, 5) else f"{value:.{digits}g}"
    return str(value or "")


def _table(flow: Flow, table: Table, digits: int = 5) -> None:
    numeric = [
        column
        for column in range(1, len(table.headings))
        if any(isinstance(row[column], int | float) for row in table.rows)
    ]
    flow.table(
        table.headings, [[_text(value, digits) for value in row] for row in table.rows], numeric
    )


def _record(flow: Flow, sheet: Sheet) -> None:
    if warnings := sheet.warnings:
        flow.heading(_("Warnings"), 12)
        for warning in warnings:
            flow.paragraph(f"• {warning}")
    flow.heading(_("Inputs"), 90)
    for keys in _INPUT_TABLES:
        if len((table := fire_inputs(sheet, keys)).headings) > 2:
            _table(flow, table, 8 if "latitude" in keys else 5)
    flow.paragraph("; ".join(f"{label} = {_text(value)}" for label, value in settings_used(sheet)))
    if sheet.relay:
        _matrix(flow, sheet)
    if any(e.rate_m_min or e.leader or e.crew or e.contact for e in sheet.scenario.engines):
        flow.heading(_("Fleet"))
        _table(flow, roster(sheet))


def _matrix(flow: Flow, sheet: Sheet) -> None:
    rows, roads = sheet.plan.problem.fire_rows, sheet.assessment.roads
    if len(rows) < 2:
        return
    flow.heading(_("Distances between fires ({unit})").format(unit=DISTANCE.shown.label))
    if len(rows) > _LARGEST_MATRIX:
        flow.paragraph(_("Too many to print. Those that the plan uses are on the first pages."))
        return

    def entry(row: int, other: int) -> str:
        distance = DISTANCE.shown.from_stored(float(roads.km[row + 1, other + 1]))
        return f"{'≈' * int(roads.estimated[row + 1, other + 1])}{round(distance, 1):g}"

    for start in range(0, len(rows) - 1, _MATRIX_BLOCK):
        block = rows[:-1][start : start + _MATRIX_BLOCK]
        body = [
            [str(row + 1), *(entry(row, other) if other < row else "" for other in block)]
            for row in rows[start + 1 :]
        ]
        flow.table([_("No."), *(str(other + 1) for other in block)], body, range(1, len(block) + 1))
