"""Letters as PDF operators. No file is needed for this, so other processes can do it.

ReportLab's text objects encode every string afresh, which is most of the time of a batch whose
letters share nearly all their words. Here a page has a numbered place for each string, since its
codes are known only to the file.
"""

from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

from reportlab.graphics.barcode.code128 import Code128
from reportlab.lib.colors import HexColor
from reportlab.lib.units import mm

from sifdesk.language import language
from sifdesk.law.messages import message
from sifdesk.letters.document import Letter
from sifdesk.letters.pdf.fonts import REGULAR, load_fonts, printable, width_of, wrap
from sifdesk.letters.pdf.layout import GREY, SMALL, Layout
from sifdesk.letters.pdf.pagination import (
    LEFT,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    WIDTH,
    Entry,
    Frame,
    Page,
    Text,
)

_BAR = 0.72  # points: three dots of a 300 dpi printer
Words = tuple[str, str, float, str]  # text, font, size, colour


class DrawnPage(NamedTuple):
    stamp: str
    marks: str  # with {0}, {1}… for the drawing's words; no text of a user's is in it
    frames: list[tuple[Frame, float]]  # each with the height of its foot on the page
    entries: list[tuple[Entry, float, float]]  # likewise, and then its own height


class Drawing:
    def __init__(self, letters: Iterable[Letter]) -> None:
        load_fonts()
        self.title = self.author = ""
        self.pages: list[DrawnPage] = []
        self.words: dict[Words, int] = {}
        self.lacking: dict[str, set[str]] = {}  # by reference, the characters that the font lacks
        for letter in letters:
            self.title, self.author, layout = letter.title, letter.sender, Layout(letter)
            bars = [_barcode(letter.barcode)] if letter.barcode else []
            for number, page in enumerate(layout.pages, 1):
                self._add(page, letter.stamp, bars, _footer(letter, number, len(layout.pages)))
            if layout.lacking:
                self.lacking[letter.reference] = layout.lacking

    def _add(self, page: Page, stamp: str, bars: list[str], footer: list[Text]) -> None:
        marks, frames, entries, words = list(bars), [], [], self.words
        for top, strip in page:
            level = PAGE_HEIGHT - top
            frames += [(frame, level - frame.height) for frame in strip.frames]
            if strip.entry:
                entries.append((strip.entry, level - strip.height, strip.height))
            marks += [_band(level - y - tall, tall, colour) for y, tall, colour in strip.boxes]
        texts = [(top, text) for top, strip in page for text in strip.texts if text.text]
        for top, text in (*texts, *((0, text) for text in footer)):
            place = words.setdefault(text[2:], len(words))
            marks.append(f"BT {text.x:.2f} {PAGE_HEIGHT - top - text.y:.2f} Td {{{place}}} ET")
        self.pages.append(DrawnPage(stamp, "\n".join(marks), frames, entries))


@cache
def fill(colour: str) -> str:
    return "{:.3f} {:.3f} {:.3f} rg".format(*HexColor(colour).rgb())


def _band(y: float, height: float, colour: str) -> str:
    return f"{fill(colour)} {LEFT:.2f} {y:.2f} {WIDTH:.2f} {height:.2f} re f"


def _footer(letter: Letter, number: int, pages: int) -> list[Text]:
    y = PAGE_HEIGHT - 11 * mm
    left = wrap(
        printable(f"{letter.stamp} {letter.reference}".strip(), set()), REGULAR, SMALL, 60 * mm
    )[0]
    right = language(letter.language).say(
        message("Page {page} of {pages}", page=number, pages=pages)
    )
    x = LEFT + WIDTH - width_of(right, REGULAR, SMALL)
    return [Text(LEFT, y, left, REGULAR, SMALL, GREY), Text(x, y, right, REGULAR, SMALL, GREY)]


def _barcode(code: str) -> str:
    """Code 128, in the middle of the foot. One path for all the bars is far the quickest."""
    symbol: Any = Code128(code)
    symbol.validate(), symbol.encode(), symbol.decompose()
    bars, x = [], 0
    for mark in symbol.decomposed:  # capitals are bars and small letters gaps, A to D wide
        width = ord(mark.upper()) - ord("A") + 1
        if mark.isupper():
            bars.append(f"{x} 0 {width} 1 re")
        x += width
    left = (PAGE_WIDTH - x * _BAR) / 2
    return f"q 0 g {_BAR} 0 0 18 {left:.2f} {9 * mm:.2f} cm {' '.join(bars)} f Q"
