"""Text and bands as PDF operators.

ReportLab's text objects encode every string afresh, which is most of the time of a batch whose
letters share nearly all their words.
"""

from functools import cache, lru_cache
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.pdfbase.pdfmetrics import getFont
from reportlab.pdfgen.canvas import Canvas

from sifdesk.language.speech import NBSP
from sifdesk.letters.pages import LEFT, WIDTH, Text


class Pen:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas: Any = canvas
        self._shown = lru_cache(maxsize=20_000)(self._show)

    def text(self, text: Text, y: float) -> str:
        return f"BT {text.x:.2f} {y:.2f} Td {self._shown(*text[2:])} ET"

    @staticmethod
    def band(y: float, height: float, colour: str) -> str:
        return f"{_fill(colour)} {LEFT:.2f} {y:.2f} {WIDTH:.2f} {height:.2f} re f"

    def _show(self, text: str, font: str, size: float, colour: str) -> str:
        face: Any = getFont(font)
        document = self._canvas._doc
        return _fill(colour) + "".join(
            f" {face.getSubsetInternalName(subset, document)} {size} Tf <{codes.hex()}> Tj"
            for subset, codes in face.splitString(text.replace(NBSP, " "), document)
        )


@cache
def _fill(colour: str) -> str:
    return "{:.3f} {:.3f} {:.3f} rg".format(*HexColor(colour).rgb())
