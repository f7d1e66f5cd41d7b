"""What the Board or the Minister orders for a crop year, and what it has posted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QMessageBox

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import GENERAL, LEDGER_ACCOUNTS
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.letters.kinds.money import provisional_estimates
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    Column,
    Kind,
    choice_column,
    number_column,
    optional,
    text_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.status import year_in_hand
from sifdesk.office.money import entry_lists, measures, statements
from sifdesk.office.money.balances import rs
from sifdesk.office.money.measures import KINDS, TERMS, AssistanceScheme, PostedMeasure, Proposal
from sifdesk.store.tables import money as tables
from sifdesk.store.tables.money import MeasureKind
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading, money, named, of_column
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, message_box, row
from sifdesk.ui.money import fields
from sifdesk.ui.money.sources import show_postings
from sifdesk.ui.money.waiting import tell_if_waiting

_BUTTONS = {
    MeasureKind.PROVISIONAL: N_("Provisional estimate…"),
    MeasureKind.REDUCTION: N_("Reduced premiums…"),
    MeasureKind.DUTY: N_("Special duty…"),
    MeasureKind.LIMITATION: N_("Limitation…"),
    MeasureKind.ASSISTANCE: N_("One-off assistance…"),
}
_ABOUT = {
    MeasureKind.PROVISIONAL: N_(
        "Each insured is charged an estimated premium. It is replaced by the actual premium when "
        "the year is approved."
    ),
    MeasureKind.REDUCTION: N_(
        "Say who qualifies, by area, tonnage or place. The Consolidated Fund owes the difference."
    ),
    MeasureKind.DUTY: N_("The Syndicate owes this duty once the crop year is approved."),
    MeasureKind.ASSISTANCE: N_(
        "The amount is credited to each insured, and paid in a payment run."
    ),
}


class MeasureRow(NamedTuple):
    """A recorded measure, or a scheme of the Act that is not recorded yet, in the table."""

    measure: PostedMeasure | AssistanceScheme
    crop_year: int
    kind: MeasureKind
    terms: str
    authority: str
    state: str
    amount: Cents | None


def _terms(kind: MeasureKind) -> list[Column]:
    """Return the fields that this kind of measure asks for."""
    funds = {fund: LEDGER_ACCOUNTS[fund] for fund in measures.FUNDS_FOR.get(kind, ())}
    percent = (
        N_("Percentage of that premium") if kind == MeasureKind.PROVISIONAL else N_("Reduction")
    )
    every = (
        choice_column("basis", N_("Basis"), measures.BASES.get(kind, {})),
        choice_column("fund", N_("Fund"), funds),
        number_column("rate", N_("Rate per tonne"), Measure.RUPEES, highest=fields.MOST_CENTS),
        # An estimate may be more than 100% of the premium that it is based on.
        replace(number_column("percent", percent, Measure.PERCENT), highest=100_000),
        optional(number_column("most_area", N_("Area under cane up to"), Measure.HECTARES)),
        optional(number_column("most_sugar", N_("Sugar accrued up to"), Measure.TONNES)),
        optional(text_column("place", N_("Locality or area"))),
    )
    return [one for one in every if one.name in TERMS[kind]]


class MeasuresPage(Screen):
    """The page that lists, records and withdraws measures."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("crop_year", _("Crop year")),
            named("kind", _("Measure"), KINDS),
            Heading("terms", _("Terms"), stretch=True),
            Heading("authority", _("Authority")),
            Heading("state", _("State"), stretch=True),
            money("amount", _("Posted")),
        ]
        self.table = Table(context, _("Measures"), headings, of=MeasureRow, wrap=True)
        self.table.opened.connect(self._open)
        right = Right.APPROVE_PAYMENTS
        adding = [
            self.button_for(
                right,
                _(text),
                self._propose if kind == MeasureKind.LIMITATION else partial(self._record, kind),
            )
            for kind, text in _BUTTONS.items()
        ]
        self._for_recorded = [
            self.button_for(Right.ISSUE_LETTERS, _("Letters…"), self._on_recorded(self._letters)),
            button(
                _("History"),
                self._on_recorded(lambda m: show_history(context, tables.measures, m.key)),
            ),
            self.button_for(right, _("Withdraw…"), self._on_recorded(self._withdraw)),
        ]
        self.table.selected.connect(self._enable)
        tools = row(
            button(_("Show working"), self.table.open_current), STRETCH, *self._for_recorded
        )
        self.setLayout(column(row(*adding, STRETCH), self.table, tools))

    def refresh(self) -> None:
        self.context.load(self, lambda: measures.posted_measures(self.office), self._show)

    def _show(self, recorded: Sequence[measures.PostedMeasure]) -> None:
        in_force = {(one.kind, one.crop_year) for one in recorded if not one.withdrawn}
        schemes = [
            one
            for one in measures.assistance_in_the_act()
            if (one.kind, one.crop_year) not in in_force
        ]
        self.table.show_rows([*map(_as_row, recorded), *map(_as_row, schemes)])
        if not self.table.current:
            self.table.selectRow(0)

    def _on_recorded(self, action: Callable[[PostedMeasure], object]) -> Callable[[], None]:
        """Return the action of a button that works only on a recorded measure."""
        return self.on_current(
            self.table, lambda row: isinstance(row.measure, PostedMeasure) and action(row.measure)
        )

    def _enable(self, chosen: MeasureRow | None) -> None:
        letters, history, withdraw = self._for_recorded
        measure = chosen.measure if chosen and isinstance(chosen.measure, PostedMeasure) else None
        in_force = measure is not None and not measure.withdrawn and not measure.replaced
        letters.setEnabled(
            in_force and measure is not None and measure.kind == MeasureKind.PROVISIONAL
        )
        history.setEnabled(measure is not None)
        withdraw.setEnabled(in_force)

    def _open(self, chosen: MeasureRow) -> None:
        measure = chosen.measure
        if isinstance(measure, PostedMeasure):
            posted = entry_lists.entries(self.office, origin=measures.origin_of(measure))
            numbers = [entry.number for entry in posted]
            show_postings(self.context, _(KINDS[measure.kind]), chosen.terms, numbers)
        elif self.context.may(Right.APPROVE_PAYMENTS):
            self._record(measure.kind, measure._asdict())

    def _record(
        self, kind: MeasureKind, given: Mapping[str, object] | None = None, intro: str = ""
    ) -> None:
        authority = text_column("authority", N_("Regulation or decision"))
        ask(
            self.context,
            _(KINDS[kind]),
            [fields.YEAR, *_terms(kind), authority, fields.DAY],
            partial(measures.record_measure, self.office, kind),
            {"day": today(), **(given or {"crop_year": year_in_hand(self.office)})},
            intro=intro or _(_ABOUT[kind]),
        ).saved.connect(partial(tell_if_waiting, self.context))

    def _propose(self) -> None:
        def offer(proposal: Proposal) -> None:
            figures = {"owed": rs(proposal.compensation), "held": rs(proposal.available)}
            if not proposal.reduction:
                text = _(
                    "The account holds {held}, which covers the compensation of {owed}.", **figures
                )
                message_box(self, text, QMessageBox.Icon.Information).open()
                return
            intro = _(
                "Compensation is {owed} and the account holds {held}. The smallest reduction that "
                "the account can afford is {percent}. It applies once you record the Minister's "
                "regulation.",
                percent=Quantity(proposal.reduction, Measure.PERCENT),
                **figures,
            )
            given = {
                "crop_year": proposal.crop_year,
                "fund": proposal.fund,
                "percent": proposal.reduction,
            }
            self._record(MeasureKind.LIMITATION, given, intro)

        estimate = optional(
            number_column(
                "available",
                N_("Estimated credit at 31 May"),
                Measure.RUPEES,
                highest=fields.MOST_CENTS,
            )
        )
        ask(
            self.context,
            _("Propose a limitation"),
            [fields.YEAR, _terms(MeasureKind.LIMITATION)[0], estimate],
            partial(measures.propose_limitation, self.office),
            {"crop_year": statements.latest_year(self.office), "fund": GENERAL},
            intro=_(
                "If you leave the estimate empty, the account's balance before this compensation "
                "is used."
            ),
            verb=_("Propose"),
        ).saved.connect(offer)

    def _letters(self, measure: PostedMeasure) -> None:
        title = _(KINDS[MeasureKind.PROVISIONAL])
        show_letters(self.context, title, lambda: provisional_estimates(self.office, measure))

    def _withdraw(self, measure: PostedMeasure) -> None:
        ask(
            self.context,
            _(KINDS[measure.kind]),
            [fields.REASON],
            partial(measures.withdraw_measure, self.office, measure.number),
            intro=_("Everything that this measure posted to the ledger will be reversed."),
            verb=_("Withdraw"),
        )


def _as_row(measure: PostedMeasure | AssistanceScheme) -> MeasureRow:
    return MeasureRow(
        measure=measure,
        crop_year=measure.crop_year,
        kind=measure.kind,
        terms=_terms_in_words(measure),
        authority=measure.authority,
        state=_state(measure),
        amount=measure.amount if isinstance(measure, PostedMeasure) else None,
    )


def _terms_in_words(measure: PostedMeasure | AssistanceScheme) -> str:
    lines = []
    for term in _terms(measure.kind):
        if text := of_column(term).text(measure):
            is_figure = term.kind is Kind.NUMBER
            lines.append(
                _("{entry}: {item}", entry=_(term.label), item=text) if is_figure else text
            )
    return "\n".join(lines)


def _state(measure: PostedMeasure | AssistanceScheme) -> str:
    if isinstance(measure, AssistanceScheme):
        return _("Set by the Act, not posted yet")
    if measure.withdrawn:
        return _("Withdrawn")
    if measure.replaced:
        return _("Replaced by the approved year")
    return _("In force from {day}", day=current().date(measure.day))
