"""More files of each kind in cases/inputs, with the right reading of each."""

import json
from datetime import time

import pytest

from core import Fire, InputError, Scenario
from tests.core.importing.reading import (
    assert_gives,
    attempt,
    ods,
    old_excel,
    repacked,
    shapefile_parts,
    styled,
    workbook,
    zipped,
)

MILE, MPH = 1.609344, 0.44704
TWO = Scenario(fires=(Fire(name="A"), Fire(name="B")))
MATRIX = ",Station,A,B\nStation,0,10,20\nA,10,0,5\nB,20,5,0"


def fires(*rows, **columns):
    return {"fires": list(rows) or by_column(columns)}


def engines(**columns):
    return {"engines": by_column(columns)}


def by_column(columns):
    lists = [cells if isinstance(cells, list) else [cells] for cells in columns.values()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]


def kml(*placemarks):
    return f"<kml><Document>{''.join(placemarks)}</Document></kml>"


def point(inner=""):
    return f"<Placemark>{inner}<Point><coordinates>123.6,52.04</coordinates></Point></Placemark>"


HUZHONG = fires(latitude=52.04, longitude=123.6)
SANTIAGO = fires(latitude=-33.5, longitude=-70.6)
ON_THE_MERIDIAN = fires(latitude=0, longitude=123)  # UTM zone 51, easting 500 km
SPANNING = [["Name", "Priority", "Distance"], ["A", 3, 26], ["Gone", 1, 5], ["B", None, 10]]
SPANNING_STYLES = {
    "merged": ["B2:B4"],
    "hidden": [3],
    "formats": {"C2": '0" mi"', "C4": "0\\ \\k\\m"},
}
SPANNED = fires(name=["A", "B"], priority=[3, 3], distance_km=[26 * MILE, 10])

