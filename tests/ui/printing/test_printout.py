import itertools
import math
import re
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

import resources
from core import load_scenario
from core.base import i18n, units
from core.base.version import VERSION
from core.checks.assessment import assess
from core.dispatch.alarms import all_warnings
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.pages import PAGES
from core.dispatch.refreshing import refresh_routes
from core.formats.district.district_file import open_district
from core.inputs.edits import remove_rows, set_cells
from tests.builders import fifty_fires, huzhong, planned, sheet_for, with_fire
from tests.core.dispatch.sheets import sheet as sheet_of_convoys
from tests.core.dispatch.test_shorthanded import ONE_AHEAD
from tests.days import two_fires
from tests.ui.pdf import page_texts, reader
from ui.printing.devices import pdf_bytes, plot_png, plot_svg

pytestmark = pytest.mark.usefixtures("qapp")


def squeezed(text):
    return text.replace(" ", "")


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_huzhongs_summary_is_one_page_and_says_what_the_plan_says(paper, size):
    sheet = sheet_for(
        huzhong(
            paper=paper, station_name="Huzhong", notes="Refuel first", prepared_by="Duty officer"
        ),
        29,
    )
    data = pdf_bytes(sheet)
    pages = page_texts(data)
    for visit in sheet.visits:
        cells = (
            visit.label,
            f"({len(visit.engines)})",
            visit.call_signs,
            f"{visit.distance_km:.1f}",
            sheet.clock(visit.arrival_h),
            sheet.clock(visit.out_h),
        )
        assert " ".join(cells) in pages[0]
    for words in (
        "2010-06-29 10:40 UTC+08:00",
        "29 of 40",
        "40.04 h",
        "2010-06-30 05:39",
        "E-39, E-40",
        "Refuel first",
        "Signature",
        "THIN",
        "model estimates",
        *all_warnings(sheet),
    ):
        assert words in pages[0]
    for number, page in enumerate(pages, 1):
        assert re.search(rf"{sheet.title} Printed .* {VERSION} Page {number} of {len(pages)}", page)
    assert all(words in " ".join(pages) for words in ("Sketch", "Chosen: 29", "meadow"))
    first = reader(data).pages[0]
    assert (round(first.mediabox.width), round(first.mediabox.height)) == size
    assert not any(page.images for page in reader(data).pages)


@pytest.fixture(scope="module")
def fifty():
    scenario = fifty_fires(slips=True, station_latitude=52, station_longitude=123)
    scenario = set_cells(
        scenario,
        "fires",
        {n: {"latitude": 52 + n / 99, "longitude": 123 + n % 7 / 9} for n in range(50)},
    )
    sheet = sheet_for(with_fire(with_fire(scenario, 4, set_aside=True), 0, distance_km=None), 220)
    return sheet, pdf_bytes(sheet)


def test_fifty_fires_repeat_headers_and_lose_no_row(fifty):
    sheet, data = fifty
    pages = [squeezed(page) for page in page_texts(data)]
    for visit in sheet.visits:
        row = squeezed(f"{visit.label}({len(visit.engines)}){visit.call_signs}")
        (page,) = [page for page in pages if row in page]
        assert "FireEnginesDistance(km)Arrival" in page
    assert "UNATTENDED,noenginesaresentto:5.Ridge" in pages[0]
    assert "≈0.0" in pages[0]
    assert "PositionsinWGS84" in "".join(pages)
    assert "Signature" in pages[0]
    slips = "".join(pages).split("Crewslip")[1:]
    assert [
        squeezed(visit.label) in slip for visit, slip in zip(sheet.visits, slips, strict=True)
    ] == [True] * 49


def test_type_is_at_least_nine_points_and_inside_the_page(fifty):
    sizes = set()

    def note(text, outer, inner, _font, size):
        if text.strip():
            sizes.add(round(size * math.hypot(*outer[:2]) * math.hypot(*inner[:2]), 1))

    for page in reader(fifty[1]).pages[:9]:
        page.extract_text(visitor_text=note)
    assert min(sizes) == 9
    boxes = subprocess.run(
        ["pdftotext", "-bbox", "-", "-"], input=fifty[1], capture_output=True
    ).stdout.decode()
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))) < 595 - 38
    assert max(map(float, re.findall(r'yMax="([\d.]+)"', boxes))) < 842 - 34


def test_a_row_taller_than_a_page_loses_no_engine():
    scenario = huzhong(engines=900)
    sheet = sheet_for(replace(scenario, fires=scenario.fires[:1], between_km=()), 900)
    assert len(set(re.findall(r"E-\d+", " ".join(page_texts(pdf_bytes(sheet)))))) == 900


def test_a_relay_has_a_slip_for_each_convoy():
    scenario = set_cells(huzhong(relay=True, slips=True), "engines", {0: {"contact": "Channel 4"}})
    sheet = sheet_for(scenario, 20)
    slips = re.split(r"Crew slip · ", " ".join(page_texts(pdf_bytes(sheet))))[1:]
    for convoy, slip in zip(sheet.convoys, slips, strict=True):
        assert all(f"Stop {visit.stop}: fire {visit.call}" in slip for visit in convoy)
        assert [slip.count(engine.call_sign) for engine in convoy[0].engines] == [1] * len(
            convoy[0].engines
        )
    assert all(words in slips[0] for words in ("Channel 4", "level 2, 3.6 m/s", "10°", "meadow"))


