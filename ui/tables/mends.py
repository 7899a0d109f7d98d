"""A banner under a table that offers to settle one of its warnings."""

from functools import partial

from core.checks.findings import Finding, mended
from ui.controls.widgets import Banner, button

from .base import EditableModel

__all__ = ["MendBanner"]


class MendBanner(Banner):
    """Shows the first finding that has a mend. The next takes its place once that is settled."""

    def __init__(self, model: EditableModel) -> None:
        self.buttons = [button("", partial(self._mend, index)) for index in range(2)]
        super().__init__(*self.buttons)
        self._model = model
        self._finding: Finding | None = None
        model.document.changed.connect(self.refresh)

    def refresh(self) -> None:
        findings = self._model.document.assessment.findings
        self._finding = found = next(
            (f for f in findings if f.mends and self._model.has(f.cell)), None
        )
        mends = found.mends if found else ()
        for offer, mend in zip(self.buttons, mends, strict=False):
            offer.setText(mend.label)
        self.say(str(found or ""), "warning", *self.buttons[: len(mends)])

    def _mend(self, index: int) -> None:
        if found := self._finding:
            mend = found.mends[index]
            self._model.document.edit(mend.label, lambda scenario: mended(scenario, found, mend))
