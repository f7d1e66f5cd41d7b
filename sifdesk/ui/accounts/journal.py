"""Journal entries and write-offs: the list of those posted, and the forms for new ones."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import partial

from PySide6.QtWidgets import QGridLayout

from sifdesk.language import _, current, ngettext
from sifdesk.language.numbers import Unreadable
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import GENERAL, HEADS
from sifdesk.law.quantities import Cents
from sifdesk.office.accounts import journal_entries
from sifdesk.office.accounts.journal_entries import JournalLine
from sifdesk.office.accounts.write_offs import write_off
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, choice_column, optional, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.money import entry_lists
from sifdesk.office.money.collections import ACCOUNT
from sifdesk.office.money.entry_lists import EntrySummary
from sifdesk.office.money.waiting import Waiting, waiting_requests
from sifdesk.store.tables.money import EntryKind
from sifdesk.ui.accounts import fields
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import field_for
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.models import Heading, day, money
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, label, row
from sifdesk.ui.money.fields import DAY, YEAR, board_account
from sifdesk.ui.money.headings import stored_text
from sifdesk.ui.money.sources import show_entry
from sifdesk.ui.money.waiting import tell_if_waiting

_FIRST_LINES = 4
_TYPED = (EntryKind.JOURNAL, EntryKind.WRITE_OFF, EntryKind.MANUAL)


class _LineEditor:
    """The four boxes of one line of a journal entry."""

    def __init__(self, context: AppContext, columns: Sequence[Column]) -> None:
        self.boxes = [field_for(one, context.office) for one in columns]
        self.boxes[1].set(GENERAL)

    def line(self) -> JournalLine | None:
        """Return the line, or None if it is empty. Raise Unreadable if it is half filled."""
        place, fund, debit, credit = (box.get() for box in self.boxes)
        if not (place or debit or credit):
            return None
        amount = debit or credit
        if not (place and fund and isinstance(amount, int)) or (debit and credit):
            raise Unreadable(_("a head or account, a fund, and either a debit or a credit"))
        return JournalLine(str(place), str(fund), amount if debit else -amount)


class JournalDialog(FormDialog):
    """The form of a journal entry. It says whether the lines balance while they are typed."""

    def __init__(self, context: AppContext, places: Mapping[str, str]) -> None:
        columns = [DAY, text_column("narrative", N_("What it is for")), fields.AUTHORITY]
        columns += map(optional, board_account(context.office))
        form = Form(context, columns, {"day": today()})
        self._typed: list[JournalLine] = []
        make = partial(journal_entries.make_journal_entry, context.office)
        super().__init__(
            context, _("New journal entry"), form, lambda typed: make(self._typed, **typed)
        )
        self._columns = [
            optional(choice_column("place", N_("Head or account"), places, own_choices=True)),
            optional(fields.fund()),
            optional(fields.rupees("debit", N_("Debit (Rs)"))),
            optional(fields.rupees("credit", N_("Credit (Rs)"))),
        ]
        self.lines: list[_LineEditor] = []
        self._grid, self.balance = QGridLayout(), label("", "muted")
        for at, one in enumerate(self._columns, 1):
            self._grid.addWidget(label(_(one.label), "muted", wrap=False), 0, at)
        self.body.addLayout(self._grid)
        self.body.addWidget(self.balance)
        self.buttons.insertWidget(0, button(_("Add a line"), self._add_line))
        for _line in range(_FIRST_LINES):
            self._add_line()
        self.setMinimumWidth(860)
        self.saved.connect(partial(tell_if_waiting, context))

    def submit(self) -> None:
        if fault := self._read_lines():
            self.banner.say(fault, "error")
        else:
            super().submit()

    def _add_line(self) -> None:
        editor = _LineEditor(self.context, self._columns)
        self.lines.append(editor)
        number = len(self.lines)
        self._grid.addWidget(label(str(number), "muted", wrap=False), number, 0)
        for at, (box, one) in enumerate(zip(editor.boxes, self._columns, strict=True), 1):
            box.widget.setAccessibleName(f"{_(one.label)} {number}")
            box.on_change(self._say_balance)
            self._grid.addWidget(box.widget, number, at)
        if self.isVisible():
            editor.boxes[0].widget.setFocus()

    def _read_lines(self) -> str:
        """Read the lines, and return what is wrong with them, or ""."""
        lines = []
        for number, editor in enumerate(self.lines, 1):
            try:
                lines.append(editor.line())
            except Unreadable as error:
                return _("Line {number} needs {expected}.", number=number, expected=str(error))
        self._typed = [line for line in lines if line]
        return journal_entries.out_of_balance(self._typed)

    def _say_balance(self) -> None:
        fault = self._read_lines()
        total = current().rupees(sum(max(line.amount, 0) for line in self._typed))
        self.balance.setText(fault or _("The lines balance, at {amount}.", amount=total))


class JournalPage(Screen):
    """The page of the entries that were typed in."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("number", _("Entry"), right=True),
            day("day", _("Date")),
            stored_text("description", _("Particulars")),
            Heading("authority", _("Authority")),
            money("amount", _("Amount")),
            Heading("reversed", _("Reversed"), lambda is_reversed: _("Yes") if is_reversed else ""),
        ]
        empty = _("Make a journal entry for an accrual, or for income or expense under your heads.")
        self.table = Table(context, _("Journal entries"), headings, empty, of=EntrySummary)
        self.table.opened.connect(lambda entry: show_entry(context, entry.number))
        self.banner = Banner()
        tools = row(
            self.table.filter_box(),
            STRETCH,
            button(_("Approvals"), lambda: context.go("money", "approvals")),
            button(_("Open the entry"), self.table.open_current),
            self.button_for(Right.KEEP_LEDGER, _("Write off…"), lambda: ask_to_write_off(context)),
            self.button_for(Right.KEEP_LEDGER, _("New journal entry…"), self._enter, "primary"),
        )
        self.setLayout(column(tools, self.banner, self.table))

    def refresh(self) -> None:
        def read() -> tuple[list[EntrySummary], int]:
            with self.office.reading() as connection:
                count = len(waiting_requests(connection))
            return entry_lists.entries(self.office, *_TYPED), count

        self.context.load(self, read, lambda found: self._show(*found))

    def _show(self, entries: list[EntrySummary], count: int) -> None:
        self.table.show_rows(entries)
        waiting = ngettext(
            "{count} entry is waiting for a second person's approval.",
            "{count} entries are waiting for a second person's approval.",
            count,
        )
        self.banner.say(waiting if count else "", "warning")

    def _enter(self) -> None:
        read = partial(journal_entries.places_to_post, self.office)
        self.context.load(
            self, read, lambda found: JournalDialog(self.context, found).open(), "new"
        )


def ask_to_write_off(context: AppContext, accounts: Sequence[str] = ()) -> None:
    """Open the form that writes off these insureds' debts, or those of one who is chosen in it."""

    def save(
        day: date,
        authority: str,
        head: str | None,
        crop_year: int | None,
        amount: Cents | None,
        account: str = "",
    ) -> Waiting | None:
        chosen = [account] if account else accounts
        return write_off(
            context.office, chosen, day, authority, head=head, crop_year=crop_year, amount=amount
        )

    columns = [
        *([] if accounts[1:] else [ACCOUNT]),
        optional(choice_column("head", N_("For"), HEADS)),
        optional(YEAR),
        optional(fields.rupees("amount", N_("Limit for each insured"))),
        DAY,
        text_column("authority", N_("Authority and reason")),
    ]
    intro = ngettext(
        "Everything that {count} insured owes is written off, unless you narrow it below.",
        "Everything that {count} insureds owe is written off, unless you narrow it below.",
        len(accounts) or 1,
    )
    given = {"day": today(), "account": accounts[0] if accounts else None}
    dialog = ask(context, _("Write off debts"), columns, save, given, intro=intro)
    dialog.saved.connect(partial(tell_if_waiting, context))
