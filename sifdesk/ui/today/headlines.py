"""Today's row of headline figures. Each is a button that opens its work."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QGridLayout, QProgressBar, QSizePolicy, QWidget

from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import STRETCH, Button, column, label

if TYPE_CHECKING:
    from sifdesk.office.today.headlines import Headline

_STEPS, _MOST = 1_000, 5


class HeadlineCard(Button):
    def __init__(self, context: AppContext) -> None:
        super().__init__()
        self.setProperty("role", "headline")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        self._place: tuple[str | int, ...] = ()
        self.title, self.note = label("", "muted"), label("", "muted")
        self.figure = label("", "title", wrap=False)
        self._bar = QProgressBar(textVisible=False, maximum=_STEPS)
        self._bar.setProperty("role", "share")
        self._lines = column(
            self.title, self.figure, self.note, STRETCH, self._bar, margin=10, spacing=2
        )
        self.setLayout(self._lines)
        self.clicked.connect(lambda: context.go(*self._place))

    def show_figure(self, headline: "Headline") -> None:
        self._place = headline.place
        self.title.setText(headline.title)
        self.figure.setText(headline.figure)
        self.note.setText(headline.note)
        self.setAccessibleName(f"{headline.title}: {headline.figure}, {headline.note}")
        done, every = headline.progress or (0, 0)
        self._bar.setAccessibleName(headline.title)
        self._bar.setValue(max(0, min(done, every)) * _STEPS // every if every > 0 else 0)
        self._bar.setVisible(every > 0)

    def sizeHint(self) -> QSize:
        return self._lines.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._lines.minimumSize()


class Headlines(QWidget):
    def __init__(self, context: AppContext) -> None:
        super().__init__()
        self.cards = [HeadlineCard(context) for _each in range(_MOST)]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for at, card in enumerate(self.cards):
            grid.addWidget(card, 0, at)
            grid.setColumnStretch(at, 1)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    def show_figures(self, headlines: Sequence["Headline"]) -> None:
        for at, card in enumerate(self.cards):
            card.setVisible(at < len(headlines))
            if at < len(headlines):
                card.show_figure(headlines[at])
        self.setVisible(bool(headlines))
