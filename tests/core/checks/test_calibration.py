import math
from dataclasses import replace

import pytest

from core import Fire, Fuel, NoPlanError, PastFire, solve
from core.checks.assessment import assess
from core.checks.findings import with_quick_fixes
from core.dispatch.alarms import all_warnings
from core.dispatch.wording import chance_text, lowest_chance_text, source_text
from core.formats.scenario_file import dumps, load_scenario, loads
from core.inputs.edits import set_cells
from core.inputs.fingerprint import fingerprint
from core.inputs.station import station_profile, with_past_fire, with_records_edited
from core.model.shortage import outrunning
from resources import EXAMPLE
from tests.builders import heath, huzhong, sheet_for, with_fire

V = 3.8585


def said(scenario):
    return {f.cell: (f.blocking, f.reason) for f in assess(scenario).findings}


def test_calibration_is_the_geometric_mean_and_sets_the_chance():
    scenario = heath(V, 4 * V)
    spread = assess(scenario).spreads[0]
    assert (spread.calibration, spread.speed) == pytest.approx((2, 2 * V), 1e-4)
    assert spread.under(0) == spread.speed
    assert spread.sigma == pytest.approx(1.0277, abs=1e-4)  # √((2.56 + 2 · ln²2) / 5 · 1.5)
    front = solve(scenario)
    assert front[front.index(12)].chance_held[0] == pytest.approx(0.7411, abs=2e-4)  # Φ(0.6468)
    assert source_text(spread) == "shrub formula, calibrated on 2 fires"


def test_the_error_left_out_predicts_each_fire_from_the_others():
    observed = [2, 3, 5, 9, 11]
    fit = assess(heath(*observed)).records.calibrations["heath"]
    others = [assess(heath(*observed[:n], *observed[n + 1 :])).spreads[0].speed for n in range(5)]
    errors = sorted(max(a / b, b / a) for a, b in zip(observed, others, strict=True))
    assert fit.error_left_out == pytest.approx(errors[2])
    assert assess(heath(2)).records.calibrations["heath"].error_left_out is None


def test_the_chance_is_unknown_only_for_the_papers_formula_uncalibrated():
    def sigma(scenario):
        return assess(scenario).spreads[0].sigma

    assert sigma(heath(model="")) is None
    assert sigma(heath()) == sigma(heath(model="C-2")) == 0.8
    assert sigma(heath(3, model="")) == pytest.approx(0.8 * math.sqrt(2))
    measured = assess(with_fire(heath(30, 31), 0, spread_m_min=2)).spreads[0]
    assert (measured.speed, measured.sigma, measured.calibration) == (2, 0.8, 1)
    assert solve(huzhong())[0].chance_held == (None,) * 7


def test_a_chance_is_never_shown_higher_than_it_is_or_as_certain():
    assert list(map(chance_text, [0.5, 0.799, 0.8, 1.0, None])) == [
        "50%",
        "75%",
        "80%",
        "95%",
        "unknown",
    ]
    assert lowest_chance_text([0.9, None]) == "90%, some unknown"


@pytest.mark.parametrize(("margin", "fewest"), [(0, 7), (50, 7), (200, 10)])
def test_the_larger_of_confidence_and_margin_applies(margin, fewest):
    scenario = heath(confidence_percent=80, margin_percent=margin)  # 80% is a margin of 96%
    assert assess(scenario).fewest == (fewest,)
    assert solve(scenario)[0].engines == fewest
    assert solve(scenario)[0].chance_held[0] >= 0.8


def test_a_confidence_out_of_reach_says_what_is_in_reach():
    scenario = heath(engines=5, confidence_percent=90)
    with pytest.raises(NoPlanError, match=r"9 needed.*4 missing.*90%.* is 72%") as error:
        solve(scenario)
    assert error.value.missing == 4
    assert not outrunning(assess(scenario).problem)
    assert len(solve(replace(scenario, confidence_percent=72)))
    with pytest.raises(NoPlanError, match="is 72%"):
        solve(replace(scenario, confidence_percent=73))
    with pytest.raises(NoPlanError, match="Without one, 1 would be missing"):
        solve(heath(engines=3, confidence_percent=90))


def test_a_confidence_that_cannot_be_applied_is_said_to_be_so():
    scenario = huzhong(confidence_percent=90)
    assert solve(scenario).points == solve(huzhong()).points
    assert "not applied to “1. " in said(scenario)["settings", None, "confidence_percent"][1]


@pytest.mark.parametrize(
    ("table", "cells", "key", "words"),
    [
        ("records", {"spread_m_min": None}, "spread_m_min", "needed"),
        ("records", {"spread_m_min": 0.0}, "spread_m_min", "outside the range"),
        ("records", {"fuel": "haeth"}, "fuel", "not one of"),
        ("records", {"humidity_percent": None}, "humidity_percent", "needed"),
        ("fuels", {"model": "C-6"}, "model", "not one of the models"),
        ("fuels", {"model": "O-1a"}, "percent", "grass"),
        ("fires", {"humidity_percent": None}, "humidity_percent", "needed"),
        ("fires", {"humidity_percent": "damp"}, "humidity_percent", "not a number"),
        ("settings", {"confidence_percent": 100.0}, "confidence_percent", "certain"),
        ("settings", {"shape": 1.2}, "shape", "1.5 to 20"),
    ],
)
def test_bad_input_is_named_at_its_cell_and_kept(table, cells, key, words):
    settings = table == "settings"
    scenario = (
        replace(heath(4.0), **cells) if settings else set_cells(heath(4.0), table, {0: cells})
    )
    ((cell, (blocking, reason)),) = said(scenario).items()
    assert (cell, blocking) == ((table, None if settings else 0, key), True)
    assert words in reason
    assert loads(dumps(scenario)) == scenario


