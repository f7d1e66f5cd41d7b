"""Fields that a PDF reader can fill.

ReportLab's own fields take only fonts that are not embedded, so these are made from its parts.
"""

from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.pdfbase import pdfdoc
from reportlab.pdfbase.pdfmetrics import getFont
from reportlab.pdfgen.canvas import Canvas

from sifdesk.letters.pdf.fonts import REGULAR
from sifdesk.letters.pdf.layout import BODY, GREY
from sifdesk.letters.pdf.pagination import Entry
from sifdesk.shipped import RESOURCES

_MULTILINE, _PRINTED, _PLAIN_LATIN = 1 << 12, 4, 32
_LAST_CODE = 0xFFFF  # of two bytes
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
        """The whole font, by Unicode: nobody knows which letters will be typed."""
        embedded: Any = getFont(REGULAR)
        face, document = embedded.face, self._canvas._doc
        codes = sorted(code for code in face.charToGlyph if code <= _LAST_CODE)

        def stream(content: bytes, **entries: Any) -> Any:
            made = _pdf.PDFStream(_dictionary(**entries), content, [_pdf.PDFZCompress])
            return document.Reference(made)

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
            FontDescriptor=document.Reference(descriptor),
        )
        font = _dictionary(
            Type="/Font",
            Subtype="/Type0",
            BaseFont=f"/{REGULAR}",
            Encoding="/Identity-H",
            DescendantFonts=_pdf.PDFArray([document.Reference(letters)]),
            ToUnicode=stream(_each_for_itself(codes)),
        )
        return document.Reference(font)


def _each_for_itself(codes: list[int]) -> bytes:
    """The map in which a reader looks up the code of a typed letter."""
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


def _dictionary(**entries: Any) -> Any:
    return _pdf.PDFDictionary(entries)
