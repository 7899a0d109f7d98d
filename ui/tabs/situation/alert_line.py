"""One line for all that needs attention, with the buttons that mend the alert on show."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

from PySide6.QtCore import QTimer, Signal

from core.base.i18n import _
from core.day.alerts import Alert, Trouble
from ui.controls.strip import SteadyButton, Strip
from ui.controls.widgets import Severity
from ui.dialogs.messages import show_lines

__all__ = ["AlertLine", "Remedy"]

Remedy: TypeAlias = tuple[str, Callable[[], object]]
"""A button's text, and what it does."""
_MOST_REMEDIES = 2
_HELD_MS = 2000
_ERRORS = Trouble.NO_ROAD_OUT, Trouble.INPUT, Trouble.LOST, Trouble.OUTRUN
_NOTES = (
    Trouble.NEWS,
    Trouble.NOT_ISSUED,
    Trouble.OLD_NEWS,
    Trouble.CLOCK,
    Trouble.ALL_OUT,
    Trouble.ENDED,
)


def _severity(alert: Alert) -> Severity:
    if alert.trouble in _ERRORS:
        return "error"
    return "note" if alert.trouble in _NOTES else "warning"


def _subject(alert: Alert) -> object:
    """Tell what an alert is about, which outlasts a change in its minutes."""
    return alert.trouble, alert.fires, alert.engines


class AlertLine(Strip):
    turned_to = Signal(object)
    """The officer has asked for this alert."""

    def __init__(self, remedies_for: Callable[[Alert], Sequence[Remedy]]) -> None:
        self.buttons = [SteadyButton("", partial(self._mend, n)) for n in range(_MOST_REMEDIES)]
        self.next = SteadyButton("", self.step)
        self.all = SteadyButton(_("All…"), self._list)
        super().__init__(_("Alerts"), *self.buttons, self.next, self.all)
        self.next.setToolTip(_("Show the next alert (F8)"))
        self._remedies_for = remedies_for
        self.alerts: list[Alert] = []
        self.shown: Alert | None = None
        self._remedies: Sequence[Remedy] = ()
        self._passed: set[object] = set()
        """The subjects of the alerts that there were when the officer last stepped."""
        self._held = QTimer(self, singleShot=True, interval=_HELD_MS)
        self._held.timeout.connect(self._show_the_worst)

    def show_alerts(self, alerts: list[Alert]) -> None:
        """Show the worst, unless the officer has stepped past it to the one on show.

        While the pointer is on one of its buttons, the one on show stays a little longer.
        """
        self.alerts = sorted(alerts, key=lambda alert: alert.trouble)
        self._passed &= set(map(_subject, self.alerts))
        self._show_the_worst(may_wait=any(button.underMouse() for button in self.buttons))

    def _show_the_worst(self, *, may_wait: bool = False) -> None:
        staying = next(
            (a for a in self.alerts if self.shown and _subject(a) == _subject(self.shown)), None
        )
        unseen = next((a for a in self.alerts if _subject(a) not in self._passed), None)
        is_outranked = staying is None or (unseen is not None and unseen.trouble < staying.trouble)
        if staying and is_outranked and may_wait:
            self._held.start()
        elif is_outranked:
            staying = next(iter(self.alerts), None)
        self._show(staying)

    def step(self) -> None:
        if self.shown:
            self._turn_to(self.alerts[(self.alerts.index(self.shown) + 1) % len(self.alerts)])

    def _turn_to(self, alert: Alert) -> None:
        if alert in self.alerts:
            self._passed = set(map(_subject, self.alerts))
            self._show(alert)
            self.turned_to.emit(alert)

    def _show(self, alert: Alert | None) -> None:
        self.shown, self._remedies = alert, self._remedies_for(alert) if alert else ()
        for index, button in enumerate(self.buttons):
            button.setText(self._remedies[index][0] if index < len(self._remedies) else "")
            button.setVisible(index < len(self._remedies))
        self.next.setVisible(len(self.alerts) > 1)
        self.all.setVisible(bool(alert))
        if alert is None:
            self.say(_("There are no alerts."), None)
            return
        count = _("{number} of {count}")
        place = count.format(number=self.alerts.index(alert) + 1, count=len(self.alerts))
        self.next.setText(f"{place}  ›")
        self.say(alert.text, _severity(alert))

    def _mend(self, index: int) -> None:
        if self.shown and index < len(self._remedies):
            action = self._remedies[index][1]
            self.turned_to.emit(self.shown)
            action()

    def _list(self) -> None:
        show_lines(self.window(), _("Alerts"), [alert.text for alert in self.alerts])
