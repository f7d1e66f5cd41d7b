"""The consignments of an open policy: their list, their import and their certificates."""

from collections.abc import Sequence
from functools import partial

from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.letters.kinds.tea_certificates import Certificates
from sifdesk.office.core.columns import choice_column, optional, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.tea.consignments import Consignment, consignments_of, strike_out_consignment
from sifdesk.office.tea.declaration_files import (
    Repeats,
    describe_declarations,
    import_declarations,
    preview_declarations,
    table_for,
)
from sifdesk.office.tea.policy import Policy
from sifdesk.sheets.read.tea_years import read_tea_table
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import FormValues
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row
from sifdesk.ui.reading.import_dialog import ImportDialog, choose_spreadsheets
from sifdesk.ui.reading.review import FileKind
from sifdesk.ui.tea.forms import amount_heading

_REPEATS = optional(
    choice_column(
        "repeats",
        N_("Repeated invoices"),
        {Repeats.LEAVE_OUT: N_("Leave the repeats out"), Repeats.DECLARE: N_("Declare them again")},
    )
)


class Consignments(Screen):
    """The tab of an open policy that lists what has been declared."""

    policy: Policy

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            day("day", _("Despatched on")),
            Heading("invoice", _("Invoice or consignment note"), stretch=True),
            Heading("detail.sent_to", _("Sent to"), stretch=True),
            amount_heading("detail.sum_insured", _("Sum insured")),
            amount_heading("premium", _("Premium used")),
        ]
        empty = _("Nothing is declared yet. Declare a consignment, or import a file of them.")
        self.table = Table(context, _("Consignments"), headings, empty, of=Consignment)
        self._import = self.button_for(Right.KEEP_TEA, _("Import a file…"), self._choose)
        certify = self.on_current(self.table, lambda sent: self._certify([sent]))
        strike = self.on_current(self.table, self._strike_out)
        tools = row(
            self._import,
            self.button_for(Right.ISSUE_LETTERS, _("Certificate…"), certify),
            self.button_for(
                Right.ISSUE_LETTERS,
                _("The month's certificates…"),
                self.on_current(self.table, self._certify_month),
            ),
            self.button_for(Right.APPROVE, _("Strike out the consignment…"), strike),
            STRETCH,
            button(_("Export…"), self.table.export),
        )
        self.setLayout(column(self.table, tools))

    def show_policy(self, policy: Policy) -> None:
        self.policy = policy
        self._import.setEnabled(policy.is_running and self.context.may(Right.KEEP_TEA))
        self.table.show_rows(consignments_of(policy)[::-1])
        if not self.table.current:
            self.table.selectRow(0)

    def _certify_month(self, chosen: Consignment) -> None:
        month = chosen.day.replace(day=1)
        self._certify([c for c in consignments_of(self.policy) if c.day.replace(day=1) == month])

    def _certify(self, consignments: Sequence[Consignment]) -> None:
        write = Certificates(self.office, self.policy).certificate
        title = f"{_('Certificate of insurance')} {self.policy.number}"
        show_letters(self.context, title, lambda: [write(sent) for sent in consignments])

    def _strike_out(self, sent: Consignment) -> None:
        ask(
            self.context,
            _("Strike out: {entry}", entry=sent.invoice),
            [text_column("note", N_("Reason"))],
            lambda note: strike_out_consignment(self.office, sent.policy, sent.number, note),
            intro=_("It stays in the record, and no longer counts. Ask for its certificate back."),
        )

    def _choose(self) -> None:
        office, number, table = self.office, self.policy.number, table_for(self.policy)
        title = f"{_('Consignments')}, {number}"
        if paths := choose_spreadsheets(self.context, title):
            chosen: FormValues = {}  # a copy, since the preview runs on another thread

            def preview_again() -> None:
                chosen.update(dialog.form.read()[0])
                dialog.review.read()

            kind = FileKind(
                [table],
                partial(read_tea_table, table),
                lambda reading, progress: preview_declarations(office, number, reading, **chosen),
                lambda reading, plan: describe_declarations(plan),
            )
            store = partial(import_declarations, office, number)
            dialog = ImportDialog(self.context, title, kind, paths, store, [_REPEATS])
            dialog.form.edited.connect(preview_again)
            dialog.saved.connect(self._stored)
            dialog.open()

    def _stored(self, count: int) -> None:
        self.context.tell(
            ngettext(
                "{count} consignment was declared.", "{count} consignments were declared.", count
            )
        )
