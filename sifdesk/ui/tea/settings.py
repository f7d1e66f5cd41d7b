"""The tea desk's page in Settings."""

from dataclasses import asdict
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QCheckBox

from sifdesk.language import _
from sifdesk.language.rupees_india import indian
from sifdesk.law.messages import N_
from sifdesk.office.core.columns import date_column, optional, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows
from sifdesk.office.tea.insurer import Insurer, LostCell, enter_rate, insurer, lost_cells, set_up
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row

_INSURER = (
    optional(text_column("name", N_("Name of the insurer"))),
    optional(text_column("address", N_("Address and phone"))),
    optional(text_column("signatory", N_("Signatory"))),
)
_RATE = (
    text_column("percent", N_("Rate (%)")),
    date_column("first_day", N_("For policies that start from")),
    text_column("source", N_("Source")),
)


class RateRow(NamedTuple):
    """A line in the table of lost rates."""

    cell: LostCell
    percent: str


class TeaSettings(Screen):
    """The page that switches the desk on, names the insurer and takes the lost rates."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.switch = QCheckBox(_("Show the tea desk, for policies under India's Tea Tariff"))
        self.switch.setChecked(context.access.has_tea_desk)
        self.form = Form(context, _INSURER)
        context.load(self.form, lambda: insurer(self.office)._asdict(), self.form.set)
        self.form.setMaximumWidth(720)
        for widget in (self.switch, self.form):
            widget.setEnabled(self.context.may(Right.SET_UP))
        headings = [
            Heading("cell.label", _("Rate"), lambda text: indian().say(text), stretch=True),
            Heading("cell.paragraph", _("Tariff")),
            Heading("percent", _("Rate (%)"), right=True),
            day("cell.entered.first_day", _("First day")),
            Heading("cell.entered.source", _("Source"), stretch=True),
        ]
        self.table = Table(context, _("Missing rates"), headings, of=RateRow, wrap=True)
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
                label(_("Missing rates"), "heading"),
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
        if who := self.form.make(_insurer):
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

    def _enter(self, chosen_row: RateRow) -> None:
        cell = chosen_row.cell
        ask(
            self.context,
            f"{indian().say(cell.label)}, {cell.paragraph}",
            _RATE,
            partial(enter_rate, self.office, cell.name),
            asdict(cell.entered) if cell.entered else None,
        )


def _insurer(name: str | None, address: str | None, signatory: str | None) -> Insurer:
    return Insurer(name or "", address or "", signatory or "")


def _row(cell: LostCell) -> RateRow:
    return RateRow(cell, cell.entered.percent if cell.entered else _("Not entered"))
