"""A tab that holds others: what is set up before the season stays out of a fire day's way."""

from collections.abc import Mapping

from PySide6.QtWidgets import QTabWidget

from ui.controls.widgets import column, named

from .base import Tab

__all__ = ["TabGroup"]


class TabGroup(Tab):
    def __init__(self, name: str, titles: Mapping[Tab, str]) -> None:
        super().__init__()
        self.members = list(titles)
        self.inner = QTabWidget()
        named(self.inner.tabBar(), name)
        for tab, title in titles.items():
            self.inner.addTab(tab, title)
        self.setLayout(column(self.inner))
        self.help_page = self.members[0].help_page

    @property
    def current(self) -> Tab:
        return self.members[self.inner.currentIndex()]
