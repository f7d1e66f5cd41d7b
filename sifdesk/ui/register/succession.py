"""The form for a death and the heirs, and the list of successions."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu

from sifdesk.language import _, current
from sifdesk.letters.kinds.succession import succession_notices
from sifdesk.office.books import row_rules
from sifdesk.office.books.definitions import DEATHS, HEIRS
from sifdesk.office.books.succession import Stage, Succession, is_representative, share_of
from sifdesk.office.core.rights import Right
from sifdesk.office.register.heirs import (
    STAGES,
    NamedSuccession,
    all_successions,
    describe_succession,
    record_succession,
    scans_of,
    succession_of,
    withdraw_succession,
)
from sifdesk.office.search.suggestions import name_of
from sifdesk.store.tables.succession import Death, Heir, SuccessionScan
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog, FormValues
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.record_forms import columns_of
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, confirm, label, row
from sifdesk.ui.register.scans import choose_scans, open_scan

_DEATH = columns_of(DEATHS, without=("account",))
_HEIR = columns_of(HEIRS, without=("account",))


def open_succession(context: AppContext, account: str) -> None:
    """Open the form that records an insured's death and heirs, or corrects them."""
    office = context.office
    context.load(
        context,
        lambda: (succession_of(office, account), scans_of(office, account)),
        lambda found: SuccessionDialog(context, account, *found).open(),
        "succession",
    )


def write_to_heirs(context: AppContext, account: str) -> None:
    """Show the letters that tell the heirs what is on record, or what the Board still needs."""
    title = _("Letter to the heirs")
    show_letters(context, title, lambda: succession_notices(context.office, account))


class HeirDialog(FormDialog):
    """The form for one heir. Nothing is stored until the succession is saved."""

    def __init__(
        self, parent: "SuccessionDialog", heir: Heir | None, keep: Callable[[Heir], None]
    ) -> None:
        self._keep, self._build = keep, partial(Heir, account=parent.account)
        form = Form(parent.context, _HEIR, HEIRS.values_of(heir) if heir else None)
        intro = _(
            "Write the share as a fraction, such as 1/3. A representative is paid for all the "
            "heirs, and has the share 0 unless they are an heir too. Somebody with no bank "
            "account is paid through the Syndicate."
        )
        title = heir.name if heir else _("New heir or representative")
        super().__init__(
            parent.context, title, form, lambda values: None, intro=intro, verb=_("OK")
        )
        self.setParent(parent, self.windowFlags())
        form.focus_first()

    def submit(self) -> None:
        if heir := self.form.make(self._build):
            faults = row_rules.heir(heir)
            marks = {name: _("Enter {expected}.", expected=wanted) for name, wanted in faults}
            self.form.mark(marks)
            if not marks:
                self.accept()
                self._keep(heir)


