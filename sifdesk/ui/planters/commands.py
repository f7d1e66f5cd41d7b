"""What can be done to the insured in view and to their land, by menu, button or key."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from sifdesk.language import _
from sifdesk.law.working import Source
from sifdesk.office.core.rights import Right
from sifdesk.office.register.companies import is_company
from sifdesk.office.register.holdings import past_of, withdraw_registration
from sifdesk.office.register.insured_summary import InsuredSummary
from sifdesk.office.register.insureds import reinstate_insured, withdraw_insured
from sifdesk.office.register.land_moves import merge_holdings
from sifdesk.office.register.renewals import open_year
from sifdesk.store.tables.books import Insured, Registration
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import confirm
from sifdesk.ui.planters.particulars import HoldingRow
from sifdesk.ui.register.division import divide_holding
from sifdesk.ui.register.holding import HoldingDialog
from sifdesk.ui.register.holding_forms import change_area, correct_particulars
from sifdesk.ui.register.insured import MergeDialog, edit_insured
from sifdesk.ui.register.renewal import open_renewal
from sifdesk.ui.register.returns import call_for_return
from sifdesk.ui.register.succession import open_succession, write_to_heirs
from sifdesk.ui.register.transfer import transfer_holding

R = TypeVar("R")
_SEE, _KEEP = Right.SEE_REGISTER, Right.KEEP_REGISTER
_Command = tuple[Right, str, str, Callable[[R], object]]  # who may, its name, its key, its work


class Commands:
    """The Account and Holding menus of a planter's page, with what the user has the right to do."""

    def __init__(
        self,
        context: AppContext,
        owner: QWidget,
        insured: Callable[[], Insured | None],
        holdings: Table[HoldingRow],
    ) -> None:
        self._context, self._owner, self._holdings = context, owner, holdings
        self.actions: list[QAction] = []
        self._of_a_person = death, heirs = _("Death and heirs…"), _("Write to the heirs…")
        of_insured: list[_Command[Insured]] = [
            (_KEEP, _("Register for the year…"), "Ctrl+R", self.renew),
            (_KEEP, _("Particulars…"), "Ctrl+E", partial(edit_insured, context)),
            (_KEEP, _("Call for a return…"), "", self._call),
            (_KEEP, death, "", lambda one: open_succession(context, one.account)),
            (Right.ISSUE_LETTERS, heirs, "", lambda one: write_to_heirs(context, one.account)),
            (_SEE, _("History"), "", self._insureds_history),
            (Right.APPROVE, _("Merge into another account…"), "", self._merge_account),
            (
                _KEEP,
                _("Undo or reverse…"),
                "",
                lambda one: context.go("register", "recent", None, one.account),
            ),
            (_KEEP, _("Withdraw or reinstate…"), "", self._withdraw_insured),
        ]
        of_holding: list[_Command[Registration]] = [
            (_SEE, _("History and deeds…"), "", self.open_holding),
            (_SEE, _("Show on the map"), "", lambda land: context.go("map", land.holding)),
            (_KEEP, _("Change the area…"), "Ctrl+M", partial(change_area, context)),
            (_KEEP, _("Transfer or split…"), "Ctrl+T", partial(transfer_holding, context)),
            (
                _KEEP,
                _("Partition, or sell to several…"),
                "Ctrl+D",
                partial(divide_holding, context),
            ),
            (_KEEP, _("Merge selected holdings…"), "", self._merge_holdings),
            (_KEEP, _("Particulars…"), "", partial(correct_particulars, context)),
            (_KEEP, _("Harvest…"), "", self._harvest),
            (_SEE, _("History"), "", self._holdings_history),
            (_KEEP, _("Withdraw…"), "", self._withdraw_holding),
        ]
        self.insured_button = self._menu(_("Account"), of_insured, insured)
        self.holding_button = self._menu(_("Holding"), of_holding, self._holding)

    def offer_for(self, summary: InsuredSummary) -> None:
        """Leave death and heirs out for a company, unless a death is on record to be taken back."""
        is_offered = bool(summary.succession) or not is_company(summary.insured)
        for action in self.actions:
            if action.text() in self._of_a_person:
                action.setVisible(is_offered)

    def renew(self, insured: Insured) -> None:
        """Open the insured's renewal, or for a miller or a refiner the list of factories."""
        if insured.kind in (InsuredKind.MILLER, InsuredKind.REFINER):
            self._context.go("register", "factories")
        else:
            open_renewal(self._context, insured.account)

    def open_holding(self, holding: Registration) -> None:
        HoldingDialog(self._context, holding.holding).show()

    def _menu(
        self, title: str, commands: list[_Command[R]], subject: Callable[[], R | None]
    ) -> QPushButton:
        def run(command: Callable[[R], object]) -> None:
            if record := subject():
                command(record)
            else:
                self._context.tell(_("Choose a row first."))

        made, rights = QPushButton(title, autoDefault=False), self._context.access.rights
        menu = QMenu(made)
        for right, name, key, command in commands:
            if right in rights:
                action = menu.addAction(name, partial(run, command))
                action.setShortcut(QKeySequence(key))
                action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
                self.actions.append(action)
        made.setMenu(menu)
        return made

    def _holding(self) -> Registration | None:
        """Return the holding that is chosen, or the only one."""
        if self._holdings.rows.rowCount() == 1:
            self._holdings.selectRow(0)
        if not (shown := self._holdings.current):
            self._holdings.setFocus()
            return None
        return shown.registration

    def _confirm_and_run(self, question: str, verb: str, work: Callable[[], object]) -> None:
        confirm(
            self._owner, question, verb, lambda: self._context.run(verb, lambda progress: work())
        )

    def _call(self, insured: Insured) -> None:
        call_for_return(self._context, open_year(), insured.account)

    def _insureds_history(self, insured: Insured) -> None:
        show_history(self._context, insured.table, insured.key)

    def _holdings_history(self, holding: Registration) -> None:
        show_history(self._context, holding.table, holding.key)

    def _merge_account(self, insured: Insured) -> None:
        MergeDialog(self._context, insured).open()

    def _withdraw_insured(self, insured: Insured) -> None:
        office, account, name = self._context.office, insured.account, insured.name
        if insured.withdrawn_on:
            question = _("Reinstate {name}?", name=name)
            self._confirm_and_run(
                question, _("Reinstate"), partial(reinstate_insured, office, account)
            )
        else:
            question = _("Withdraw {name}? The record stays, and can be reinstated.", name=name)
            self._confirm_and_run(
                question, _("Withdraw"), partial(withdraw_insured, office, account)
            )

    def _merge_holdings(self, holding: Registration) -> None:
        year = holding.crop_year
        numbers = [row.registration.holding for row in self._holdings.chosen]
        if len(numbers) < 2:
            self._context.tell(_("Choose at least two holdings to merge."))
            return
        question = _(
            "Merge {holdings} from crop year {year}? They become one holding with a new number, "
            "and their areas and past harvests are added up.",
            holdings=", ".join(numbers),
            year=year,
        )
        self._confirm_and_run(
            question, _("Merge"), partial(merge_holdings, self._context.office, year, numbers)
        )

    def _harvest(self, holding: Registration) -> None:
        """Open the year's harvest. For split land it may be recorded under the old number."""
        year, number = holding.crop_year, holding.holding
        harvests = past_of(self._context.office, number).harvests
        recorded = [row.holding for row in harvests if row.crop_year == year]
        number = recorded[0] if recorded and number not in recorded else number
        open_source(self._context, Source("harvests", (year, number)))

    def _withdraw_holding(self, holding: Registration) -> None:
        question = _(
            "Withdraw holding {holding} from {year}? The journal keeps it, and approved years do "
            "not change.",
            holding=holding.holding,
            year=holding.crop_year,
        )
        work = partial(withdraw_registration, self._context.office, holding)
        self._confirm_and_run(question, _("Withdraw"), work)
