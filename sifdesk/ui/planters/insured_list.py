"""The list beside a planter's page: each name, with its locality and account beneath."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from sifdesk.language import _
from sifdesk.office.search.people import locality_of
from sifdesk.office.search.suggestions import ListedInsured
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, Index
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.theme import colours

_PAD = 3
_RIGHT = Qt.AlignmentFlag.AlignRight.value


class InsuredList(Table[ListedInsured]):
    """Shows one column of two lines. It is copied and exported as three columns."""

    def __init__(self, context: AppContext, empty: str) -> None:
        headings = [
            Heading("name", _("Name"), stretch=True),
            Heading("account", _("Account")),
            Heading("locality", _("Locality"), locality_of),
        ]
        super().__init__(context, _("Planters"), headings, empty, of=ListedInsured, sortable=False)
        self.setItemDelegate(_TwoLines(self))
        self.horizontalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(2 * (self.fontMetrics().height() + _PAD))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for place in (1, 2):
            self.hideColumn(place)


class _TwoLines(QStyledItemDelegate):
    def __init__(self, table: InsuredList) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if not (insured := self._table.rows.at_hand(index.row())):
            return
        use, font = colours(), self._table.font()
        box = option.rect.adjusted(3 * _PAD, _PAD, -3 * _PAD, 0)

        def write(text: str, colour: str, room: int) -> None:
            painter.setFont(font)
            painter.setPen(QColor(colour))
            cut = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room)
            painter.drawText(box, Qt.TextFlag.TextSingleLine.value, cut)

        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(use.accent_wash))
        write(insured.name, use.ink, box.width())
        box.setTop(box.top() + painter.fontMetrics().height())
        font.setPointSize(font.pointSize() - 1)
        number = painter.fontMetrics().horizontalAdvance(insured.account)
        write(locality_of(insured.locality), use.muted, box.width() - number)
        painter.drawText(box, _RIGHT, insured.account)
        painter.restore()
