import json

import pytest

from core import InputError
from tests.core.importing.reading import notes, read, workbook, zipped

GPX = """<?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1">
<wpt lat="52.1" lon="-123.2"><name>Ridge</name></wpt><wpt lat="52.2" lon="-123.3"/>
<trk><name>Drive</name><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>"""
KML = """<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Day</name><Folder>
<Placemark><name>Ridge</name><Point><coordinates> -123.2,52.1,0 </coordinates></Point></Placemark>
<Placemark><name>Road</name><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>
<Placemark><MultiGeometry><Point><coordinates>-123.3,52.2</coordinates></Point></MultiGeometry></Placemark>
</Folder></Document></kml>"""
FEATURES = [
    {
        "geometry": {"type": "Point", "coordinates": [-123.2, 52.1]},
        "properties": {"IncidentName": "Ridge", "InitialLatitude": 1, "latitude": 2},
    },
    {"geometry": None, "properties": {"name": "Road"}},
    {"geometry": {"type": "MultiPoint", "coordinates": [[-123.3, 52.2]]}, "properties": None},
]
GEOJSON = json.dumps({"type": "FeatureCollection", "features": FEATURES})
VIIRS = "latitude,longitude,bright_ti4,acq_date,confidence\n" + "".join(
    f"{latitude},123.0,330.1,2026-05-01,n\n" for latitude in (52.100, 52.106, 52.112, 52.3, 55.0)
)


@pytest.mark.parametrize(
    ("content", "skipped"),
    [
        (GPX, "skipped: 1"),
        (GPX.encode("utf-16"), "skipped: 1"),
        (KML, "“Road”"),
        (zipped({"doc.kml": KML}), "“Road”"),
        (GEOJSON, "“Road”"),
    ],
    ids=["gpx", "gpx in utf-16", "kml", "kmz", "geojson"],
)
def test_points_become_fires_and_the_rest_is_reported(content, skipped):
    fires = [(fire.name, fire.latitude, fire.longitude) for fire in read(content).fires]
    assert fires == [("Ridge", 52.1, -123.2), ("Fire 2", 52.2, -123.3)]
    assert skipped in notes(content)


def test_detections_are_sifted_only_on_request():
    assert len(read(VIIRS).fires) == 5
    sieve = {"station": (52.0, 123.0), "radius_km": 50, "merge_km": 1}
    assert [fire.latitude for fire in read(VIIRS, **sieve).fires] == pytest.approx([52.106, 52.3])
    assert "skipped: 1" in notes(VIIRS, **sieve)
    assert "4 positions were merged into 2" in notes(VIIRS, **sieve)


def test_a_radius_brings_a_continent_within_the_limit():
    many = VIIRS + "10.0,10.0,330.1,2026-05-01,n\n" * 3000
    assert len(read(many, station=(52.0, 123.0), radius_km=50).fires) == 4


REFUSALS = {
    "entities": ('<!DOCTYPE gpx [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><gpx>&b;</gpx>', "entities"),
    "cut short": (GPX[:-20], "damaged at line 3"),
    "no points": ("<gpx/>", "no points"),
    "unknown system": (
        json.dumps({"type": "FeatureCollection", "crs": "Local grid", "features": FEATURES}),
        "“Local grid” is unknown",
    ),
    "deep xml": ("<kml>" + "<Folder>" * 5000, "nested deeper than the limit"),
    "deep json": ("[" * 100_000, "nested deeper than the limit"),
    "zip bomb": (zipped({"doc.kml": bytes(50_000_001)}), "limit of 50 MB"),
    "many waypoints": ("<gpx>" + '<wpt lat="1" lon="1"/>' * 1001 + "</gpx>", "limit of 1,000"),
    "many fires": ("name,distance_km\n" + "a,1\n" * 1001, "limit of 1,000"),
    "many engines": ("call_sign,crew\n" + "a,1\n" * 10_001, "limit of 10,000"),
    "many rows": ("name,distance_km\n" + "a,1\n" * 200_000, "1,000 fires"),
    "wide sheet": (workbook(S=[[1] * 1100]), "1,000 fires"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_refusals_name_the_cause_or_the_limit(name):
    content, words = REFUSALS[name]
    with pytest.raises(InputError, match=words):
        read(content)
