"""Checks an installation from end to end, in a scratch folder."""

import contextlib
import gc
import io
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

import resources
from core import Fire, InputError, Scenario, load_scenario, solve
from core.base.i18n import _, catalogue, languages
from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import Sheet, dispatch_sheet
from core.dispatch.refreshing import refresh_routes
from core.formats.district.district_file import open_district
from core.formats.district.preparing import prepare
from core.formats.writers.exports import inputs_xlsx
from core.importing.pipeline import import_grids, read_tables
from core.importing.request import Request
from core.inputs.numbering import FireRow
from core.inputs.scenario import number

from .actions.plan_formats import PLAN_FORMATS
from .controls.qt import ensure_application
from .dialogs.manual import PAGES
from .maps.ground import tile_picture
from .state.log import log_failure
from .state.preferences import Preferences
from .window.main_window import MainWindow

__all__ = ["checks"]

_TABLE_IV = [5.16, 2.20, 2.55, 6.98, 6.56, 4.83, 3.40]
_TABLE_V = {29: 39.60, 30: 24.32, 31: 18.61, 34: 10.54, 35: 9.56, 36: 8.57, 37: 7.60, 39: 6.47}
"""The points of the paper's Table V that are optimal."""
_ROAD = """<osm version="0.6"><node id="1" lat="45" lon="9"/><node id="2" lat="45" lon="9.1"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way></osm>"""
_WGS84_KEYS = (1, 1, 0, 1, 2048, 0, 1, 4326)


def _require(condition: object) -> None:
    if not condition:
        raise RuntimeError(_("wrong result"))


