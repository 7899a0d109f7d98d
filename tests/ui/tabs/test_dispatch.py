from datetime import timedelta

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QWidget

from core import load_scenario, save_scenario
from tests.builders import decided, huzhong
from tests.ui.pdf import page_texts


def exported(officer, *answers):
    path = officer.folder / f"{len(list(officer.folder.iterdir()))}.pdf"
    officer.expect(*answers, path)
    officer.press("Ctrl+E")
    return page_texts(path.read_bytes())[0]


def test_a_new_plan_follows_the_clock_and_a_printed_one_keeps_its_time(officer, clock):
    officer.run()
    clock.time += timedelta(hours=1)
    assert "2026-05-01 10:31 UTC+08:00" in exported(officer)
    printed = officer.document.sheet().plan_id
    clock.time += timedelta(hours=1)
    assert printed in exported(officer)
    assert "leaves in the past" in officer.tabs.dispatch.banner.text
    officer.expect(path := officer.folder / "day.firedispatch")
    officer.press("Ctrl+S")
    assert load_scenario(path).decision.made == "2026-05-01T10:31+08:00"
    officer.run()
    assert "2026-05-01 11:31 UTC+08:00" in exported(officer)


@pytest.mark.parametrize("pinned", ["2026-04-30T09:30+08:00", "2027-05-01T09:30+08:00"])
@pytest.mark.parametrize("answer", ["now", "keep"])
def test_a_new_plan_that_leaves_long_ago_or_far_ahead_asks_first(officer, pinned, answer):
    officer.document.reset(huzhong(departure=pinned))
    officer.run()
    leaves = "2026-05-01 09:31" if answer == "now" else pinned[:16].replace("T", " ")
    assert leaves in exported(officer, answer)
    assert pinned[:10] in officer.messages[0]
    assert leaves in exported(officer)  # and only once


def test_a_saved_plan_reprints_without_a_question(officer):
    save_scenario(decided(huzhong(), 33), path := officer.folder / "old.firedispatch")
    officer.window.files.open(path)
    assert "2010-06-29 10:40" in exported(officer)


def test_the_arrow_pins_the_minutes_and_undo_frees_them(officer, clock):
    field = officer.tabs.dispatch.departure
    clock.time = clock.time.replace(minute=58)
    officer.run()
    officer.press("Ctrl+6")
    field.time.setFocus()
    officer.press("Up")
    assert (officer.scenario.departure, field.follow.isChecked()) == (
        "2026-05-01T10:00+08:00",
        False,
    )
    officer.press("Ctrl+Z")
    assert (officer.scenario.departure, field.follow.isChecked()) == ("", True)
    assert field.time.text() == "2026-05-01 09:59"


def test_the_tab_opens_on_the_preview(officer):
    officer.run()
    before, bar = officer.scenario, officer.tabs.tabBar()
    officer.click(bar, bar.tabRect(5).center())
    officer.qtbot.waitUntil(lambda: QApplication.focusWidget() is officer.tabs.dispatch.preview)
    officer.press("Space", "PgDown")
    scroll = officer.tabs.dispatch.preview.verticalScrollBar()
    assert (officer.scenario, scroll.value()) == (before, 2 * scroll.pageStep())


@pytest.mark.parametrize("field", ["notes", "incident_name", "departure"])
def test_ctrl_e_exports_from_a_text_field(officer, field):
    officer.run()
    officer.press("Ctrl+6")
    officer.tabs.dispatch.findChild(QWidget, field).setFocus()
    override = QKeyEvent(
        QEvent.Type.ShortcutOverride, Qt.Key.Key_E, Qt.KeyboardModifier.ControlModifier
    )
    override.ignore()
    QApplication.sendEvent(QApplication.focusWidget(), override)
    assert not override.isAccepted()
    assert "33 of 40" in exported(officer)