class SuccessionDialog(FormDialog):
    """Records the death, the heirs and their papers together."""

    def __init__(
        self,
        context: AppContext,
        account: str,
        seen: Succession | None,
        scans: list[SuccessionScan],
    ) -> None:
        self.account, self._seen = account, seen
        self._heirs, self._files = list(seen.heirs if seen else ()), list[Path]()
        form = Form(context, _DEATH, DEATHS.values_of(seen.death) if seen and seen.death else None)
        name = f"{name_of(context.office, account)} ({account})"
        title = _("Succession of {name}", name=name)
        intro = _(
            "Record the death at once, and the heirs when they bring the notary's affidavit. "
            "Payments are held until then. The land stays whole until it is partitioned."
        )
        intro = describe_succession(seen) if seen else intro
        super().__init__(context, title, form, self._record, intro=intro)
        shown = ("name", "share", "representative", "identity_number", "bank_account")
        headings = [
            Heading(one.field, _(one.label), one.shown, stretch=one.field == "name")
            for one in map(HEIRS.column, shown)
        ]
        empty = _("No heir is recorded yet. Add each heir, or one representative.")
        self.table = Table(context, _("Heirs"), headings, empty, of=Heir, sortable=False)
        self.table.setMinimumHeight(170)
        self.table.opened.connect(self._edit)
        self.total, self._attached = Banner(), label("", "muted")
        tools = row(
            button(_("Add an heir…"), lambda: self._edit(None)),
            button(_("Change…"), self.table.open_current),
            button(_("Remove"), self._remove),
            STRETCH,
            button(_("Attach a scan…"), self._attach),
        )
        if scans:
            opener = button(_("Scans"), lambda: None)
            opener.setMenu(menu := QMenu(opener))
            for scan in scans:
                menu.addAction(
                    scan.name.replace("&", "&&"), partial(open_scan, context, scan.digest)
                )
            tools.addWidget(opener)
        self.body.addWidget(self.table)
        self.body.addLayout(tools)
        self.body.addWidget(self._attached)
        self.body.addWidget(self.total)
        if seen and context.may(Right.APPROVE):
            self.buttons.insertWidget(
                0, button(_("Recorded by mistake…"), partial(self._withdraw, seen))
            )
        self.setMinimumWidth(860)
        self._show()

    def _record(self, values: FormValues) -> None:
        death = Death(account=self.account, **values)
        record_succession(self.context.office, death, self._heirs, self._seen, self._files)

    def _edit(self, old: Heir | None) -> None:
        def keep(heir: Heir) -> None:
            self._heirs = [heir if one is old else one for one in self._heirs]
            self._heirs += [] if old else [heir]
            self._show()

        HeirDialog(self, old, keep).open()

    def _remove(self) -> None:
        if chosen := self.table.chosen:
            self._heirs = [one for one in self._heirs if not any(one is x for x in chosen)]
            self._show()
        else:
            self.context.tell(_("Choose a row first."))

    def _attach(self) -> None:
        self._files += choose_scans(self)
        self._show()

    def _withdraw(self, seen: Succession) -> None:
        question = _(
            "Take the death and the heirs off this account? Payments will go to the insured again."
        )
        work = partial(withdraw_succession, self.context.office, seen)
        confirm(self, question, _("Remove"), lambda: self.attempt(work))

    def _show(self) -> None:
        self.banner.say("")  # a refusal was about the heirs as they were
        self.table.show_rows(list(self._heirs))
        names = ", ".join(file.name for file in self._files)
        self._attached.setText(_("To be attached when you save: {files}", files=names))
        self._attached.setVisible(bool(names))
        total = sum(map(share_of, self._heirs))
        acting = next(filter(is_representative, self._heirs), None)
        if not self._heirs:
            self.total.say("")
        elif acting and total in (0, 1):
            self.total.say(_("{name} will be paid for all the heirs.", name=acting.name))
        elif total == 1:
            self.total.say(_("The shares add up to 1. Each heir will be paid their own share."))
        else:
            text = _("The shares add up to {total}. They must add up to 1.", total=str(total))
            self.total.say(text, "warning")


class SuccessionsPage(Screen):
    """The insureds who have died, with what each succession is waiting for."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("name", _("Name")),
            Heading("succession.account", _("Account")),
            Heading(
                "succession.died_on",
                _("Date of death"),
                lambda day: current().date(day) if day else "",
            ),
            Heading("succession.paid_to", _("Heirs")),
            Heading("succession.stage", _("Payments"), _stage_in_words, stretch=True),
        ]
        empty = _("To record a death, find the insured in Planters and choose Death and heirs.")
        self.table = Table(
            context, _("Successions"), headings, empty, of=NamedSuccession, wrap=True
        )

        def on_account(action: Callable[[AppContext, str], object]) -> Callable[[], object]:
            return self.on_current(self.table, lambda one: action(context, one.succession.account))

        self.table.opened.connect(lambda one: context.go("planters", one.succession.account))
        tools = row(
            self.table.filter_box(),
            STRETCH,
            button(_("Export…"), self.table.export),
            self.button_for(
                Right.ISSUE_LETTERS, _("Write to the heirs…"), on_account(write_to_heirs)
            ),
            self.button_for(
                Right.KEEP_REGISTER, _("Death and heirs…"), on_account(open_succession), "primary"
            ),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.context.load(self, partial(all_successions, self.office), self.table.show_rows)


def _stage_in_words(stage: Stage) -> str:
    return _(STAGES[stage])
