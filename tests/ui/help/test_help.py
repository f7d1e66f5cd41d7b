import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from sifdesk import language
from sifdesk.ui import screens
from sifdesk.ui.help import places
from sifdesk.ui.help.guide import Guide
from sifdesk.ui.help.pages import as_html, pages
from tests.helpers import staff
from tests.ui.driving import click, dialog, go, settle, shown_text, type_into


def press_f1(window):
    window.activateWindow()
    settle(window)
    QTest.keyClick(window, Qt.Key.Key_F1)
    settle(window)
    return dialog(window)


def top_line(guide):
    reader = guide.reader
    return reader.cursorForPosition(reader.viewport().rect().adjusted(20, 8, 0, 0).topLeft())


def follow(guide, words):
    reader = guide.reader
    reader.moveCursor(reader.textCursor().MoveOperation.Start)
    assert reader.find(words)
    cursor = reader.textCursor()
    cursor.setPosition(cursor.selectionStart() + 2)
    reader.setTextCursor(cursor)
    QTest.mouseClick(reader.viewport(), Qt.MouseButton.LeftButton, pos=reader.cursorRect().center())


def exists(place):
    name, _mark, heading = place.partition("#")
    return name in pages() and (not heading or f'name="{heading}"' in as_html(pages()[name].text))


def test_f1_opens_the_guide_at_the_screen_in_view(office, open_window):
    window = open_window(office)
    go(window, "Crop year")
    guide = press_f1(window)
    assert top_line(guide).block().text() == "The seven steps"
    assert "English only" not in shown_text(guide)
    window.context.go("settings", "wording")
    assert press_f1(window) is guide
    assert guide.reader.source().toString() == "letters.md#wording"
    assert guide.contents.currentItem().text() == "Letters"


def test_f1_works_in_a_form_and_leaves_it_open(office, open_window):
    window = open_window(office)
    window.go("settings", "schedule")
    click(window, "Fill it in")
    form = dialog(window)
    form.activateWindow()
    settle(window)
    QTest.keyClick(form.focusWidget(), Qt.Key.Key_F1)
    guide = form.findChild(Guide)
    assert (guide.isVisible(), guide.reader.source().toString()) == (True, "settings.md#rates")
    QTest.keyClick(guide, Qt.Key.Key_Escape)
    assert (guide.isVisible(), form.isVisible()) == (False, True)


def test_f1_works_before_signing_in(office, open_window):
    staff(office)
    window = open_window(office)
    window.lock()
    assert press_f1(window).reader.source().path() == "users-and-trail.md"


def test_a_link_leads_to_another_page_and_there_is_a_way_back(office, open_window):
    window = open_window(office)
    guide = press_f1(window)
    follow(guide, "The books describes")
    assert guide.reader.toPlainText().startswith("The books")
    click(window, "Previous page")
    assert guide.reader.toPlainText().startswith("A crop year")
    guide.go("../secret.md")
    assert "not part of the guide" in shown_text(guide)
    assert guide.reader.toPlainText().startswith("A crop year")


def test_a_search_finds_words_on_another_page(office, open_window):
    guide = press_f1(open_window(office))
    type_into(guide.search, "paper jam")
    QTest.keyClick(guide.search, Qt.Key.Key_Return)
    assert guide.reader.source().path() == "letters.md"
    assert guide.reader.textCursor().selectedText() == "paper jam"
    type_into(guide.search, "zzzz")
    assert "No page has these words" in shown_text(guide)


def test_a_french_user_is_told_that_the_guide_is_in_english(office, open_window):
    window = open_window(office)
    language.use("fr")
    assert "Le guide n’existe qu’en anglais." in shown_text(press_f1(window))


def test_every_screen_and_page_of_settings_has_its_place_in_the_guide():
    wanted = [places.SCREENS[entry.key] for entry in screens.SCREENS if entry.key != "settings"]
    wanted += [places.SETTINGS[entry.key] for entry in screens.SETTINGS]
    assert [place for place in wanted if not exists(place)] == []


@pytest.mark.parametrize(
    ("heading", "anchor"),
    [
        ("The yearly registration (s40)", "the-yearly-registration-s40"),
        ("A policy's `life` & métayage", "a-policys-life--métayage"),
    ],
)
def test_a_heading_has_the_anchor_that_it_has_on_the_web(heading, anchor):
    html = as_html(f"## {heading}\n## {heading}")
    assert re.findall('name="(.*?)"', html) == [anchor, f"{anchor}-1"]


def test_every_link_in_the_guide_leads_somewhere():
    links = [
        name + link if link.startswith("#") else link
        for name, page in pages().items()
        for link in re.findall(r'href="(?!https:)(.*?)"', as_html(page.text))
    ]
    assert links
    assert [link for link in links if not exists(link)] == []
