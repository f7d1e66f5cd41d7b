"""Fields that a PDF reader can fill.

ReportLab's own fields take only fonts that are not embedded, so these are made from its parts.
"""

from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.pdfbase import pdfdoc
from reportlab.pdfbase.pdfmetrics import getFont
from reportlab.pdfgen.canvas import Canvas

from sifdesk.letters.fonts import REGULAR, width_of
from sifdesk.letters.layout import BODY, GREY
from sifdesk.letters.pages import Entry
from sifdesk.shipped import RESOURCES

_MULTILINE, _PRINTED, _PLAIN_LATIN = 1 << 12, 4, 32
_APPEARANCE = f"/Answer {BODY} Tf 0 g"
_pdf: Any = pdfdoc


class Fields:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas: Any = canvas
        self._fields: Any = None

    def add(self, entry: Entry, y: float, height: float) -> None:
        canvas = self._canvas
        if self._fields is None:
            self._fields = _pdf.PDFArray([])
            resources = _dictionary(Font=_dictionary(Answer=self._font()))
            form = _dictionary(Fields=self._fields, DR=resources, DA=_pdf.PDFString(_APPEARANCE))
            canvas._doc.Catalog.AcroForm = canvas._doc.Reference(form)
        canvas.setStrokeColor(HexColor(GREY))
        canvas.setLineWidth(0.4)
        canvas.rect(entry.x, y, entry.width, height)
        field = _dictionary(
            Type="/Annot",
            Subtype="/Widget",
            FT="/Tx",
            F=_PRINTED,
            Ff=_MULTILINE if entry.lines > 1 else 0,
            T=_pdf.PDFString(f"answer{len(self._fields.sequence) + 1}"),
            TU=_pdf.PDFString(entry.label),
            DA=_pdf.PDFString(_APPEARANCE),
            Rect=_pdf.PDFArray([entry.x + 2, y, entry.x + entry.width - 2, y + height]),
        )
        canvas._addAnnotation(field)
        self._fields.sequence.append(canvas._doc.Reference(field))

    def _font(self) -> Any:
        """The whole font: nobody knows which letters will be typed."""
        embedded: Any = getFont(REGULAR)
        face, document = embedded.face, self._canvas._doc
        content = (RESOURCES / "fonts" / f"{REGULAR}.ttf").read_bytes()
        file = _pdf.PDFStream(_dictionary(Length1=len(content)), content, [_pdf.PDFZCompress])
        descriptor = _dictionary(
            Type="/FontDescriptor",
            FontName=f"/{REGULAR}",
            Flags=_PLAIN_LATIN,
            FontFile2=document.Reference(file),
            **{name: getattr(face, ours) for name, ours in _METRICS.items()},
            FontBBox=_pdf.PDFArray(face.bbox),
        )
        letters = bytes(range(32, 256)).decode("cp1252", "replace")
        font = _dictionary(
            Type="/Font",
            Subtype="/TrueType",
            BaseFont=f"/{REGULAR}",
            Encoding="/WinAnsiEncoding",
            FirstChar=32,
            LastChar=255,
            Widths=_pdf.PDFArray([round(width_of(letter, REGULAR, 1000)) for letter in letters]),
            FontDescriptor=document.Reference(descriptor),
        )
        return document.Reference(font)


_METRICS = {
    "Ascent": "ascent",
    "Descent": "descent",
    "CapHeight": "capHeight",
    "ItalicAngle": "italicAngle",
    "StemV": "stemV",
}


def _dictionary(**entries: Any) -> Any:
    return _pdf.PDFDictionary(entries)
