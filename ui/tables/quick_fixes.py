"""A banner under a table that offers to settle one of its warnings."""

from functools import partial

from core.checks.findings import Finding, summarised, with_quick_fixes
from ui.controls.widgets import Banner, button

from .base import EditableModel

__all__ = ["MendBanner"]


class MendBanner(Banner):
    """Shows the first kind of finding that has a mend, and mends all of that kind at once."""

    def __init__(self, model: EditableModel) -> None:
        self.buttons = [button("", partial(self._mend, index)) for index in range(2)]
        super().__init__(*self.buttons)
        self._model = model
        self._findings: list[Finding] = []
        model.document.changed.connect(self.refresh)

    def refresh(self) -> None:
        assessment = self._model.document.assessment
        own = [f for f in assessment.findings if f.fixes and self._model.has(f.cell)]
        self._findings = [
            f for f in own if (f.kind, len(f.fixes)) == (own[0].kind, len(own[0].fixes))
        ]
        if own and own[0].area == "records":  # each past fire needs a judgement of its own
            self._findings = own[:1]
        fixes = own[0].fixes if own else ()
        for offer, mend in zip(self.buttons, fixes, strict=False):
            offer.setText(mend.label)
        text = str(summarised(assessment.scenario, self._findings)[0]) if own else ""
        self.say(text, "warning", *self.buttons[: len(fixes)])

    def _mend(self, choice: int) -> None:
        if found := self._findings:
            label = found[0].fixes[choice].label
            self._model.document.edit(
                label, lambda scenario: with_quick_fixes(scenario, found, choice)
            )
