"""A policy's claims, each with its stage and its file."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtWidgets import QMenu

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.letters.document import Letter
from sifdesk.letters.kinds.tea_claims import ClaimLetters
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, choice_column, date_column, optional, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.tea import claim_steps, claims
from sifdesk.office.tea.events import STAGE_NAMES, Claim, Stage
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.remarks import concerns_about
from sifdesk.store.tables.choices import YES_NO, YesNo
from sifdesk.tea.claims import LOSSES
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, named
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row
from sifdesk.ui.tea.claim_file import ClaimFile
from sifdesk.ui.tea.forms import AMOUNT, DAY, NOTE, REFERENCE, amount_heading
from sifdesk.ui.tea.working import show_working

_LOSS = replace(AMOUNT, name="loss", label=N_("Loss assessed"))
_ESTIMATE = replace(AMOUNT, name="estimate", label=N_("Estimated loss"))
_WHAT = text_column("note", N_("What happened"))
_NEW = (
    date_column("day", N_("Day of the loss")),
    date_column("reported_on", N_("Reported on")),
    _WHAT,
    choice_column("kind", N_("What was lost"), LOSSES),
    optional(_ESTIMATE),
    optional(_LOSS),
    choice_column("war_or_srcc", N_("Caused by War or SRCC"), YES_NO),
)
_SURVEYOR = (DAY, text_column("name", N_("Surveyor")))
_REFUSAL = (DAY, text_column("reason", N_("Reason, as the letter will give it")))


class Claims(Screen):
    """The tab that lists a policy's claims, and takes each through its stages."""

    policy: Policy

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("reference", _("Number")),
            named("stage", _("Stage"), STAGE_NAMES),
            day("assessment.lost_on", _("Day of the loss")),
            Heading("note", _("What happened"), stretch=True),
            amount_heading("assessed_loss", _("Loss assessed")),
            amount_heading("paid", _("Claims paid")),
            amount_heading("outstanding", _("Reserve")),
            amount_heading("recovered", _("Recoveries")),
        ]
        empty = _("No claim has been made on this policy.")
        self.table = Table(context, _("Claims made"), headings, empty, of=Claim)
        self.table.opened.connect(self._explain)
        self.table.selected.connect(self._offer)
        self.more, self.letters = QMenu(self), QMenu(self)
        keep = partial(self.button_for, Right.KEEP_TEA)
        self._new = keep(_("New claim…"), self._register)
        assess = partial(self._ask, _("Claim assessed"), claims.reassess, (DAY, _LOSS, _WHAT))
        pay = partial(self._ask, _("Claim paid"), claims.pay_claim, (DAY, AMOUNT, REFERENCE))
        self._approval = self.button_for(Right.APPROVE, _("Approve…"), self._approve)
        self._pay = keep(_("Pay the claim…"), pay)
        more = keep(_("Other steps"), lambda: None)
        more.setMenu(self.more)
        letters = self.button_for(Right.ISSUE_LETTERS, _("Claim letters"), lambda: None)
        letters.setMenu(self.letters)
        first = keep(_("Assess the loss…"), assess)
        file = button(_("Claim file"), self.on_current(self.table, self._open_file))
        working = button(_("Show working"), self.table.open_current)
        self._on_one = [first, more, file, working, letters]
        tools = row(
            self._new, first, self._approval, self._pay, more, STRETCH, file, working, letters
        )
        self.setLayout(column(self.table, tools))

    def show_policy(self, policy: Policy) -> None:
        self.policy = policy
        is_new = len(policy.claims) != self.table.rows.rowCount()
        self.table.show_rows(policy.claims)
        self._new.setEnabled(bool(policy.issue))
        if is_new or not self.table.current:
            self.table.selectRow(len(policy.claims) - 1)
        self._offer(self.table.current)

    def _offer(self, claim: Claim | None) -> None:
        """Offer the steps and the letters that the chosen claim's stage allows."""
        for one in self._on_one:
            one.setEnabled(claim is not None)
        self._approval.setEnabled(claim is not None and claim.stage is Stage.ASSESSED)
        # An office without users has no second person to approve.
        payable = (Stage.APPROVED,) if self.office.login else (Stage.ASSESSED, Stage.APPROVED)
        self._pay.setEnabled(claim is not None and claim.stage in payable)
        self.more.clear()
        self.letters.clear()
        if claim is None:
            return
        may_refuse = self.context.may(Right.APPROVE) and claim.stage is not Stage.REFUSED
        self._add(_("Appoint a surveyor"), claim_steps.appoint_surveyor, _SURVEYOR)
        if claim.is_estimate:
            self._add(_("Change the estimate"), claims.revise_estimate, (DAY, _ESTIMATE))
        if claim.paid:
            self._add(_("Recovery on a claim"), claims.recover, (DAY, AMOUNT, NOTE))
        elif may_refuse:
            self._add(_("Refuse the claim"), claim_steps.refuse_claim, _REFUSAL)
        for name, make in ClaimLetters(self.office, self.policy, claim).available().items():
            self.letters.addAction(_(name), partial(self._write, _(name), make))

    def _add(self, title: str, use_case: Callable[..., object], columns: Sequence[Column]) -> None:
        self.more.addAction(f"{title}…", partial(self._ask, title, use_case, columns))

    def _register(self) -> None:
        number = self.policy.number

        def save(
            day: date,
            reported_on: date,
            note: str,
            kind: str,
            estimate: int | None,
            loss: int | None,
            war_or_srcc: str,
        ) -> int:
            if estimate is None and loss is None:
                refuse_field("estimate", _("Give an estimate, or the loss assessed."))
            return claims.register_claim(
                self.office,
                number,
                day,
                (estimate or 0) if loss is None else loss,
                note,
                kind=kind,
                war_or_srcc=war_or_srcc == YesNo.YES,
                reported_on=reported_on,
                is_estimate=loss is None,
            )

        intro = _("Enter one claim for each consignment or occurrence.")
        intro += " " + _("Until the loss is assessed, your estimate sets the reserve.")
        if self.policy.terms["section"] == "blending":
            intro += " " + _("Before the final invoice, the loss is the cost incurred (III 12).")
        values = {"day": today(), "reported_on": today(), "kind": "tea", "war_or_srcc": YesNo.NO}
        title = _("New claim on {policy}", policy=number)
        ask(self.context, title, _NEW, save, values, intro=intro)

    def _approve(self) -> None:
        if not (claim := self.table.current):
            return
        policy = self.policy
        approve = partial(
            claim_steps.approve_claim,
            self.office,
            policy.number,
            claim.number,
            seen=policy.last_entry,
        )
        facts = (
            (_("What happened"), claim.note),
            (_("Loss assessed"), money(claim.assessment.loss)),
            (_("Claim payable"), money(claim.payable)),
            (_("Surveyor"), claim.surveyor),
        )
        ask(
            self.context,
            f"{_('Approve the claim')}, {claim.reference}",
            (DAY,),
            approve,
            {"day": today()},
            intro="\n".join(
                _("{field}: {now}", field=name, now=fact) for name, fact in facts if fact
            ),
            warning="\n".join(concerns_about(policy, claim)),
        )

    def _ask(self, title: str, use_case: Callable[..., object], columns: Sequence[Column]) -> None:
        if claim := self.table.current:
            save = partial(use_case, self.office, self.policy.number, claim.number)
            owed = money(claim.outstanding)
            intro = _("{what}. Outstanding: {amount}.", what=claim.note, amount=owed)
            values: dict[str, object] = {"day": today()}
            if _LOSS in columns:
                values |= {"loss": claim.assessed_loss, "note": claim.note}
            ask(self.context, f"{title}, {claim.reference}", columns, save, values, intro=intro)

    def _write(self, name: str, make: Callable[[], Letter]) -> None:
        show_letters(self.context, f"{name} {self.policy.number}", lambda: [make()])

    def _open_file(self, claim: Claim) -> None:
        ClaimFile(self.context, claim).open()

    def _explain(self, claim: Claim) -> None:
        if claim.working:
            show_working(self.context, _("Claim payable"), claim.working)
