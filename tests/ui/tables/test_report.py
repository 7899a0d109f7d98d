import pytest

from ui.tables.report import Line, ReportView

CELLS = ["A-1", "on the long road to the fire at Owl Ridge, arriving 10:18", "1 > 2", "0.5"]


@pytest.mark.parametrize(("width", "hidden"), [(900, []), (330, [2]), (170, [2, 3])])
def test_a_narrow_report_drops_its_optional_column_and_shortens_its_widest(qtbot, width, hidden):
    qtbot.addWidget(view := ReportView("Engines"))
    view.resize(width, 200)
    view.show()
    view.load(
        ["Call sign", "Where", "To fight", "Hours"], 3, lambda _: Line(CELLS), (0, 1, 2), 2, 3
    )
    assert [index for index in range(4) if view.isColumnHidden(index)] == hidden
    assert 0 <= view.viewport().width() - view.horizontalHeader().length() < 4
    assert view.columnWidth(0) > view.fontMetrics().horizontalAdvance("Call sign")
