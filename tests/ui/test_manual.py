"""The manual, checked against itself and against the program."""

import gc
import re

import pytest
from PySide6.QtCore import QPoint, QUrl
from PySide6.QtGui import QPageSize, QPdfWriter

import resources
from core.base.i18n import _, set_language
from core.inputs.columns import FIRE, FLEET, FORECAST, FUEL, RECORD, STATION
from tests.catalogue import messages
from tests.pictures import first_day
from tests.pictures.studio import Studio
from tests.ui.pdf import page_texts
from ui.dialogs.manual import PAGES, anchor_of, print_page
from ui.tables.derived import COMPUTED

FOLDERS = {"en": resources.MANUAL, "zh": resources.MANUAL / "zh"}
in_each_language = pytest.mark.parametrize("language", FOLDERS)


def pages(language):
    return {path.stem: path.read_text("utf-8") for path in FOLDERS[language].glob("*.md")}


def pictures(language):
    return set(re.findall(r"\]\(images/([\w-]+\.png)\)", "".join(pages(language).values())))


@in_each_language
def test_it_is_whole_and_its_links_lead_somewhere(language):
    texts = pages(language)
    targets = {
        (page, anchor_of(heading))
        for page, text in texts.items()
        for heading in ("", *re.findall(r"^#+ (.*)", text, re.MULTILINE))
    }
    links = re.findall(r"\]\(([\w-]+)\.md#?([^)]*)\)", "".join(texts.values()))
    assert set(texts) == set(PAGES)
    assert set(links) - targets == set()
    assert pictures(language) == {path.name for path in FOLDERS[language].glob("images/*")}


@in_each_language
def test_every_column_of_the_input_tables_is_explained(language):
    set_language(language)
    cells = re.findall(r"^\| (.*?) \|", pages(language)["columns"], re.MULTILINE)
    explained = {name for cell in cells for name in re.split(", |、", cell)}
    tables = FIRE, FLEET, FORECAST, FUEL, RECORD, STATION, COMPUTED
    shown = [column for table in tables for column in table.values()]
    assert {_(column.label) for column in shown if not column.bookkeeping} - explained == set()


@in_each_language
@pytest.mark.parametrize("paper", [QPageSize.PageSizeId.A4, QPageSize.PageSizeId.Letter])
def test_the_card_prints_on_one_page(qapp, tmp_path, language, paper):
    set_language(language)
    writer = QPdfWriter(str(tmp_path / "card.pdf"))
    writer.setPageSize(paper)
    print_page("card", writer)
    (text,) = page_texts((tmp_path / "card.pdf").read_bytes())
    assert "F12" in text
    assert "F8" in text


def test_the_first_day_goes_as_it_says_and_gives_its_pictures(qapp, tmp_path):
    gc.disable()  # a collection on a worker thread could destroy Qt objects
    try:
        with Studio(tmp_path, tmp_path / "images") as studio:
            first_day.play(studio)
    finally:
        gc.enable()
    assert {path.name for path in tmp_path.glob("images/*")} == pictures("en")


def test_a_link_leads_to_its_heading_and_pictures_fit_the_page(officer):
    officer.window.menus.commands["first_day"].trigger()
    page = officer.window.manual.page
    officer.qtbot.waitUntil(lambda: page.horizontalScrollBar().maximum() == 0)
    assert page.document().size().height() > 2000
    page.anchorClicked.emit(QUrl("plan.md#with-a-forecast"))
    top = page.cursorForPosition(page.viewport().rect().topLeft() + QPoint(20, 5))
    assert top.block().text() == "With a forecast"


@in_each_language
def test_the_card_quotes_the_program_word_for_word(language):
    set_language(language)
    said = " ".join(_(text) for text, plural in messages().items() if not plural)
    sayings = pages(language)["card"].split("|---|---|")[2]
    quoted = re.findall(r"^\| ([^*|]+) \|", sayings, re.MULTILINE)
    assert len(quoted) == 4
    assert [words for words in quoted if words not in said] == []
