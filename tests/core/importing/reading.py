"""Helpers for the tests of the file readers."""

import functools
import io
import zipfile

import openpyxl
import pyproj
import pytest
import shapefile
import xlwt
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter, range_boundaries

from core import Scenario
from core.importing.pipeline import import_grids, read_tables
from core.importing.request import Request


def attempt(content, into=None, **request):
    data = content.encode() if isinstance(content, str) else content
    request = Request(**request)
    grids = read_tables(data, sifted=request.sifts)
    result = import_grids(into or Scenario(), grids, request)
    if result.error:
        raise result.error
    return result


def read(content, into=None, **request):
    result = attempt(content, into, **request)
    assert not result.report.questions
    return result.scenario


def notes(content, into=None, **request):
    return " ".join(attempt(content, into, **request).report.notes)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def zipped(parts):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def assert_gives(scenario, wanted, within=1e-5):
    """``wanted`` has some cells of every record in some tables, and perhaps one distance."""
    for table, rows in wanted.items():
        if table == "between_km":
            assert scenario.between(0, 1) == pytest.approx(rows, abs=within)
            continue
        records = getattr(scenario, table)
        assert len(records) == len(rows), records
        for record, row in zip(records, rows, strict=True):
            assert {key: getattr(record, key) for key in row} == pytest.approx(row, abs=within)


def styled(rows, *, formats=(), merged=(), hidden=(), struck=()):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Sheet=rows)))
    sheet = book.active
    for cell, number_format in dict(formats).items():
        sheet[cell].number_format = number_format
    for span in merged:
        sheet.merge_cells(span)
    for line in hidden:
        sheet.row_dimensions[line].hidden = True
    for cell in struck:
        sheet[cell].font = Font(strike=True)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def repacked(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return zipped({name: change(archive.read(name)) for name in archive.namelist()})


def old_excel(rows, *, formats=(), merged=(), hidden=(), struck=()):
    """Takes the same arguments as ``styled``."""
    book, styles = xlwt.Workbook(), functools.cache(xlwt.easyxf)
    sheet = book.add_sheet("Sheet")
    for line, row in enumerate(rows):
        sheet.row(line).hidden = line + 1 in hidden
        for position, value in enumerate(row):
            name = f"{get_column_letter(position + 1)}{line + 1}"
            style = styles("font: struck_out on" * (name in struck), dict(formats).get(name))
            if value is not None:
                sheet.write(line, position, value, style)
    for span in merged:
        left, top, right, bottom = range_boundaries(span)
        sheet.merged_ranges.append((top - 1, bottom - 1, left - 1, right - 1))
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def ods(*rows, styles=""):
    """Each row is XML, or a list of values."""

    def cell(value):
        number = f' office:value-type="float" office:value="{value}"' * (not isinstance(value, str))
        return f"<table:table-cell{number}><text:p>{value}</text:p></table:table-cell>"

    body = "".join(
        r if isinstance(r, str) else f"<table:table-row>{''.join(map(cell, r))}</table:table-row>"
        for r in rows
    )
    table = f'<table:table table:name="Sheet">{body}</table:table>'
    return zipped(
        {"content.xml": f"<office:document-content>{styles}{table}</office:document-content>"}
    )


def shapefile_parts(points, system=None, encoding="utf-8"):
    files = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**files, encoding=encoding) as writer:
        writer.field("NAME")
        writer.field("PRIORITY", "N")
        for name, x, y in points:
            writer.point(x, y)
            writer.record(name, 2)
    parts = {f"fires.{suffix}": file.getvalue() for suffix, file in files.items()}
    return parts | ({"fires.prj": pyproj.CRS(system).to_wkt("WKT1_ESRI")} if system else {})
