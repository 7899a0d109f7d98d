"""A fire day on paper: what a new plan changes, and the log."""

from core.base.i18n import _
from core.checks.shut_in import shut_in
from core.day.situation import Situation
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.dispatch_tables import heading_fields
from core.dispatch.forecast_words import outrun_warnings
from core.dispatch.sheet_words import hand_note, withdrawal_text
from core.dispatch.wording import full_time_text
from core.inputs.columns import SETTING

from .columns import fields, table
from .flow import Flow

__all__ = ["add_changes", "add_log"]


def add_changes(flow: Flow, sheet: Sheet) -> None:
    flow.text(flow.area.right(), sheet.title, 16, bold=True, anchor=1)
    flow.paragraph(_("Changes"), 16, bold=True)
    flow.running_head = _("Changes")
    flow.rule(1.2)
    fields(flow, heading_fields(sheet))
    flow.skip(8)
    if sheet.withdrawn:
        flow.alert(withdrawal_text())
    trapped = shut_in(sheet.scenario, sheet.assessment.roads)
    if trapped:
        flow.heading(_("Tell these crews first"))
    for sentence in trapped:
        flow.alert(sentence, 14)
    if sheet.lost:
        flow.alert(hand_note(sheet))
    if outrun := outrun_warnings(sheet.assessment, sheet.plan):
        flow.alert("\n".join(outrun))
    for urgent, heading in (
        (True, _("Call these crews now")),
        (False, _("Tell these crews before their fire is out")),
    ):
        if changes := [change for change in sheet.changes if change.urgent == urgent]:
            flow.heading(heading)
            for change in changes:
                flow.keep(40)
                flow.skip(4)
                flow.paragraph(change.words(sheet.clock), 14, bold=urgent)
                if directions := change.directions:
                    flow.paragraph(directions, 10)
                flow.skip(2)
                flow.rule()
    flow.skip(8)
    rest = _("All other crews carry on.") if sheet.changes else _("No order changes. All carry on.")
    flow.paragraph(_("No other order changes.") if trapped else rest, 14)
    for finding in sheet.assessment.summary:
        if finding.key in ("out", "closed"):
            flow.alert(str(finding), heavy=False)


def add_log(flow: Flow, situation: Situation) -> None:
    scenario = situation.scenario
    flow.paragraph(situation.title, 16, bold=True)
    flow.rule(1.2)
    keys = ("station_name", "incident_name", "incident_number")
    about = [(SETTING[key].heading, getattr(scenario, key)) for key in keys]
    fields(
        flow,
        [
            *about,
            (_("Ended") if situation.day.end else _("Up to"), full_time_text(situation.day.time)),
        ],
    )
    for title, content in situation.tables.items():
        flow.heading(title)
        rows = [[_text(cell) for cell in row] for row in content.rows]
        table(flow, content.headings, rows, right=(2,), gap=2)
    flow.keep(50)
    flow.signatures([(SETTING["prepared_by"].heading, scenario.prepared_by), (_("Signature"), "")])


def _text(cell: object) -> str:
    return f"{cell:.1f}" if isinstance(cell, float) else str(cell)
