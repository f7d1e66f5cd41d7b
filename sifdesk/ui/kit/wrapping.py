"""A row of tools that goes on to further lines when the window is too narrow for one."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QLayoutItem

_READABLE = 240  # a text that wraps is not squeezed narrower to keep buttons beside it
_ANY_HEIGHT = 100_000
_Line = list[tuple[QLayoutItem, int]]  # each with its width


class ToolRow(QHBoxLayout):
    """A row of controls that wraps onto more lines when they do not fit on one."""

    def __init__(self) -> None:
        super().__init__()
        self._heights: dict[int, int] = {}  # by width: Qt asks hundreds of times for one screen

    def invalidate(self) -> None:
        self._heights = {}
        super().invalidate()

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        if width not in self._heights:
            lines = self._lines(width)
            wrapped = sum(_height(line) + self.spacing() for line in lines) - self.spacing()
            plain = max(super().heightForWidth(width), super().minimumSize().height())
            self._heights[width] = wrapped + self._margins().height() if lines else plain
        return self._heights[width]

    def minimumHeightForWidth(self, width: int) -> int:
        return self.heightForWidth(width)

    def minimumSize(self) -> QSize:
        size = super().minimumSize()
        if items := self._items():
            widest = max(item.minimumSize().width() for item in items)
            size.setWidth(widest + self._margins().width())
        return size

    def maximumSize(self) -> QSize:
        return QSize(super().maximumSize().width(), _ANY_HEIGHT)

    def setGeometry(self, rect: QRect) -> None:
        super().setGeometry(rect)
        inside = rect.marginsRemoved(self.contentsMargins())
        y = inside.y()
        for line in self._lines(rect.width()):
            x, height = inside.x(), _height(line)
            for item, width in line:
                item.setGeometry(QRect(x, y, width, height))
                x += width + self.spacing()
            y += height + self.spacing()

    def _margins(self) -> QSize:
        return QSize(0, 0).grownBy(self.contentsMargins())

    def _items(self) -> list[QLayoutItem]:
        """Return the items to lay out, or none for a row of panes, which stay side by side."""
        if self.expandingDirections() & Qt.Orientation.Vertical:
            return []
        items = filter(None, map(self.itemAt, range(self.count())))
        return [item for item in items if not item.isEmpty() and item.maximumSize().width()]

    def _lines(self, width: int) -> list[_Line]:
        """Return the items of each line, or no lines if one is enough."""
        room, gap = width - self._margins().width(), self.spacing()
        lines: list[_Line] = []
        left = 0
        for item in self._items():
            needed = item.minimumSize().width()
            if item.hasHeightForWidth():
                needed = max(needed, min(item.sizeHint().width(), _READABLE, room))
            if not lines or needed > left:
                lines.append([])
                left = room
            lines[-1].append((item, needed))
            left -= needed + gap
        return [_widened(line, room, gap) for line in lines] if len(lines) > 1 else []


def _widened(line: _Line, room: int, gap: int) -> _Line:
    """Give what is left of a line to the first text in it that wraps."""
    spare = room - sum(width for _item, width in line) - gap * (len(line) - 1)
    for place, (item, width) in enumerate(line):
        if item.hasHeightForWidth():
            line[place] = item, width + spare
            break
    return line


def _height(line: _Line) -> int:
    return max(
        item.heightForWidth(width) if item.hasHeightForWidth() else item.sizeHint().height()
        for item, width in line
    )
