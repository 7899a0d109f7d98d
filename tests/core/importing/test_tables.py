import io
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import Engine, Fire, InputError, Scenario, load_scenario
from core.base import i18n, units
from core.checks.assessment import assess
from core.formats.writers.exports import inputs_xlsx
from core.importing.headings import meaning
from core.inputs.columns import FIRE, FLEET
from tests.builders import CASES, ROOT, huzhong, mixed_fleet, with_fire
from tests.core.importing.reading import attempt, notes, read, workbook

CLEAN = (
    "name,distance_km,temperature_c,wind_speed_ms,slope_deg,fuel\n"
    "Ridge,42.5,25,3.6,10,meadow\nCreek,56,20,5,-2,coniferous forest\n"
)
FIRES = (
    Fire(
        name="Ridge",
        distance_km=42.5,
        temperature_c=25,
        wind_speed_ms=3.6,
        slope_deg=10,
        fuel="meadow",
    ),
    Fire(
        name="Creek",
        distance_km=56,
        temperature_c=20,
        wind_speed_ms=5,
        slope_deg=-2,
        fuel="coniferous forest",
    ),
)
HEADER, RIDGE, CREEK = CLEAN.splitlines()
CHINESE = (
    "火场名称,距离（公里）,气温（℃）,风速（米/秒）,坡度,可燃物类型\n"
    "Ridge,４２.５,25,3.6,10,草甸\n"
    "Creek,56,20,5,-2,针叶林\n"
)
EVERYDAY = (
    " Fuel type ; Fire ; Wind km/h ; Temp (°F) ; SLOPE (°) ; Road distance [km] ; Owner\n"
    "I; Ridge ;12,96;77;10;42,5;x\n3;Creek;18;68;-2;56;y\n"
)
FORMS = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16 tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "gbk": CHINESE.encode("gbk"),
    "western": EVERYDAY.encode("cp1252"),
    "titles": (
        f"Fires, 29 June\n\n{HEADER}\n{RIDGE}\n,,,,,\nSouth district,,,,,\n{HEADER}\n"
        f"{CREEK}\nTotal,98.5,,,,\n"
    ),
    "units row": f"name,distance,temperature,wind,slope,fuel\n,km,°C,m/s,°,\n{RIDGE}\n{CREEK}\n",
    "units in cells": (
        "name,distance,temp,wind,slope,fuel\nRidge,42500 m,77°F,3.6 m/s,10°,1\n"
        "Creek,56km,20 C,18 km/h,-2°,III\n"
    ),
    "xlsx": workbook(
        Day=[
            ["Report"],
            [],
            HEADER.split(","),
            ["Ridge", 42.5, 25, "3,6", 10, 1],
            ["Creek", 56, 20, 5, -2, 3],
        ]
    ),
    "xlsx in two sheets": workbook(
        Terrain=[
            ["name", "distance_km", "slope_deg", "fuel"],
            ["Ridge", 42.5, 10, 1],
            ["Creek", 56, -2, 3],
        ],
        Weather=[["name", "temperature_c", "wind_speed_ms"], ["creek", 20, 5], ["Ridge", 25, 3.6]],
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_as_the_clean_one(form):
    assert read(FORMS[form]).fires == FIRES


def test_the_reference_tables():
    assert read((CASES / "huzhong-weather.csv").read_bytes()).fires == huzhong().fires
    assert read((CASES / "mixed-fleet.csv").read_bytes()).engines == mixed_fleet()


@pytest.mark.parametrize(
    ("name", "encoding"), [("Forêt d'Écouves", "cp1252"), ("Große Höhe", "cp1252"), ("北坡", "gbk")]
)
def test_an_inferred_encoding_keeps_names_and_is_reported(name, encoding):
    data = CLEAN.replace("Ridge", name).encode(encoding)
    assert read(data).fires[0].name == name
    assert "not Unicode" in notes(data)


def test_nothing_is_passed_over_without_a_word():
    assert all(
        word in notes(FORMS["titles"]) for word in ("1: Fires", "6: South", "7: name", "9: Total")
    )
    assert "“Owner”" in notes(EVERYDAY)
    assert "“坡度” names no unit and was read as °" in notes(CHINESE)
    assert "Line 3: “14.6 9”" in notes("name,temp (C),DC,FWI\na,1,2,3\nb,1,14.6 9,\n")
    assert "end early" in notes(CLEAN + "Hill,4\n")
    assert "in service, by line: “3”" in notes("call_sign,in_service\nA,no\nB,\n")
    assert "“B2”" in notes(workbook(S=[["name", "priority"], ["a", "=1+1"]]))


def test_half_filled_rows_and_bad_cells_are_kept():
    assert read(CLEAN + "Hill,,,,,\nBog,far,,,,\n").fires[2:] == (
        Fire(name="Hill"),
        Fire(name="Bog", distance_km="far"),
    )


@pytest.mark.parametrize(
    ("content", "topic"),
    [
        ("name,Ws\na,13", "unit"),
        ('name,distance_km,spread_m_min\na,"1,234",2.5', "decimal"),
        ("name;distance_km;spread_m_min\na;1.234;2,5", "decimal"),
        ("name,distance (furlongs)\na,3", "column"),
        ("name,longitude (radians)\na,3", "column"),
        ("name,distance_km,Distance (mi)\na,3,2", "column"),
        (workbook(A=[HEADER.split(",")], B=[HEADER.split(",")]), "sheet"),
    ],
    ids=range(7),
)
def test_ambiguity_is_a_question(content, topic):
    assert [question.topic for question in attempt(content).report.questions] == [topic]


def test_answers_settle_questions():
    assert read("name,Ws\na,18", headings={"Ws": "wind km/h"}).fires[0].wind_speed_ms == 5
    assert (
        read('name,distance_km\na,"1,234"', answers={"decimal": "."}).fires[0].distance_km == 1234
    )
    assert read("name;distance_km\na;1,234\nb;2,5").fires[0].distance_km == 1.234


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (CLEAN + "Hill, north,4,20,3,1,meadow", "Line 4 has more cells"),
        (CLEAN.replace("Ridge", '"Ridge'), "Line 2 has a quotation mark"),
        ("", "empty"),
        (b"\xd0\xcf\x11\xe0", "damaged or locked Excel"),
        (workbook(S=[["a"]])[:300], "damaged"),
    ],
    ids=range(5),
)
def test_refusals(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_percentage_cell_is_a_gradient():
    book = openpyxl.load_workbook(io.BytesIO(workbook(S=[["name", "slope"], ["a", 1.0]])))
    book.active["B2"].number_format = "0%"
    book.save(buffer := io.BytesIO())
    assert read(buffer.getvalue()).fires[0].slope_deg == 45


def test_replace_append_and_update():
    start, weather = read(CLEAN), "name,wind_level,temperature_c\ncreek,4,\nHill,1,9\n"
    assert [fire.name for fire in read(weather, start).fires] == ["creek", "Hill"]
    assert len(read(weather, start, mode="append").fires) == 4
    hill = Fire(name="Hill", wind_level=1, temperature_c=9)
    # The new level must not be left beside the old wind's speed.
    assert read(weather, start, mode="update").fires == (
        FIRES[0],
        replace(FIRES[1], wind_level=4, wind_speed_ms=None),
        hill,
    )
    assert {
        f.temperature_c for f in read("temp (C),wind m/s\n31,2", start, mode="update").fires
    } == {31}
    with pytest.raises(InputError, match="twice"):
        read(weather + "Hill,2,9", start, mode="update")


def test_a_chinese_roster():
    engines = read("呼号,是否可用,队长,人数,电话\n甲一,否,队长甲,5,013\n").engines
    assert engines == (
        Engine(call_sign="甲一", in_service=False, leader="队长甲", crew=5, contact="013"),
    )


@pytest.mark.parametrize("language", i18n.languages())
@pytest.mark.parametrize("system", units.SYSTEMS)
def test_the_windows_own_headings_are_understood_in_any_language(language, system):
    i18n.set_language(language)
    units.set_system(system)
    expected = [
        (kind, c, c.heading)
        for kind, table in (("fires", FIRE), ("engines", FLEET))
        for c in table.values()
    ]
    i18n.set_language("en")
    for kind, column, heading in expected:
        assert (meaning(heading, kind).column, meaning(heading, kind).unit) == (
            column,
            column.shown_unit,
        )


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(),
        huzhong(road_speed_kmh=None, notes=" two\nlines _x0041_"),
        with_fire(
            with_fire(huzhong(), 0, name="=1+1", distance_km="far", slope_deg=10.2039737217),
            6,
            name="Total",
        ),
        with_fire(with_fire(huzhong(), 0, name="Station"), 1, name="Station", distance_km=None),
        replace(load_scenario(ROOT / "tests/samples/format-1.firedispatch"), decision=None),
    ],
    ids=range(5),
)
def test_exported_inputs_import_back_unchanged(scenario):
    assert read(inputs_xlsx(scenario), huzhong(engines=3, station_name="Other")) == scenario


