"""A policy's claims."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, choice_column, date_column, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.tea import claims
from sifdesk.office.tea.events import Claim
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.policy import Policy
from sifdesk.store.tables.choices import YES_NO, YesNo
from sifdesk.tea.claims import LOSSES
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row
from sifdesk.ui.tea.forms import AMOUNT, DAY, NOTE, REFERENCE, amount_heading
from sifdesk.ui.tea.working import show_working

_LOSS = replace(AMOUNT, name="loss", label=N_("Loss assessed"))
_WHAT = text_column("note", N_("What happened"))
_NEW = (
    date_column("day", N_("Day of the loss")),
    _WHAT,
    choice_column("kind", N_("What was lost"), LOSSES),
    _LOSS,
    choice_column("war_or_srcc", N_("Caused by War or SRCC"), YES_NO),
)


class Claims(Screen):
    """The tab that lists a policy's claims, and assesses and pays them."""

    policy: Policy

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            day("assessment.lost_on", _("Day of the loss")),
            Heading("note", _("What happened"), stretch=True),
            amount_heading("assessment.loss", _("Loss assessed")),
            amount_heading("paid", _("Claims paid")),
            amount_heading("outstanding", _("Claims outstanding")),
            amount_heading("recovered", _("Recoveries")),
        ]
        self.table = Table(
            context,
            _("Claims made"),
            headings,
            _("No claim has been made on this policy."),
            of=Claim,
        )
        self.table.opened.connect(self._explain)
        keep = partial(self.button_for, Right.KEEP_TEA)
        self._new = keep(_("New claim…"), self._register)
        self._on_one = [
            keep(
                _("Pay the claim…"),
                partial(self._ask, _("Claim paid"), claims.pay_claim, (DAY, AMOUNT, REFERENCE)),
            ),
            keep(
                _("Reassess…"),
                partial(self._ask, _("Claim assessed"), claims.reassess, (DAY, _LOSS, _WHAT)),
            ),
            keep(
                _("Recovery…"),
                partial(self._ask, _("Recovery on a claim"), claims.recover, (DAY, AMOUNT, NOTE)),
            ),
            button(_("Show working"), self.table.open_current),
        ]
        self.setLayout(column(self.table, row(self._new, *self._on_one, STRETCH)))

    def show_policy(self, policy: Policy) -> None:
        self.policy = policy
        self.table.show_rows(policy.claims)
        self._new.setEnabled(bool(policy.issue))
        for one in self._on_one:
            one.setEnabled(bool(policy.claims))
        if not self.table.current:
            self.table.selectRow(len(policy.claims) - 1)

    def _register(self) -> None:
        number = self.policy.number

        def save(day: date, note: str, kind: str, loss: int, war_or_srcc: str) -> int:
            is_war = war_or_srcc == YesNo.YES
            return claims.register_claim(
                self.office, number, day, loss, note, kind=kind, war_or_srcc=is_war
            )

        intro = _("One claim for each consignment or occurrence.")
        if self.policy.terms["section"] == "blending":
            intro += " " + _("Before the final invoice, the loss is the cost incurred (III 12).")
        ask(
            self.context,
            _("New claim on {policy}", policy=number),
            _NEW,
            save,
            {"day": today(), "kind": "tea", "war_or_srcc": YesNo.NO},
            intro=intro,
        )

    def _ask(self, title: str, use_case: Callable[..., object], columns: Sequence[Column]) -> None:
        if claim := self.table.current:
            save = partial(use_case, self.office, self.policy.number, claim.number)
            intro = _(
                "{what}. Outstanding: {amount}.",
                what=claim.note,
                amount=money(claim.outstanding),
            )
            values: dict[str, object] = {"day": today()}
            if _LOSS in columns:
                values |= {"loss": claim.assessment.loss, "note": claim.note}
            ask(self.context, title, columns, save, values, intro=intro)

    def _explain(self, claim: Claim) -> None:
        if claim.working:
            show_working(self.context, _("Claim payable"), claim.working)
