"""Draws a letter's barcode."""

from reportlab.graphics.barcode.code128 import Code128
from reportlab.lib.units import mm

from sifdesk.letters.pdf.pagination import PAGE_WIDTH

_BAR_WIDTH, _BAR_HEIGHT = 0.72, 18  # points; the width is three dots of a 300 dpi printer


class Barcode(Code128):
    """Code 128, for the middle of a page's foot. It notes its bars, since it has no canvas."""

    def __init__(self, code: str) -> None:
        super().__init__(code, barWidth=_BAR_WIDTH, barHeight=_BAR_HEIGHT, quiet=False)
        self._bars: list[str] = []

    def rect(self, x: float, y: float, w: float, h: float) -> None:
        self._bars.append(f"{x:.2f} {y} {w:.2f} {h} re")

    def operators(self) -> str:
        self.draw()
        left = (PAGE_WIDTH - self.width) / 2
        return f"q 0 g 1 0 0 1 {left:.2f} {9 * mm:.2f} cm {' '.join(self._bars)} f Q"
