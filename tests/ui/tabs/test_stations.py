import itertools
from dataclasses import replace

import pytest

from core import Settings, Station
from core.base import i18n
from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.refreshing import refresh_routes
from core.dispatch.sheet_words import company_text
from core.inputs.edits import CellAddress
from tests.builders import huzhong, reference_case, sheet_for
from tests.core.day.test_detours import BYPASS, MAIN
from tests.core.dispatch.sheets import with_engines
from tests.days import with_routes
from tests.maps import at, closed, scenario_at
from tests.ui.pdf import page_texts
from ui.actions.plan_formats import PLAN_FORMATS


def test_a_neighbour_is_typed_in_and_the_run_asks_for_its_distances(officer):
    officer.document.reset(huzhong(engines=30))
    assert not officer.tabs.fleet.table.cell_of(CellAddress("engines", 0, "station"))
    officer.station("stations")
    officer.type("Lakeside\n")
    officer.press("Ctrl+W", "Ctrl+4")
    officer.click_cell(officer.tabs.fleet.table.view, 29, 3)
    officer.type("Lake\t10\n")
    assert (officer.scenario.engines[29].station, officer.scenario.engines[29].ready_min) == (
        "Lakeside",
        10,
    )
    officer.press("F5")
    assert officer.tabs.current is officer.tabs.distances
    officer.type("5\t60\t60\t60\t60\t60\t60\n")
    assert officer.scenario.station_km == ((5, 60, 60, 60, 60, 60, 60),)
    officer.run()
    sheet = officer.document.sheet()
    assert [(c[0].call_signs, c[0].row) for c in sheet.stations[8]] == [("E-30", 0)]
    assert company_text(sheet, sheet.stations[8][0][0]).startswith("joined by E-01")
    assert sheet.plan.optimal


@pytest.mark.parametrize(
    ("choice", "homes"), [(0, {"S0", "", "S2"}), (1, {"S0", "S2"}), (2, {"S0", "S2"})]
)
def test_removing_a_station_asks_where_its_engines_go(officer, choice, homes):
    officer.document.reset(scenario := reference_case("three stations"))
    officer.station("stations")
    officer.expect("")
    officer.press("Ctrl+Del")
    assert officer.scenario == scenario

    def choose(dialog):
        dialog.heir.setCurrentIndex(choice)
        officer.press("Return")

    officer.expect(choose)
    officer.press("Ctrl+Del")
    assert {engine.station for engine in officer.scenario.engines} == homes
    assert len(officer.scenario.engines) == (24 if choice == 2 else 36)
    assert not officer.document.assessment.errors


def test_a_longer_search_keeps_the_count_and_is_no_worse(officer):
    officer.document.reset(huzhong(engines=16, relay=True))
    officer.planner.settings = Settings(method="mhdp", generations=5)
    plan = officer.tabs.plan
    officer.press("Ctrl+5")
    plan.moving.setFocus()
    officer.press("Down")
    assert (officer.scenario.relay, officer.scenario.regroup) == (False, True)
    officer.run()
    before = officer.document.sheet().plan
    officer.click(plan.offers["longer"])
    officer.wait()
    after = officer.document.sheet().plan
    assert after.engines == before.engines
    assert after.objective_h <= before.objective_h
    assert "longer search improved" in plan.banner.text
    assert "best found" in plan.verdict.text()


@pytest.mark.parametrize("language", ["en", "zh"])
def test_each_other_station_has_its_orders_and_each_convoy_a_slip(qapp, language):
    i18n.set_language(language)
    sheet = sheet_for(replace(reference_case("three stations"), slips=True), 30)
    pages = page_texts(PLAN_FORMATS[".pdf"](sheet))
    for place, convoys in sheet.stations.items():
        title = i18n._("Orders for {station}").format(station=sheet.scenario.place_name(place))
        own = [page for page in pages if title in page]
        assert len(own) == (place != 0)
        for (visit,), page in itertools.product(convoys, own):
            assert visit.call_signs in page
            assert sheet.clock(visit.arrival_h) in page
    assert sum(page.count(i18n._("Crew slip")) for page in pages) == len(sheet.convoys)


def test_another_station_hears_of_the_closed_roads_and_the_way_round(qapp, district):
    roads, (north, east) = district([MAIN, BYPASS]), at(10, 0)
    scenario = scenario_at(
        (20, 0), stations=(Station(name="Mill", latitude=north, longitude=east),)
    )
    scenario = refresh_routes(with_engines(scenario, range(3), station="Mill"), roads)
    scenario = with_routes(closed(scenario, roads, 18, 0), dict.fromkeys(range(3), (0,)))
    sheet = dispatch_sheet(assess(refresh_routes(scenario, roads)))
    text = " ".join(" ".join(page_texts(PLAN_FORMATS[".pdf"](sheet))).split())
    orders = text[text.index("Orders for Mill") :]
    assert "Closed: Main Road at 45.00000°N" in orders
    assert "0.00 km set off east: Main Road; 2.00 km left: Bypass" in orders
