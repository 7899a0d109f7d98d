"""The radio page: the calls to make, each with a box to tick."""

from functools import partial

from PySide6.QtCore import QRectF

from core.base.i18n import _
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.dispatch_tables import heading_fields
from core.dispatch.forecast_words import outrun_warnings, shorthanded_warnings
from core.dispatch.radio import Call, radio_calls
from core.dispatch.safety_calls import first_calls, warning_calls
from core.dispatch.sheet_words import hand_note, stamps, unattended_text
from core.dispatch.unconfirmed import unconfirmed_calls
from ui.plots.canvas import Canvas

from .columns import fields
from .flow import Flow

__all__ = ["add_radio_page"]

_BOX, _INDENT = 13.0, 22.0
_LAST_LINE = 30.0


def add_radio_page(flow: Flow, sheet: Sheet) -> None:
    title = _("Changes") if sheet.under_way else _("Orders by radio")
    flow.text(flow.area.right(), sheet.title, 16, bold=True, anchor=1)
    flow.paragraph(title, 16, bold=True)
    flow.running_head = title
    flow.rule(1.2)
    fields(flow, heading_fields(sheet))
    flow.skip(8)
    for stamp in stamps(sheet):
        flow.alert(stamp)
    first, calls = first_calls(sheet), radio_calls(sheet)
    _section(flow, _("Tell these crews first"), first)
    _frames(flow, sheet)
    later = [call for call in calls if not call.urgent]
    warnings = [call for call in later if call.dangers] + warning_calls(sheet)
    _section(flow, _("Call these crews now"), [call for call in calls if call.urgent])
    _section(flow, _("Check that these crews heard"), unconfirmed_calls(sheet))
    _section(flow, _("Warn these crews now"), warnings)
    safe = [call for call in later if not call.dangers]
    _section(flow, _("Tell these crews before their fire is out"), safe)
    if flow.room >= _LAST_LINE:  # which is not worth a page of its own
        flow.skip(8)
        flow.paragraph(_the_rest(sheet, is_anyone_warned=bool(first or warnings)), 14)
    for finding in sheet.assessment.summary:
        if finding.key == "out":
            flow.alert(str(finding), heavy=False)


def _frames(flow: Flow, sheet: Sheet) -> None:
    """Frame what the officer must know even if this is the only page."""
    later = outrun_warnings(sheet.assessment, sheet.plan)
    early = shorthanded_warnings(sheet.assessment, sheet.plan, sheet.departure) if later else []
    outrun = "\n".join(early + later)
    for text in (hand_note(sheet) if sheet.lost else "", unattended_text(sheet), outrun):
        if text:
            flow.alert(text)


def _the_rest(sheet: Sheet, *, is_anyone_warned: bool) -> str:
    if not sheet.under_way:
        return _("All other crews stay at their stations.") if sheet.reserve else ""
    if is_anyone_warned:
        return _("No other order changes.")
    if not sheet.changes:
        return _("No order changes. All carry on.")
    are_all_called = all(sheet.has_news(convoy) for convoy in sheet.convoys)
    return _("No other order changes.") if are_all_called else _("All other crews carry on.")


def _section(flow: Flow, heading: str, calls: list[Call]) -> None:
    if calls:
        first = flow.height_of(partial(_call, call=calls[0]))
        flow.heading(heading, first if first < flow.area.height() / 2 else 60)
    for call in calls:
        if flow.height_of(partial(_call, call=call)) < flow.area.height() / 2:
            flow.together(partial(_call, call=call))
        else:
            _call_over_pages(flow, call)


def _call_over_pages(flow: Flow, call: Call) -> None:
    """Head each page that it runs on to with the order, which says whose turns these are."""
    flow.keep(60)
    title = flow.running_head
    flow.running_head = f"{title} · {call.order}"
    _call(flow, call)
    flow.running_head = title


def _call(flow: Flow, call: Call) -> None:
    flow.skip(4)
    box = QRectF(flow.area.left(), flow.y + 2, _BOX, _BOX)
    flow.pages[-1].append(partial(Canvas.box, rect=box, width=1.2))
    flow.paragraph(call.order, 14, bold=call.urgent, indent=_INDENT)
    for danger in call.dangers:
        flow.paragraph(danger, 12, bold=True, indent=_INDENT)
    for way in call.ways:
        for text, size in ((way.place, 12), (way.turns, 10)):
            if text:
                flow.paragraph(text, size, indent=_INDENT)
    flow.skip(2)
    flow.rule()
