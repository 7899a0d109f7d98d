import json
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import zxingcpp
from PIL import Image

from tests.maps import LOOP, at, geotiff, osm, road
from tests.ui.pdf import page_texts
from ui.cli.main import run

INPUT = "fires.csv --engines 8 --station 45,9 --roads roads.osm"


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("roads.osm").write_text(osm(LOOP))
    rows = "name,spread_m_min,latitude,longitude\nA & <b>,2,{:.6f},{:.6f}".format(*at(10.2, 2))
    Path("fires.csv").write_text(rows)

    def call(line, status=0):
        assert run(line.split()) == status, capsys.readouterr().err
        output = capsys.readouterr()
        return json.loads(output.out) if "--json" in line and not status else output.err

    return call


def test_json_has_the_route_and_the_slope(command):
    (fire,) = command(f"solve {INPUT} --json")["fires"]
    figures = [fire[key] for key in ("road_km", "drive_h", "off_road_m", "arrival_h")]
    assert figures == pytest.approx([12, 13 / 60, 200, 17 / 60], rel=3e-3)
    geotiff(
        Path("dem.tif"), (30 * np.mgrid[:60, :60][1]).astype("i2"), 509_500, 4_986_000, 30, 32632
    )
    made = command("import fires.csv --elevation dem.tif -o a.firedispatch --json")
    assert made["fires"][0]["estimated_slope_deg"] == pytest.approx(45, abs=0.05)


def test_closures(command):
    assert "cut off" in command(f"solve {INPUT} --closed 45,9.05", 2)
    assert "no road within 300 m" in command(f"solve {INPUT} --closed -45,9", 2)
    assert "takes the district's roads" in command("solve example --closed 45,9.05", 2)


def test_a_saved_plan_prints_its_route_and_a_code_without_the_district(command):
    command(f"export {INPUT} --plan 4 -o a.firedispatch")
    Path("roads.osm").unlink()
    command("export a.firedispatch --slips --position-form UTM -o a.pdf")
    pages = page_texts(Path("a.pdf").read_bytes())
    assert "© OpenStreetMap contributors" in pages[1]
    for text in ("2 10.00 km left: Hill Road", "Then 200 m on foot.", "UTM 32T 5101", "© Open"):
        assert text in pages[-1]
    last = str(len(pages))
    subprocess.run(["pdftoppm", "-mono", "-singlefile", "-f", last, "a.pdf", "slip"], check=True)
    with Image.open("slip.pbm") as page:
        (code,) = zxingcpp.read_barcodes(page.convert("L"))
    assert (code.text, code.format) == (
        "geo:{:.5f},{:.5f}".format(*at(10.2, 2)),
        zxingcpp.BarcodeFormat.QRCode,
    )


@pytest.mark.parametrize("suffix", ["gpx", "kml"])
def test_exported_routes_and_fires_read_back(command, suffix):
    command(f"export {INPUT} --plan 4 -o a.{suffix}")
    assert "1. A & <b>" in [
        name.text for name in ElementTree.parse(f"a.{suffix}").findall(".//{*}name")
    ]
    (fire,) = command(f"solve {INPUT.replace('roads.osm', f'a.{suffix}')} --json")["fires"]
    assert (fire["road_km"], fire["off_road_m"]) == pytest.approx((12, 200), rel=5e-3)


def test_the_vehicle_is_given_by_options(command):
    weak = road("primary", (0, 0), (10, 2), maxweight="7.5", ice_road="yes", maxheight="3")
    Path("roads.osm").write_text(osm([road("primary", (0, 0), (10, 0), (10, 2)), weak]))
    light = "--vehicle-tonnes 7 --vehicle-height 2.9 --winter-roads"
    usual, small = (command(f"solve {INPUT} --json {more}") for more in ("", light))
    assert [round(answer["fires"][0]["road_km"]) for answer in (usual, small)] == [12, 10]
    assert (
        "On the way from Station to 1. A & <b>: ice or winter road at 0.0 km." in small["warnings"]
    )
    assert "changes no route" in command("solve example --vehicle-tonnes 7")


def test_the_radio_page_begins_with_the_crews_that_have_no_road_out(command):
    Path("roads.osm").write_text(osm(LOOP[:2]).replace('v="yes"', 'v="no"'))
    command(f"export {INPUT} --plan 4 --departure 2026-05-01T10:00+08:00 -o day.firedispatch")
    command("advance day.firedispatch --minutes 18 -o day2.firedispatch")
    said = command("export day2.firedispatch --roads roads.osm --closed 45,9.05 --plan 0 -o a.pdf")
    assert "Routes that change: Station to fire 1 (A & <b>): cut off (was 17.0 min)" in said
    page = page_texts(Path("a.pdf").read_bytes())[0]
    assert "Tell these crews first NO ROAD OUT for E-01, E-02, E-03, E-04 at fire 1" in page
    assert "carry on" not in page
