"""The sidebar's list of screens, in groups."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from sifdesk.language import _
from sifdesk.ui.kit.models import Index

_GROUP = Qt.ItemDataRole.UserRole  # set on the first screen of each group
_GROUP_HEIGHT, _INDENT = 21, 4
_GROUP_COLOUR = "#9dbfa9"


class ScreenList(QListWidget):
    """A row for each screen. A group's name is drawn above its first, so keys pass over it."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Screens"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setItemDelegate(_Grouped(self))

    def show_screens(self, screens: Sequence[tuple[str, str]]) -> None:
        """List screens, each given as its group's name and its own."""
        self.clear()
        before = ""
        for group, title in screens:
            item = QListWidgetItem(title, self)
            if group != before:
                item.setData(_GROUP, group)
            before = group


class _Grouped(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        above = _GROUP_HEIGHT if index.data(_GROUP) else 0
        return QSize(0, option.fontMetrics.height() + 4 + above)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        own = QStyleOptionViewItem(option)
        if group := index.data(_GROUP):
            own.rect = option.rect.adjusted(0, _GROUP_HEIGHT, 0, 0)
            above = option.rect.adjusted(_INDENT, 0, 0, -own.rect.height() - 1)
            font = QFont(option.font)
            font.setPointSizeF(7.5)
            font.setBold(True)
            painter.save()
            painter.setFont(font)
            painter.setPen(QColor(_GROUP_COLOUR))
            painter.drawText(above, Qt.AlignmentFlag.AlignBottom, group.upper())
            painter.restore()
        super().paint(painter, own, index)
