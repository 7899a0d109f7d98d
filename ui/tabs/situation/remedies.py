"""What mends each alert. Whatever it is about is selected before a remedy runs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from core.base.i18n import _
from core.day.alerts import Alert, Trouble
from core.inputs.columns import THREE_NUMBERS
from core.inputs.edits import WEATHER, CellAddress
from ui.dialogs.fire_form import FORM_KEYS

from .alert_line import Remedy
from .map_tools import MapTools
from .reporter import Reporter

__all__ = ["Remedies"]

_Action = Callable[[], object]


@dataclass(frozen=True, kw_only=True)
class Remedies:
    reporter: Reporter
    tools: MapTools
    reveal: Callable[[CellAddress], object]
    show_advice: _Action
    issue_printed: _Action
    follow_the_computer: _Action
    end_the_day: _Action
    dismiss_news: _Action

    def for_alert(self, alert: Alert) -> list[Remedy]:
        reporter = self.reporter
        advice = _("See the advice"), self.show_advice
        remedies: dict[Trouble, list[Remedy]] = {
            Trouble.NO_ROAD_OUT: [(_("Reopen a road"), self.tools.take_up_road)],
            Trouble.NEWS: [(_("OK"), self.dismiss_news)],
            Trouble.NO_STATION: [(_("Place it"), self.tools.take_up_station)],
            Trouble.INPUT: [(_("Enter it…"), partial(self._enter, alert))],
            Trouble.SET_ASIDE: [advice, (_("Order them back"), reporter.recall)],
            Trouble.LOST: [advice],
            Trouble.OUTRUN: [advice],
            Trouble.WAY_CHANGED: [advice],
            Trouble.WAY_HOME: [(_("Tell them the way home"), reporter.recall)],
            Trouble.NOT_ISSUED: [(_("Issue (F9)"), self.issue_printed)],
            Trouble.WAITING: [
                advice,
                (_("Its priority…"), partial(reporter.edit_fire, "priority")),
            ],
            Trouble.SILENT: [(_("Heard from them"), reporter.heard)],
            Trouble.TO_CONFIRM: [
                (_("&Yes, it is out"), reporter.out),
                (_("No, still burning"), reporter.still_burning),
            ],
            Trouble.OLD_WEATHER: [(_("New weather…"), reporter.new_weather)],
            Trouble.LONG_SHIFT: [(_("Order them back"), reporter.recall)],
            Trouble.OLD_NEWS: [(_("OK"), self.dismiss_news)],
            Trouble.CLOCK: [(_("Use the computer's clock"), self.follow_the_computer)],
            Trouble.DISTRICT: [(_("District…"), partial(self._enter, alert))],
            Trouble.ALL_OUT: [(_("End the day…"), self.end_the_day)],
            Trouble.ENDED: [(_("Start the next day…"), self.end_the_day)],
        }
        return remedies[alert.trouble]

    def _enter(self, alert: Alert) -> None:
        """Open the form that has the wrong value, or else go to its cell."""
        cell = alert.cell
        assert cell
        if cell.key in THREE_NUMBERS or (alert.fires and cell.key in WEATHER):
            self.reporter.new_weather(cell.key)
        elif alert.fires and cell.key in FORM_KEYS:
            self.reporter.edit_fire(cell.key)
        else:
            self.reveal(cell)
