"""The tea desk's page in Settings."""

from PySide6.QtWidgets import QCheckBox

from sifdesk.language import _
from sifdesk.language.rupees_india import indian
from sifdesk.law.messages import N_
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows
from sifdesk.office.tea.enabled import is_on
from sifdesk.office.tea.insurer import Insurer, enter_rate, insurer, lost_cells, set_up
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row
from sifdesk.ui.tea.forms import ask, dated, worded

_INSURER = (
    worded("name", N_("Name of the insurer"), optional=True),
    worded("address", N_("Address and phone"), optional=True),
    worded("signatory", N_("Signatory"), optional=True),
)
_RATE = (
    worded("percent", N_("Rate (%)")),
    dated(N_("For policies that start from"), "first_day"),
    worded("source", N_("Source")),
)


class TeaSettings(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.switch = QCheckBox(_("Show the tea desk, for policies under India's Tea Tariff"))
        self.switch.setChecked(is_on(self.office))
        self.form = Form(context, _INSURER, insurer(self.office)._asdict())
        self.form.setMaximumWidth(720)
        for widget in (self.switch, self.form):
            widget.setEnabled(self.office.may(Right.SET_UP))
        headings = [
            Heading("label", _("Rate"), lambda said: indian().say(said), stretch=True),
            Heading("paragraph", _("Tariff")),
            Heading("shown", _("Rate (%)"), right=True),
            day("first_day", _("First day")),
            Heading("source", _("Source"), stretch=True),
        ]
        self.table = Table(context, _("Lost rates"), headings, wrap=True)
        self.table.opened.connect(self._enter)
        note = _(
            "These rates cannot be read in the published tariff. "
            "Enter one only from a source that you trust."
        )
        self.setLayout(
            column(
                row(self.switch, STRETCH),
                self.form,
                row(self.button_for(Right.SET_UP, _("Save"), self._save, "primary"), STRETCH),
                label(_("Lost rates"), "heading"),
                label(note, "muted"),
                self.table,
                row(button(_("Enter a rate…"), self.table.open_current), STRETCH),
            )
        )

    def refresh(self) -> None:
        self.context.load(
            self, lambda: list(map(_row, lost_cells(self.office))), self.table.show_rows
        )

    def _save(self) -> None:
        if values := self.form.values():
            who = Insurer(**{name: value or "" for name, value in values.items()})
            on = self.switch.isChecked()
            self.context.run(
                _("Saving"),
                lambda progress: set_up(self.office, who, on=on),
                lambda done: self.context.tell(_("Saved.")),
                self._refused,
            )

    def _refused(self, error: BaseException) -> None:
        if isinstance(error, BadRows):
            self.form.mark_problems(error)
        else:
            self.context.report(error)

    def _enter(self, cell: Record) -> None:
        ask(
            self.context,
            f"{indian().say(cell['label'])}, {cell['paragraph']}",
            _RATE,
            lambda **given: enter_rate(self.office, cell["name"], **given),
            cell,
        )


def _row(cell: Record) -> Record:
    return cell | {"shown": cell.get("percent") or _("Not given")}
