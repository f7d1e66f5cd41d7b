"""Puts drawn letters into a PDF file, with their fonts, pictures and fields."""

from collections.abc import Iterable
from functools import lru_cache, partial
from io import BytesIO
from pathlib import Path

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.language.locale_data import NBSP
from sifdesk.letters.document import Letter
from sifdesk.letters.pdf.fonts import BOLD, REGULAR, load_fonts
from sifdesk.letters.pdf.form_fields import FormFields
from sifdesk.letters.pdf.operators import STAMP_ANGLE, STAMP_COLOUR, Drawing, DrawnPage, stamp_size
from sifdesk.letters.pdf.pagination import PAGE_HEIGHT, PAGE_WIDTH

rl_config.useA85 = 0  # plain compressed streams are smaller, and quicker to write


def write_pdf(letters: Iterable[Letter], path: Path, *, flush: bool = True) -> dict[str, set[str]]:
    """Write the letters as one PDF. Return, by reference, the characters that the font lacks."""
    return write_drawings([Drawing(letters)], path, flush=flush)


def write_drawings(
    drawings: Iterable[Drawing], path: Path, *, flush: bool = True
) -> dict[str, set[str]]:
    """Write drawings as one PDF. Return, by reference, the characters that the font lacks."""
    load_fonts()
    lacking: dict[str, set[str]] = {}
    with replacing(path, flush=flush) as scratch:
        canvas = Canvas(str(scratch), pagesize=A4, initialFontName=REGULAR)  # type: ignore[arg-type]
        canvas.setCreator("sifdesk")
        canvas.setViewerPreference("PrintScaling", "None")
        fields, encode = FormFields(canvas), lru_cache(maxsize=20_000)(partial(_encode, canvas))
        for drawing in drawings:
            canvas.setTitle(drawing.title)
            canvas.setAuthor(drawing.author)
            texts = [encode(*one) for one in drawing.texts]
            for page in drawing.pages:
                _add_page(canvas, page, texts, fields)
            lacking |= drawing.lacking
        canvas.save()
    return lacking


def font_warnings(lacking: dict[str, set[str]]) -> list[str]:
    """Return a sentence for each letter that has characters which the font lacks."""
    return [
        _(
            "{reference}: the font cannot print {characters}, so the letter shows a code instead.",
            reference=reference,
            characters=" ".join(sorted(characters)),
        )
        for reference, characters in lacking.items()
    ]


def _encode(canvas: Canvas, text: str, font: str, size: float, colour: str) -> str:
    """Return the operators that draw a text at the origin. They hold only for this canvas."""
    text_object = canvas.beginText()
    text_object.setFont(font, size)
    text_object.setFillColor(colour)
    text_object.textLine(text.replace(NBSP, " "))
    return text_object.getCode()


def _add_page(canvas: Canvas, page: DrawnPage, texts: list[str], fields: FormFields) -> None:
    if page.stamp:
        _stamp(canvas, page.stamp)
    for (x, width, height, content), y in page.frames:
        canvas.drawImage(_image(content), x, y, width, height, "auto", preserveAspectRatio=True)
    for box, y, height in page.answer_boxes:
        fields.add(box, y, height)
    canvas.addLiteral(page.operators.format(*texts))
    canvas.showPage()


def _stamp(canvas: Canvas, stamp: str) -> None:
    canvas.saveState()
    canvas.setFillColor(HexColor(STAMP_COLOUR))
    canvas.setFont(BOLD, stamp_size(stamp))
    canvas.translate(PAGE_WIDTH / 2, PAGE_HEIGHT / 2)
    canvas.rotate(STAMP_ANGLE)
    canvas.drawCentredString(0, -35, stamp)
    canvas.restoreState()


@lru_cache(maxsize=2)
def _image(content: bytes) -> ImageReader:
    return ImageReader(BytesIO(content))
