"""A forecast and the trips to water, through the command itself."""

import json

import pytest

from tests.builders import CASES
from ui.cli.main import run

REFERENCE = json.loads((CASES / "forecast.json").read_bytes())
HUZHONG = CASES / "huzhong-weather.csv"
MORNING = ("--departure", "2010-06-29T09:00+08:00")


@pytest.fixture
def solved(capsys):
    def solved(*arguments):
        assert run(["solve", *map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return solved


def test_the_reference_call(solved):
    words = REFERENCE["call"].split()[1:]
    result = solved(*(CASES / word if word.endswith(".csv") else word for word in words))
    peaks = [fire["peak_spread_m_min"] for fire in result["fires"]]
    assert peaks == pytest.approx(REFERENCE["peak_spread_m_min"], rel=0.02)
    assert [fire["min_engines"] for fire in result["fires"]] == REFERENCE["min_engines"]
    hours = {str(plan["engines"]): plan["extinguishing_h"] for plan in result["front"]}
    assert hours == pytest.approx(REFERENCE["extinguishing_h"], rel=0.02)
    assert all(plan["optimal"] and not any(plan["outrun_h"]) for plan in result["front"])


def test_too_few_for_the_afternoon_still_get_plans_that_say_so(solved):
    result = solved(HUZHONG, "--forecast", CASES / "forecast.csv", *MORNING, "--engines", 36)
    for plan in result["front"]:
        spells = [spell for spell in plan["outrun_h"] if spell]
        assert spells
        assert all(0 < start < end < plan["last_out_h"] for start, end in spells)
    assert "7 more engines" in " ".join(result["warnings"])  # the reference's fewest are 43


def test_three_numbers_raise_the_peak_and_leave_the_spread_at_the_departure(solved):
    plain = solved(HUZHONG, *MORNING, "--engines", 90)["fires"]
    hot = solved(HUZHONG, *MORNING, "--engines", 90, "--afternoon", "33,20,5")["fires"]
    for before, after in zip(plain, hot, strict=True):
        assert after["spread_m_min"] == pytest.approx(before["spread_m_min"])
        assert after["peak_spread_m_min"] > 1.2 * before["peak_spread_m_min"]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (("--afternoon", "31,20"), "three numbers are needed"),
        (("--tank-min", "0"), "--tank-min: 0 is outside the range"),
    ],
)
def test_bad_options_are_named(options, said, capsys):
    with pytest.raises(SystemExit, match="2"):
        run(["solve", str(HUZHONG), *MORNING, "--engines", "90", *options])
    assert said in capsys.readouterr().err


def test_a_highest_temperature_below_the_reading_is_refused(capsys):
    assert run(["solve", str(HUZHONG), *MORNING, "--engines", "90", "--afternoon", "12,20,6"]) == 2
    assert "has been read already" in capsys.readouterr().err


def test_a_trip_to_water_is_a_slower_engine(solved, tmp_path):
    table = tmp_path / "fires.csv"
    table.write_text("name,distance_km,spread_m_min,refill_min\nRidge,27,2,20\n")
    result = solved(table, "--engines", 4, "--tank-min", 80)
    assert result["fires"][0]["work_factor"] == pytest.approx(0.8)
    # Half an hour's drive gives 2 * 30 = 60 m, put out at 4 * 2.5 * 0.8 - 4 = 4 m/min.
    assert result["front"][-1]["extinguishing_h"] == pytest.approx(0.25)
