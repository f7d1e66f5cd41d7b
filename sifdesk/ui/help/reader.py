"""Show one page of the manual, with its pictures fitted to the width of the window."""

from PySide6.QtCore import QEvent, Qt, QUrl
from PySide6.QtGui import QColor, QFontDatabase, QImage, QPainter, QResizeEvent, QTextDocument
from PySide6.QtWidgets import QTextBrowser

from sifdesk.ui.help.pages import GUIDE, as_html, pictures_in, readable_pages
from sifdesk.ui.kit.theme import colours

_MARGIN = 16
_STYLE = """
a {{ color: {accent}; }}
h1, h2, h3 {{ color: {accent}; }}
h2, h3 {{ margin-top: 22px; }}
li {{ margin-bottom: 4px; }}
code, pre {{ font-family: "{fixed}"; }}
pre {{ background: {page}; white-space: pre-wrap; }}
table {{ border-collapse: collapse; margin: 6px 0; }}
th {{ background: {accent_wash}; text-align: left; }}
th, td {{ border: 1px solid {line}; }}
"""


class Reader(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.document().setDocumentMargin(_MARGIN)
        # A bar that came and went would change the width to which the pictures are fitted.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def loadResource(self, kind: int, url: QUrl | str) -> object:
        """Return a page's HTML or a picture. Qt calls this for each one that it needs."""
        name = QUrl(url).path()
        if name not in readable_pages():
            return self._fitted(name)
        fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
        style = _STYLE.format(fixed=fixed, **colours()._asdict())
        body = as_html(readable_pages()[name].text)
        return f"<html><head><style>{style}</style></head>{body}</html>"

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and not self.source().isEmpty():
            self.reload()  # the desktop went from light to dark, or back
        super().changeEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width() and not self.source().isEmpty():
            for name in pictures_in(self.source().path()):
                kind = QTextDocument.ResourceType.ImageResource
                self.document().addResource(kind, QUrl(name), self._fitted(name))
        super().resizeEvent(event)

    def _fitted(self, name: str) -> QImage:
        """Return the picture in a frame, no wider than the text, at the display's resolution."""
        picture, ratio = QImage(str(GUIDE / name)), self.devicePixelRatioF()
        if picture.isNull():
            return picture
        width = min(picture.width(), max(1, self.viewport().width() - 2 * _MARGIN))
        picture = picture.convertToFormat(QImage.Format.Format_RGB32).scaledToWidth(
            int(width * ratio), Qt.TransformationMode.SmoothTransformation
        )
        with QPainter(picture) as painter:
            painter.setPen(QColor(colours().muted))
            painter.drawRect(picture.rect().adjusted(0, 0, -1, -1))
        picture.setDevicePixelRatio(ratio)
        return picture
