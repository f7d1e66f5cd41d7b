"""The questions that the files raise, each with its choices."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from sifdesk.language import _, ngettext
from sifdesk.office.books.incoming import Asked
from sifdesk.office.books.questions import QUESTIONS
from sifdesk.ui.kit.widgets import card, column, combo_box, label, row

_CAUSES_SHOWN = 3


class Questions(QWidget):
    """A card for each question. An answered one stays, so that its answer can be changed."""

    answered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QComboBox] = {}
        self._causes = {question: label("", "muted") for question in QUESTIONS}
        self._cards = {}
        for question in QUESTIONS:
            box = self.boxes[question.flag] = combo_box(_(question.label))
            box.addItem(_("Choose an answer"), None)
            for value, text in question.choices.items():
                box.addItem(_(text), value)
            box.activated.connect(lambda: self.answered.emit())
            words = column(label(_(question.label), "heading"), self._causes[question], spacing=2)
            inside = row(words, box, margin=10)
            inside.setStretchFactor(words, 1)
            self._cards[question] = card(inside)
        self.setLayout(column(*self._cards.values()))
        self.start()

    @property
    def answers(self) -> Mapping[str, str]:
        return {flag: box.currentData() for flag, box in self.boxes.items() if box.currentData()}

    def start(self) -> None:
        for box in self.boxes.values():
            box.setCurrentIndex(0)
        self.show_asked([])

    def show_asked(self, asked: Sequence[Asked]) -> None:
        for question, shown in self._cards.items():
            causes = [one.cause for one in asked if one.question is question]
            if (more := len(causes) - _CAUSES_SHOWN) > 0:
                causes[_CAUSES_SHOWN:] = [
                    ngettext(
                        "Your answer also holds for {count} other place, listed under Errors.",
                        "Your answer also holds for {count} other places, listed under Errors.",
                        more,
                    )
                ]
            self._causes[question].setText("\n".join(causes))
            shown.setVisible(bool(causes))
        self.setVisible(bool(asked))