# fmt: off
READ = {
    # A heading or a mark that could be taken for something else
    "wind force in km/h": ("Name,Wind force (km/h)\nA,18", fires(wind_speed_ms=5, wind_level=None)),
    "wind in levels": ("Name,Wind (level)\nA,4", fires(wind_speed_ms=None, wind_level=4)),
    "wind directions": ("Name,Wind,Wind speed m/s\nA,NW,3", fires(wind_speed_ms=3), "“Wind”"),
    "gusts": ("Name,Wind gust (m/s),Wind (m/s)\nA,9,3", fires(wind_speed_ms=3), "gust"),
    "road speed in Chinese": ("车号,速度(公里/小时),人数\n甲,60,4", engines(rate_m_min=None), "road speed"),
    "a speed that is a rate": ("Call sign,Speed\nE1,2.5", engines(rate_m_min=2.5), "taken to mean"),
    "yes beside X": ("Call sign,Ready\nE1,yes\nE2,x", engines(in_service=[True, False]), "X was"),
    "ticks and gaps": ("Call sign,Available\nE1,√\nE2,", engines(in_service=[True, False]), "tick"),
    "crosses": ("车号,可用\n甲,√\n乙,×", engines(in_service=[True, False])),
    "limits that are limits": ("Name,Distance km,Min,Max\nA,4,2,6", fires(min_engines=2), "“Min”"),
    "max temp": ("Name,Max temp (C),Temp (C)\nA,31,20", fires(temperature_c=20), "Max temp"),
    "station's position": ("Name,Station lat,Lat,Lon\nA,1,52.04,123.6", HUZHONG, "Station lat"),
    # Units, wherever they stand
    "title": ("Distances in miles\nName,Distance\nA,10", fires(distance_km=10 * MILE), "as mi"),
    "footnote": ("Name,Temp\nA,59\nNote: temperatures are in °F", fires(temperature_c=15)),
    "list of units": ('"Units: miles, °F, mph"\nName,Distance,Temp,Wind\nA,10,59,10',
        fires(distance_km=10 * MILE, temperature_c=15, wind_speed_ms=10 * MPH)),
    "Chinese title": ("火情表（距离单位：米）\n名称,距离\n甲,2600", fires(distance_km=2.6)),
    "a name in a title": ("Fires in Mile Creek\nName,Distance\nA,10", fires(distance_km=10), "as km"),
    "a figure in a title": ("Fires within 50 miles\nName,Distance km\nA,10", fires(distance_km=10)),
    "units above": (",mi,°F\nName,Distance,Temp\nA,10,59", fires(distance_km=10 * MILE, temperature_c=15)),
    "unit by row": ("Name,Wind,Unit\nA,10,mph\nB,18,km/h", fires(wind_speed_ms=[10 * MPH, 5])),
    "unit in Chinese": ("名称,距离,单位\n甲,2600,米", fires(distance_km=2.6)),
    "unit without a heading": ("Name,Distance,,Fuel\nA,10,miles,1", fires(distance_km=10 * MILE)),
    "unit after a comma": ('Name,"Distance, mi"\nA,10', fires(distance_km=10 * MILE)),
    "unit first": ("Name,Miles,mph wind\nA,10,10", fires(distance_km=10 * MILE, wind_speed_ms=10 * MPH)),
    "thousands in a format": (styled([["Name", "Distance"], ["A", 2600]], formats={"B2": '0.0,"km"'}),
        fires(distance_km=2.6)),
    "sheet's name": (workbook(**{"Distances in miles": [["Name", "Distance"], ["A", 10]]}),
        fires(distance_km=10 * MILE)),
    "JSON's own remarks": (json.dumps({"units": {"wind": "mph"}, "rows": [{"name": "A", "wind": 10}]}),
        fires(wind_speed_ms=10 * MPH)),
    "downhill column": ("Name,Slope (°),Direction\nA,10,down\nB,5,up", fires(slope_deg=[-10, 5])),
    # Rows that are no records, and what a spreadsheet hides, merges or counts
    "Total Creek": ("Name,Distance km\nTotal Creek,4\nSubtotal,4\nSum Hill,2\nTOTAL (2),6",
        fires(name=["Total Creek", "Sum Hill"]), "Subtotal", "TOTAL"),
    "total under a number": ("序号,名称,距离(km)\n1,甲,4\n合 计,,4", fires(name="甲"), "合 计"),
    "signatures": ("Name,Distance km,Fuel\nA,4,1\nPrepared by,,Approved by", fires(name="A"), "Prepared"),
    "districts": ("Name,Distance km\nNorth district,\nA,4\n二、南山片区,\nB,5", fires(name=["A", "B"]), "片区"),
    "a half-filled fire": ("Name,Distance km\nA,4\nHill,", fires(name=["A", "Hill"]), "“Hill”"),
    "merged section": (styled([["Call sign", "Crew"], ["Reserve"], ["Red", 4]], merged=["A2:B2"]),
        engines(call_sign="Red"), "Reserve"),
    "section out of service": ("Call sign,Crew\nE1,4\nOut of service,\nE2,3", engines(in_service=[True, False])),
    "reasons for being out": ("车号,停用\n甲,否\n乙,维修中\n丙,", engines(in_service=[True, False, True])),
    "quantities": ("Vehicle,Qty,Rate (m/min)\nTanker,2,4\nOld,0,1\nJeep,1,2",
        engines(call_sign=["Tanker-1", "Tanker-2", "Jeep"]), "Old"),
    "struck name": (styled([["Name", "Priority"], ["A", 1], ["B", 2]], struck=["A2"]), fires(name="B"), "struck"),
    "struck value": (styled([["Name", "Priority"], ["A", 9]], struck=["B2"]), fires(priority=None), "struck"),
    "two-line records": (styled([["Name", "Priority"], ["A", 9]], merged=["A2:A3", "B2:B3"]), fires(name="A")),
    "xlsx": (styled(SPANNING, **SPANNING_STYLES), SPANNED, "hidden"),
    "xls": (old_excel(SPANNING, **SPANNING_STYLES), SPANNED, "hidden"),
    "struck in xls": (old_excel([["Name", "Priority"], ["A", 1], ["B", 2]], struck=["A2", "B2"]), fires(name="B")),
    "ods": (ods(
        SPANNING[0],
        '<table:table-row><table:table-cell><text:p>A</text:p></table:table-cell><table:table-cell '
        'table:number-rows-spanned="3" office:value-type="float" office:value="3"/><table:table-cell '
        'office:value-type="float" office:value="26"><text:p>26.0 mi</text:p></table:table-cell>'
        '</table:table-row><table:table-row table:visibility="collapse"><table:table-cell><text:p>'
        "Gone</text:p></table:table-cell></table:table-row>",
        ["B", "", "10 km"],
        '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>',
    ), SPANNED, "hidden"),
    "web page": (
        "<h1>Distances in miles</h1><table><tr><th>Name<th>Priority<th>Distance<tr><td>A<td rowspan=3>3"
        "<td>26<tr><td><s>Gone</s><td>5<tr><td>B<td>10 km</table>".join(["<html>", "</html>"]), SPANNED, "struck"),
    # Positions
    "parts by name": ("Name,Lat deg,Lat min,Lat sec,Lon deg,Lon min,Lon sec\nA,52,2,24,123,36,0", HUZHONG),
    "parts by letter": ("name,lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\nA,52,2,24,123,36,0", HUZHONG),
    "bare parts": ("名称,北纬,分,东经,分\n甲,52,2.4,123,36", HUZHONG),
    "parts and sides": ("Name,Lat,Min,,Long,Min,\nA,33,30,S,70,36,W", SANTIAGO),
    "sides first": ("Name,NS,Latitude,EW,Longitude\nA,S,33.5,W,70.6", SANTIAGO),
    "wind from the south": ("Name,Lon,Lat,Wind dir\nA,123.6,52.04,S", HUZHONG, "Wind dir"),
    "Chinese sides": ("名称,南纬,西经\n甲,33.5,70.6", SANTIAGO),
    "side and sign": ("Name,Latitude °S,Longitude (°W)\nA,-33.5,70.6", SANTIAGO),
    "sides in a footnote": ("Name,Lat,Lon\nA,33.5,70.6\nNote: latitudes are south and longitudes west", SANTIAGO),
    "side in a format": (styled([["Name", "Lat", "Lon"], ["A", 33.5, 70.6]],
        formats={"B2": '0.0"°S"', "C2": '0.0"°W"'}), SANTIAGO),
    "packed in a format": (styled([["Name", "Lat", "Lon"], ["A", 520224, 1233600]],
        formats=dict.fromkeys(("B2", "C2"), '0"°"00"′"00"″"')), HUZHONG),
    "angles in one cell": ("Name;Position\nA;33°30'S 70°36'W", SANTIAGO),
    "Chinese in one cell": ("名称,经纬度\n甲,东经123°36′ 北纬52°02′24″", HUZHONG),
    "longitude first": ("Name;Lon/Lat\nA;-70.6, -33.5", SANTIAGO),
    "a location that is a position": ("Fire;Location\nA;52.04 123.6", HUZHONG),
    "WKT": ("WKT,name\nPOINT (123.6 52.04),A", HUZHONG),
    "UTM in one cell": ("Name,UTM\nA,51N 500000 0", ON_THE_MERIDIAN),
    "MGRS": ("Name,MGRS\nA,51N WA 00000 00000", ON_THE_MERIDIAN),
    "zone in a title": ("UTM zone 51N\nName,Easting,Northing\nA,500000,0", ON_THE_MERIDIAN),
    "southern UTM": ("Name,Zone,Easting,Northing\nA,51S,500000,10000000", ON_THE_MERIDIAN),
    "code in a column": ("Name,X,Y,EPSG\nA,500000,0,32651", ON_THE_MERIDIAN),
    "Gauss-Krüger": ("名称,X(CGCS2000),Y(CGCS2000)\n甲,1000,41500000", fires(longitude=123)),
    "Beijing 1954": ("名称,纬度(北京54),经度(北京54)\n甲,52.04,123.6", fires({}), "100 m"),
    "web Mercator": (json.dumps({"spatialReference": {"wkid": 102100, "latestWkid": 3857}, "features": [
        {"attributes": {"Name": "A"}, "geometry": {"x": 13692297.3676, "y": 0}}]}), ON_THE_MERIDIAN),
    # Headers over two rows, and other layouts
    "group with a datum": (styled([["名称", "坐标(WGS84)"], [None, "经度", "纬度"], ["甲", 123.6, 52.04]],
        merged=["A1:A2", "B1:C1"]), HUZHONG),
    "three rows": ("Fire,Weather,\n,Temp,Wind\n,°F,mph\nA,59,10", fires(temperature_c=15, wind_speed_ms=10 * MPH)),
    "direction and speed": ("名称,风,\n,风向,风速(m/s)\n甲,西北,3", fires(wind_speed_ms=3)),
    "lowest and now": ("Name,Temperature (C),\n,Min,Now\nA,4,20", fires(temperature_c=20, min_engines=None)),
    "one fire down the side": ("Name,A\nDistance (mi),10\nFuel,meadow", fires(name="A", distance_km=10 * MILE)),
    "roster down the side": ("Call sign,E1,E2\nCrew size,4,3", engines(crew=[4, 3])),
    "camel case": ("FireName,FireLatitude,FireLongitude\nA,52.04,123.6", HUZHONG, "taken to mean"),
    "two languages": ("名称 Name,距离 Distance (km)\n甲,4", fires(name="甲", distance_km=4)),
    "Markdown": ("| Name | Distance km |\n|:--|--:|\n| A | 4 |", fires(name="A", distance_km=4)),
    # A map's attributes
    "KML data": (kml(point('<ExtendedData><Data name="Wind (km/h)"><value>18</value></Data></ExtendedData>')),
        fires(wind_speed_ms=5)),
    "KML description": (kml(point("<description><![CDATA[<table><tr><td>Priority</td><td>3</td></tr>"
        "</table>]]></description>")), fires(priority=3)),
    "GPX extension": ('<gpx><wpt lat="1" lon="2"><extensions><o:slope_deg>5</o:slope_deg></extensions></wpt></gpx>',
        fires(slope_deg=5)),
    "unknown attribute": (kml(point('<ExtendedData><Data name="Owner"><value>x</value></Data></ExtendedData>')),
        HUZHONG, "Owner"),
    "Shapefile": (zipped(shapefile_parts([("北坡", 500_000, 0)], "EPSG:32651", "gbk")),
        fires(name="北坡", longitude=123, priority=2)),
    "Shapefile in degrees": (zipped(shapefile_parts([("A", 123.6, 52.04)])), HUZHONG, ".prj"),
    # Files that were refused for the wrong cause
    "empty fill": (repacked(workbook(S=[["Name", "Priority"], ["A", 2]]),
        lambda part: part.replace(b"<fill><patternFill /></fill>", b"<fill/>")
        .replace(b"<fill><patternFill/></fill>", b"<fill/>")), fires(priority=2)),
    "Strict": (repacked(workbook(S=[["Name", "Priority"], ["A", 2]]), lambda part: part
        .replace(b"schemas.openxmlformats.org/spreadsheetml/2006/", b"purl.oclc.org/ooxml/spreadsheetml/")
        .replace(b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/")),
        fires(priority=2)),
    "GBK called GB2312": (('<?xml version="1.0" encoding="GB2312"?>' + kml(point("<name>堃岭</name>"))).encode("gbk"),
        fires(name="堃岭")),
    "KMZ that links": (zipped({"doc.kml": kml("<NetworkLink><Link><href>files/a%20b.kml</href></Link></NetworkLink>"),
        "files/a b.kml": kml(point())}), HUZHONG),
    "bare JSON list": ('[{"name": "A", "location": {"lat": 52.04, "lng": 123.6}}]', HUZHONG),
    "JSON rows": ('{"values": [["Name", "Priority"], ["A", 2]]}', fires(priority=2)),
    # What officers type
    "levels": ("名称,风力\n甲,西北风4-5级\n乙,偏南风二级\n丙,3级阵风5级\n丁,<3级\n戊,十二级",
        fires(wind_level=[5, 2, 3, 3, 12]), "4-5", "阵风"),
    "speeds": ("Name,Wind (km/h)\nA,SSW 18\nB,5 m/s from the north-west\nC,9 to 18\nD,18 gusting 40\nE,27010G20KT",
        fires(wind_speed_ms=[5, 5, 5, 5, 10 * 1.852 / 3.6])),
    "winds in the other column": ("Name,Wind\nA,3级\nB,10 mph NW", fires(wind_level=[3, None], wind_speed_ms=[None, 10 * MPH])),
    "Beaufort": ("Name,Wind (Bft)\nA,4\nB,10", fires(wind_level=[4, 11]), "Beaufort"),
    "durations": ("Name,Burning\nA,1:30\nB,1d 2h\nC,45分钟\nD,1-2 h", fires(burning_min=[90, 1560, 45, 120])),
    "clock cell": (styled([["Name", "Burning"], ["A", time(1, 30)]]), fires(burning_min=90)),
    "slopes": ("Name,Slope (°)\nA,10 downhill\nB,平地\nC,10-15°\nD,steep", fires(slope_deg=[-10, 0, 15, "steep"])),
    "cold": ("Name,Temp (C)\nA,-5\nB,-5 to -2\nC,20~25℃", fires(temperature_c=[-5, -2, 25])),
    "states": ("车号,状态,人数\n甲,在位,4人\n乙,检修中,3人", engines(in_service=[True, False], crew=[4, 3])),
}
DISTANCES = {
    "mileage chart": (f"Mileage chart\n{MATRIX}", 5 * MILE),
    "corner": (f"mi{MATRIX}", 5 * MILE),
    "footnote": (f"{MATRIX}\nAll distances in metres", 0.005),
    "Chinese corner": (f"距离（英里）{MATRIX}", 5 * MILE),
    "totals and remarks": (",Station,A,B,Notes\n,mi,mi,mi\nStation,0,10,20,dry\nA,10,0,5\nB,20,5,0\nTotal,30,15,25", 5 * MILE),
    "list": ("Origin,Destination,Miles\nA,B,5\nStation,B,20\nB,A,5", 5 * MILE),
    "Chinese list": ("起点,终点,里程(米)\nA,B,5000\n林场,A,1", 5),
}
ASKED = {
    "rank in a heading": ("Name,Priority (1 = highest)\nA,1", "1 = highest"),
    "coded status": ("Call sign,Status (1=broken)\nE1,1", "1=broken"),
    "crosses and gaps": ("Call sign,Available\nE1,X\nE2,", "crosses"),
    "lowest and highest": ("Name,Min,Max\nA,14,27", "“Min”"),
    "alert level": ("Name,Distance km,Level\nA,4,2", "“Level”"),
    "US slope": ("Name,Distance (mi),Slope\nA,4,30", "US units"),
    "US units in a cell": ("Name,Wind,Temp\nA,10-15 mph NW,59", "“Temp”"),
    "US title": ("Imperial units\nName,Distance\nA,4", "US units"),
    "some cells in miles": ("Name,Distance\nA,4 mi\nB,7", "“Distance”"),
    "unknown unit in a row": ("Name,Distance\n,furlongs\nA,4", "furlongs"),
    "title against heading": ("Distances in miles\nName,Distance (km)\nA,4", "unlike its heading"),
    "wind or spread": ("Units: km/h\nName,Wind,Spread\nA,4,1", "names no unit"),
    "points as thousands": ("Name;Zone;Easting;Northing\nA;51U;341.234;5.765.432", "could mean"),
    "no system": ("Name,X,Y\nA,541234,5765432", "coordinate system"),
    "unknown unit in a corner": (f"Distance (里){MATRIX}", "not clear"),
}
REFUSED = {
    "times in a title": (f"行车时间（分钟）\n{MATRIX}", "drive times"),
    "times in a list": ("From,To,Minutes\nStation,A,5", "drive times"),
    "two lengths for one way": ("From,To,km\nA,B,5\nA,B,6", "Lines 2 and 3"),
    "numbers that are no matrix": ("año,mes,hectáreas\n2024,5,17\n2025,6,3\n2026,7,41\n2027,1,9", "“hectáreas”"),
    "a list without rows": ("From,To,km", "no rows"),
    "half a quantity": ("Vehicle,Quantity\nTanker,2.5", "Line 2"),
    "a huge quantity": ("Vehicle,Quantity\nTanker,1e9", "10,000"),
    "PDF": (b"%PDF-1.7", "PDF.*XLSX or CSV"),
    "Word": (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "Word"),
    "Excel's XML": ('<?xml version="1.0"?><?mso-application?><Workbook/>', "Excel 2003"),
    "page without a table": ("<!DOCTYPE html><html><p>Sign in</p></html>", "web page"),
    "JSON without records": ('{"status": "ok"}', "list of records"),
    "cut Shapefile": (shapefile_parts([("A", 1, 2)])["fires.shp"][:-9], "cut short"),
    "repeated cells": (ods('<table:table-row table:number-rows-repeated="999999"><table:table-cell '
        'table:number-columns-repeated="999"><text:p>1</text:p></table:table-cell></table:table-row>'), "too large"),
}
# fmt: on


@pytest.mark.parametrize("name", READ)
def test_read(name):
    content, wanted, *words = READ[name]
    result = attempt(content)
    assert result.report.questions == []
    assert_gives(result.scenario, wanted, 1e-4)
    assert [word for word in words if word not in " ".join(result.report.notes)] == []


@pytest.mark.parametrize("name", DISTANCES)
def test_distances(name):
    result = attempt(DISTANCES[name][0], TWO)
    assert result.report.questions == []
    assert result.scenario.between(0, 1) == pytest.approx(DISTANCES[name][1])


@pytest.mark.parametrize("name", ASKED)
def test_asked(name):
    assert ASKED[name][1] in attempt(ASKED[name][0]).report.questions[0].text


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name):
    with pytest.raises(InputError, match=REFUSED[name][1]):
        attempt(REFUSED[name][0])


def test_a_shifted_position_is_converted_only_on_request():
    """Tiananmen, as Chinese web maps give it and as GPS does."""
    content = '名称,高德坐标\n甲,"116.397455,39.909187"'
    assert "shifted" in attempt(content).report.offers[0].text
    assert_gives(attempt(content).scenario, fires(latitude=39.909187, longitude=116.397455))
    converted = attempt(content, answers={"shift": "convert"}).scenario
    assert_gives(converted, fires(latitude=39.90778, longitude=116.39121), 2e-5)


def test_detections_are_counted_and_left_out_on_request():
    rows = "1,1,2026-05-02,n,0", "2,2,2026-05-02,l,0", "3,3,2026-05-01,80,0", "4,4,2026-05-02,29,2"
    content = "\n".join(["latitude,longitude,acq_date,confidence,type", *rows])
    assert [offer.text[-2] for offer in attempt(content).report.offers] == ["1", "2", "1"]
    for topic, left in (("static", [1, 2, 3]), ("confidence", [1, 3]), ("older", [1, 2, 4])):
        assert_gives(attempt(content, answers={topic: "skip"}).scenario, fires(latitude=left))
