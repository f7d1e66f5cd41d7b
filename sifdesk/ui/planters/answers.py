"""The cards at the top of a planter's page, each the answer to one question."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy

from sifdesk.language import _, current
from sifdesk.office.counter.standing import Answer, Mood
from sifdesk.ui.kit.theme import colours
from sifdesk.ui.kit.widgets import STRETCH, column, label

_BAND, _CORNER = 4, 6


def colour_of(mood: Mood) -> QColor:
    use = colours()
    by_mood = {Mood.GOOD: use.accent, Mood.WARNING: use.warning, Mood.ALARM: use.error}
    return QColor(by_mood.get(mood, use.bar))


class AnswerCard(QFrame):
    """A large figure with its name above it, a sentence below, and what can be done about it."""

    def __init__(self, *buttons: QPushButton) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setMinimumWidth(150)
        self._mood = Mood.PLAIN
        self.name, self.figure, self.note = label("", "muted"), label("", "title"), label()
        small = self.note.font()
        small.setPointSize(9)
        self.note.setFont(small)
        texts = column(self.name, self.figure, self.note, spacing=0)
        layout = column(texts, STRETCH, *buttons, spacing=3)
        layout.setContentsMargins(11, 6 + _BAND, 11, 9)
        self.setLayout(layout)

    def show_answer(self, answer: Answer) -> None:
        words, self._mood = current(), answer.mood
        self.name.setText(_(answer.label))
        self.figure.setText(words.say(answer.figure))
        self.note.setText(" ".join(map(words.say, answer.notes)))
        self.setAccessibleName(f"{self.name.text()}: {self.figure.text()}")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        outline = QPainterPath()
        outline.addRoundedRect(QRectF(self.rect()), _CORNER, _CORNER)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setClipRect(0, 0, self.width(), _BAND)
            painter.fillPath(outline, colour_of(self._mood))