class _Trial:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._example = load_scenario(resources.EXAMPLE)
        self._window: MainWindow | None = None

    @property
    def window(self) -> MainWindow:
        if self._window is None:
            self._window = MainWindow(Preferences(self._folder))
            self._window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
            self._window.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
            self._window.document.reset(self._example)
            self._window.show()
        return self._window

    def paper(self) -> None:
        speeds = assess(self._example).require_problem().spread.round(2).tolist()
        _require(speeds == _TABLE_IV)
        pairs = zip(self._example.fires, speeds, strict=True)
        rounded = replace(self._example, fires=tuple(replace(f, spread_m_min=v) for f, v in pairs))
        front = dict(solve(rounded).points)
        _require(all(round(front[engines], 2) == hours for engines, hours in _TABLE_V.items()))

    def tabs(self) -> None:
        for tab in self.window.tabs.pages:
            self.window.tabs.go_to(tab)
            self.window.tabs.situation.refresh()
            _require(not self.window.grab().isNull())
        _require(
            not self.window.station.grab().isNull() and not self.window.compare.grab().isNull()
        )

    def _run(self) -> None:
        planner, loop = self.window.planner, QEventLoop()
        self.window.run()
        planner.skip()
        planner.changed.connect(loop.quit)
        QTimer.singleShot(60_000, loop, loop.quit)
        if planner.running:
            loop.exec()

    def worker(self) -> None:
        self._run()
        result = self.window.planner.result
        _require(result and len(result.outcome.front) == 12)

    def saving(self) -> None:
        document, path = self.window.document, self._folder / "火 test.firedispatch"
        document.save(path)
        _require(load_scenario(path) == document.scenario and document.scenario.decision)

    def _sheet(self) -> Sheet:
        return dispatch_sheet(self.window.document.assessment)

    def pdf(self) -> None:
        path = self._folder / "plan.pdf"
        path.write_bytes(PLAN_FORMATS[".pdf"](self._sheet()))
        _require(path.read_bytes().startswith(b"%PDF") and b"/FontFile" in path.read_bytes())

    def xlsx(self) -> None:
        import openpyxl

        sheet = self._sheet()
        rows = list(
            openpyxl.load_workbook(io.BytesIO(PLAN_FORMATS[".xlsx"](sheet))).worksheets[0].values
        )
        _require(tuple(row[2] for row in rows[1:]) == sheet.plan.allocation)

    def importing(self) -> None:
        again = import_grids(self._example, read_tables(inputs_xlsx(self._example)), Request())
        _require(not again.error and again.scenario == self._example)
        _require(
            read_tables(b'<gpx><wpt lat="52" lon="123"/></gpx>')[0].rows[1].cells == ["123", "52"]
        )

    def positions(self) -> None:
        table = b"name,position\na,51U 541234 5765432\nb,51UWT4123465432"
        fires = import_grids(Scenario(), read_tables(table), Request()).scenario.fires
        _require([round(number(fire.longitude, 0), 3) for fire in fires] == [123.601] * 2)

    def libraries(self) -> None:
        import shapefile

        files = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
        with shapefile.Writer(**files) as writer:
            writer.field("name")
            writer.point(123, 52)
            writer.record("a")
        data, table = files["shp"].getvalue(), files["dbf"].getvalue()
        (grid,) = read_tables(data, companions={".dbf": table}.get)
        _require(grid.rows[1].cells == ["123.0", "52.0", "a"])
        _require(read_tables(b"<table><tr><td>a</table>")[0].rows[0].cells == ["a"])
        try:
            read_tables(b"\xd0\xcf\x11\xe0")
        except InputError as error:  # there is no writer to make a real one with
            _require(not isinstance(error.__cause__, ImportError))

    def district(self) -> None:
        import sqlite3

        from PIL import Image, TiffImagePlugin

        roads, heights, tiles = (self._folder / f"火.{kind}" for kind in ("osm", "tif", "mbtiles"))
        roads.write_text(_ROAD)
        tags = TiffImagePlugin.ImageFileDirectory_v2()
        tags.update(
            {33550: (0.01,) * 3, 33922: (0.0, 0.0, 0.0, 8.9, 45.1, 0.0), 34735: _WGS84_KEYS}
        )
        Image.new("F", (40, 40), 500).save(heights, tiffinfo=tags, compression="tiff_lzw")
        picture = io.BytesIO()
        Image.new("RGB", (256, 256), "green").save(picture, "JPEG")
        with contextlib.closing(sqlite3.connect(tiles)) as database, database:
            database.execute("CREATE TABLE metadata (name, value)")
            database.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)")
            database.execute("INSERT INTO tiles VALUES (0, 0, 0, ?)", [picture.getvalue()])
        district = open_district(prepare([roads, heights, tiles]))
        fires = (Fire(latitude=45.0, longitude=9.1),)
        scenario = refresh_routes(
            Scenario(fires=fires, station_latitude=45, station_longitude=9), district
        )
        _require(round(60 * assess(scenario).roads.hours[0, 1], 1) == 7.9)
        _require(scenario.estimated_slope(FireRow(0)) == (0, 0, 0))
        _require(not tile_picture(district.tile(0, 0, 0) or b"").isNull())

    def fire_day(self) -> None:
        """Check a fire day on the invented district, whose slips have routes and QR codes."""
        self.window.document.undo_stack.setClean()
        self.window.files.open_example("example-map")
        self._run()
        _require(
            PLAN_FORMATS[".pdf"](self._sheet()) and b"<trkpt" in PLAN_FORMATS[".gpx"](self._sheet())
        )
        self.window.day.issue()
        _require(self.window.document.scenario.in_force and self.window.tabs.has_situation)
        self.tabs()

    def resources(self) -> None:
        _require(all((resources.MANUAL / f"{page}.md").is_file() for page in PAGES))
        _require(not QImage(str(resources.MANUAL / "images" / "morning.png")).isNull())
        _require(len(languages()) > 1 and all(catalogue(code).messages for code in languages()[1:]))

    def close(self) -> None:
        if self._window:
            self._window.document.undo_stack.setClean()
            self._window.close()
            self._window.deleteLater()
            QApplication.sendPostedEvents(self._window, QEvent.Type.DeferredDelete)


def checks() -> Iterator[tuple[bool, str]]:
    """Whether each check passed, with a line that says so."""
    ensure_application(display=False)
    collecting = gc.isenabled()
    gc.disable()  # a collection on the worker's thread could destroy Qt objects there
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        trial = _Trial(Path(folder))
        steps: dict[str, Callable[[], None]] = {
            _("The example gives the paper's figures"): trial.paper,
            _("The window opens"): trial.tabs,
            _("A run finishes in the background"): trial.worker,
            _("A scenario is saved and read back"): trial.saving,
            _("A PDF is written"): trial.pdf,
            _("An XLSX is written"): trial.xlsx,
            _("Tables and maps are imported"): trial.importing,
            _("UTM and MGRS positions are converted"): trial.positions,
            _("Shapefiles, web pages and old Excel files are read"): trial.libraries,
            _("Roads, heights and a background become a district"): trial.district,
            _("A plan on the map is printed and issued"): trial.fire_day,
            _("The manual and the translations are present"): trial.resources,
        }
        for name, step in steps.items():
            try:
                step()
            except Exception as error:
                line = _("FAILED: {check} ({error}). Details are in {log}.")
                yield False, line.format(check=name, error=error, log=log_failure(error))
            else:
                yield True, _("OK: {check}").format(check=name)
        trial.close()
    if collecting:
        gc.enable()
