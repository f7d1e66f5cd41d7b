"""The forms for reporting, assigning and deciding."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtWidgets import QBoxLayout

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.office.core.columns import text_column
from sifdesk.office.fires.cases import Case, FireFigures, ReportDetails
from sifdesk.office.fires.columns import DECISION, REPORT, TRANSPORT
from sifdesk.office.fires.decisions import TransportClaim, allow_transport, decide
from sifdesk.office.fires.reports import assign, correct_report, inspectors, record_report
from sifdesk.office.fires.warnings import (
    PartialReport,
    Remark,
    about_correction,
    advice_on,
    doubts_about_cane,
)
from sifdesk.store.tables.choices import YesNo
from sifdesk.ui.fires.parts import show_remarks
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import ChoiceField
from sifdesk.ui.kit.form import Form, FormDialog, FormValues
from sifdesk.ui.kit.record_forms import form_with_arpents
from sifdesk.ui.kit.widgets import Banner, button

_INSPECTOR = text_column("inspector", N_("Inspector"))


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
            given = replace(PartialReport(**vars(same_fire.details)), holding=None, area_burnt=None)
            intro = _(
                "The same fire as {reference}. Change whatever differs for this holding.",
                reference=same_fire.reference,
            )
        if given.notified == YesNo.NO:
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
            self.form.fields[name].widget.setEnabled(typed.notified != YesNo.NO)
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
        if details.notified == YesNo.NO:
            details = replace(details, posted_on=seen.fire.posted_on if seen else None)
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


class DecisionDialog(FormDialog):
    """The form that decides a fire, and shows what each party would get as it is typed."""

    def __init__(
        self, context: AppContext, case: Case, show_working: Callable[[FireFigures], object]
    ) -> None:
        self._case = case
        super().__init__(
            context,
            _("Decide fire {reference}", reference=case.reference),
            form_with_arpents(context, DECISION, case.proposed_by(case.latest)._asdict()),
            lambda typed: decide(context.office, case, self._figures(typed), typed["reason"]),
            intro=_("Confirm these figures, or change them and give the reason."),
            verb=_("Confirm"),
        )
        self.outcome = Banner()
        self.body.addWidget(self.outcome)
        working = button(
            _("Show working"), lambda: show_working(self._figures(self.form.read()[0]))
        )
        self.buttons.insertWidget(0, working)
        self.form.edited.connect(self._show_outcome)
        self._show_outcome()

    def _figures(self, typed: FormValues) -> FireFigures:
        """Return the figures that were typed, with the book's for any that cannot be read."""
        readable = {name: typed[name] for name in FireFigures._fields if name in typed}
        return FireFigures.of(self._case.fire)._replace(**readable)

    def _show_outcome(self) -> None:
        values, faults = self.form.read()
        try:
            dues = [] if faults else self._case.dues(self._figures(values))
        except Refused as refusal:
            self.outcome.say(str(refusal), "warning")
            return
        lines = (
            _("{field}: {now}", field=_(due.party), now=current().rupees(due.amount.value))
            for due in dues
        )
        burnt, lost = values.get("area_burnt"), values.get("cane_lost")
        doubts = [*about_correction(self._case), *doubts_about_cane(burnt, lost, self._case.land)]
        show_remarks(self.outcome, [*(Remark(line, False) for line in lines), *doubts])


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
