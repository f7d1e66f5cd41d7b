"""What does not fit on a small screen scrolls, and follows the keyboard."""

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QLayout, QScrollArea, QWidget

_AROUND = 12


class Scroller(QScrollArea):
    """A scroll area that cannot be seen while its content fits."""

    content_changed = Signal()

    def __init__(self, content: QWidget | QLayout) -> None:
        super().__init__(widgetResizable=True)
        if isinstance(content, QLayout):
            self.content = QWidget()
            self.content.setLayout(content)
        else:
            self.content = content
        self.setWidget(self.content)
        self.content.setAutoFillBackground(False)
        self.viewport().setAutoFillBackground(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._follow)

    def sizeHint(self) -> QSize:
        """Ask for little room, so that a scroller inside another does not scroll the outer one."""
        return QSize(self.content.sizeHint().width(), 0)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 0)

    def size_needed(self, width: int) -> QSize:
        """Return the size that shows everything unscrolled, at this width or the least above it."""
        least = self.content.minimumSizeHint()
        width = max(width, least.width())
        return QSize(width, max(least.height(), self.content.heightForWidth(width)))

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.content_changed.emit()
        return super().viewportEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Leave the arrow keys to the dialog or the screen."""
        if event.key() in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            super().keyPressEvent(event)
        else:
            event.ignore()

    def bring_into_view(self, widget: QWidget) -> None:
        """Scroll as little as will show a widget, or its start if it is too large."""
        place = QRect(widget.mapTo(self.content, QPoint()), widget.size())
        for corner in (place.bottomRight(), place.topLeft()):
            self.ensureVisible(corner.x(), corner.y(), _AROUND, _AROUND)

    def _follow(self, _left: QObject | None, focused: QWidget | None) -> None:
        """Follow the keyboard's focus, but not a click, or the page would move under the mouse."""
        if focused and self.content.isAncestorOf(focused) and not QApplication.mouseButtons():
            self.bring_into_view(focused)


def reveal(*widgets: QWidget) -> None:
    """Scroll to what has just appeared, once it has been laid out."""

    def scroll() -> None:
        for widget in widgets:
            around = widget.parentWidget()
            while around and not around.isWindow():
                if isinstance(around, Scroller):
                    around.bring_into_view(widget)
                around = around.parentWidget()

    QTimer.singleShot(0, widgets[0], scroll)
