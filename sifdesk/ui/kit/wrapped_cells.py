"""Gives a table's cell the height that its wrapped text needs."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from sifdesk.ui.kit.models import Index

_PADDING = 12  # the style sheet's, which Qt leaves out when it measures but not when it paints
_SURELY_FITS = 0.9  # leaves room for bold and for Qt's own margin


class WrappedCells(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        """Have Qt measure only a text that may wrap, since it is slow to do so."""
        inside, text = QStyleOptionViewItem(option), index.data()
        inside.rect = option.rect.adjusted(0, 0, -_PADDING, 0)
        width = option.fontMetrics.horizontalAdvance(text)
        if "\n" not in text and width < _SURELY_FITS * (inside.rect.width() - _PADDING):
            return QSize(0, option.fontMetrics.height())
        return super().sizeHint(inside, index)