def test_what_has_no_bearing_on_todays_fires_does_not_hold_them_up():
    assert not said(with_fire(heath(), 0, ffmc="junk", bui=-5.0))
    scenario = heath(records=(PastFire(name="Old", fuel="meadow"),))
    assert len(assess(scenario).findings) == 4
    assert all_warnings(sheet_for(scenario, 12)) == []


def test_a_slip_of_the_pen_is_marked_and_counts_until_the_user_decides():
    scenario = heath(4, 5, 45, 3.5, 6)
    (finding,) = assess(scenario).findings
    assert (finding.cell, finding.blocking) == (("records", 2, "spread_m_min"), False)
    assert "9 times faster" in finding.reason
    assert assess(scenario).spreads[0].records == 5
    left_out, confirmed = (with_quick_fixes(scenario, [finding], choice) for choice in (0, 1))
    assert assess(left_out).spreads[0].speed == assess(heath(4, 5, 3.5, 6)).spreads[0].speed
    assert not said(left_out)
    assert not said(confirmed)
    assert said(set_cells(confirmed, "records", {2: {"spread_m_min": 55.0}}))
    assert [cell.row for cell in said(heath(0.4, 4))] == [0]
    assert not said(heath(30))
    assert [cell.row for cell in said(heath(4, 5, 4, 5, 24))] == [4]
    assert not said(heath(2, 5, 8, 3, 24))


def test_huzhongs_coefficients_warn_once_anywhere_but_in_the_example():
    def warnings(scenario):
        return sum("Huzhong's coefficients" in line for line in assess(scenario).warnings)

    example = load_scenario(EXAMPLE)
    typed_over = set_cells(example, "fires", {row: {"name": f"Mine {row}"} for row in range(4)})
    assert [warnings(s) for s in (example, with_fire(example, 0, wind_level=3))] == [0, 0]
    assert [warnings(s) for s in (huzhong(station_name=""), typed_over, heath(model=""))] == [
        1,
        1,
        1,
    ]
    others = (
        heath(3, model=""),
        heath(),
        with_fire(heath(model=""), 0, spread_m_min=1),
        heath(model="", coefficient_a=0.06),
    )
    assert list(map(warnings, others)) == [0] * 4


def test_huzhongs_factor_does_not_slow_another_model_unnoticed():
    scenario = set_cells(huzhong(), "fuels", {2: {"model": "C-2"}})
    (finding,) = (f for f in assess(scenario).findings if f.cell == ("fuels", 2, "factor"))
    assert with_quick_fixes(scenario, [finding], 0).fuels[2] == Fuel(
        name="coniferous forest", model="C-2"
    )


@pytest.mark.parametrize(("load", "warns"), [(None, False), (1.4, False), (1.6, True)])
def test_long_flames(load, warns):
    scenario = set_cells(heath(), "fuels", {0: {"load_kg_m2": load}})
    assert (
        any("too long to attack" in line for line in all_warnings(sheet_for(scenario, 12))) == warns
    )


def test_a_measured_spread_follows_its_fuels_model_and_its_humidity():
    measured = set_cells(heath(), "fires", {0: {"spread_m_min": 2.0}})
    later = {"temperature_c": 25.0, "humidity_percent": 30.0, "wind_speed_ms": 5.0}
    scenario = set_cells(measured, "fires", {0: later})
    (finding,) = assess(scenario).findings
    assert "Humidity 70%" in finding.reason
    spread = assess(with_quick_fixes(scenario, [finding], 0)).spreads[0]
    assert (spread.speed, spread.under(0)) == pytest.approx((2 * 28.886 / V,) * 2, 1e-4)
    kept = with_past_fire(scenario, 0, "2026-05-01").records
    assert kept == (replace(heath(2.0).records[0], name="Moor, 2026-05-01"),)


def test_a_plan_goes_out_of_date_with_the_past_fires_that_it_rests_on():
    before = fingerprint(heath(4))
    assert (
        len({before, *map(fingerprint, (heath(), heath(5), heath(4, 4), heath(4, shape=2)))}) == 5
    )
    elsewhere = (*heath(4).records, PastFire(fuel="meadow", spread_m_min=1))
    assert fingerprint(heath(records=elsewhere)) == before
    assert fingerprint(set_cells(heath(4), "records", {0: {"name": "x"}})) == before


def test_past_fires_follow_a_renamed_fuel_and_stay_in_the_profile():
    profile = station_profile(set_cells(heath(4), "fuels", {0: {"name": "gorse"}}))
    assert [record.fuel for record in profile.records] == ["gorse"]


def test_edits_to_past_fires_reach_the_profile_without_losing_its_others():
    a, b, c, d = heath(1, 2, 3, 4).records
    profile = replace(heath(records=(a, b, d)), fuels=(), fires=(Fire(),))
    merged = with_records_edited(profile, (a, b), heath(records=(a, c, d)))
    assert merged.records == (a, d, c)
    assert merged.fuels == heath().fuels[:1]
