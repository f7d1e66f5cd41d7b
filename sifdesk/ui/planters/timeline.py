"""The timeline of a planter's page, with the box in which a clerk adds a note."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QFrame, QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from sifdesk.language import _, current
from sifdesk.letters.templates import name_of_kind
from sifdesk.office.core.rights import Right
from sifdesk.office.counter.notes import add_note, remove_note
from sifdesk.office.counter.timeline import Event
from sifdesk.store.tables.letters import IssuedLetter
from sifdesk.store.tables.notes import Note
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, Index
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.theme import colours
from sifdesk.ui.kit.widgets import STRETCH, button, column, confirm, label, row
from sifdesk.ui.money.sources import show_entry
from sifdesk.ui.planters.answers import colour_of

_RAIL, _TEXT, _PAD = 11, 26, 4  # from the left edge, and around the text
_WRAPPED = Qt.TextFlag.TextWordWrap.value


class EventRow(NamedTuple):
    """An event in words."""

    event: Event
    day: str
    title: str
    text: str

    @property
    def line(self) -> str:
        return f"{self.day}, {self.title}: {self.text}"


class Timeline(QFrame):
    """What has happened to an insured, latest first. Enter opens the fire, letter or entry."""

    def __init__(self, context: AppContext) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._context, self._account = context, ""
        title = _("Timeline")
        self.table = Table(
            context,
            title,
            [Heading("line", title, stretch=True)],
            _("Nothing has happened yet."),
            of=EventRow,
            wrap=True,
            sortable=False,
        )
        self.table.setItemDelegate(_OnARail(self.table))
        self.table.horizontalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(3 * self.fontMetrics().height() + _PAD)
        self.table.setAlternatingRowColors(False)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.table.setStyleSheet("QTableView:!focus { border-color: transparent; }")
        self.table.opened.connect(self._open)
        self.note = QLineEdit(placeholderText=_("Type a note and press Enter"))
        self.note.setAccessibleName(_("Note"))
        self.note.returnPressed.connect(self._add_note)
        self._remove = button(_("Remove the note"), self._remove_note)
        self._may_note = context.may(Right.KEEP_REGISTER)
        self.table.selected.connect(self._offer_removal)
        top = row(label(title, "heading", wrap=False), STRETCH, self._remove)
        self.setLayout(column(top, self.note, self.table, margin=10, spacing=5))
        self.note.setVisible(self._may_note)
        self._remove.hide()

    def turn_to(self, account: str) -> None:
        """Forget the last planter, so that a half-typed note is not saved for the next."""
        self._account = account
        self.note.clear()
        self.table.rows.show([])
        self._remove.hide()

    def show_events(self, events: Sequence[Event]) -> None:
        self.table.show_rows(list(map(self._in_words, events)))

    def _in_words(self, event: Event) -> EventRow:
        words, title, record = current(), _(event.title), event.record
        text = words.say(event.text)
        if isinstance(record, IssuedLetter):
            text = f"{name_of_kind(record.kind, words.code)} ({text})"
        elif record and record.recorded_by:
            title = _("Note by {who}", who=self._context.name_of(record.recorded_by))
        return EventRow(event, words.date(event.day), title, text)

    def _open(self, chosen: EventRow) -> None:
        if number := chosen.event.ledger_entry:
            show_entry(self._context, number, self._account)
        elif chosen.event.place:
            self._context.go(*chosen.event.place)

    def _add_note(self) -> None:
        office, account, text = self._context.office, self._account, self.note.text()

        def added(_nothing: None) -> None:
            if self.note.text() == text:
                self.note.clear()

        if text.strip():
            self._context.run(_("Note"), lambda progress: add_note(office, account, text), added)

    def _offer_removal(self, chosen: EventRow | None) -> None:
        is_note = chosen is not None and isinstance(chosen.event.record, Note)
        self._remove.setVisible(self._may_note and is_note)

    def _remove_note(self) -> None:
        chosen, context = self.table.current, self._context
        if chosen and isinstance(note := chosen.event.record, Note):
            verb = _("Remove the note")
            confirm(
                self,
                _("Remove this note? The journal keeps it."),
                verb,
                lambda: context.run(verb, lambda progress: remove_note(context.office, note)),
            )


class _OnARail(QStyledItemDelegate):
    """Draws an event as a dot on a line, with its title and day above its text."""

    def __init__(self, table: Table[EventRow]) -> None:
        super().__init__(table)
        self._table = table

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        shown, metrics = self._table.rows.record(index.row()), self._table.fontMetrics()
        room = QRect(0, 0, max(self._table.columnWidth(0) - _TEXT - _PAD, 80), 0)
        text = metrics.boundingRect(room, _WRAPPED, shown.text if shown else "")
        return QSize(room.width(), metrics.height() + text.height() + 2 * _PAD)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if not (shown := self._table.rows.record(index.row())):
            return
        use, whole, font = colours(), option.rect, self._table.font()
        line = QFontMetrics(font).height()
        dot = QPointF(whole.left() + _RAIL, whole.top() + _PAD + line / 2)
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(whole, QColor(use.accent_wash))
        is_last = index.row() == self._table.rows.rowCount() - 1
        top = whole.top() if index.row() else int(dot.y())
        bottom = int(dot.y()) if is_last else whole.bottom() + 1
        painter.fillRect(int(dot.x()) - 1, top, 2, bottom - top, QColor(use.line))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour_of(shown.event.mood))
        painter.drawEllipse(dot, 5, 5)

        box = whole.adjusted(_TEXT, _PAD, -_PAD, 0)
        painter.setFont(font)
        painter.setPen(QColor(use.muted))
        painter.drawText(box, Qt.AlignmentFlag.AlignRight.value, shown.day)
        room = box.width() - painter.fontMetrics().horizontalAdvance(shown.day) - 2 * _PAD
        painter.setPen(QColor(use.ink))
        painter.drawText(box.adjusted(0, line, 0, 0), _WRAPPED, shown.text)
        bold = QFont(font)
        bold.setBold(True)
        painter.setFont(bold)
        title = painter.fontMetrics().elidedText(shown.title, Qt.TextElideMode.ElideRight, room)
        painter.drawText(box, 0, title)
        painter.restore()
