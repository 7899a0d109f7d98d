import subprocess

import pytest
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo
from PySide6.QtWidgets import QComboBox, QLineEdit

from core import load_scenario, save_scenario
from tests.builders import huzhong
from tests.ui.pdf import page_texts
from ui.printing.devices import print_sheet


def test_reopening_reprints_the_same_plan(officer, officers):
    officer.run()
    officer.press("Ctrl+6")
    officer.tabs.dispatch.findChild(QLineEdit, "incident_number").setFocus()
    officer.type("2010-17")
    officer.expect(officer.folder / "day")
    officer.press("Ctrl+S")
    other = officers()
    other.window.menus.recent.aboutToShow.emit()
    other.window.menus.recent.actions()[0].trigger()
    assert other.scenario.incident_number == "2010-17"
    assert other.document.sheet().plan_id == officer.document.sheet().plan_id
    assert other.tabs.current is other.tabs.plan
    assert "saved plan" in other.tabs.plan.verdict.text()


def test_closing_asks_about_unsaved_work(officer):
    officer.type("Renamed")
    officer.expect("", "save", "", "save", path := officer.folder / "day.firedispatch")
    assert [officer.window.close() for _try in range(3)] == [False, False, True]
    assert load_scenario(path).fires[0].name == "Renamed"
    assert not list((officer.folder / "home/recovery").glob("*"))


def test_two_windows_do_not_trample_each_other(officer, officers):
    save_scenario(huzhong(), path := officer.folder / "day.firedispatch")
    officer.window.files.open(path)
    officer.type("First\n")
    assert officer.window.autosave.save_now()
    other = officers()
    assert not other.window.files.recover(other.window.autosave)  # its owner is alive
    other.window.files.open(path)
    other.type("Second\n")
    other.press("Ctrl+S")
    officer.expect("elsewhere", mine := officer.folder / "mine.firedispatch")
    officer.press("Ctrl+S")
    assert "another window" in officer.messages[0]
    assert [load_scenario(p).fires[0].name for p in (path, mine)] == ["Second", "First"]


def test_a_damaged_file_loses_nothing_and_offers_its_previous_version(officer):
    path = officer.folder / "day.firedispatch"
    for notes in ("older", "newer"):
        save_scenario(huzhong(notes=notes), path)
    path.write_bytes(path.read_bytes()[:500])
    before = officer.scenario
    officer.expect(path, "")
    officer.press("Ctrl+O")
    assert "day.firedispatch: The file is damaged" in officer.messages[0]
    assert officer.scenario is before
    officer.expect("previous")
    officer.window.files.open(path)
    assert (officer.scenario.notes, officer.document.modified) == ("older", True)


def test_a_failed_save_offers_another_place(officer):
    officer.document.path = officer.folder / "gone" / "day.firedispatch"
    officer.expect("elsewhere", path := officer.folder / "day.firedispatch")
    officer.press("Ctrl+S")
    assert "no such file or folder" in officer.messages[0]
    assert load_scenario(path) == officer.scenario


def test_the_profile_fills_new_scenarios(officer):
    officer.expect("save")
    officer.window.menus.commands["profile"].trigger()
    officer.press("Ctrl+N")
    assert (
        officer.scenario.station_name,
        len(officer.scenario.engines),
        officer.scenario.fires,
    ) == ("Huzhong", 40, ())


@pytest.mark.parametrize(("answer", "fires"), [("example", 7), ("new", 0)])
def test_only_the_first_start_welcomes(officers, answer, fires):
    first = officers()
    first.expect(answer)
    first.window.begin(None)
    assert len(first.scenario.fires) == fires
    second = officers()
    second.window.begin(None)
    assert not second.messages


