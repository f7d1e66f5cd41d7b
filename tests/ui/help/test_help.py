import re

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QTabWidget

from sifdesk import language
from sifdesk.ui import screens
from sifdesk.ui.help import places
from sifdesk.ui.help.guide import Guide
from sifdesk.ui.help.pages import as_html, guide_pages, link_target, readable_pages
from tests.helpers import ROOT, staff
from tests.ui.driving import click, dialog, go, settle, shown_text, type_into

MARIE = "0000301"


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
    page = readable_pages().get(name)
    return page and (not heading or f'name="{heading}"' in as_html(page.text))


def test_f1_opens_the_guide_at_the_screen_in_view(office, open_window):
    window = open_window(office)
    go(window, "Crop year")
    click(window, "5. Checks")
    guide = press_f1(window)
    assert top_line(guide).block().text() == "Deal with the checks"
    window.context.go("settings", "wording")
    assert press_f1(window) is guide
    assert guide.reader.source().toString() == "settings.md#change-the-wording-of-a-letter"
    assert guide.contents.currentItem().text() == "Settings"


def test_f1_works_in_a_form_and_leaves_it_open(office, open_window):
    window = open_window(office)
    window.go("settings", "schedule")
    settle(window)
    click(window, "Enter the value")
    form = dialog(window)
    form.activateWindow()
    settle(window)
    QTest.keyClick(form.focusWidget(), Qt.Key.Key_F1)
    guide = form.findChild(Guide)
    assert guide.isVisible()
    assert guide.reader.source().fragment() == "fill-in-a-figure-that-the-act-does-not-give"
    QTest.keyClick(guide, Qt.Key.Key_Escape)
    assert (guide.isVisible(), form.isVisible()) == (False, True)


def test_f1_works_before_signing_in(office, open_window):
    staff(office)
    window = open_window(office)
    window.lock()
    assert press_f1(window).reader.source().toString() == "getting-started.md#sign-in"


@pytest.mark.parametrize(
    ("code", "task"), [("en", "Renew a planter"), ("fr", "Renouveler un planteur")]
)
def test_f1_in_a_form_opens_the_task_of_that_form(five, open_window, code, task):
    window = open_window(five)
    language.use(code)
    window.go("planters", MARIE)
    settle(window)
    click(window, language._("Register…"))
    form = dialog(window)
    form.activateWindow()
    settle(window)
    QTest.keyClick(form.focusWidget(), Qt.Key.Key_F1)
    assert top_line(form.findChild(Guide)).block().text() == task


def test_links_lead_into_the_reference_and_back_into_the_guide(office, open_window):
    window = open_window(office)
    go(window, "Import")
    guide = press_f1(window)
    follow(guide, "The books lists")
    assert guide.reader.toPlainText().startswith("The books")
    assert guide.contents.currentItem() is None
    follow(guide, "Reading files")
    assert guide.reader.toPlainText().startswith("Reading files")
    click(window, "Previous page")
    follow(guide, "Importing gives")
    assert guide.contents.currentItem().text() == "Importing"
    guide.go("../developer/testing.md")
    assert "not part of the guide" in shown_text(guide)
    assert guide.reader.toPlainText().startswith("Importing")


def test_only_the_guide_is_listed_and_searched(office, open_window):
    guide = press_f1(open_window(office))
    assert guide.contents.count() == len(list((ROOT / "docs" / "guide").glob("*.md")))
    type_into(guide.search, "ChaCha20")  # which only the reference has
    assert "No page has these words" in shown_text(guide)


