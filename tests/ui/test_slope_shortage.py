"""A shortage names an estimated slope only where that adds to it.

On level ground the meadow fire spreads at (0.053 × 20 + 0.048 + 0.275) × exp(0.1783 × 2) = 1.98
m/min, and an engine holds 1.25. With factors of 1.6 and 6.2, it needs 2 engines there, 3 on 10° and
10 on 30°.
"""

from dataclasses import replace

import pytest

from core import Fire, NoPlanError, Scenario, solve
from core.formats.scenario_file import save_scenario
from core.inputs.edits import with_engine_count
from core.inputs.routing import Routing, Site, Slope
from ui.cli.main import run

CAUSE = "The slope at “F1” is an estimate from the heights, taken as uphill; type it if known."
MEADOW = Fire(distance_km=5.0, fuel="meadow", temperature_c=20.0, wind_level=1.0)


def on_slopes(engines, *estimates, **cells):
    """Fires with these estimates. The cells are typed for the last one."""
    fires = [
        replace(MEADOW, name=f"F{n + 1}", latitude=45 + n / 100, longitude=9.0)
        for n in range(len(estimates))
    ]
    fires[-1] = replace(fires[-1], **cells)
    sites = tuple(
        Site((fire.latitude, 9.0), None, Slope(slope, slope, slope), False)
        for fire, slope in zip(fires, estimates, strict=True)
    )
    no_roads = ((),) * len(sites)
    routing = Routing("heights", (), sites, no_roads, no_roads)
    return with_engine_count(Scenario(fires=tuple(fires), routing=routing), engines)


def refusal(scenario):
    with pytest.raises(NoPlanError) as caught:
        solve(scenario)
    return str(caught.value)


def test_an_estimate_that_is_the_whole_cause():
    text = refusal(on_slopes(9, 30.0, 1.0))
    assert text.endswith(f"{CAUSE} On level ground, the engines would be enough.")


def test_estimates_that_are_part_of_the_cause():
    text = refusal(on_slopes(3, 10.0, 30.0))
    assert "The slopes at “F2”, “F1” are estimates" in text
    assert text.endswith("On level ground, 1 would be missing.")


def test_in_turn_only_a_fire_that_outruns_the_fleet_is_named():
    assert CAUSE in refusal(replace(on_slopes(9, 30.0, 10.0), regroup=True))


@pytest.mark.parametrize(
    "scenario",
    [
        on_slopes(1, 1.0),
        on_slopes(9, 30.0, slope_deg=30.0),
        on_slopes(9, 30.0, spread_m_min=50.0),
        replace(on_slopes(9, 10.0, 0.0, spread_m_min=50.0), regroup=True),
    ],
    ids=["level", "slope typed", "spread typed", "another fire decides"],
)
def test_an_estimate_that_changes_nothing_is_not_named(scenario):
    assert "slope" not in refusal(scenario)


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_the_command_line_says_so(command, tmp_path, capsys):
    save_scenario(on_slopes(9, 30.0), tmp_path / "a.firedispatch")
    assert run([command, str(tmp_path / "a.firedispatch")]) == 3
    assert CAUSE in capsys.readouterr().err


def test_the_window_says_so(officer):
    officer.document.reset(on_slopes(9, 30.0))
    officer.press("F5")
    assert CAUSE in officer.tabs.plan.banner.text
