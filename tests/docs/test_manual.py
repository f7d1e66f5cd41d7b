"""The manual's links, pictures and labels match what is there."""

import re
from collections import defaultdict
from functools import cache
from urllib.parse import unquote

import pytest
from babel.messages.pofile import read_po

from docs.pictures import PICTURES
from sifdesk.ui.help.pages import anchors, as_html
from tests.helpers import ROOT

DOCS = ROOT / "docs"
GUIDE = DOCS / "guide"
FRENCH = GUIDE / "fr"
PAGES = {path: path.read_text("utf-8") for path in (ROOT / "README.md", *DOCS.rglob("*.md"))}
GUIDE_PAGES = sorted(GUIDE.glob("*.md"))
TASK_PAGES = [page for page in GUIDE_PAGES if page.name != "README.md"]


def links(page):
    """Each link or picture of a page, as the file and the heading that it names."""
    found = re.findall(
        r'(?:href|src)=(?:"|&quot;)(?!https:)(.*?)(?:"|&quot;)', as_html(PAGES[page])
    )
    parts = (unquote(link).partition("#") for link in found)
    return {((page.parent / path).resolve() if path else page, head) for path, _, head in parts}


def plain(label):
    return " ".join(label.split()).removesuffix("…")


def test_every_link_leads_to_a_file_and_a_heading_that_exist():
    broken = [
        f"{page.relative_to(ROOT)}: {file.name}#{heading}"
        for page in PAGES
        for file, heading in links(page)
        if not file.is_file() or (heading and f'name="{heading}"' not in as_html(PAGES[file]))
    ]
    assert broken == []


def test_every_page_is_in_its_index():
    listed = {
        file for index in (DOCS, GUIDE, FRENCH) for file, _heading in links(index / "README.md")
    }
    assert set(PAGES) - listed == {ROOT / "README.md", DOCS / "README.md"}


def test_the_pictures_used_are_those_kept_and_those_that_the_script_takes():
    used = {file for page in PAGES for file, _heading in links(page) if file.suffix == ".png"}
    assert used == set(DOCS.rglob("*.png"))
    for pages, folder in ((GUIDE, GUIDE / "images"), (FRENCH, GUIDE / "images" / "fr")):
        shown = {file for page in pages.glob("*.md") for file, _heading in links(page)} & used
        assert shown == {folder / f"{name}.png" for name in PICTURES}


@pytest.mark.parametrize("page", TASK_PAGES, ids=lambda page: page.name)
def test_every_page_of_tasks_has_steps_and_a_picture(page):
    assert "\n1. " in PAGES[page]
    assert any(file.suffix == ".png" for file, _heading in links(page))


@cache
def french_texts():
    """Each text of the program, with its French. One with "…" and one without may differ."""
    texts = defaultdict(set)
    for catalogue in (ROOT / "resources" / "translations" / "fr").glob("*.po"):
        with catalogue.open("rb") as file:
            for one in read_po(file):
                if isinstance(one.id, str):
                    texts[plain(one.id)].add(plain(one.string))
    return dict(texts)


def bold_labels(page):
    found = re.findall(r"(?s)\*\*(.+?)\*\*", PAGES[page])
    return {label for bold in found for label in plain(bold).split(" > ")}


def outline(page):
    """A page's headings, steps, table rows and pictures, in order."""
    return re.findall(r"<(h\d|ol|ul|li|tr|pre|img)\b", as_html(PAGES[page]))


def destinations(page):
    """Where a page's links lead, whatever its language: a file, and a heading's position."""
    return {
        (file.name, heading and anchors(PAGES[file]).index(heading))
        for file, heading in links(page)
    }


def test_every_label_in_bold_is_a_text_of_the_program():
    labels = {(page.name, label) for page in GUIDE_PAGES for label in bold_labels(page)}
    assert len(labels) > 300
    assert sorted(one for one in labels if one[1] not in french_texts()) == []


def test_the_french_guide_has_the_same_pages():
    assert sorted(FRENCH.glob("*.md")) == [FRENCH / page.name for page in GUIDE_PAGES]


@pytest.mark.parametrize("page", GUIDE_PAGES, ids=lambda page: page.name)
def test_a_french_page_follows_its_english_page(page):
    french = FRENCH / page.name
    assert outline(french) == outline(page)
    assert destinations(french) == destinations(page)
    assert [file for file, _heading in links(french) if file.parent == GUIDE] == []


@pytest.mark.parametrize("page", GUIDE_PAGES, ids=lambda page: page.name)
def test_a_french_page_has_the_french_of_its_english_pages_labels(page):
    wanted = {label: french_texts().get(label, set()) for label in bold_labels(page)}
    written = bold_labels(FRENCH / page.name)
    assert written - set().union(*wanted.values()) == set()
    assert [label for label, french in wanted.items() if not french & written] == []
