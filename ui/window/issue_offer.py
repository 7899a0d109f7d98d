"""The offer to issue a plan that has just been printed. It stops nobody's work."""

from core.base.i18n import _
from ui.actions.day_actions import DayActions
from ui.controls.widgets import Banner, button
from ui.state.document import Document

__all__ = ["IssueOffer"]


class IssueOffer(Banner):
    def __init__(self, document: Document, day: DayActions) -> None:
        issue, later = (
            button(_("Issue (F9)"), day.issue),
            button(_("Not now"), lambda: self.hide()),
        )
        super().__init__(issue, later)
        self.issue = issue
        document.changed.connect(self.hide)

    def offer(self) -> None:
        text = _("Are the crews getting these orders? Issue the plan, to follow the day from here.")
        self.say(text, "note", *self._buttons)
