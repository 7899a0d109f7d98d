import re

import pytest
from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QHeaderView, QLabel, QWidget

from core.base.version import VERSION


def tab_stops(officer):
    first, stops = QApplication.focusWidget(), []
    while not stops or stops[-1] is not first:
        if hasattr(view := QApplication.focusWidget(), "cells"):
            view.go_to(view.cells.rowCount() - 1, view.cells.columnCount() - 1)
        officer.press("Tab")
        stops.append(QApplication.focusWidget())
        assert len(stops) < 40
    return stops


@pytest.mark.parametrize("number", range(1, 7))
def test_tab_reaches_every_control_and_each_has_a_name(officer, number):
    officer.run()
    officer.press(f"Ctrl+{number}")
    stops = tab_stops(officer)
    controls = [
        widget
        for widget in officer.tabs.current.findChildren(QWidget)
        if widget.isVisible()
        and widget.isEnabled()
        and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
        and not widget.focusProxy()
        and not isinstance(widget, QHeaderView)
    ]
    assert set(controls) <= set(stops)
    assert [
        w
        for w in stops
        if not (w.accessibleName() or (isinstance(w, QAbstractButton) and w.text()))
    ] == []


def test_f1_opens_the_page_of_the_tab(officer):
    officer.press("Ctrl+4", "F1")
    assert officer.window.manual.page.toPlainText().startswith("Fleet")


def test_switching_to_chinese_keeps_the_work_and_leaves_no_english(officer):
    officer.run()
    before = officer.scenario
    officer.window.menus.commands["language:zh"].trigger()
    assert officer.scenario is before
    assert officer.tabs.plan.choice.table.currentIndex().row() == 4
    assert QCoreApplication.translate("QPlatformTheme", "Cancel") == "取消"
    widgets = officer.tabs.findChildren(QLabel) + officer.tabs.findChildren(QAbstractButton)
    texts = [w.text() for w in widgets] + [
        action.text() for name, action in officer.window.menus.commands.items() if name != "undo"
    ]
    assert set(re.findall(r"[A-Z]?[a-z]{3,}", " ".join(texts))) <= {"English", "Fire", "Dispatch"}
    officer.press("F1")
    assert officer.window.manual.page.toPlainText().startswith("方案")


def test_geometry_is_remembered(officers):
    first = officers()
    first.window.resize(700, 500)
    first.window.close()
    assert type(first.window)(first.window.preferences).size() == first.window.size()


def test_about_and_the_installation_check(officer):
    def read(dialog):
        assert VERSION in dialog.heading.text()
        assert "LGPL" in dialog.licences.toPlainText()
        assert any("TITS.2015.2505323" in label.text() for label in dialog.findChildren(QLabel))
        dialog.accept()

    officer.expect(read, "")
    officer.window.menus.commands["about"].trigger()
    officer.window.menus.commands["check"].trigger()
    assert [line[:3] for line in officer.messages[0].splitlines()] == ["OK:"] * 12
