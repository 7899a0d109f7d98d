"""The radio page: the calls to make, each with a box to tick."""

from functools import partial

from PySide6.QtCore import QRectF

from core.base.i18n import _
from core.checks.shut_in import shut_in
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.dispatch_tables import heading_fields
from core.dispatch.forecast_words import outrun_warnings
from core.dispatch.radio import Call, radio_calls, warning_calls
from core.dispatch.sheet_words import hand_note, unattended_text, withdrawal_text
from ui.plots.canvas import Canvas

from .columns import fields
from .flow import Flow

__all__ = ["add_radio_page"]

_BOX, _INDENT = 13.0, 22.0


def add_radio_page(flow: Flow, sheet: Sheet) -> None:
    title = _("Changes") if sheet.under_way else _("Orders by radio")
    flow.text(flow.area.right(), sheet.title, 16, bold=True, anchor=1)
    flow.paragraph(title, 16, bold=True)
    flow.running_head = title
    flow.rule(1.2)
    fields(flow, heading_fields(sheet))
    flow.skip(8)
    if sheet.withdrawn:
        flow.alert(withdrawal_text())
    trapped = [Call(text, urgent=True) for text in shut_in(sheet.scenario, sheet.assessment.roads)]
    _section(flow, _("Tell these crews first"), trapped)
    _frames(flow, sheet)
    calls, warnings = radio_calls(sheet), warning_calls(sheet)
    _section(flow, _("Call these crews now"), [call for call in calls if call.urgent])
    _section(flow, _("Warn these crews"), warnings)
    later = [call for call in calls if not call.urgent]
    _section(flow, _("Tell these crews before their fire is out"), later)
    flow.skip(8)
    flow.paragraph(_the_rest(sheet, is_anyone_warned=bool(trapped or warnings)), 14)
    for finding in sheet.assessment.summary:
        if finding.key in ("out", "closed"):
            flow.alert(str(finding), heavy=False)


def _frames(flow: Flow, sheet: Sheet) -> None:
    """Frame what the officer must know even if this is the only page."""
    outrun = "\n".join(outrun_warnings(sheet.assessment, sheet.plan))
    for text in (hand_note(sheet) if sheet.lost else "", unattended_text(sheet), outrun):
        if text:
            flow.alert(text)


def _the_rest(sheet: Sheet, *, is_anyone_warned: bool) -> str:
    if not sheet.under_way:
        return _("All other crews stay at their stations.") if sheet.reserve else ""
    if is_anyone_warned:
        return _("No other order changes.")
    return _("All other crews carry on.") if sheet.changes else _("No order changes. All carry on.")


def _section(flow: Flow, heading: str, calls: list[Call]) -> None:
    if calls:
        flow.heading(heading)
    for call in calls:
        flow.together(partial(_call, call=call))


def _call(flow: Flow, call: Call) -> None:
    flow.skip(4)
    box = QRectF(flow.area.left(), flow.y + 2, _BOX, _BOX)
    flow.pages[-1].append(partial(Canvas.box, rect=box, width=1.2))
    flow.paragraph(call.order, 14, bold=call.urgent, indent=_INDENT)
    for danger in call.dangers:
        flow.paragraph(danger, 12, bold=True, indent=_INDENT)
    for place in call.places:
        flow.paragraph(place, 12, indent=_INDENT)
    if call.directions:
        flow.paragraph(call.directions, 10, indent=_INDENT)
    flow.skip(2)
    flow.rule()
