from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from core import Scenario
from tests.core.importing.reading import styled


def choose(box, text):
    assert box.findText(text) >= 0
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def drop(officer, content, work):
    officer.document.reset(Scenario())
    path = officer.folder / "input"
    path.write_bytes(content.encode() if isinstance(content, str) else content)

    def answer(dialog):
        work(dialog)
        officer.click(dialog.confirm)

    officer.expect(answer)
    officer.drop(path)
    return [(fire.name, fire.distance_km) for fire in officer.scenario.fires]


def test_an_unknown_table_is_brought_in_by_hand_and_remembered(officer):
    def by_hand(dialog):
        assert "No heading was recognised" in dialog.banner.text
        choose(dialog.table.boxes[0], "Name")
        choose(dialog.table.boxes[1], "Distance (m)")
        assert dialog.table.cells.index(1, 2).data() == "2600 → 2.6 km"

    def forget(dialog):
        assert "earlier choices" in dialog.notes.toPlainText()
        officer.click(dialog.forget)
        by_hand(dialog)

    assert drop(officer, "paraje,lejos\nLoma,2600", by_hand) == [("Loma", 2.6)]
    assert drop(officer, "Parte,\nparaje,lejos\nPinar,500", lambda _dialog: None) == [
        ("Pinar", 0.5)
    ]
    assert drop(officer, "paraje,lejos\nCerro,2600", forget) == [("Cerro", 2.6)]


def test_the_header_and_the_direction_can_be_chosen(officer):
    def turn(dialog):
        officer.click(dialog.header.turned, dialog.header.turned.rect().topLeft() + QPoint(8, 10))
        dialog.header.count.setValue(0)
        choose(dialog.table.boxes[0], "Name")
        choose(dialog.table.boxes[1], "Distance (km)")

    assert drop(officer, "Loma,Pinar,Cerro\n4,5,6", turn) == [
        ("Loma", 4),
        ("Pinar", 5),
        ("Cerro", 6),
    ]


def test_each_row_left_out_has_its_reason_and_can_be_taken(officer):
    rows = [["Name", "Distance km"], ["A", 1], ["B", 2], ["Total", 3]]

    def swap(dialog):
        cells = dialog.table.cells
        assert [cells.index(row, 0).data() for row in (1, 2, 3)] == ["", "hidden", "total"]
        for row in (1, 2):
            dialog.table.setFocus()
            dialog.table.setCurrentIndex(cells.index(row, 0))
            officer.press("Space")
        assert cells.index(1, 0).data() == "unticked"
        assert cells.index(2, 0).data(Qt.ItemDataRole.CheckStateRole) == Qt.CheckState.Checked

    assert drop(officer, styled(rows, hidden=[3]), swap) == [("B", 2)]


def test_a_coordinate_system_can_be_typed(officer):
    def name_it(dialog):
        assert not dialog.confirm.isEnabled()
        officer.type("UTM 51N")
        assert dialog.table.cells.index(1, 2).data() == "500000 → 123°"

    drop(officer, "Name,X,Y\nA,500000,1000", name_it)
    assert officer.scenario.fires[0].longitude == 123


def test_with_us_units_on_show_a_bare_distance_is_asked_about(officer):
    officer.window.prefer("units", "us")

    def miles(dialog):
        assert "US units" in dialog.banner.text
        choose(dialog.table.boxes[1], "Distance (mi)")

    assert drop(officer, "Name,Distance\nA,10", miles) == [("A", 16.09344)]


def test_cells_understand_what_files_do(officer):
    officer.press("Ctrl+2", "Right")
    officer.type("10-15 mph NW\n")
    assert "upper end" in officer.tabs.weather.table.news.text
    officer.type("东南风3级\n")
    assert [(f.wind_level, f.wind_speed_ms) for f in officer.scenario.fires[:2]] == [
        (None, 6.7056),
        (3, None),
    ]
    officer.press("Ctrl+1")
    officer.click_cell(officer.tabs.geography.table.view, 0, 4)
    QApplication.clipboard().setText("52.04, 123.6")
    officer.press("Ctrl+V")
    assert (officer.scenario.fires[0].latitude, officer.scenario.fires[0].longitude) == (
        52.04,
        123.6,
    )
    officer.click_cell(officer.tabs.geography.table.view, 1, 4)
    officer.type("123.7\t52.1\n")
    officer.click(officer.tabs.geography.table.fixes.buttons[0])
    assert (officer.scenario.fires[1].latitude, officer.scenario.fires[1].longitude) == (
        52.1,
        123.7,
    )
