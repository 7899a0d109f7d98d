import csv
from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication, QGraphicsView

from core import Scenario, Settings, solve
from core.inputs.random_scenario import random_scenario
from core.solvers.evolution.mhdp import Mhdp
from tests.builders import FOUR_FIRES, fleet, huzhong, with_fire


def cells(view, row):
    return list(view.lines.line(row).cells)


def chosen(officer):
    return officer.document.sheet().plan.engines


def test_from_edit_to_export(officer):
    officer.press("Ctrl+2", "Right")
    officer.type("3\n")
    frames = []
    officer.planner.advanced.connect(lambda _stage, _progress, scene: frames.append(scene))
    officer.press("F5")
    plan = officer.tabs.plan
    assert plan.progress.isVisible()
    officer.qtbot.waitSignal(officer.planner.changed, timeout=20_000).wait()
    assert not officer.planner.running
    steps = [scene.reached + scene.glide for scene in frames if scene]
    assert steps == sorted(steps)
    assert len(steps) > 1
    assert "all proven optimal" in plan.verdict.text()
    assert "Suggested" in plan.verdict.text()

    # The plot has only just been shown. Its points move until it is laid out and painted.
    officer.qtbot.waitUntil(plan.choice.updatesEnabled)
    QApplication.processEvents()
    view = plan.choice.plot.findChild(QGraphicsView)
    spot = plan.choice.plot.item.vb.mapViewToScene(QPointF(*officer.scenario.decision.front[7]))
    officer.click(view.viewport(), view.mapFromScene(spot))
    assert plan.choice.table.currentIndex().row() == 7
    expected = solve(with_fire(huzhong(), 0, wind_level=3, wind_speed_ms=None))[7]
    assert cells(plan.choice.table, 7)[:2] == [str(expected.engines), f"{expected.objective_h:.2f}"]
    path = officer.folder / "No. 1"
    officer.expect(path)
    officer.window.menus.commands[".csv"].trigger()
    rows = csv.DictReader((officer.folder / "No. 1.csv").read_text("utf-8-sig").splitlines())
    assert tuple(int(row["Engines"]) for row in rows) == expected.allocation


def test_an_edit_makes_the_plan_out_of_date_and_undo_restores_it(officer):
    officer.run()
    officer.click_cell(officer.tabs.plan.choice.table, 11, 0)
    assert cells(officer.tabs.plan.choice.table, 11) == [
        "40",
        "6.06",
        "0.41",
        officer.document.sheet().clock(2.33),
        "proven optimal",
    ]
    officer.press("Ctrl+2")
    officer.type("30")  # not even committed
    officer.expect("")
    officer.press("Ctrl+E")
    assert "out of date" in officer.messages[0]
    officer.press("Ctrl+5")
    assert "Out of date" in officer.tabs.plan.banner.text
    assert not officer.tabs.plan.detail.isEnabled()
    assert officer.tabs.plan.choice.plot.series["front"].opts["symbolBrush"].saturation() == 0
    officer.press("Ctrl+Z")
    assert chosen(officer) == 40
    assert officer.tabs.plan.detail.isEnabled()


def test_an_edit_during_a_run_leaves_its_result_out_of_date(officer):
    officer.press("F5")
    officer.document.edit("Edit", lambda scenario: with_fire(scenario, 0, wind_level=3))
    officer.wait()
    assert officer.scenario.decision is None
    assert "Out of date" in officer.tabs.plan.banner.text


def test_the_window_says_which_plans_the_exact_solver_improved(officer):
    officer.tabs.plan.search.method.setCurrentIndex(1)
    officer.run()
    proofs = {cells(officer.tabs.plan.choice.table, row)[4] for row in range(12)}
    assert proofs == {"proven optimal", "improved, proven optimal"}
    officer.tabs.plan.search.prove.setChecked(False)
    officer.run()
    assert "not proven optimal" in officer.tabs.plan.verdict.text()


def start_long_run(officer):
    officer.document.reset(replace(random_scenario(60, 300, 1), relay=True))
    officer.planner.settings = Settings(generations=100_000)
    officer.press("F5")


def test_stop_keeps_what_was_found(officer):
    start_long_run(officer)
    officer.click(officer.tabs.plan.stop)
    officer.wait()
    assert officer.tabs.plan.verdict.text().startswith("Stopped early.")
    assert "best found" in officer.tabs.plan.verdict.text()


def test_opening_another_scenario_ends_the_run(officer):
    start_long_run(officer)
    officer.window.files.open_example()
    assert not officer.planner.running
    assert officer.tabs.plan.choice.table.lines.rowCount() == 0


def test_regrouping_is_offered_when_it_saves_much_and_keeps_the_count(officer):
    officer.run()
    assert "Counting the drives too, these fires burn for 19.54 h" in officer.tabs.plan.banner.text
    assert "it would be about 13." in officer.tabs.plan.banner.text
    officer.click(officer.tabs.plan.offers["regroup"])
    officer.wait()
    assert (chosen(officer) in (32, 33), officer.scenario.regroup) == (True, True)
    table = officer.tabs.plan.choice.table
    assert table.viewport().rect().contains(table.visualRect(table.currentIndex()))
    assert dict(officer.scenario.decision.direct_front)[29] == pytest.approx(40.042743 + 387 / 54)


