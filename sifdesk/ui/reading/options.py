"""How to read the files: in whose layout, and which way wherever they can be read in two."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from sifdesk.language import _
from sifdesk.language.numbers import COMMA, POINT
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.imports.mill_layouts import Layout
from sifdesk.sheets.formats.csv_reader import LEGACY
from sifdesk.sheets.read.tables import ReadingChoices
from sifdesk.ui.kit.widgets import combo_box, row


class ReadingOptions(QWidget):
    """A row of lists for choosing the layout, decimal mark, date order and encoding."""

    chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._layouts: list[Layout] = []
        self.sender_layout, self.mark = combo_box(_("Layout")), combo_box(_("Decimal mark"))
        self.order, self.encoding = combo_box(_("Order of dates")), combo_box(_("Encoding"))
        self.sender_layout.setMaximumWidth(260)
        self.mark.addItem(_("Detect the number format"), None)
        self.mark.addItem(_("1,234 means 1234"), POINT)
        self.mark.addItem(_("1,234 means 1.234"), COMMA)
        self.order.addItem(_("Detect the date order"), None)
        self.order.addItem(_("04/09 is 4 September"), False)
        self.order.addItem(_("04/09 is 9 April"), True)
        self.encoding.addItem(_("Detect the encoding"), None)
        for code, name in LEGACY.items():
            self.encoding.addItem(name, code)
        boxes = (self.sender_layout, self.mark, self.order, self.encoding)
        for box in boxes:
            box.activated.connect(lambda: self.chosen.emit())
        self.setLayout(row(*boxes))

    @property
    def way(self) -> ReadingChoices:
        layout = [None, *self._layouts][max(0, self.sender_layout.currentIndex())]
        return ReadingChoices(
            layout, *(box.currentData() for box in (self.mark, self.order, self.encoding))
        )

    def start(self, layouts: list[Layout], name: str | None = None) -> None:
        """Offer these layouts with the named one chosen, and reset the other choices."""
        self._layouts = layouts
        self.sender_layout.clear()
        self.sender_layout.addItems(
            [_("Layout: the usual headings"), *(one.name for one in layouts)]
        )
        self.sender_layout.setCurrentIndex(max(0, self.sender_layout.findText(name or "")))
        for box in (self.mark, self.order, self.encoding):
            box.setCurrentIndex(0)


def doubts_text(reading: ParsedImport) -> str:
    """Say what the files left in doubt, so that the clerk can choose."""
    hints = (
        (
            reading.needs_decimal_mark,
            _("Some numbers can be read in two ways. Choose the right one above."),
        ),
        (
            reading.doubts_date_order,
            _("Dates are read with the day first. You can change that above."),
        ),
        (reading.doubts_encoding, _("If the accents are wrong, choose another encoding above.")),
    )
    return " ".join(text for holds, text in hints if holds)
