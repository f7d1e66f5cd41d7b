"""The forms for reporting, assigning and paying."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QBoxLayout

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import choice_column, text_column
from sifdesk.office.fires.cases import Case, ReportDetails
from sifdesk.office.fires.columns import CONTACT, REPORT, TRANSPORT, WITHOUT_LETTER
from sifdesk.office.fires.contacts import record_contact
from sifdesk.office.fires.decisions import TransportClaim, allow_transport
from sifdesk.office.fires.reports import assign, correct_report, inspectors, record_report
from sifdesk.office.fires.warnings import PartialReport, Remark, advice_on
from sifdesk.office.money.payment_runs import prepare_run
from sifdesk.store.tables.choices import YES_NO, YesNo
from sifdesk.store.tables.money import Purpose
from sifdesk.ui.fires.parts import show_remarks
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import ChoiceField
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.record_forms import form_with_arpents
from sifdesk.ui.kit.widgets import Banner, button

_INSPECTOR = text_column("inspector", N_("Inspector"))
_SET_OFF = choice_column("set_off", N_("Deduct debts (s26(6))"), YES_NO)


class SameFire(NamedTuple):
    """A report that was just saved, whose fire also burnt another holding."""

    reference: str
    details: ReportDetails


class ReportDialog(FormDialog):
    """The form that corrects the report `seen`, or records a new one."""

    def __init__(
        self, context: AppContext, seen: Case | None = None, same_fire: SameFire | None = None
    ) -> None:
        self._seen, self._same_fire, self._adds_another = seen, same_fire, False
        self._saved_details: ReportDetails | None = None
        title, intro = _("Correct the report") if seen else _("Record a fire"), ""
        given = PartialReport.of(seen) if seen else PartialReport(notified=YesNo.YES)
        if same_fire:
            first = same_fire.details  # its letter and its cane are that planter's alone
            given = PartialReport(
                fire_date=first.fire_date,
                fire_time=first.fire_time,
                place=first.place,
                notified=YesNo.NO,
            )
            intro = _(
                "The same fire as {reference}. Each planter must give notice: if this holding "
                "has a registered letter, choose that under Notice.",
                reference=same_fire.reference,
            )
        if given.notified in WITHOUT_LETTER:
            given = replace(given, posted_on=None)
        form = form_with_arpents(context, REPORT, vars(given))
        super().__init__(
            context, title, form, lambda typed: self._store(ReportDetails(**typed)), intro=intro
        )
        self.advice = Banner()
        if isinstance(whole := self.layout(), QBoxLayout):
            whole.insertWidget(1, self.advice)  # in view even when the fields scroll
        if not seen:
            self.buttons.insertWidget(
                0, button(_("Save and add another holding"), self._save_and_add_another)
            )
        self.setMinimumWidth(640)
        self.form.edited.connect(self._advise)
        self.saved.connect(self._open_saved_fire)
        self._advise()

    def refused(self, error: BaseException) -> None:
        self._adds_another = False
        super().refused(error)

    def _advise(self) -> None:
        values, _faults = self.form.read()
        typed = PartialReport(reference=self._seen.reference if self._seen else None, **values)
        for name in ("posted_on", "letter_number"):
            self.form.fields[name].widget.setEnabled(typed.notified not in WITHOUT_LETTER)
        office = self.context.office
        self.context.load(self, lambda: advice_on(office, typed), self._show_advice)

    def _show_advice(self, remarks: list[Remark]) -> None:
        show_remarks(self.advice, remarks)
        self.fit()

    def _save_and_add_another(self) -> None:
        self._adds_another = self.form.values() is not None
        self.submit()

    def _store(self, details: ReportDetails) -> str:
        office, seen, same_fire = self.context.office, self._seen, self._same_fire
        if details.notified in WITHOUT_LETTER:
            posted_on = seen.fire.posted_on if seen else None
            details = replace(details, posted_on=posted_on, letter_number=None)
        self._saved_details = details
        if seen:
            correct_report(office, seen, details)
            return seen.reference
        return record_report(office, details, same_fire.reference if same_fire else None)

    def _open_saved_fire(self, reference: str) -> None:
        self.context.go("fires", reference)
        if self._adds_another and self._saved_details:
            ReportDialog(self.context, same_fire=SameFire(reference, self._saved_details)).open()


def ask_for_inspector(context: AppContext, references: Sequence[str]) -> None:
    """Open the form that assigns these fires to an inspector."""
    office, own = context.office, {}
    if office.has_users:
        own = {"inspector": ChoiceField(_INSPECTOR, inspectors(office))}
    FormDialog(
        context,
        _("Assign to an inspector"),
        Form(context, [_INSPECTOR], own_fields=own),
        lambda values: assign(office, references, **values),
        intro=", ".join(references),
        verb=_("Assign"),
    ).open()


def ask_for_contact(context: AppContext, case: Case) -> None:
    """Open the form that records a phone call or a counter visit about a fire."""
    planter = case.land.cultivator
    ask(
        context,
        _("Record a call or a visit"),
        CONTACT,
        partial(record_contact, context.office, case.reference),
        {"way": "phone", "day": today(), "person": planter.name if planter else None},
        intro=_(
            "Only a registered letter counts as notice of a fire (s35). Remind the planter of that."
        ),
    )


def ask_to_pay(context: AppContext, case: Case) -> None:
    """Open the form that prepares the payment of all the decided fires of this one's crop year."""
    office, year = context.office, case.land.crop_year
    dialog = ask(
        context,
        _("Pay the decided fires"),
        [_SET_OFF],
        lambda set_off: prepare_run(
            office, Purpose.FIRE_COMPENSATION, year, set_off=set_off == YesNo.YES
        ),
        {"set_off": YesNo.YES},
        intro=_(
            "This prepares a run for all the fire compensation that is owed for crop year {year}. "
            "Nothing is paid until the run is approved.",
            year=year,
        ),
        verb=_("Prepare"),
    )
    dialog.saved.connect(lambda: context.go("money", "paying"))


def ask_for_transport(context: AppContext, case: Case) -> None:
    """Open the form that grants the transport allowance, or revises the one that was granted."""
    ask(
        context,
        _("Transport allowance"),
        TRANSPORT,
        lambda **typed: allow_transport(context.office, case.reference, TransportClaim(**typed)),
        {**vars(case.allowance), "factory_stopped": YesNo.YES} if case.allowance else None,
        intro=_("For burnt canes taken to another enlarged area (s37(1)(b))."),
    )
