import math
import random

import pytest

from core import Engine, Fire, Fuel, Scenario, solve
from core.base import i18n
from core.checks.assessment import assess
from core.fire.fbp import Fbp, estimated_ffmc
from core.fire.flames import flame_length
from core.fire.models import MODELS, model_label, read_model
from core.fire.shape import shape_factor
from core.fire.shrub import Shrub
from tests.builders import rows
from tests.oracle import edge_of_an_ellipse


def spread_of(fuel, **cells):
    fire = Fire(name="A", distance_km=1, fuel="f", **cells)
    return assess(Scenario(fuels=(Fuel(name="f", **fuel),), fires=(fire,))).spreads[0]


@pytest.mark.parametrize("case", rows("fbp.csv"), ids=lambda case: case["model"])
def test_fbp_agrees_with_the_reference(case):
    cells = {key: float(case[key]) for key in ("ffmc", "bui", "wind_speed_ms", "slope_deg")}
    fuel = {"model": case["model"], "percent": float(case["percent"] or 0)}
    assert spread_of(fuel, **cells).speed == pytest.approx(float(case["spread_m_min"]), rel=0.005)


@pytest.mark.parametrize(("weather", "speed"), [((25, 30, 5), 28.886), ((15, 70, 1), 3.8585)])
def test_the_shrub_equation_takes_the_factor_and_the_papers_slope(weather, speed):
    cells = dict(zip(("temperature_c", "humidity_percent", "wind_speed_ms"), weather, strict=True))
    assert spread_of({"model": "shrub"}, slope_deg=0, **cells).speed == pytest.approx(speed, 2e-5)
    uphill = spread_of({"model": "shrub", "factor": 0.5}, slope_deg=10, **cells)
    assert uphill.speed == pytest.approx(speed * 0.5 * 1.6, 2e-5)


def test_shrub_has_no_step_where_the_light_wind_line_ends():
    shrub = Shrub(20, 40)
    assert shrub.speed(5 / 3.6 - 1e-9) == pytest.approx(shrub.speed(5 / 3.6))
    assert shrub.speed(0) == pytest.approx(5 * math.exp(-0.076 * 10.23))


def test_without_an_ffmc_it_is_estimated_and_without_a_bui_that_has_no_effect():
    assert estimated_ffmc(25, 30) == pytest.approx(91.9, abs=0.05)  # 8.8% moisture
    common = {"wind_speed_ms": 4, "slope_deg": 0}
    guessed = spread_of({"model": "C-2"}, temperature_c=25, humidity_percent=30, **common)
    typed = spread_of({"model": "C-2"}, ffmc=estimated_ffmc(25, 30), bui=64, **common)
    assert guessed.speed == pytest.approx(typed.speed)


def test_downhill_the_slope_is_a_wind_from_the_other_side():
    up, down, flat = (Fbp("C-2", ffmc=90, slope_deg=slope) for slope in (15, -15, 0))
    worth = flat.wind_for(up.speed(0), 0)
    assert down.speed(worth) == pytest.approx(flat.speed(0))
    assert down.speed(worth + 3) == pytest.approx(flat.speed(3))


@pytest.mark.parametrize("model", MODELS)
def test_every_model_gives_wind_margins_and_what_ifs_that_agree(model):
    rng = random.Random(model)
    for _ in range(30):
        cells = {
            "temperature_c": rng.uniform(5, 40),
            "humidity_percent": rng.uniform(5, 60),
            "slope_deg": rng.choice([0, 90, -90, rng.uniform(-40, 40)]),
            "spread_m_min": rng.choice([None, None, 3.0]),
        }
        fuel, wind = {"model": model, "factor": 1, "percent": 80}, rng.uniform(0, 12)
        spread = spread_of(fuel, wind_speed_ms=wind, **cells)
        assert spread.under(0) == pytest.approx(spread.speed)
        if not cells["spread_m_min"]:
            assert spread.under(2) == pytest.approx(
                spread_of(fuel, wind_speed_ms=wind + 2, **cells).speed
            )
        extra = spread.wind_to_reach(limit := 1.3 * spread.speed)
        assert all(spread.under(share * min(extra, 80)) < limit for share in (0.2, 0.6, 0.999))
        assert math.isinf(extra) or spread.under(extra + 1e-6) >= limit


@pytest.mark.parametrize("model", [code for code in MODELS if "-" in code])
def test_fbp_survives_the_ends_of_every_range(model):
    for ffmc, bui, slope, percent in [(0, 0, 90, 0), (101, 1000, -90, 100), (0, 1e-9, 1e-9, 100)]:
        curve = Fbp(model, ffmc=ffmc, bui=bui, slope_deg=slope, percent=percent)
        assert 0 <= curve.speed(0) < 300 > curve.speed(100) >= 0


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_model_is_read_by_its_code_or_its_words(language):
    i18n.set_language(language)
    assert [read_model(model_label(code)) for code in MODELS] == list(MODELS)
    texts = ["c2", "FBP O1A", "Boreal Spruce", "SHRUB", "paper", "C-6", "?"]
    assert list(map(read_model, texts)) == ["C-2", "O-1a", "C-2", "shrub", "", "C-6", "?"]


@pytest.mark.parametrize(("ratio", "factor"), [(1.5, 3.03), (2, 2.60), (3, 2.29), (4, 2.18)])
def test_an_ellipses_edge(ratio, factor):
    assert shape_factor(ratio) == pytest.approx(factor, abs=0.005)
    assert shape_factor(ratio) == pytest.approx(edge_of_an_ellipse(ratio), rel=1e-12)


@pytest.mark.parametrize(("shape", "minutes"), [(None, 20), (2, 52.9), (3, 46.1), (4, 43.7)])
def test_an_ellipse_takes_about_as_long_as_in_behave(shape, minutes):
    fire = Fire(name="A", distance_km=54, spread_m_min=2)
    scenario = Scenario(fires=(fire,), engines=(Engine(call_sign="E", rate_m_min=10),), shape=shape)
    assert 0.98 * minutes < 60 * solve(scenario)[0].extinguishing_h <= 1.0001 * minutes


def test_flames():
    assert flame_length(1, 10) == pytest.approx(3.08, abs=0.005)  # 3,000 kW/m
