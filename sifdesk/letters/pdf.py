"""Draws letters into a PDF file."""

from collections.abc import Iterable
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import Any

from reportlab import rl_config
from reportlab.graphics.barcode.code128 import Code128
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from sifdesk.files import replacing
from sifdesk.language import _, language
from sifdesk.law.messages import message
from sifdesk.letters.document import Letter
from sifdesk.letters.fields import Fields
from sifdesk.letters.fonts import BOLD, REGULAR, load_fonts, printable, width_of, wrap
from sifdesk.letters.frozen import thaw
from sifdesk.letters.layout import GREY, SMALL, Layout
from sifdesk.letters.pages import LEFT, PAGE_HEIGHT, PAGE_WIDTH, WIDTH, Page, Text
from sifdesk.letters.pen import Pen

rl_config.useA85 = 0  # plain compressed streams are smaller, and quicker to write
_BAR = 0.72  # points: three dots of a 300 dpi printer


def write_pdf(letters: Iterable[Letter], path: Path, *, flush: bool = True) -> dict[str, set[str]]:
    """Returns, by reference, the characters that the font lacks."""
    load_fonts()
    lacking = {}
    with replacing(path, flush=flush) as scratch:
        canvas = Canvas(str(scratch), pagesize=A4, initialFontName=REGULAR)  # type: ignore[arg-type]
        canvas.setCreator("sifdesk")
        canvas.setViewerPreference("PrintScaling", "None")
        fields, pen = Fields(canvas), Pen(canvas)
        for letter in letters:
            canvas.setTitle(letter.title)
            canvas.setAuthor(letter.sender)
            layout = Layout(letter)
            for number, page in enumerate(layout.pages, 1):
                _draw(canvas, page, letter, _footer(letter, number, len(layout.pages)), fields, pen)
            if layout.lacking:
                lacking[letter.reference] = layout.lacking
        canvas.save()
    return lacking


def write_each(jobs: Iterable[tuple[str, Path]], pictures: dict[str, bytes]) -> dict[str, set[str]]:
    """A file for each frozen letter. This is all that a second process is asked to do."""
    lacking: dict[str, set[str]] = {}
    for frozen, path in jobs:
        # Thousands of waits for the disk would be slow, and the register can write them again.
        lacking |= write_pdf([thaw(frozen, pictures.__getitem__)], path, flush=False)
    return lacking


def font_warnings(lacking: dict[str, set[str]]) -> list[str]:
    return [
        _(
            "{reference}: the font has no {characters}, so the letter shows a code.",
            reference=reference,
            characters=" ".join(sorted(characters)),
        )
        for reference, characters in lacking.items()
    ]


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


def _draw(
    canvas: Canvas, page: Page, letter: Letter, footer: list[Text], fields: Fields, pen: Pen
) -> None:
    if letter.stamp:
        _stamp(canvas, letter.stamp)
    if letter.barcode:
        _barcode(canvas, letter.barcode)
    marks = []
    for top, strip in page:
        for x, width, height, content in strip.frames:
            place = (x, PAGE_HEIGHT - top - height, width, height)
            canvas.drawImage(_image(content), *place, mask="auto", preserveAspectRatio=True)
        if strip.entry:
            fields.add(strip.entry, PAGE_HEIGHT - top - strip.height, strip.height)
        marks += [
            pen.band(PAGE_HEIGHT - top - y - tall, tall, colour) for y, tall, colour in strip.boxes
        ]
    texts = [(top, text) for top, strip in page for text in strip.texts if text.text]
    marks += [pen.text(text, PAGE_HEIGHT - top - text.y) for top, text in texts]
    marks += [pen.text(text, PAGE_HEIGHT - text.y) for text in footer]
    canvas.addLiteral("\n".join(marks))
    canvas.showPage()


def _stamp(canvas: Canvas, stamp: str) -> None:
    canvas.saveState()
    canvas.setFillColor(HexColor("#ececec"))
    canvas.setFont(BOLD, min(110, 560 / width_of(stamp, BOLD, 1)))
    canvas.translate(PAGE_WIDTH / 2, PAGE_HEIGHT / 2)
    canvas.rotate(50)
    canvas.drawCentredString(0, -35, stamp)
    canvas.restoreState()


def _barcode(canvas: Canvas, code: str) -> None:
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
    canvas.addLiteral(f"q 0 g {_BAR} 0 0 18 {left:.2f} {9 * mm:.2f} cm {' '.join(bars)} f Q")


@lru_cache(maxsize=2)
def _image(content: bytes) -> ImageReader:
    return ImageReader(BytesIO(content))
