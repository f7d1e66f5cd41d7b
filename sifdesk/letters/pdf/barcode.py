"""Draws a letter's barcode."""

from reportlab.graphics.barcode.code128 import Code128
from reportlab.lib.units import mm

from sifdesk.letters.pdf.pagination import PAGE_WIDTH

_Bar = tuple[float, float, float, float]
_BAR_WIDTH, _BAR_HEIGHT = 0.72, 18  # points; the width is three dots of a 300 dpi printer


class Barcode(Code128):
    """Code 128, for the middle of a page's foot. It notes its bars, since it has no canvas."""

    def __init__(self, code: str) -> None:
        super().__init__(code, barWidth=_BAR_WIDTH, barHeight=_BAR_HEIGHT, quiet=False)
        self._bars: list[_Bar] = []

    def rect(self, x: float, y: float, w: float, h: float) -> None:
        self._bars.append((x, y, w, h))

    def bars(self) -> list[_Bar]:
        """Return each bar's left, bottom, width and height, from the page's lower left corner."""
        self._bars.clear()
        self.draw()
        left = (PAGE_WIDTH - self.width) / 2
        return [(left + x, 9 * mm + y, width, height) for x, y, width, height in self._bars]

    def operators(self) -> str:
        bars = (f"{x:.2f} {y:.2f} {width:.2f} {height} re" for x, y, width, height in self.bars())
        return f"q 0 g {' '.join(bars)} f Q"
