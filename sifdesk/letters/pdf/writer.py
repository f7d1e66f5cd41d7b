"""Puts drawn letters into a PDF file, with their fonts, pictures and fields."""

import zlib
from collections.abc import Iterable
from functools import lru_cache, partial
from io import BytesIO
from pathlib import Path
from typing import Any

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFResourceDictionary, PDFStream
from reportlab.pdfbase.pdfmetrics import getFont
from reportlab.pdfgen.canvas import Canvas

from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.language.formatting import NBSP
from sifdesk.letters.document import Letter
from sifdesk.letters.pdf.fonts import BOLD, REGULAR, load_fonts, width_of
from sifdesk.letters.pdf.form_fields import Fields
from sifdesk.letters.pdf.operators import Drawing, DrawnPage, fill
from sifdesk.letters.pdf.pagination import PAGE_HEIGHT, PAGE_WIDTH

rl_config.useA85 = 0  # plain compressed streams are smaller, and quicker to write


def write_pdf(letters: Iterable[Letter], path: Path, *, flush: bool = True) -> dict[str, set[str]]:
    """Returns, by reference, the characters that the font lacks."""
    return write_drawings([Drawing(letters)], path, flush=flush)


def write_drawings(
    drawings: Iterable[Drawing], path: Path, *, flush: bool = True
) -> dict[str, set[str]]:
    load_fonts()
    lacking: dict[str, set[str]] = {}
    with replacing(path, flush=flush) as scratch:
        canvas = Canvas(str(scratch), pagesize=A4, initialFontName=REGULAR)  # type: ignore[arg-type]
        canvas.setCreator("sifdesk")
        canvas.setViewerPreference("PrintScaling", "None")
        fields, encoded = Fields(canvas), lru_cache(maxsize=20_000)(partial(_encoded, canvas))
        resources = _fonts_alone(canvas)
        for drawing in drawings:
            canvas.setTitle(drawing.title)
            canvas.setAuthor(drawing.author)
            words = [encoded(*one) for one in drawing.words]
            for page in drawing.pages:
                _add_page(canvas, page, words, fields)
                _shrink_last_page(canvas, resources)
            lacking |= drawing.lacking
        canvas.save()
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


def _encoded(canvas: Any, text: str, font: str, size: float, colour: str) -> str:
    face: Any = getFont(font)
    return fill(colour) + "".join(
        f" {face.getSubsetInternalName(subset, canvas._doc)} {size} Tf <{codes.hex()}> Tj"
        for subset, codes in face.splitString(text.replace(NBSP, " "), canvas._doc)
    )


def _add_page(canvas: Any, page: DrawnPage, words: list[str], fields: Fields) -> None:
    if page.stamp:
        _stamp(canvas, page.stamp)
    for (x, width, height, content), y in page.frames:
        canvas.drawImage(_image(content), x, y, width, height, "auto", preserveAspectRatio=True)
    for entry in page.entries:
        fields.add(*entry)
    canvas.addLiteral(page.marks.format(*words))
    canvas.showPage()


def _shrink_last_page(canvas: Any, resources: Any) -> None:
    """Until it saves, ReportLab would hold each page uncompressed, with resources of its own."""
    page = canvas._doc.Pages.pages[-1]
    packed = zlib.compress(page.stream.encode(), 3)
    page.Contents, page.stream = PDFStream(PDFDictionary({"Filter": "/FlateDecode"}), packed), None
    if not page.XObjects:
        page.Resources = resources


def _fonts_alone(canvas: Any) -> Any:
    resources: Any = PDFResourceDictionary()
    resources.basicFonts()
    resources.basicProcs()
    return canvas._doc.Reference(resources)


def _stamp(canvas: Canvas, stamp: str) -> None:
    canvas.saveState()
    canvas.setFillColor(HexColor("#ececec"))
    canvas.setFont(BOLD, min(110, 560 / width_of(stamp, BOLD, 1)))
    canvas.translate(PAGE_WIDTH / 2, PAGE_HEIGHT / 2)
    canvas.rotate(50)
    canvas.drawCentredString(0, -35, stamp)
    canvas.restoreState()


@lru_cache(maxsize=2)
def _image(content: bytes) -> ImageReader:
    return ImageReader(BytesIO(content))
