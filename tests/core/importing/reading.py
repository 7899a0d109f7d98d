"""Helpers for the tests of the file readers."""

import io
import zipfile

import openpyxl

from core import InputError, Scenario
from core.importing.pipeline import import_grids, read_tables
from core.importing.request import Request


def attempt(content, into=None, **request):
    data = content.encode() if isinstance(content, str) else content
    request = Request(**request)
    grids = read_tables(data, sifted=request.sifts)
    result = import_grids(into or Scenario(), grids, request)
    if result.error:
        raise InputError(result.error)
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