def test_a_picture_fits_the_page_at_any_width_and_opens_at_full_size(office, open_window):
    window = open_window(office)
    guide = press_f1(window)
    guide.go("measures.md")
    reader = guide.reader
    block = reader.document().find("\ufffc").block()  # the character that stands for a picture
    for width in (1140, 760, 1000):
        guide.resize(width, 680)
        settle(window)
        room = reader.viewport().width()
        assert room - 40 < block.layout().lineAt(0).naturalTextWidth() < room
        assert reader.horizontalScrollBar().maximum() == 0
    middle = reader.document().documentLayout().blockBoundingRect(block).center().toPoint()
    reader.verticalScrollBar().setValue(middle.y() - 100)
    middle.setY(middle.y() - reader.verticalScrollBar().value())
    QTest.mouseClick(reader.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    assert max(one.pixmap().width() for one in dialog(window).findChildren(QLabel)) == 1280


def test_a_search_finds_words_on_another_page(office, open_window):
    guide = press_f1(open_window(office))
    type_into(guide.search, "paper jam")
    QTest.keyClick(guide.search, Qt.Key.Key_Return)
    assert guide.reader.source().path() == "letters.md"
    assert guide.reader.textCursor().selectedText() == "paper jam"
    type_into(guide.search, "zzzz")
    assert "No page has these words" in shown_text(guide)


def test_f1_opens_the_french_guide_at_the_task_in_view(office, open_window):
    window = open_window(office)
    language.use("fr")
    window.go("audit")
    guide = press_f1(window)
    assert top_line(guide).block().text() == "Lire le journal"
    assert guide.contents.currentItem().text() == "L’audit"
    picture = guide.reader.document().resource(
        QTextDocument.ResourceType.ImageResource, QUrl("images/fr/journal.png")
    )
    assert picture.width() > 500
    assert 'src="images/fr/journal.png"' in guide.reader.toHtml()
    follow(guide, "comment il a été calculé")
    assert top_line(guide).block().text() == "Voir comment un montant a été calculé"
    guide.go("importing.md")
    follow(guide, "les livres donne")
    assert guide.reader.toPlainText().startswith("The books")
    follow(guide, "Importing gives")
    assert guide.contents.currentItem().text() == "Importer"


def test_the_french_guide_is_searched_with_or_without_accents(office, open_window):
    window = open_window(office)
    press_f1(window).close()  # in English, which must not stay
    language.use("fr")
    guide = press_f1(window)
    type_into(guide.search, "paper jam")
    assert all(guide.contents.isRowHidden(at) for at in range(guide.contents.count()))
    type_into(guide.search, "ECRIRE A CEUX QUI N'ONT")
    QTest.keyClick(guide.search, Qt.Key.Key_Return)
    assert guide.contents.currentItem().text() == "Les planteurs"
    assert guide.reader.textCursor().selectedText() == "Écrire à ceux qui n’ont"


def test_every_screen_and_task_has_its_place_in_the_guide():
    wanted = [places.SCREENS[entry.key] for entry in screens.SCREENS]
    wanted += [place for tasks in places.TASKS.values() for place in tasks.values()]
    wanted += [places.TASKS["settings"][entry.title] for entry in screens.SETTINGS]
    assert [place for place in wanted if not exists(place)] == []


def test_every_place_that_the_window_names_is_in_the_guide():
    source = "".join(file.read_text("utf-8") for file in (ROOT / "sifdesk" / "ui").rglob("*.py"))
    named = re.findall(r'"([\w-]+\.md(?:#[\w-]+)?)"', source)
    assert "getting-started.md#sign-in" in named
    assert [place for place in named if not exists(place)] == []


@pytest.mark.parametrize("screen", ["register", "board", "money", "letters", "audit", "settings"])
def test_each_tab_opens_a_task_of_its_own(office, open_window, screen):
    window = open_window(office)
    window.go(screen)
    tabs, opened = window.current.findChild(QTabWidget), set()
    for at in range(tabs.count()):
        tabs.setCurrentIndex(at)
        opened.add(press_f1(window).reader.source().toString())
    assert len(opened) == tabs.count()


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


def test_no_link_that_f1_can_show_is_a_dead_end():
    links = [
        link_target(name, link)
        for name, page in readable_pages().items()
        for link in re.findall(r'href="(?!https:|images/)(.*?)"', as_html(page.text))
    ]
    assert set(guide_pages()) - {link.partition("#")[0] for link in links} == {"README.md"}
    assert [link for link in links if not exists(link)] == []
