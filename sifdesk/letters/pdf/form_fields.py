"""Adds fields that a PDF reader can fill in.

ReportLab's own fields take only fonts that are not embedded, which lack many letters of people's
names. So these are built from its PDF objects, and `_add_object` calls two of its private members.
That is why pyproject.toml bounds ReportLab's version.
"""

from functools import partial
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.pdfbase import pdfdoc
from reportlab.pdfbase.pdfmetrics import getFont
from reportlab.pdfgen.canvas import Canvas

from sifdesk.letters.pdf.charts import GREY
from sifdesk.letters.pdf.fonts import REGULAR
from sifdesk.letters.pdf.layout import BODY
from sifdesk.letters.pdf.pagination import AnswerBox
from sifdesk.shipped import RESOURCES

_MULTILINE, _PRINTED, _PLAIN_LATIN = 1 << 12, 4, 32
_LAST_CODE = 0xFFFF  # of two bytes
_APPEARANCE = f"/Answer {BODY} Tf 0 g"
_pdf: Any = pdfdoc


class FormFields:
    """The fields of one PDF file."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._fields = _pdf.PDFArray([])

    def add(self, box: AnswerBox, y: float, height: float) -> None:
        """Draw a box on the present page, with a text field in it."""
        canvas = self._canvas
        if not self._fields.sequence:
            resources = _dictionary(Font=_dictionary(Answer=self._font()))
            form = _dictionary(Fields=self._fields, DR=resources, DA=_pdf.PDFString(_APPEARANCE))
            canvas.setCatalogEntry("AcroForm", _add_object(canvas, form))
        canvas.setStrokeColor(HexColor(GREY))
        canvas.setLineWidth(0.4)
        canvas.rect(box.x, y, box.width, height)
        field = _dictionary(
            Type="/Annot",
            Subtype="/Widget",
            FT="/Tx",
            F=_PRINTED,
            Ff=_MULTILINE if box.lines > 1 else 0,
            T=_pdf.PDFString(f"answer{len(self._fields.sequence) + 1}"),
            TU=_pdf.PDFString(box.label),
            DA=_pdf.PDFString(_APPEARANCE),
            Rect=_pdf.PDFArray([box.x + 2, y, box.x + box.width - 2, y + height]),
        )
        self._fields.sequence.append(_add_object(canvas, field, on_page=True))

    def _font(self) -> object:
        """Embed the whole font, indexed by Unicode: nobody knows which letters will be typed."""
        embedded: Any = getFont(REGULAR)
        face, add = embedded.face, partial(_add_object, self._canvas)
        codes = sorted(code for code in face.charToGlyph if code <= _LAST_CODE)

        def stream(content: bytes, **entries: object) -> object:
            made = _pdf.PDFStream(_dictionary(**entries), content, [_pdf.PDFZCompress])
            return add(made)

        content = (RESOURCES / "fonts" / f"{REGULAR}.ttf").read_bytes()
        descriptor = _dictionary(
            Type="/FontDescriptor",
            FontName=f"/{REGULAR}",
            Flags=_PLAIN_LATIN,
            FontFile2=stream(content, Length1=len(content)),
            **{name: getattr(face, ours) for name, ours in _METRICS.items()},
            FontBBox=_pdf.PDFArray(face.bbox),
        )
        glyphs = (face.charToGlyph.get(code, 0).to_bytes(2) for code in range(codes[-1] + 1))
        widths = ((code, _pdf.PDFArray([round(face.charWidths[code])])) for code in codes)
        letters = _dictionary(
            Type="/Font",
            Subtype="/CIDFontType2",
            BaseFont=f"/{REGULAR}",
            CIDSystemInfo=_dictionary(
                Registry=_pdf.PDFString("Adobe"), Ordering=_pdf.PDFString("Identity"), Supplement=0
            ),
            CIDToGIDMap=stream(b"".join(glyphs)),
            W=_pdf.PDFArray([part for width in widths for part in width]),
            FontDescriptor=add(descriptor),
        )
        font = _dictionary(
            Type="/Font",
            Subtype="/Type0",
            BaseFont=f"/{REGULAR}",
            Encoding="/Identity-H",
            DescendantFonts=_pdf.PDFArray([add(letters)]),
            ToUnicode=stream(_identity_map(codes)),
        )
        return add(font)


def _add_object(canvas: Any, made: object, *, on_page: bool = False) -> object:
    """Add a PDF object to the file, and return a reference to it."""
    if on_page:
        canvas._addAnnotation(made)
    return canvas._doc.Reference(made)


def _identity_map(codes: list[int]) -> bytes:
    """Return the map in which a reader looks up the code of a typed letter."""
    blocks = sorted({code >> 8 for code in codes})  # a range may not cross one
    return "\n".join(
        [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange\n<0000> <FFFF>\nendcodespacerange",
            f"{len(blocks)} beginbfrange",
            *(f"<{block:02X}00> <{block:02X}FF> <{block:02X}00>" for block in blocks),
            "endbfrange\nendcmap CMapName currentdict /CMap defineresource pop end end",
        ]
    ).encode()


_METRICS = {
    "Ascent": "ascent",
    "Descent": "descent",
    "CapHeight": "capHeight",
    "ItalicAngle": "italicAngle",
    "StemV": "stemV",
}


def _dictionary(**entries: object) -> object:
    return _pdf.PDFDictionary(entries)
