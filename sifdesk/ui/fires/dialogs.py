"""The forms for reporting, assigning and deciding."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QBoxLayout

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.fires.cases import Case
from sifdesk.office.fires.columns import DECISION, REPORT, TRANSPORT
from sifdesk.office.fires.decisions import allow_transport, decide
from sifdesk.office.fires.reports import assign, correct_report, inspectors, record_report
from sifdesk.office.fires.warnings import Remark, about_correction, advice_on, doubts_about_cane
from sifdesk.store.rows import Record
from sifdesk.ui.fires.parts import advise
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import ChoiceField
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.record_forms import form_of
from sifdesk.ui.kit.widgets import Banner, button

_INSPECTOR = Column("inspector", N_("Inspector"), Kind.TEXT)
_OF_ONE_HOLDING = ("holding", "area_burnt")


class ReportDialog(FormDialog):
    def __init__(
        self, context: AppContext, seen: Record | None = None, same_fire: Record | None = None
    ) -> None:
        """Corrects the report `seen`, or adds one that may share its fire with `same_fire`."""
        self._seen, self._same_fire, self._goes_on = seen, same_fire, False
        self._typed: Record = {}
        given = dict(seen or {"notified": "yes"})
        given |= {f: v for f, v in (same_fire or {}).items() if f not in _OF_ONE_HOLDING}
        if given["notified"] == "no":
            given["posted_on"] = None
        title, intro = _("Correct the report") if seen else _("Record a fire"), ""
        if same_fire:
            intro = _(
                "The same fire as {reference}. Change whatever differs for this holding.",
                reference=same_fire["reference"],
            )
        super().__init__(context, title, form_of(context, REPORT, given), self._store, intro=intro)
        self.advice = Banner()
        if isinstance(whole := self.layout(), QBoxLayout):
            whole.insertWidget(1, self.advice)  # in view even when the fields scroll
        if not seen:
            self.buttons.insertWidget(0, button(_("Save and add another holding"), self._go_on))
        self.setMinimumWidth(640)
        self.form.edited.connect(self._advise)
        self.saved.connect(self._after)
        self._advise()

    def refused(self, error: BaseException) -> None:
        self._goes_on = False
        super().refused(error)

    def _advise(self) -> None:
        typed = self.form.read()[0] | {"reference": (self._seen or {}).get("reference")}
        for name in ("posted_on", "letter_number"):
            self.form.fields[name].widget.setEnabled(typed.get("notified") != "no")
        office = self.context.office
        self.context.load(self, lambda: advice_on(office, typed), self._say)

    def _say(self, remarks: list[Remark]) -> None:
        advise(self.advice, remarks)
        self.fit()

    def _go_on(self) -> None:
        self._goes_on = self.form.values() is not None
        self.submit()

    def _store(self, values: Record) -> str:
        self._typed, seen = values, self._seen
        if values["notified"] == "no":
            values["posted_on"] = seen["posted_on"] if seen else None
        if seen:
            correct_report(self.context.office, seen, values)
            return str(seen["reference"])
        return record_report(self.context.office, values, (self._same_fire or {}).get("reference"))

    def _after(self, reference: str) -> None:
        self.context.go("fires", reference)
        if self._goes_on:
            ReportDialog(self.context, same_fire=self._typed | {"reference": reference}).open()


def ask_for_inspector(context: AppContext, references: Sequence[str]) -> None:
    office, own = context.office, {}
    if office.has_users:
        own = {"inspector": ChoiceField(_INSPECTOR, inspectors(office))}
    FormDialog(
        context,
        _("Assign to an inspector"),
        Form(context, [_INSPECTOR], own_fields=own),
        lambda values: assign(office, references, values["inspector"]),
        intro=", ".join(references),
        verb=_("Assign"),
    ).open()


class DecisionDialog(FormDialog):
    def __init__(
        self, context: AppContext, case: Case, show_working: Callable[[Record], object]
    ) -> None:
        self._case = case
        super().__init__(
            context,
            _("Decide fire {reference}", reference=case.reference),
            form_of(context, DECISION, case.proposed_by(case.latest)),
            lambda values: decide(context.office, case, values),
            intro=_("Confirm these figures, or change them and give the reason."),
            verb=_("Confirm"),
        )
        self.outcome = Banner()
        self.body.addWidget(self.outcome)
        working = button(_("Show working"), lambda: show_working(self.form.read()[0]))
        self.buttons.insertWidget(0, working)
        self.form.edited.connect(self._show_outcome)
        self._show_outcome()

    def _show_outcome(self) -> None:
        values, faults = self.form.read()
        try:
            dues = [] if faults else self._case.dues(values)
        except Refused as refusal:
            self.outcome.say(str(refusal), "warning")
            return
        lines = (
            _("{field}: {now}", field=_(due.party), now=current().rupees(due.amount.value))
            for due in dues
        )
        doubts = [*about_correction(self._case), *doubts_about_cane(values, self._case.land)]
        advise(self.outcome, [*(Remark(line, False) for line in lines), *doubts])


def ask_for_transport(context: AppContext, case: Case) -> None:
    FormDialog(
        context,
        _("Transport allowance"),
        Form(context, TRANSPORT, case.allowance and case.allowance | {"factory_stopped": "yes"}),
        lambda values: allow_transport(context.office, case.reference, values),
        intro=_("For burnt canes taken to another enlarged area (s37(1)(b))."),
    ).open()
