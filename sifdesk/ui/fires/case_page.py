"""One fire: its report, inspections, decisions, amounts and letters."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QBoxLayout, QMenu, QPushButton

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.quantities import Measure
from sifdesk.law.working import Amount
from sifdesk.letters.document import Letter
from sifdesk.letters.kinds import fires
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.fires.cases import Case, FireFigures, case_of
from sifdesk.office.fires.contacts import remove_contact
from sifdesk.office.fires.doubts import doubts_at
from sifdesk.office.fires.stages import STAGE_NAMES, Stage
from sifdesk.office.fires.summaries import cause_pairs, land_pairs, report_pairs
from sifdesk.office.fires.warnings import PartialReport, Remark, about_correction, advice
from sifdesk.store import tables
from sifdesk.store.tables.books import Insured
from sifdesk.ui.fires import dialogs
from sifdesk.ui.fires.decision_dialog import DecisionDialog, doubts_text
from sifdesk.ui.fires.holdings_tab import inspect_fire
from sifdesk.ui.fires.parts import Facts, facts_card, is_narrow, show_remarks
from sifdesk.ui.fires.steps import Step, steps_of
from sifdesk.ui.kit.back_button import back_button
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading, day, figure, money
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, label, restyle, row
from sifdesk.ui.kit.working import WorkingDialog


class AmountRow(NamedTuple):
    """What is due to one party, as the table of amounts shows it."""

    party: str
    insured: Insured | None
    amount: Amount


class CasePage(Screen):
    """The page of one fire, with a button for each step that can be taken on it."""

    def __init__(self, context: AppContext, reference: str) -> None:
        super().__init__(context)
        self.case = case_of(self.office, reference)
        self._title, self.advice, self._facts = label("", "title"), Banner(), Facts()
        self._basis = label("", "heading")
        lost = figure("cane_lost", _("Cane lost"), Measure.TONNES)
        headings = [
            day("day", _("Date")),
            Heading("what", _("Step")),
            Heading("who", _("By")),
            lost,
            Heading("note", _("Remarks"), stretch=True),
        ]
        empty = _("There is no inspection yet. Assign the fire to an inspector.")
        self.steps = Table(
            context,
            _("Inspections and decisions"),
            headings,
            empty,
            of=Step,
            bold=lambda step: step.is_in_force and "\n" not in step.note,  # not a list of doubts
            sortable=False,
        )
        self.steps.setWordWrap(True)
        self.steps.opened.connect(self._open_step)
        headings = [
            Heading("party", _("Payable to")),
            Heading("insured.name", _("Name"), stretch=True),
            money("amount.value", _("Amount")),
        ]
        self.amounts = Table(
            context, _("Amounts"), headings, _("There are no amounts to show yet."), of=AmountRow
        )
        self.amounts.opened.connect(lambda: self._show_working(self._figures()))
        self.amounts.setFixedHeight(150)

        self._open = button(_("Open the inspection"), self._open_inspection)
        self._working = button(_("Show working"), lambda: self._show_working(self._figures()))

        self._pay = self.button_for(
            Right.KEEP_LEDGER, _("Pay…"), lambda: dialogs.ask_to_pay(context, self.case)
        )
        self._take_back = self.button_for(Right.REPORT_FIRES, _("Remove"), self._take_back_contact)
        self.steps.selected.connect(
            lambda one: self._take_back.setVisible(bool(one and one.contact))
        )
        self.others, self._others_button = QMenu(self), QPushButton(_("Other holdings"))
        self._others_button.setMenu(self.others)

        back = back_button(self, _("Back"), lambda: context.go("fires"))
        top = row(back, self._title, self._others_button, spacing=12)
        basis = row(self._basis, self._working)
        top.setStretchFactor(self._title, 1)
        basis.setStretchFactor(self._basis, 1)
        heading = label(_("Inspections and decisions"), "heading", wrap=False)
        work = column(
            row(heading, STRETCH, self._take_back, self._open), self.steps, basis, self.amounts
        )
        report = facts_card(self._facts)
        if is_narrow(context):
            report.setFixedHeight(300)
            body: QBoxLayout = column(work, report, spacing=14)
        else:
            report.setFixedWidth(380)
            body = row(report, work, spacing=14)
        self.setLayout(
            column(top, row(*self._actions(), STRETCH), self.advice, body, margin=MARGIN)
        )
        self._show(self.case)

    def refresh(self) -> None:
        self.context.load(self, lambda: case_of(self.office, self.case.reference), self._show)

    def start(self) -> None:
        (self._next_step() or self.steps).setFocus()

    def _next_step(self) -> QPushButton | None:
        one = self._by_stage.get(self.case.status.stage)
        return one if one and one.maximumWidth() else None  # none, for a role that may not

    def _actions(self) -> list[QPushButton]:
        context, made = self.context, self.button_for
        with self.office.reading() as connection:
            at_the_office = not is_laptop(connection)
        correct = made(
            Right.REPORT_FIRES,
            _("Correct the report…"),
            lambda: dialogs.ReportDialog(context, self.case).open(),
        )
        inspect = made(
            Right.INSPECT, _("Inspect"), lambda: inspect_fire(context, self.case.reference)
        )
        call = made(
            Right.REPORT_FIRES,
            _("Call or visit…"),
            lambda: dialogs.ask_for_contact(context, self.case),
        )
        self.letters = QMenu(self)
        letters = QPushButton(_("Letters"))
        letters.setMenu(self.letters)
        history = button(
            _("History"), lambda: show_history(context, tables.fires, [self.case.reference])
        )
        if not at_the_office:
            self._by_stage = {Stage.REPORTED: inspect, Stage.ASSIGNED: inspect}
            return [correct, call, inspect, letters, history]
        assign = made(
            Right.KEEP_REGISTER,
            _("Assign…"),
            lambda: dialogs.ask_for_inspector(context, [self.case.reference]),
        )
        decide = made(
            Right.APPROVE,
            _("Decide…"),
            lambda: DecisionDialog(context, self.case, self._show_working).open(),
        )
        transport = made(
            Right.APPROVE,
            _("Transport allowance…"),
            lambda: dialogs.ask_for_transport(context, self.case),
        )
        self._by_stage = {
            Stage.REPORTED: assign,
            Stage.ASSIGNED: inspect,
            Stage.INSPECTED: decide,
            Stage.DECIDED: letters,
        }
        return [correct, call, assign, inspect, decide, self._pay, transport, letters, history]

    def _show(self, case: Case) -> None:
        self.case, words = case, current()
        stage = _(STAGE_NAMES[case.status.stage])
        self._title.setText(_("Fire {reference}: {stage}", reference=case.reference, stage=stage))
        pairs = [*land_pairs(case.land, words), *report_pairs(case, words)]
        pairs += cause_pairs(case, words)
        name_of = self.context.name_of
        if case.assignment:
            pairs.append((_("Assigned to"), name_of(case.assignment.inspector)))
        pairs += [(_("Other holdings in this fire"), "\n".join(case.others))] if case.others else []
        self._facts.show_pairs(pairs)
        remarks = list(advice(PartialReport.of(case), case.land))
        if case.is_unconfirmed:
            remarks += about_correction(case)
        elif case.is_decided and case.status.stage is Stage.INSPECTED:
            remarks.append(
                Remark(
                    _("There has been a new inspection since the decision. Decide the fire again.")
                )
            )
        elif case.is_decided and not case.decisions and not case.fire.refused_under:
            text = _(
                "This fire was imported with its figures. It is paid once a supervisor decides it "
                "here, or approves its crop year."
            )
            remarks += (
                [Remark(text, is_warning=False)] if case.status.stage is Stage.DECIDED else []
            )
        if case.decisions and not case.decision and not case.is_unconfirmed:
            remarks.append(Remark(_("The book of fires has been changed since the last decision.")))
        show_remarks(self.advice, remarks)
        is_waiting, figures = case.status.stage is Stage.INSPECTED, case.proposed_by(case.latest)
        self.context.load(
            self,
            lambda: doubts_at(self.office, case, figures) if is_waiting else [],
            partial(self._show_doubts, remarks),
            "doubts",
        )
        self._pay.setVisible(case.status.stage is Stage.DECIDED and not case.fire.refused_under)
        self._offer_others(case)
        for one in self._by_stage.values():
            restyle(one, "role", "primary" if one is self._next_step() else "")
        self.steps.show_rows(steps_of(case, name_of))
        self._open.setEnabled(bool(case.inspections))
        self._basis.setText(
            _("Amounts, if the correction is confirmed")
            if case.is_unconfirmed
            else _("Amounts decided")
            if case.is_decided
            else _("Amounts, if the inspection is confirmed")
        )
        try:
            rows = self._amount_rows(self._figures()) if case.is_decided or case.latest else []
        except Refused:  # the advice above says why
            rows = []
        self.amounts.show_rows(rows)
        self._working.setEnabled(bool(rows))
        self._offer_letters(case)

    def _figures(self) -> FireFigures | None:
        """Return the figures that the inspection proposes, or None once the book has its own."""
        return None if self.case.is_decided else self.case.proposed_by(self.case.latest)

    def _amount_rows(self, figures: FireFigures | None) -> list[AmountRow]:
        case = self.case
        rows = [AmountRow(_(due.party), due.insured, due.amount) for due in case.dues(figures)]
        if (allowance := case.allowance_due) and self.context.may(Right.SEE_AMOUNTS):
            rows.append(AmountRow(_("Transport allowance"), case.land.cultivator, allowance))
        return rows

    def _show_working(self, figures: FireFigures | None) -> None:
        try:
            amounts = [line.amount for line in self._amount_rows(figures)]
        except Refused as refusal:
            self.context.report(refusal)
            return
        first = max(0, self.amounts.currentIndex().row())
        WorkingDialog(self.context, _("Working"), self.case.reference, amounts, first=first).open()

    def _offer_letters(self, case: Case) -> None:
        office, may_issue = self.office, self.context.may(Right.ISSUE_LETTERS)

        def offer(title: str, due: object, make: Callable[[], Sequence[Letter]]) -> None:
            action = self.letters.addAction(title, lambda: show_letters(self.context, title, make))
            action.setEnabled(bool(due))

        self.letters.clear()
        offer(
            _("Acknowledgement"),
            may_issue and case.is_notified,
            lambda: [fires.acknowledgement(office, case)],
        )
        offer(
            _("Reminder to send a letter"),
            not case.is_notified,
            lambda: [fires.letter_needed(office, case)],
        )
        offer(
            _("Inspector's authority"),
            case.assignment,
            lambda: [fires.authority(office, case)],
        )
        offer(
            _("Notice of the decision"),
            may_issue and case.is_decided and not case.is_unconfirmed,
            lambda: fires.decision_letters(office, case),
        )
        offer(
            _("Transport allowance"),
            may_issue and case.allowance,
            lambda: [fires.allowance_letter(office, case)],
        )

    def _offer_others(self, case: Case) -> None:
        self.others.clear()
        for reference in case.others:
            self.others.addAction(reference, partial(self.context.go, "fires", reference))
        self._others_button.setVisible(bool(case.others))

    def _show_doubts(self, remarks: list[Remark], doubts: list[str]) -> None:
        remarks = [remark for remark in remarks if remark.text not in doubts]
        show_remarks(self.advice, [*remarks, *([Remark(doubts_text(doubts))] if doubts else [])])

    def _take_back_contact(self) -> None:
        if key := self.steps.current.contact if self.steps.current else None:
            self.context.run(_("Saving"), lambda progress: remove_contact(self.office, key))

    def _open_inspection(self) -> None:
        """Open the inspection of the chosen row, or else the last one."""
        chosen = self.steps.current
        key = (chosen.inspection if chosen else None) or self.case.inspections[-1].inspection
        self.context.go("fires", "inspection", key)

    def _open_step(self, step: Step) -> None:
        if step.inspection:
            self.context.go("fires", "inspection", step.inspection)
