"""The form on which a supervisor decides a fire, with every doubt in view."""

from collections.abc import Callable

from sifdesk.errors import Refused
from sifdesk.language import _, current, ngettext
from sifdesk.office.fires.cases import Case, FireFigures
from sifdesk.office.fires.columns import DECISION, DESPITE
from sifdesk.office.fires.decisions import decide
from sifdesk.office.fires.doubts import doubts_at
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import FormDialog, FormValues
from sifdesk.ui.kit.record_forms import form_with_arpents
from sifdesk.ui.kit.widgets import Banner, button, label


class DecisionDialog(FormDialog):
    """Shows what each party would get, and what is in doubt, as the figures are typed."""

    def __init__(
        self, context: AppContext, case: Case, show_working: Callable[[FireFigures], object]
    ) -> None:
        self._case = case
        self._checked: FireFigures | None = None
        super().__init__(
            context,
            _("Decide fire {reference}", reference=case.reference),
            form_with_arpents(
                context, (*DECISION, DESPITE), case.proposed_by(case.latest)._asdict()
            ),
            lambda typed: decide(
                context.office, case, self._figures(typed), typed["reason"], typed["despite"]
            ),
            intro=_(
                "Confirm these figures, or change them and give an explanation for the planter. "
                "The compensation is posted at once, and can be paid today."
            ),
            verb=_("Confirm"),
        )
        self.doubts, self.outcome = Banner(), label("", "heading")
        self.body.insertWidget(1, self.doubts)
        self.body.addWidget(self.outcome)
        self.form.hide_field(DESPITE.field)
        working = button(
            _("Show working"), lambda: show_working(self._figures(self.form.read()[0]))
        )
        self.buttons.insertWidget(0, working)
        self.setMinimumWidth(760)
        self.form.edited.connect(self._show_outcome)
        self._show_outcome()

    def refused(self, error: BaseException) -> None:
        super().refused(error)
        self._checked = None  # a bundle may have brought a new doubt
        self._show_outcome()

    def _figures(self, typed: FormValues) -> FireFigures:
        """Return the figures that were typed, with the book's for any that cannot be read."""
        readable = {name: typed[name] for name in FireFigures._fields if name in typed}
        return FireFigures.of(self._case.fire)._replace(**readable)

    def _show_outcome(self) -> None:
        values, faults = self.form.read()
        figures, office, case = self._figures(values), self.context.office, self._case
        try:
            lines = [
                _("{field}: {now}", field=_(due.party), now=current().rupees(due.amount.value))
                for due in ([] if faults else case.dues(figures))
            ]
        except Refused as refusal:
            lines = [str(refusal)]
        self.outcome.setText("  ·  ".join(lines))
        if figures != self._checked:
            self._checked = figures
            self.context.load(self, lambda: doubts_at(office, case, figures), self._show_doubts)

    def _show_doubts(self, doubts: list[str]) -> None:
        self.form.hide_field(DESPITE.field, hidden=not doubts)
        if doubts:
            self.doubts.say(doubts_text(doubts), "warning")
        else:
            self.doubts.say(_("The records of this fire were checked, and nothing is in doubt."))
        self.fit()


def doubts_text(doubts: list[str]) -> str:
    """Return the doubts as a list under a sentence that counts them."""
    count = ngettext(
        "There is {count} doubt about this fire:",
        "There are {count} doubts about this fire:",
        len(doubts),
    )
    return "\n".join([count, *(f"•  {doubt}" for doubt in doubts)])
