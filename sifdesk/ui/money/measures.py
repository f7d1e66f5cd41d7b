"""What the Board or the Minister orders for a crop year, and what it has posted."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QMessageBox

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import GENERAL, LEDGER_ACCOUNTS
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.kinds.money import provisional_estimates
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.status import year_in_hand
from sifdesk.office.money import measures, statements
from sifdesk.office.money.balances import rs
from sifdesk.office.money.measures import KINDS, LIMITATION, PROVISIONAL, TERMS, Proposal
from sifdesk.store.rows import Record
from sifdesk.store.tables import money as tables
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, message_box, row
from sifdesk.ui.money import parts
from sifdesk.ui.money.sources import show_postings

_BUTTONS = {
    PROVISIONAL: N_("Provisional estimate…"),
    measures.REDUCTION: N_("Reduced premiums…"),
    measures.DUTY: N_("Special duty…"),
    LIMITATION: N_("Limitation…"),
    measures.ASSISTANCE: N_("One-off assistance…"),
}
_ABOUT = {
    PROVISIONAL: N_("Each insured is charged an estimate, which the approved year replaces."),
    measures.REDUCTION: N_(
        "Set the group by area, tonnage or place. The Consolidated Fund owes the difference."
    ),
    measures.DUTY: N_("The Syndicate owes it once the crop year is approved."),
    measures.ASSISTANCE: N_("It is credited to each insured, and paid by a run."),
}


def _terms(kind: str) -> list[Column]:
    funds = {fund: LEDGER_ACCOUNTS[fund] for fund in measures.FUNDS_FOR.get(kind, ())}
    percent = N_("Part of that premium") if kind == PROVISIONAL else N_("Reduction")
    number = partial(Column, kind=Kind.NUMBER, optional=True)
    every = (
        parts.choice("basis", N_("Basis"), measures.BASES.get(kind, {})),
        parts.choice("fund", N_("Fund"), funds),
        parts.rupees("rate", N_("Rate a tonne")),
        Column("percent", percent, Kind.NUMBER, measure=Measure.PERCENT, highest=100_000),
        number("most_area", N_("Area under cane up to"), measure=Measure.HECTARES),
        number("most_sugar", N_("Sugar accrued up to"), measure=Measure.TONNES),
        Column("place", N_("Locality or area"), Kind.TEXT, optional=True),
    )
    return [one for one in every if one.name in TERMS[kind]]


class MeasuresPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("crop_year", _("Crop year")),
            parts.named("kind", _("Measure"), KINDS),
            Heading("terms", _("Terms"), stretch=True),
            Heading("authority", _("Authority")),
            Heading("state", _("State"), stretch=True),
            parts.money("amount", _("Posted")),
        ]
        self.table = Table(context, _("Measures"), headings, wrap=True)
        self.table.opened.connect(self._open)
        right, on_row = Right.APPROVE_PAYMENTS, partial(parts.on_row, context, self.table)
        adding = [
            self.button_for(
                right, _(text), self._propose if kind == LIMITATION else partial(self._record, kind)
            )
            for kind, text in _BUTTONS.items()
        ]
        self._of_recorded = [
            self.button_for(Right.ISSUE_LETTERS, _("Letters…"), on_row(self._letters)),
            button(
                _("History"),
                on_row(lambda m: show_history(context, tables.measures, (m["number"],))),
            ),
            self.button_for(right, _("Withdraw…"), on_row(self._withdraw)),
        ]
        self.table.selected.connect(self._enable)
        tools = row(button(_("Show working"), self.table.open_current), STRETCH, *self._of_recorded)
        self.setLayout(column(row(*adding, STRETCH), self.table, tools))

    def refresh(self) -> None:
        rows = measures.listed_measures(self.office)
        applied = {(one["kind"], one["crop_year"]) for one in rows if not one["withdrawn"]}
        rows += [
            s
            for s in measures.assistance_in_the_act()
            if (s["kind"], s["crop_year"]) not in applied
        ]
        self.table.show_rows([{**one, "terms": _worded(one), "state": _state(one)} for one in rows])
        if not self.table.current:
            self.table.selectRow(0)

    def _enable(self, measure: Record | None) -> None:
        letters, history, withdraw = self._of_recorded
        recorded = measure if measure and "number" in measure else {}
        stands = bool(recorded) and not recorded["withdrawn"] and not recorded["replaced"]
        letters.setEnabled(stands and recorded["kind"] == PROVISIONAL)
        history.setEnabled(bool(recorded))
        withdraw.setEnabled(stands)

    def _open(self, measure: Record) -> None:
        if "number" in measure:
            posted = statements.entries(self.office, origin=measures.origin_of(measure))
            numbers = [entry["number"] for entry in posted]
            show_postings(self.context, _(KINDS[measure["kind"]]), measure["terms"], numbers)
        elif self.office.may(Right.APPROVE_PAYMENTS):
            self._record(measure["kind"], measure)

    def _record(self, kind: str, given: Record | None = None, intro: str = "") -> None:
        authority = replace(parts.AUTHORITY, label=N_("Regulation or decision"))
        parts.ask(
            self.context,
            _(KINDS[kind]),
            [parts.YEAR, *_terms(kind), authority, parts.DAY],
            lambda values: measures.record_measure(self.office, kind, **values),
            given or {"crop_year": year_in_hand(self.office)},
            intro=intro or _(_ABOUT[kind]),
        )

    def _propose(self) -> None:
        def offer(asked: tuple[Record, Proposal]) -> None:
            values, proposal = asked
            figures = {"owed": rs(proposal.compensation), "held": rs(proposal.available)}
            if not proposal.reduction:
                text = _(
                    "The account holds {held}, which meets the compensation of {owed}.", **figures
                )
                message_box(self, text, QMessageBox.Icon.Information).open()
                return
            intro = _(
                "Compensation is {owed} and the account holds {held}. The least reduction that "
                "fits is {percent}. It applies once you record the Minister's regulation.",
                percent=Quantity(proposal.reduction, Measure.PERCENT),
                **figures,
            )
            self._record(LIMITATION, values | {"percent": proposal.reduction}, intro)

        estimate = parts.rupees("available", N_("Estimated credit at 31 May"), optional=True)
        parts.ask(
            self.context,
            _("Propose a limitation"),
            [parts.YEAR, _terms(LIMITATION)[0], estimate],
            lambda values: (values, measures.propose_limitation(self.office, **values)),
            {"fund": GENERAL},
            intro=_(
                "Without an estimate, the account is taken as it stands before this compensation."
            ),
            verb=_("Propose"),
        ).saved.connect(offer)

    def _letters(self, measure: Record) -> None:
        title = _(KINDS[PROVISIONAL])
        show_letters(self.context, title, lambda: provisional_estimates(self.office, measure))

    def _withdraw(self, measure: Record) -> None:
        parts.ask(
            self.context,
            _(KINDS[measure["kind"]]),
            [parts.REASON],
            lambda values: measures.withdraw_measure(
                self.office, measure["number"], values["reason"]
            ),
            intro=_("All that it posted is taken back."),
            verb=_("Withdraw"),
        )


def _worded(measure: Record) -> str:
    given = (one for one in _terms(measure["kind"]) if measure.get(one.name) is not None)
    return "\n".join(
        _("{entry}: {item}", entry=_(one.label), item=one.shown(measure[one.name]))
        if one.kind is Kind.NUMBER
        else one.shown(measure[one.name])
        for one in given
    )


def _state(measure: Record) -> str:
    if "number" not in measure:
        return _("In the Act; open it to post it")
    if measure["withdrawn"]:
        return _("Withdrawn")
    if measure["replaced"]:
        return _("Replaced by the approved year")
    return _("In force from {day}", day=current().date(measure["day"]))
