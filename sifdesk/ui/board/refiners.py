"""Refiners: their certificates and contracts, and the amounts under each."""

from functools import partial
from typing import Any

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.board import refiners
from sifdesk.office.board.records import listed
from sifdesk.office.books import definitions
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.store.rows import Record
from sifdesk.store.tables.decisions import refiner_contracts
from sifdesk.ui.board.page import REASON, BoardPage, insured_columns
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, figure, of_column
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, column, label, row

_STARTS = Column("starts_on", N_("Starts on"), Kind.DATE)
_ENDS = Column("ends_on", N_("Ends on"), Kind.DATE)
_CONTRACT = (
    definitions.ACCOUNT,
    Column("shareholding_certificate", N_("Certificate of shareholding"), Kind.TEXT),
    Column("shareholding_certified_on", N_("Issued by the Authority on"), Kind.DATE),
    Column("syndicate_certificate", N_("Certificate of authorisation"), Kind.TEXT),
    Column("syndicate_certified_on", N_("Issued by the Syndicate on"), Kind.DATE),
    _STARTS,
    _ENDS,
    Column("terms", N_("Terms"), Kind.TEXT),
)
_AMOUNT = (
    definitions.CROP_YEAR,
    definitions.number("amount_rs", N_("Amount"), Measure.RUPEES, 1),
    Column("basis", N_("Working"), Kind.TEXT),
)


class RefinersPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        terms = Heading("terms", _("Terms"), stretch=True)
        headings = [*insured_columns(), of_column(_STARTS), of_column(_ENDS), terms]
        empty = _("No contract yet. Add the refiner to the insureds, then record its contract.")
        table = self.contracts = Table(context, _("Contracts"), headings, empty, wrap=True)
        headings = [
            Heading("crop_year", _("Crop year")),
            Heading("kind", _("Kind"), lambda kind: _(refiners.AMOUNT_KINDS[kind])),
            figure("amount", _("Amount"), Measure.RUPEES),
            Heading("basis", _("Working"), stretch=True),
            day("due_on", _("Entered on")),
            day("reversed_on", _("Reversed on")),
        ]
        empty = _("The chosen contract's premiums and claims are listed here.")
        self.amounts = Table(context, _("Premiums and claims"), headings, empty, wrap=True)
        table.selected.connect(self._show_amounts)
        amend = self.on_row(table, Right.APPROVE, _("Amend…"), self._contract)
        history = self.history_button(table, refiner_contracts)
        above = row(
            label(_("Contracts"), "heading", wrap=False),
            STRETCH,
            self.button_for(Right.APPROVE, _("New contract…"), lambda: self._contract({})),
            amend,
            history,
        )
        self.enter_presses(table, amend, history)
        premium, claim = (partial(self._post, kind) for kind in refiners.AMOUNT_KINDS)
        reversing = Right.APPROVE if self.office.may(Right.APPROVE) else Right.KEEP_LEDGER
        between = row(
            label(_("Premiums and claims"), "heading", wrap=False),
            STRETCH,
            self.on_row(table, Right.KEEP_LEDGER, _("Charge a premium…"), premium),
            self.on_row(table, Right.APPROVE, _("Admit a claim…"), claim),
            self.on_row(
                self.amounts,
                reversing,
                _("Reverse…"),
                self._reverse,
                lambda one: not one["reversed_on"],
            ),
        )
        self.setLayout(column(above, table, between, self.amounts))

    def refresh(self) -> None:
        self.fill(self.contracts, lambda year: listed(self.office, refiner_contracts))

    def _show_amounts(self, contract: Record | None) -> None:
        number = contract["number"] if contract else 0
        self.fill(self.amounts, lambda year: refiners.amounts_of(self.office, number))

    def _contract(self, seen: Record) -> None:
        def save(**typed: Any) -> None:
            refiners.record_contract(self.office, refiners.Contract(**typed), seen.get("number"))

        self.ask(_("Contract with a refiner"), _CONTRACT, save, seen)

    def _post(self, kind: str, contract: Record) -> None:
        save = partial(refiners.post_amount, self.office, contract["number"], kind=kind)
        given, intro = {"crop_year": self.crop_year}, f"{contract['name']}\n{contract['terms']}"
        self.ask(_(refiners.AMOUNT_KINDS[kind]), _AMOUNT, save, given, intro)

    def _reverse(self, chosen: Record) -> None:
        save = partial(refiners.reverse_amount, self.office, chosen["number"])
        self.ask(_("Reverse this amount"), [REASON], save, intro=chosen["basis"])