def test_a_plan_that_takes_centuries_still_prints():
    sheet = sheet_for(with_fire(huzhong(), 0, spread_m_min=6.2499999), 29)
    assert "Still burning after 48 h" in " ".join(page_texts(pdf_bytes(sheet)))


def test_chinese_and_us_units():
    i18n.set_language("zh")
    units.set_system("us")
    text = squeezed(page_texts(pdf_bytes(sheet_for(huzhong(), 33)))[0])
    assert all(words in text for words in ("调度方案", "英里", "26.1", "15.38"))


def test_the_plot_as_an_image():
    sheet = sheet_for(huzhong(relay=True), 20)
    assert QImage.fromData(plot_png(sheet)).width() == 1920
    words = "".join(ElementTree.fromstring(plot_svg(sheet)).itertext())
    assert "Chosen: 20 engines" in words
    assert "Direct plans" in words


def test_four_fires_with_slips_and_a_roster_take_three_pages():
    scenario = remove_rows(huzhong("spread", 24, slips=True), "fires", {4, 5, 6})
    crews = {n: {"leader": f"Leader {n}", "crew": 4, "contact": "Channel 2"} for n in range(24)}
    sheet = sheet_for(set_cells(scenario, "engines", crews), 20)
    orders, record, *slips = page_texts(pdf_bytes(sheet))
    assert (orders.count("measured"), "Signature" in orders, "Leader 23" in record) == (
        4,
        True,
        True,
    )
    assert [(page.count("Crew slip"), page.count("cut here")) for page in slips] == [(3, 2)]
    assert (record.count("Crew slip"), record.count("cut here")) == (1, 1)
    assert (slips[0].count(sheet.title), slips[0].count("(measured)")) == (4, 3)


@pytest.mark.parametrize("moving", [{}, {"regroup": True}])
@pytest.mark.parametrize("language", ["en", "zh"])
def test_three_fires_on_a_map_with_slips_fit_on_four_pages(moving, language):
    i18n.set_language(language)
    district = open_district((resources.FOLDER / "invented.firedistrict").read_bytes())
    scenario = load_scenario(resources.EXAMPLES["example-map"])
    scenario = remove_rows(scenario, "fires", range(3, len(scenario.fires)))
    scenario = refresh_routes(replace(scenario, slips=True, **moving), district)
    sheet = dispatch_sheet(assess(refresh_routes(planned(scenario, generations=10), district)))
    assert len(page_texts(pdf_bytes(sheet))) <= 4


def test_each_choice_of_pages_adds_to_the_one_before():
    scenario = replace(load_scenario(resources.EXAMPLE_DAY), slips=True)
    sheet = dispatch_sheet(assess(planned(scenario)))
    parts = "Changes", "Dispatch plan", "Crew slip", "Inputs"
    texts = [page_texts(pdf_bytes(replace(sheet, pages=pages))) for pages in PAGES]
    assert [[part in " ".join(pages) for part in parts] for pages in texts] == [
        [True, False, False, False],
        [True, True, True, False],
        [True, True, True, True],
    ]
    assert len(texts[0]) == 1


def test_an_unknown_chance_is_said_once():
    text = " ".join(page_texts(pdf_bytes(sheet_for(huzhong(slips=True), 33))))
    assert (text.count("unknown"), "until you enter past fires" in text) == (1, True)


def test_a_slip_says_until_when_its_crew_is_too_few():
    made = sheet_of_convoys(two_fires(regroup=True, slips=True), ONE_AHEAD)
    slip = " ".join(page_texts(pdf_bytes(made))).split("Crew slip")[1]
    assert "TOO FEW TO HOLD fire 1 (North) from 13:00 until 14:47." in slip
    assert "Once all are there, from 14:47: Holds up to +150%" in slip


def test_a_convoy_goes_by_its_call_signs():
    text = " ".join(page_texts(pdf_bytes(sheet_for(huzhong(relay=True, slips=True), 12))))
    assert re.search(r"\d engines: E-01, E-02", text)
    assert not re.search(r"Convoy \d|\bC\d\b", text)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_no_words_collide_on_a_night_plan(language):
    i18n.set_language(language)
    data = pdf_bytes(sheet_for(huzhong(relay=True, slips=True, departure="2026-05-01T23:50Z"), 8))
    html = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=data, capture_output=True).stdout
    for page in html.decode().split("<page")[1:]:
        words = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<', page)
        boxes = [(*map(float, word[:4]), word[4]) for word in words if ":" in word[4]]
        assert not [
            (a[4], b[4])
            for a, b in itertools.combinations(boxes, 2)
            if max(a[0], b[0]) < min(a[2], b[2]) + 2 and max(a[1], b[1]) + 3 < min(a[3], b[3])
        ]


def test_a_stored_time_among_the_inputs_is_printed_as_the_others_are():
    scenario = with_fire(two_fires(), 0, reported="2026-05-01T11:40+08:00")
    text = "".join(page_texts(pdf_bytes(sheet_for(scenario, 6))))
    assert ("11:40" in text, "T11:40" in text) == (True, False)
