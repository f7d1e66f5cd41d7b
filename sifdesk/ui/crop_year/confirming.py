"""Lets a second person look over the Board's figures that were changed, and confirm them."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from sifdesk.language import _, current, ngettext
from sifdesk.law.working import Source
from sifdesk.office.assessment.checks import StoredCheck
from sifdesk.office.assessment.second_person import SECOND_PERSON
from sifdesk.office.core.clock import moment
from sifdesk.office.crop_year.two_people import ChangeToConfirm, changes_to_confirm, confirm_changes
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, label, row


class _Line(NamedTuple):
    waiting: ChangeToConfirm

    @property
    def what(self) -> str:
        say = current().say
        return f"{say(self.waiting.change.text)} ({say(self.waiting.act.way)})"

    @property
    def state(self) -> str:
        return _("You") if self.waiting.may_confirm else _("Somebody else")


class WaitingForSecondPerson(QWidget):
    """Says how many acts wait for a second person. It is out of sight while none does."""

    def __init__(self, context: AppContext) -> None:
        super().__init__()
        self._crop_year = 0
        self.banner = Banner()
        review = button(
            _("Review and confirm…"), lambda: ConfirmDialog(context, self._crop_year).open()
        )
        line = row(self.banner, review)
        line.setStretchFactor(self.banner, 1)
        self.setLayout(line)
        self.hide()

    def show_checks(self, crop_year: int, checks: Sequence[StoredCheck]) -> None:
        self._crop_year = crop_year
        count = sum(one.check.kind == SECOND_PERSON and not one.reason for one in checks)
        text = ngettext(
            "{count} entry of the Board's figures has not been confirmed by a second person.",
            "{count} entries of the Board's figures have not been confirmed by a second person.",
            count,
        )
        self.banner.say(text, "warning")
        self.setVisible(count > 0)


class ConfirmDialog(Dialog):
    """Lists the rows that wait for a second person, and confirms the acts that wrote them."""

    def __init__(self, context: AppContext, crop_year: int) -> None:
        super().__init__(context.window, _("Confirm as the second person"))
        self._context, self._crop_year = context, crop_year
        self._waiting: list[ChangeToConfirm] = []
        headings = [
            Heading("waiting.act.entry", _("Journal entry"), right=True),
            Heading("waiting.names", _("Who")),
            Heading("waiting.act.at", _("When"), moment),
            Heading("what", _("What was changed"), stretch=True),
            Heading("waiting.why", _("Why")),
            Heading("state", _("To be confirmed by")),
        ]
        empty = _("Nothing is waiting for confirmation by a second person.")
        self.table = Table(context, _("Changes to confirm"), headings, empty, of=_Line, wrap=True)
        self.table.opened.connect(self._open)
        self.banner = Banner()
        intro = _(
            "Compare each figure with the Board's minute or the order of the court. The rows of "
            "one journal entry, such as an import, are confirmed together."
        )
        self.chosen_button = button(_("Confirm the selection"), self._confirm_chosen)
        self.all_button = button(_("Confirm all"), self._confirm_all, "primary")
        buttons = row(
            button(_("Open the row"), self.table.open_current),
            STRETCH,
            self.chosen_button,
            self.all_button,
            button(_("Close"), self.close),
        )
        title = label(self.windowTitle(), "heading")
        self.lay_out(
            column(title, label(intro, "muted"), self.table, margin=16), self.banner, buttons
        )
        self.resize(1100, 520)
        self._load()

    def _load(self) -> None:
        office, year = self._context.office, self._crop_year
        self._context.load(self, lambda: changes_to_confirm(office, year), self._show)

    def _show(self, waiting: list[ChangeToConfirm]) -> None:
        self._waiting = waiting
        self.table.show_rows([_Line(one) for one in waiting])
        for confirming in (self.chosen_button, self.all_button):
            confirming.setEnabled(any(one.may_confirm for one in waiting))

    def _open(self, line: _Line) -> None:
        record = line.waiting.change.record
        key = tuple(part for part in record.key if part is not None)
        open_source(self._context, Source(record.table.name, key), line.what)

    def _confirm_chosen(self) -> None:
        if chosen := self.table.chosen:
            self._confirm({line.waiting.act.entry for line in chosen})
        else:
            self.banner.say(_("Choose a row first."), "warning")

    def _confirm_all(self) -> None:
        self._confirm({one.act.entry for one in self._waiting if one.may_confirm})

    def _confirm(self, entries: set[int]) -> None:
        context, year = self._context, self._crop_year
        is_all = entries >= {one.act.entry for one in self._waiting}

        def done(_nothing: None) -> None:
            context.tell(_("Confirmed."))
            if is_all:
                self.accept()
            else:
                self._load()

        def refused(error: BaseException) -> None:
            self.banner.say(context.explain(error), "error")
            self._load()

        self.banner.say("")
        context.run(
            self.windowTitle(),
            lambda progress: confirm_changes(context.office, year, entries),
            done,
            refused,
        )
