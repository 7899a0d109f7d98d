import csv
import io
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from core.base import i18n, units
from core.formats.writers.exports import plan_csv, plan_xlsx
from tests.builders import EXPECTED, huzhong, sheet_for, with_fire


def csv_rows(sheet):
    data = plan_csv(sheet)
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def records(worksheet):
    headings, *rows = worksheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_xlsx_and_csv_hold_the_plan_as_real_numbers_and_times():
    sheet = sheet_for(huzhong("spread"), 40)
    book = openpyxl.load_workbook(io.BytesIO(plan_xlsx(sheet)))
    plan = records(book["Plan"])
    assert [row["Engines"] for row in plan] == [6, 3, 4, 9, 8, 6, 4]
    assert sum(row["Time to put out (h)"] for row in plan) == pytest.approx(6.058247, abs=1e-6)
    assert plan[0]["Arrival"] == datetime(2010, 6, 29, 11, 27)
    front = {str(row["Engines sent"]): row["Hours to put out"] for row in records(book["Front"])}
    assert front == pytest.approx(EXPECTED["spread_extinguishing_h"], abs=1e-6)
    assert [row["Distance (km)"] for row in records(book["Inputs"])] == [42, 56, 63, 65, 50, 66, 45]
    for line, row in zip(csv_rows(sheet), plan, strict=True):
        assert (line["Fire"], line["Call signs"], line["Plan ID"]) == (
            row["Fire"],
            row["Call signs"],
            sheet.plan_id,
        )
        assert datetime.fromisoformat(line["Expected out"]) == row["Expected out"]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1+2", "@SUM(A1)", "＝1+1"])
def test_users_text_never_runs_as_a_formula(name):
    scenario = with_fire(huzhong(notes=name, station_name=name), 0, name=name)
    scenario = replace(
        scenario, engines=(replace(scenario.engines[0], call_sign=name), *scenario.engines[1:])
    )
    sheet = sheet_for(scenario, 33)
    first = csv_rows(sheet)[0]
    assert first["Fire"] == "'" + name
    assert first["Call signs"].startswith("'")
    book = openpyxl.load_workbook(io.BytesIO(plan_xlsx(sheet)))
    assert book["Plan"]["B2"].value == name
    assert not [
        cell for page in book for row in page.iter_rows() for cell in row if cell.data_type == "f"
    ]


def test_routes_and_unattended_fires_are_in_the_table():
    sheet = sheet_for(with_fire(huzhong(relay=True), 3, set_aside=True), 12)
    aside, *rows = csv_rows(sheet)
    assert (aside["No."], aside["Engines"], aside["Remarks"]) == ("4", "0", "UNATTENDED")
    stops = [(int(row["Convoy"]), int(row["Stop number"]), int(row["No."])) for row in rows]
    numbers = [1, 2, 3, 5, 6, 7]
    assert stops == [
        (c, s, numbers[fire])
        for c, convoy in enumerate(sheet.plan.convoys, 1)
        for s, fire in enumerate(convoy.route, 1)
    ]


def test_exports_follow_units_and_language():
    units.set_system("us")
    assert float(csv_rows(sheet_for(huzhong(), 33))[0]["Distance (mi)"]) == pytest.approx(26.09759)
    i18n.set_language("zh")
    assert (
        openpyxl.load_workbook(io.BytesIO(plan_xlsx(sheet_for(huzhong(), 33))))["方案"]["B1"].value
        == "火场"
    )


def test_the_xlsx_prints_one_page_wide_and_says_what_was_measured():
    book = openpyxl.load_workbook(io.BytesIO(plan_xlsx(sheet_for(huzhong("spread"), 33))))
    setup = book["Plan"].page_setup
    assert book["Plan"].sheet_properties.pageSetUpPr.fitToPage
    assert (setup.fitToWidth, setup.fitToHeight, setup.orientation) == (1, 0, "landscape")
    assert records(book["Plan"])[0]["Spread from"] == "measured"