def test_the_import_preview_asks_and_can_be_corrected(officer):
    before, path = officer.scenario, officer.folder / "weather.csv"
    path.write_text('Fire,Ws,Heat,Distance km\n"No. 311 line, Huxi",18,77,"1,234"\n')

    def choose(box, text):
        box.setCurrentText(text)
        box.activated.emit(box.currentIndex())

    def answer(dialog):
        officer.look("import-question")
        assert dialog.mode.currentData() == "update"
        assert "“Ws” names no unit" in dialog.banner.text
        choose(dialog.table.boxes[1], "Wind speed (km/h)")
        choose(dialog.table.boxes[2], "Temperature (°F)")
        assert dialog.table.cells.index(1, 3).data() == "77 → 25 °C"
        assert not dialog.confirm.isEnabled()
        choose(dialog.findChild(QComboBox, "decimal"), "A comma marks decimals")
        officer.click(dialog.confirm)

    officer.expect(answer)
    officer.drop(path)
    fire = officer.scenario.fires[1]
    assert (fire.wind_speed_ms, fire.temperature_c, fire.distance_km, fire.slope_deg) == (
        5,
        25,
        1.234,
        2,
    )
    officer.press("Ctrl+Z")
    assert officer.scenario == before


def test_without_a_printer_the_pdf_is_offered(officer, monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    officer.run()
    officer.expect("pdf", path := officer.folder / "plan.pdf")
    officer.press("Ctrl+P")
    assert "No printer" in officer.messages[0]
    assert "33 of 40" in page_texts(path.read_bytes())[0]


def test_printing_through_cups(printer, officer):
    officer.run()
    officer.expect(lambda dialog: dialog.accept())
    officer.press("Ctrl+P")
    job = printer.next_job()
    assert f"Plan {officer.document.sheet().plan_id}" in page_texts(job)[0]
    image = subprocess.run(
        ["pdftoppm", "-gray", "-r", "36", "-l", "1"], input=job, capture_output=True
    ).stdout
    _kind, size, _depth, pixels = image.split(b"\n", 3)
    width = int(size.split()[0])
    inked = [index % width for index, value in enumerate(pixels) if value < 160]
    assert min(inked) < 0.1 * width < 0.9 * width < max(inked)  # the sheet fills the paper's width


@pytest.mark.qt_log_ignore("QPainter::begin", extend=True)
def test_a_job_that_cannot_start_is_reported(officer):
    officer.run()
    device = QPrinter()
    device.setOutputFileName(str(officer.folder / "gone" / "job.pdf"))
    assert not print_sheet(officer.document.sheet(), device)


def test_a_stopped_queue_is_reported(printer, officer):
    officer.run()
    printer.admin("cupsdisable", "station")
    try:
        officer.expect(lambda dialog: dialog.accept(), "")
        officer.press("Ctrl+P")
    finally:
        printer.admin("cupsenable", "station")
    assert "reports a problem" in officer.messages[0]


def test_low_toner_does_not_block_printing(printer, officer, monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "state", lambda _info: QPrinter.PrinterState.Error)
    officer.run()
    officer.expect(lambda dialog: dialog.accept(), "anyway")
    officer.press("Ctrl+P")
    assert "33 of 40" in page_texts(printer.next_job())[0]


def test_a_file_from_the_finder_that_comes_first_is_the_one_that_opens(officers):
    officer = officers()
    save_scenario(huzhong(), path := officer.folder / "day.firedispatch")
    officer.window.open_for_system(path)
    officer.window.begin(None)
    assert (officer.document.path, officer.messages) == (path, [])


def test_the_preview_says_when_it_could_not_tell_the_encoding(officer):
    path = officer.folder / "day.csv"
    path.write_bytes("name,distance_km\n大兴安岭北坡,4\n".encode() + b"\xff,5\n")

    def read(dialog):
        assert "Line 3 is not utf-8 text" in dialog.notes.toPlainText()
        dialog.reject()

    officer.expect(read)
    officer.drop(path)


def test_work_that_is_saved_is_at_once_no_longer_kept_for_recovery(officer):
    officer.type("Renamed\n")
    assert officer.window.autosave.save_now()
    officer.expect(officer.folder / "day")
    officer.press("Ctrl+S")
    officer.window.autosave._writer.submit(int).result()
    assert not list((officer.folder / "home/recovery").glob("*.firedispatch"))
