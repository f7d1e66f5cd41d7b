"""A claim's file: who did what and when, and its documents."""

from collections.abc import Callable
from functools import partial

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.columns import text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.tea import claim_steps
from sifdesk.office.tea.claim_steps import FileLine
from sifdesk.office.tea.events import Claim
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, label, row
from sifdesk.ui.tea.forms import amount_heading


class ClaimFile(Dialog):
    """Lists a claim's steps, and adds, saves and takes back its documents."""

    def __init__(self, context: AppContext, claim: Claim) -> None:
        super().__init__(context.window, _("Claim file"))
        self._context, self._claim = context, claim
        headings = [
            day("day", _("Date")),
            Heading("what", _("Step"), _),
            Heading("text", _("Remarks"), stretch=True),
            amount_heading("amount", _("Amount")),
            Heading("who", _("Who")),
        ]
        self.table = Table(context, _("Claim file"), headings, of=FileLine, sortable=False)
        self._copy = button(_("Save a copy…"), self.table.open_current)
        add = button(_("Add documents…"), self._add, "primary")
        withdraw = button(_("Take back…"), self._withdraw)
        for one in (add, withdraw):
            one.setEnabled(context.may(Right.KEEP_TEA))
        self.table.opened.connect(self._save)
        self.table.selected.connect(
            lambda line: self._copy.setEnabled(bool(line and line.step and line.step.document))
        )
        tools = row(add, self._copy, withdraw, STRETCH, button(_("Close"), self.close))
        title = label(f"{claim.reference} · {claim.note}", "heading")
        self.setLayout(column(title, self.table, tools, margin=14))
        self._copy.setEnabled(False)
        self._reload()
        self.resize(860, 460)

    def _reload(self, *_done: object) -> None:
        claim = self._claim
        read = partial(claim_steps.claim_file, self._context.office, claim.policy, claim.number)
        self._context.load(self, read, self.table.show_rows)

    def _run(self, work: Callable[[], object], done: Callable[[object], None]) -> None:
        self._context.run(_("Saving"), lambda progress: work(), done, self._failed)

    def _failed(self, error: BaseException) -> None:
        self._reload()  # the files before the faulty one were kept
        self._context.report(error)

    def _add(self) -> None:
        def keep() -> None:
            for file in files:
                claim_steps.add_document(self._context.office, claim.policy, claim.number, file)

        claim = self._claim
        if files := file_dialogs.files_to_open(self, _("Add documents…"), "*"):
            self._run(keep, self._reload)

    def _save(self, line: FileLine) -> None:
        if (
            (step := line.step)
            and step.document
            and (path := file_dialogs.file_to_save(self, _("Save a copy…"), step.text, "*"))
        ):
            self._run(
                partial(claim_steps.save_document, self._context.office, step.document, path),
                lambda done: self._context.tell(_("Saved as {file}", file=str(path))),
            )

    def _withdraw(self) -> None:
        if not (line := self.table.current):
            return
        if not line.step:
            self._context.tell(_("A supervisor strikes out an amount on the policy's Record tab."))
            return
        save = partial(claim_steps.withdraw_step, self._context.office, line.step)
        title = _("Strike out: {entry}", entry=_(line.what))
        form = ask(self._context, title, [text_column("note", N_("Reason"))], save)
        form.saved.connect(self._reload)