def test_a_fire_that_outruns_the_fleet_can_be_set_aside(officer):
    officer.document.reset(with_fire(huzhong(), 2, spread_m_min=55))
    officer.press("F5")
    assert (
        "“No. 59 line, Xigou” outruns the whole fleet: it needs 45, so request 5 more"
        in officer.tabs.plan.banner.text
    )
    officer.click(officer.tabs.plan.offers["set_aside"])
    officer.wait()
    assert list(officer.document.sheet().unattended) == [2]
    assert "UNATTENDED: “3. No. 59 line, Xigou”" in officer.tabs.plan.detail.alarms.text


def test_what_if_changes_nothing(officer):
    officer.run()
    officer.click_cell(officer.tabs.plan.choice.table, 0, 0)
    before, detail = officer.scenario, officer.tabs.plan.detail
    assert detail.table.lines.line(5).flag == (4, "warning")
    detail.views.setCurrentWidget(detail.what_if)
    detail.what_if.wind.setFocus()
    officer.press("Right")
    assert detail.what_if.summary.text().startswith("The plan holds")
    officer.press("Right")
    assert cells(detail.what_if.table, 5)[2] == "escapes"
    officer.press("Left", "Left", "Tab", "Down")
    assert [cells(detail.what_if.table, row)[2] == "escapes" for row in (0, 5)] == [True, False]
    assert officer.scenario is before


def test_compare_runs_exports_and_stops(officer):
    tab = officer.compare()
    tab.runs.setValue(1)
    officer.click(tab.start)
    officer.qtbot.waitUntil(lambda: not tab.running, timeout=60_000)
    assert tab.banner.text == ""
    officer.expect(path := officer.folder / "methods.csv")
    officer.click(tab.export)
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert [row["Method"] for row in rows] == [
        "Tuned MHDP",
        "MHDP as published",
        "NSGA-II",
        "MOPSO",
    ]
    assert rows[0]["Share of the optimal front"] == "1"
    tab.source.setCurrentIndex(1)
    tab.runs.setValue(1000)
    officer.click(tab.start)
    officer.click(tab.stop)
    officer.qtbot.waitUntil(lambda: not tab.running)
    assert tab.banner.text == "Stopped early."


def test_a_correction_keeps_the_officers_count_and_says_so(officer):
    plan = officer.tabs.plan
    officer.run()
    officer.click_cell(plan.choice.table, 7, 0)
    officer.document.edit("Edit", lambda scenario: with_fire(scenario, 0, distance_km=43))
    officer.run()
    assert chosen(officer) == 36
    assert "Still 36 engines, as in the last plan. The suggestion is 33." in plan.banner.text
    officer.click(plan.offers["suggestion"])
    assert chosen(officer) == 33
    officer.document.edit("Edit", lambda scenario: with_fire(scenario, 3, wind_level=4))
    officer.run()
    assert f"The last plan sent 33 engines; this one sends {chosen(officer)}" in plan.banner.text


def test_a_shortage_and_a_fire_that_burns_for_days_stay_in_sight(officer):
    officer.document.reset(huzhong(engines=7, relay=True))
    officer.run()
    alarms = officer.tabs.plan.detail.alarms.text
    assert chosen(officer) == 7
    assert "another 22 engines" in alarms
    assert "Still burning after 48 h" in alarms
    assert "29 at once, 6 in turn. Available: 7." in officer.window.status.balance.text()


@pytest.mark.parametrize("engines", [10, 14, 16])
def test_the_footer_and_the_tab_miss_the_same_engines(officer, engines):
    officer.document.reset(Scenario(fires=FOUR_FIRES, engines=fleet([4] + [2.5] * (engines - 1))))
    officer.run()
    assert (
        f"17 needed, {engines} available, {17 - engines} missing" in officer.tabs.plan.banner.text
    )
    assert officer.window.status.balance.text() == (
        f"Engines needed: 17. Available: {engines}. Missing: {17 - engines}."
    )


def test_a_run_fills_the_tab_and_opens_on_its_real_first_population(officer):
    view, seen = officer.tabs.plan.run_view, []

    def note(_stage, _progress, scene):
        if scene:
            crowd = sorted(zip(*view.crowd.getData(), strict=True))
            seen.append((scene, crowd, view.plot.item.viewRange(), view.height()))

    officer.planner.advanced.connect(note)
    officer.press("F5")
    officer.qtbot.waitUntil(lambda: not officer.planner.running, timeout=20_000)
    problem = officer.document.assessment.problem
    first = next(Mhdp(problem, officer.planner.settings).steps()).population
    assert seen[0][0].opening
    assert seen[0][1] == sorted(zip(*first, strict=True))
    assert all(axes == seen[0][2] for _scene, _crowd, axes, _height in seen)
    assert seen[-1][3] > 0.75 * officer.tabs.plan.height()
    improved = view.improved.getData()[1]
    assert (improved[0], improved[-1]) == (100, 0)


def test_on_a_low_screen_all_seven_fires_show_and_the_thin_ones_are_named(officer):
    officer.window.resize(911, 490)
    officer.run()
    officer.click_cell(officer.tabs.plan.choice.table, 0, 0)
    detail = officer.tabs.plan.detail
    officer.qtbot.waitUntil(lambda: detail.table.verticalScrollBar().maximum() == 0)
    assert detail.table.visibleRegion().boundingRect().height() >= detail.table.height_for(7)
    assert "“4. No. 59 line, Hubin”, “6. No. 3 line, Mt. Xiaobai”" in detail.alarms.text
