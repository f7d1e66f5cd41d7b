"""Turns letters into PDF operators. This needs no file, so other processes can do it.

The letters of a batch share nearly all their words, and encoding a string is slow. So a page has a
numbered place for each string, and the writer encodes each string once for its file.
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from reportlab.lib.colors import HexColor
from reportlab.lib.units import mm

from sifdesk.language import language
from sifdesk.law.messages import message
from sifdesk.letters.document import Letter
from sifdesk.letters.pdf.charts import GREY
from sifdesk.letters.pdf.fonts import BOLD, REGULAR, load_fonts, printable, width_of, wrap
from sifdesk.letters.pdf.layout import SMALL, Layout
from sifdesk.letters.pdf.pagination import (
    LEFT,
    PAGE_HEIGHT,
    WIDTH,
    AnswerBox,
    Frame,
    Page,
    Shape,
    Text,
)

STAMP_COLOUR, STAMP_ANGLE = "#ececec", 50
StyledText = tuple[str, str, float, str]  # text, font, size, colour


class DrawnPage(NamedTuple):
    stamp: str
    operators: str  # with {0}, {1}… for the drawing's texts; no text of a user's is in it
    frames: list[tuple[Frame, float]]  # each with the height of its foot on the page
    answer_boxes: list[tuple[AnswerBox, float, float]]  # likewise, and then its own height


class Drawing:
    """The pages of some letters, ready to be put into a file."""

    def __init__(self, letters: Iterable[Letter]) -> None:
        load_fonts()
        self.title = self.author = ""
        self.pages: list[DrawnPage] = []
        self.texts: dict[StyledText, int] = {}  # each with the number of its place
        self.lacking: dict[str, set[str]] = {}  # by reference, the characters that the font lacks
        for letter in letters:
            self.title, self.author, layout = letter.title, letter.sender, Layout(letter)
            bars = [_barcode(letter.barcode)] if letter.barcode else []
            for number, page in enumerate(layout.pages, 1):
                self._add(page, letter.stamp, bars, footer(letter, number, len(layout.pages)))
            if layout.lacking:
                self.lacking[letter.reference] = layout.lacking

    def _add(self, page: Page, stamp: str, bars: list[str], foot: list[Text]) -> None:
        operators, frames, answer_boxes, places = list(bars), [], [], self.texts
        for top, strip in page:
            level = PAGE_HEIGHT - top
            frames += [(frame, level - frame.height) for frame in strip.frames]
            if strip.answer_box:
                answer_boxes.append((strip.answer_box, level - strip.height, strip.height))
            operators += [_band(level - y - tall, tall, colour) for y, tall, colour in strip.boxes]
            operators += [_shape(shape, level) for shape in strip.shapes]
        texts = [(top, text) for top, strip in page for text in strip.texts if text.text]
        for top, (x, y, text, font, size, colour) in (*texts, *((0, one) for one in foot)):
            place = places.setdefault((text, font, size, colour), len(places))
            operators.append(f"q 1 0 0 1 {x:.2f} {PAGE_HEIGHT - top - y:.2f} cm {{{place}}} Q")
        self.pages.append(DrawnPage(stamp, "\n".join(operators), frames, answer_boxes))


def _barcode(code: str) -> str:
    from sifdesk.letters.pdf.barcode import Barcode  # slow to load, and a brief has no barcode

    return Barcode(code).operators()


@cache
def _fill(colour: str) -> str:
    return "{:.3f} {:.3f} {:.3f} rg".format(*HexColor(colour).rgb())


def _band(y: float, height: float, colour: str) -> str:
    return f"{_fill(colour)} {LEFT:.2f} {y:.2f} {WIDTH:.2f} {height:.2f} re f"


def _shape(shape: Shape, level: float) -> str:
    first, *rest = (f"{x:.2f} {level - y:.2f}" for x, y in shape.points)
    path = " ".join([f"{first} m", *(f"{point} l" for point in rest)])
    if not shape.thickness:
        return f"{_fill(shape.colour)} {path} f"
    dashes = "[2 2] 0 d " if shape.dashed else ""
    return f"q {_fill(shape.colour).upper()} {shape.thickness} w 1 j {dashes}{path} S Q"


def stamp_size(stamp: str) -> float:
    return min(110, 560 / width_of(stamp, BOLD, 1))


def footer(letter: Letter, number: int, pages: int) -> list[Text]:
    y = PAGE_HEIGHT - 11 * mm
    left = wrap(
        printable(f"{letter.stamp} {letter.reference}".strip(), set()), REGULAR, SMALL, 60 * mm
    )[0]
    right = language(letter.language).say(
        message("Page {page} of {pages}", page=number, pages=pages)
    )
    x = LEFT + WIDTH - width_of(right, REGULAR, SMALL)
    return [Text(LEFT, y, left, REGULAR, SMALL, GREY), Text(x, y, right, REGULAR, SMALL, GREY)]
