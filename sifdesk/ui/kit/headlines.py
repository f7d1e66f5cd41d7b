"""Shows the same headline figures that a letter prints."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from sifdesk.letters.document import Headline, Tone
from sifdesk.ui.kit.theme import colours
from sifdesk.ui.kit.widgets import STRETCH, card, column, label, row


class HeadlineCard(QWidget):
    """A figure, with its name above it and a note below."""

    def __init__(self, role: str = "figure") -> None:
        super().__init__()
        self._name, self.figure = label("", "muted", wrap=False), label("", role, wrap=False)
        self.note = label("", "muted")
        self.setLayout(
            column(card(column(self._name, self.figure, self.note, STRETCH, margin=8, spacing=0)))
        )

    def show_headline(self, headline: Headline) -> None:
        self._name.setText(headline.label)
        self.figure.setText(headline.figure)
        self.figure.setStyleSheet(
            f"color: {colours().error}" if headline.tone == Tone.ALARM else ""
        )
        self.note.setText(headline.note.replace("\n", ", "))
        self.note.setVisible(bool(headline.note))


class HeadlineCards(QWidget):
    """A row of large figures."""

    def __init__(self) -> None:
        super().__init__()
        self.cards: list[HeadlineCard] = []
        self._row = row()
        self.setLayout(self._row)

    def show_headlines(self, headlines: Sequence[Headline]) -> None:
        while len(self.cards) < len(headlines):
            self.cards.append(HeadlineCard("title"))
            self._row.addWidget(self.cards[-1], 1)
        for at, one in enumerate(self.cards):
            one.setVisible(at < len(headlines))
            if at < len(headlines):
                one.show_headline(headlines[at])
