"""The guide's window: its pages, a search, and the page in view."""

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QFontDatabase,
    QImage,
    QKeySequence,
    QShortcut,
    QTextCursor,
    QTextDocument,
)
from PySide6.QtWidgets import QLineEdit, QListWidget, QTextBrowser, QWidget

from sifdesk.language import _, current
from sifdesk.shipped import DOCS
from sifdesk.ui.help.pages import as_html, pages
from sifdesk.ui.kit.theme import colours
from sifdesk.ui.kit.widgets import Banner, Dialog, button, column, label, row

_PICTURE_WIDTH = 680
_STYLE = """
a {{ color: {accent}; }}
h1, h2, h3 {{ color: {accent}; }}
h2, h3 {{ margin-top: 18px; }}
code, pre {{ font-family: "{fixed}"; }}
pre {{ background: {page}; white-space: pre-wrap; }}
table {{ border-collapse: collapse; margin: 6px 0; }}
th {{ background: {accent_wash}; text-align: left; }}
th, td {{ border: 1px solid {line}; }}
"""


class Reader(QTextBrowser):
    """Qt keeps the way back, and asks here for each page and picture."""

    def loadResource(self, kind: int, url: QUrl | str) -> object:
        name = QUrl(url).path()
        if name in pages():
            fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
            style = _STYLE.format(fixed=fixed, **colours()._asdict())
            return f"<html><head><style>{style}</style></head>{as_html(pages()[name].text)}</html>"
        picture = QImage(str(DOCS / name))
        if picture.width() <= _PICTURE_WIDTH:
            return picture
        return picture.scaledToWidth(_PICTURE_WIDTH, Qt.TransformationMode.SmoothTransformation)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and not self.source().isEmpty():
            self.reload()  # the desktop went from light to dark, or back
        super().changeEvent(event)


class Guide(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, _("Guide"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        self.reader = Reader(openLinks=False)
        self.reader.setAccessibleName(_("Guide"))
        self.reader.document().setDocumentMargin(16)
        self.reader.anchorClicked.connect(self._follow)
        self.reader.sourceChanged.connect(self._arrived)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(2)
        self.contents.setAccessibleName(_("Pages of the guide"))
        self.contents.setFixedWidth(230)
        self.contents.addItems([page.title for page in pages().values()])
        self.contents.currentRowChanged.connect(self._turn_to)
        self.search = QLineEdit(placeholderText=_("Search (Ctrl+F); Enter finds the next"))
        self.search.setAccessibleName(self.search.placeholderText())
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._find_next)
        back = button(_("Previous page"), self.reader.backward)
        back.setShortcut(QKeySequence("Alt+Left"))
        back.setEnabled(False)
        self.reader.backwardAvailable.connect(back.setEnabled)
        for keys in ("Ctrl+F", "F1"):
            QShortcut(QKeySequence(keys), self, self.search.setFocus)
        self.banner = Banner()
        tools = row(back, self.search, button(_("Close"), self.close))
        layout = column(tools, self.banner, margin=10)
        if current().code != "en":
            layout.addWidget(label(_("The guide is in English only."), "warning"))
        layout.addLayout(row(self.contents, self.reader), 1)
        self.setLayout(layout)
        self.resize(1040, 660)
        self.reader.setFocus()

    def go(self, place: str) -> None:
        """A page's file name, with #heading or without."""
        if place.partition("#")[0] not in pages():
            self.banner.say(_("{name} is not part of the guide.", name=place), "warning")
            return
        self.banner.say("")
        self.reader.setSource(QUrl(place), QTextDocument.ResourceType.HtmlResource)

    def _follow(self, link: QUrl) -> None:
        if link.scheme() == "https":
            QDesktopServices.openUrl(link)
        else:
            self.go(
                link.toString() if link.path() else self.reader.source().path() + link.toString()
            )

    def _arrived(self, place: QUrl) -> None:
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(list(pages()).index(place.path()))

    def _turn_to(self, row: int) -> None:
        if row >= 0:
            self.go(list(pages())[row])
            self.reader.find(self.search.text().strip())

    def _narrow(self, text: str) -> None:
        for at, page in enumerate(pages().values()):
            lacks = text.strip().casefold() not in " ".join(page.text.casefold().split())
            self.contents.setRowHidden(at, lacks)
        self.banner.say("" if self._listed() else _("No page has these words."), "warning")

    def _find_next(self) -> None:
        """Down this page, and then through the other pages that have the words."""
        words, listed, here = self.search.text().strip(), self._listed(), self.contents.currentRow()
        if not words or not listed or self.reader.find(words):
            return
        self.contents.setCurrentRow(next((at for at in listed if at > here), listed[0]))
        self.reader.moveCursor(QTextCursor.MoveOperation.Start)
        self.reader.find(words)

    def _listed(self) -> list[int]:
        return [at for at in range(self.contents.count()) if not self.contents.isRowHidden(at)]
