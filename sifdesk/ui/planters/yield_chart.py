"""An account's sugar yields, with the normal years marked."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from sifdesk.language import _, current
from sifdesk.law.quantities import half_up
from sifdesk.office.register.insured_summary import InsuredLand
from sifdesk.ui.kit.theme import colours

_YEARS = 12
_CENTRE = Qt.AlignmentFlag.AlignCenter


class YieldChart(QWidget):
    """A bar for each of the last twelve harvests of an account's land in one unit."""

    def __init__(self) -> None:
        super().__init__(accessibleName=_("Sugar yield by crop year"))
        self.bars: list[tuple[int, int, bool]] = []  # year, hundredths of t/ha, is a normal year
        self.setMinimumHeight(120)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_land(self, land: InsuredLand | None) -> None:
        self.bars = [
            (
                crop.crop_year,
                half_up(crop.sugar_yield.numerator, 10 * crop.sugar_yield.denominator),
                crop.crop_year in land.normal_years,
            )
            for crop in (land.crops[-_YEARS:] if land else ())
            if land
        ]
        words = current()
        self.setAccessibleDescription(
            "; ".join(f"{year}: {words.number(value, 2)}" for year, value, _normal in self.bars)
        )
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        use = colours()
        with QPainter(self) as painter:
            painter.setPen(QColor(use.muted))
            if not self.bars:
                painter.drawText(self.rect(), _CENTRE, _("No harvest is on record."))
                return
            line = self.fontMetrics().height()
            floor, step = self.height() - line - 2, min(90, self.width() / len(self.bars))
            tallest = max(value for _year, value, _normal in self.bars) or 1
            fits = self.fontMetrics().horizontalAdvance(_("normal")) < step * 0.76
            mark = _("normal") if fits else "•"
            for place, (year, value, normal) in enumerate(self.bars):
                x, height = place * step, (floor - line - 2) * value / tallest
                bar = QRectF(x + step * 0.12, floor - height, step * 0.76, height)
                painter.fillRect(bar, QColor(use.accent if normal else use.bar))
                painter.setPen(QColor(use.ink))
                above = QRectF(x, bar.top() - line, step, line)
                painter.drawText(above, _CENTRE, current().number(value, 2))
                painter.setPen(QColor(use.muted))
                painter.drawText(QRectF(x, floor + 2, step, line), _CENTRE, str(year))
                if normal:
                    painter.setPen(QColor(use.on_accent))
                    painter.drawText(QRectF(x, floor - line - 2, step, line), _CENTRE, mark)
