from dataclasses import replace

import pytest

from core.checks.assessment import assess
from core.dispatch.decision import current_plan, kept_for
from core.dispatch.departure import departure_doubt, leaving_now
from core.dispatch.dispatch_sheet import dispatch_sheet
from tests.builders import with_fire
from tests.core.dispatch.sheets import chosen
from tests.days import at, two_fires


@pytest.mark.parametrize(
    ("minutes", "opening"),
    [(-16, "This plan leaves in the"), (-15, ""), (720, ""), (721, "This plan does not leav")],
)
def test_a_departure_far_from_now_is_doubted(minutes, opening):
    assert departure_doubt(at(minutes), at(0))[:23] == opening


def test_leaving_now_keeps_the_plan_and_its_proof():
    later = leaving_now(chosen(two_fires(), optimal=True), at(29.5))
    sheet = dispatch_sheet(assess(later))
    assert (later.departure, sheet.clock(0), sheet.plan.optimal) == ("", "12:30", True)
    assert leaving_now(two_fires(), at(30)) == two_fires(departure="")
    outdated = with_fire(chosen(two_fires()), 0, spread_m_min=1.0)
    assert leaving_now(outdated, at(30)) == replace(outdated, departure="")


def test_a_fire_that_has_burned_on_is_timed_again():
    scenario = with_fire(two_fires(), 0, reported="2026-05-01T12:00+08:00")
    later = leaving_now(chosen(scenario, optimal=True), at(44.5))
    sheet = dispatch_sheet(assess(later))
    assert (sheet.clock(sheet.plan.out_h[0]), sheet.plan.optimal) == ("14:45", False)
    assert later.decision.front == ((6, pytest.approx(1 + 1 / 3.5)),)


def test_routes_that_no_longer_hold_are_kept_only_if_they_were_chosen_by_hand():
    decision = chosen(two_fires()).decision
    faster = assess(with_fire(two_fires(), 0, spread_m_min=4.0))
    assert kept_for(faster, decision.convoys, decision, at(5)) is None
    kept = kept_for(faster, decision.convoys, replace(decision, by_hand=True), at(5))
    assert (kept.by_hand, kept.front) == (True, decision.front)
    assert (
        kept_for(assess(two_fires(fires=(), between_km=())), decision.convoys, decision, at(5))
        is None
    )


def test_a_plan_changed_by_hand_is_never_proven():
    assert not current_plan(assess(chosen(two_fires(), optimal=True, by_hand=True))).optimal
