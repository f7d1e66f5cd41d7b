"""Show the guide in a window, with a list of its pages and a search."""

import re

from PySide6.QtCore import QRegularExpression, QSignalBlocker, QSize, Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QKeySequence,
    QPixmap,
    QShortcut,
    QTextCursor,
    QTextDocument,
)
from PySide6.QtWidgets import QLabel, QLineEdit, QListWidget, QWidget

from sifdesk.language import _, current
from sifdesk.ui.help.pages import (
    GUIDE,
    guide_pages,
    link_target,
    pictures_in,
    readable_pages,
    search_pattern,
    translated_place,
)
from sifdesk.ui.help.reader import Reader
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, row


class Guide(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, _("Guide"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        self.language = current().code
        self.reader = Reader()
        self.reader.setAccessibleName(_("Guide"))
        self.reader.anchorClicked.connect(self._follow)
        self.reader.sourceChanged.connect(self._arrived)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(2)
        self.contents.setAccessibleName(_("Pages of the guide"))
        self.contents.setFixedWidth(230)
        self.contents.addItems([page.title for page in guide_pages().values()])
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
        layout.addLayout(row(self.contents, self.reader), 1)
        self.setLayout(layout)
        self.resize(1140, 680)
        self.reader.setFocus()

    def go(self, place: str) -> None:
        """Show a place, such as "planters.md#renew-a-planter"."""
        if place.partition("#")[0] not in readable_pages():
            self.banner.say(_("{name} is not part of the guide.", name=place), "warning")
            return
        self.banner.say("")
        self.reader.setSource(
            QUrl(translated_place(place)), QTextDocument.ResourceType.HtmlResource
        )

    def _follow(self, link: QUrl) -> None:
        page = self.reader.source().path()
        if link.scheme() == "https":
            QDesktopServices.openUrl(link)
        elif link.path() in pictures_in(page):
            self._enlarge(link.path())
        else:
            self.go(link_target(page, link.toString()))

    def _enlarge(self, picture: str) -> None:
        """Open a picture at its full size."""
        dialog, shown = Dialog(self, _("Guide")), QLabel()
        shown.setPixmap(QPixmap(str(GUIDE / picture)))
        close = row(STRETCH, button(_("Close"), dialog.reject))
        dialog.setLayout(column(shown, close, margin=6))
        dialog.resize(shown.sizeHint() + QSize(40, 60))  # with room for a scroll bar and the button
        dialog.open()

    def _arrived(self, place: QUrl) -> None:
        """Mark the page in the list. A page of the reference is not in the list."""
        names = list(guide_pages())
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(names.index(place.path()) if place.path() in names else -1)

    def _turn_to(self, row: int) -> None:
        if row >= 0:
            self.go(list(guide_pages())[row])
            self._find()

    def _narrow(self, text: str) -> None:
        for at, page in enumerate(guide_pages().values()):
            lacks = not re.search(search_pattern(text), page.text, re.IGNORECASE)
            self.contents.setRowHidden(at, lacks)
        self.banner.say("" if self._listed() else _("No page has these words."), "warning")

    def _find_next(self) -> None:
        """Find the words further down this page, or else on the next page that has them."""
        words, listed, here = self.search.text().strip(), self._listed(), self.contents.currentRow()
        if not words or not listed or self._find():
            return
        self.contents.setCurrentRow(next((at for at in listed if at > here), listed[0]))
        self.reader.moveCursor(QTextCursor.MoveOperation.Start)
        self._find()

    def _find(self) -> bool:
        pattern = search_pattern(self.search.text())
        return bool(pattern) and self.reader.find(QRegularExpression(pattern))

    def _listed(self) -> list[int]:
        return [at for at in range(self.contents.count()) if not self.contents.isRowHidden(at)]
