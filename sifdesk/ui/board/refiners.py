"""Refiners: their certificates and contracts, and the amounts under each."""

from functools import partial
from typing import Any

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Cents, Kilograms, Measure, Quantity
from sifdesk.law.refiner import RefinerTerms, Worked
from sifdesk.office.board import refiners
from sifdesk.office.board.records import list_with_names
from sifdesk.office.board.refiners import NamedContract
from sifdesk.office.books import definitions
from sifdesk.office.core.columns import (
    date_column,
    number_column,
    text_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.store.tables.decisions import (
    RefinerAmount,
    RefinerAmountKind,
)
from sifdesk.ui.board.page import REASON, BoardPage, insured_headings
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, money, named, of_column
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, column, confirm, label, row

_STARTS = date_column("starts_on", N_("Starts on"))
_ENDS = date_column("ends_on", N_("Ends on"))
_CONTRACT = (
    definitions.ACCOUNT,
    text_column("shareholding_certificate", N_("Certificate of shareholding")),
    date_column("shareholding_certified_on", N_("Issued by the Authority on")),
    text_column("syndicate_certificate", N_("Certificate of authorisation")),
    date_column("syndicate_certified_on", N_("Issued by the Syndicate on")),
    _STARTS,
    _ENDS,
    text_column("terms", N_("Terms")),
)
_AMOUNT = (
    definitions.CROP_YEAR,
    number_column("amount", N_("Amount"), Measure.RUPEES, 1),
    text_column("basis", N_("Working")),
)
_TERMS = (
    definitions.CROP_YEAR,
    number_column("insurable", N_("Insurable sugar"), Measure.TONNES, 1),
    number_column("ranking", N_("Ranking"), Measure.RANKING, 1),
    number_column("price", N_("Sugar price"), Measure.RUPEES, 1),
)
_ACCRUED = number_column("accrued", N_("Sugar accrued"), Measure.TONNES)


class RefinersPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        terms = Heading("terms", _("Terms"), stretch=True)
        headings = [*insured_headings(), of_column(_STARTS), of_column(_ENDS), terms]
        empty = _(
            "There is no contract yet. Add the refiner to the insureds, then record its contract."
        )
        table = self.contracts = Table(
            context, _("Contracts"), headings, empty, of=NamedContract, wrap=True
        )
        headings = [
            Heading("crop_year", _("Crop year")),
            named("kind", _("Kind"), refiners.AMOUNT_KINDS),
            money("amount", _("Amount")),
            Heading("basis", _("Working"), stretch=True),
            day("due_on", _("Entered on")),
            day("reversed_on", _("Reversed on")),
        ]
        empty = _("The chosen contract's premiums and claims are listed here.")
        self.amounts = Table(
            context, _("Premiums and claims"), headings, empty, of=RefinerAmount, wrap=True
        )
        table.selected.connect(self._show_amounts)
        amend = self.row_button(table, Right.APPROVE, _("Amend…"), self._contract)
        history = self.history_button(table)
        above = row(
            label(_("Contracts"), "heading", wrap=False),
            STRETCH,
            self.button_for(Right.APPROVE, _("New contract…"), lambda: self._contract(None)),
            amend,
            history,
        )
        self.enter_presses(table, amend, history)
        premium, claim = (partial(self._post, kind) for kind in refiners.AMOUNT_KINDS)
        by_schedule = [partial(self._work_out, kind) for kind in refiners.AMOUNT_KINDS]
        reversing = Right.APPROVE if self.context.may(Right.APPROVE) else Right.KEEP_LEDGER
        between = row(
            label(_("Premiums and claims"), "heading", wrap=False),
            STRETCH,
            self.row_button(table, Right.KEEP_LEDGER, _("Work out a premium…"), by_schedule[0]),
            self.row_button(table, Right.APPROVE, _("Work out a claim…"), by_schedule[1]),
            self.row_button(table, Right.KEEP_LEDGER, _("Charge a premium…"), premium),
            self.row_button(table, Right.APPROVE, _("Admit a claim…"), claim),
            self.row_button(
                self.amounts,
                reversing,
                _("Reverse…"),
                self._reverse,
                lambda one: not one.reversed_on,
            ),
        )
        self.setLayout(column(above, table, between, self.amounts))

    def refresh(self) -> None:
        self.load_rows(self.contracts, lambda year: list_with_names(self.office, NamedContract))

    def _show_amounts(self, contract: NamedContract | None) -> None:
        number = contract.number if contract else 0
        self.load_rows(self.amounts, lambda year: refiners.amounts_of(self.office, number))

    def _contract(self, amended: NamedContract | None) -> None:
        def save(**typed: Any) -> None:
            number = amended.number if amended else None
            refiners.record_contract(self.office, refiners.Contract(**typed), number)

        values = vars(amended) if amended else None
        ask(self.context, _("Contract with a refiner"), _CONTRACT, save, values)

    def _post(self, kind: RefinerAmountKind, contract: NamedContract) -> None:
        save = partial(refiners.post_amount, self.office, contract.number, kind=kind)
        given, intro = {"crop_year": self.crop_year}, f"{contract.name}\n{contract.terms}"
        ask(self.context, _(refiners.AMOUNT_KINDS[kind]), _AMOUNT, save, given, intro=intro)

    def _work_out(self, kind: RefinerAmountKind, contract: NamedContract) -> None:
        title = _(refiners.AMOUNT_KINDS[kind])

        def work(
            crop_year: int,
            insurable: Kilograms,
            ranking: int,
            price: Cents,
            accrued: Kilograms | None = None,
        ) -> tuple[int, Worked]:
            terms = RefinerTerms(insurable, ranking, price)
            return crop_year, refiners.work_out_amount(self.office, crop_year, terms, accrued)

        def offer(result: tuple[int, Worked]) -> None:
            year, worked = result
            post = partial(refiners.post_amount, self.office, contract.number, year, kind, *worked)
            question = _(
                "It comes to {amount}: {working}. Post it?",
                amount=Quantity(worked.amount, Measure.RUPEES),
                working=worked.working,
            )
            run = partial(self.context.run, title, lambda progress: post())
            confirm(self, question, _("Post"), run)

        columns = [*_TERMS, _ACCRUED] if kind == RefinerAmountKind.CLAIM else _TERMS
        given, intro = {"crop_year": self.crop_year}, f"{contract.name}\n{contract.terms}"
        form = ask(self.context, title, columns, work, given, intro=intro, verb=_("Work out"))
        form.saved.connect(offer)

    def _reverse(self, chosen: RefinerAmount) -> None:
        save = partial(refiners.reverse_amount, self.office, chosen.number)
        ask(self.context, _("Reverse this amount"), [REASON], save, intro=chosen.basis)
