import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError
from core.base import units
from core.inputs.columns import FIRE
from core.inputs.parsing import AmbiguousNumberError, read_cell, read_fuel, read_number
from core.inputs.scenario import DEFAULT_FUELS


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("wind_speed_ms", "3,6", 3.6),
        ("wind_speed_ms", " 3.6 ", 3.6),
        ("wind_speed_ms", "３．６", 3.6),
        ("wind_speed_ms", "13 km/h", 13 / 3.6),
        ("wind_speed_ms", "10mph", 4.4704),
        ("wind_speed_ms", "10 kt", 5.144444),
        ("wind_speed_ms", "5米/秒", 5),
        ("wind_level", "3级", 3),
        ("temperature_c", "77 °F", 25),
        ("temperature_c", "−5℃", -5),
        ("slope_deg", "18%", 10.203974),
        ("slope_deg", "10°", 10),
        ("distance_km", "26 mi", 41.842944),
        ("distance_km", "800 m", 0.8),
        ("distance_km", "0,123", 0.123),
        ("distance_km", "1.234", 1.234),
        ("distance_km", "1,234.5", 1234.5),
        ("distance_km", "1.234,5", 1234.5),
        ("distance_km", "1\u00a0234", 1234),
        ("distance_km", "4.2E1", 42),
        ("spread_m_min", "10 ch/h", 3.3528),
        ("burning_min", "1,5 h", 90),
        ("latitude", "52°02'24\"N", 52.04),
        ("latitude", "S 33° 30.0′", -33.5),
        ("latitude", "北纬52度2分24秒", 52.04),
        ("latitude", "-0 30 0", -0.5),
        ("latitude", "52,123", 52.123),
        ("longitude", "81°19′12″ W", -81.32),
    ],
)
def test_reads(key, text, value):
    assert read_number(text, FIRE[key]) == pytest.approx(value)


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("distance_km", text)
        for text in (
            "nan",
            "inf",
            "1e999",
            "1_0",
            "10²",
            "1.2.3",
            "14.6 9",
            "5 °C",
            "3-5",
            "1/2",
            "about 4",
        )
    ]
    + [("latitude", text) for text in ("52°61'", "12 E", "-12 S", "52.5°30'")],
)
def test_refuses(key, text):
    with pytest.raises(InputError):
        read_number(text, FIRE[key])


def test_a_thousands_comma_is_never_guessed():
    with pytest.raises(AmbiguousNumberError, match=r"1\.234 or 1234"):
        read_number("1,234", FIRE["distance_km"])
    assert [read_number("1,234", FIRE["distance_km"], decimal=mark) for mark in ",."] == [
        1.234,
        1234,
    ]


@pytest.mark.parametrize(
    "text",
    ["2", "2.0", "II", "Ⅱ", "ii", "Secondary  Forest", "次生林", "Secondary forest (II)", "type 2"],
)
def test_a_fuel_has_many_names(text):
    assert read_fuel(text, DEFAULT_FUELS) == "secondary forest"


@given(st.text("0123456789.,-+e '°\"%kmhsNW/３²") | st.text(), st.sampled_from(list(FIRE.values())))
def test_any_text_is_read_or_kept(text, column):
    cell = read_cell(text, column, DEFAULT_FUELS, column.shown_unit)
    assert cell is None or isinstance(cell, str) or math.isfinite(cell)


@given(
    st.floats(-60, 60),
    st.sampled_from(["temperature_c", "distance_km", "wind_speed_ms", "spread_m_min"]),
)
def test_what_is_shown_in_us_units_reads_back(value, key):
    units.set_system("us")
    column = FIRE[key]
    assert read_number(column.text(value, 10), column, column.shown_unit) == pytest.approx(
        value, abs=1e-6
    )
