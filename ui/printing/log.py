"""The day's log on paper."""

from core.base.i18n import _
from core.day.situation import Situation
from core.day.situation_tables import log_tables
from core.dispatch.wording import full_time_text
from core.inputs.columns import SETTING

from .columns import fields, table
from .flow import Flow

__all__ = ["add_log"]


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
    for title, content in log_tables(situation).items():
        flow.heading(title)
        rows = [[_text(cell) for cell in row] for row in content.rows]
        last = len(content.headings) - 1
        ends_in_hours = any(isinstance(row[last], float) for row in content.rows)
        table(flow, content.headings, rows, right=[last] if ends_in_hours else [], gap=2)
    flow.keep(50)
    flow.signatures([(SETTING["prepared_by"].heading, scenario.prepared_by), (_("Signature"), "")])


def _text(cell: object) -> str:
    return f"{cell:.1f}" if isinstance(cell, float) else str(cell)