WORDS = [
    "name",
    "distance_km",
    "wind",
    "call_sign",
    "Station",
    "lat",
    "lon",
    "a",
    "b",
    "0",
    "1",
    "1,234",
    "-",
    '"',
    "",
    " ",
    "nan",
    "setting",
    "value",
]
TABLES = st.lists(st.lists(st.sampled_from(WORDS), max_size=4).map(";".join), max_size=5).map(
    "\n".join
)


@given(
    TABLES | st.binary(max_size=60),
    st.sampled_from(["replace", "append", "update"]),
    st.sampled_from([{}, {0: "distances"}, {0: "engines"}]),
    st.booleans(),
)
@settings(max_examples=600)
def test_any_file_is_read_or_refused(content, mode, kinds, empty):
    try:
        outcome = assess(
            attempt(
                content, Scenario(fires=() if empty else FIRES), mode=mode, kinds=kinds
            ).scenario
        )
    except InputError as error:
        outcome = str(error)
    assert outcome


@pytest.mark.parametrize("key", ["wind_speed_ms", "spread_m_min"])
def test_a_first_row_of_ones_is_not_taken_for_units(key):
    """“wind_speed_ms” over “1” spells m s-1."""
    assert read(f"name,{key}\nRidge,1\nCreek,2\n").fires[0] == Fire(name="Ridge", **{key: 1})
