"""The Board's decisions of a crop year."""

from dataclasses import dataclass, replace
from functools import partial

from sifdesk.language import _, current
from sifdesk.law.decisions import DecisionKind, Particular
from sifdesk.law.plantations import Head
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.kinds.board import decision_notice, has_notice
from sifdesk.office.assessment.explain import draft_of
from sifdesk.office.assessment.stored import Draft
from sifdesk.office.board.decisions import NamedDecision, decide, end_decision
from sifdesk.office.board.records import list_with_names
from sifdesk.office.books import definitions
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, Kind, number_column
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.status import Step
from sifdesk.office.search.suggestions import name_of
from sifdesk.ui.board.page import DECIDED_ON, REASON, BoardPage
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, row
from sifdesk.ui.kit.working import show_working

_COLUMNS = {
    Particular.AREA: definitions.ENLARGED_AREA,
    Particular.ACCOUNT: definitions.ACCOUNT,
    Particular.HOLDING: definitions.HOLDING,
    Particular.OTHER_ACCOUNT: definitions.DECISIONS.column(Particular.OTHER_ACCOUNT),
    Particular.CONTROLLER: definitions.DECISIONS.column(Particular.CONTROLLER),
}


@dataclass(frozen=True, kw_only=True)
class DecisionRow(NamedDecision):
    """A decision, worded for the table."""

    other_name: str | None  # of the other planter, or of whoever controls the land

    @property
    def title(self) -> str:
        return _title_of(self.kind)

    @property
    def concerns(self) -> str:
        first = ", ".join(filter(None, (self.name, self.holding, self.enlarged_area)))
        if not self.other_name:
            return first
        return _("{first} and {last}", first=first, last=self.other_name)

    @property
    def figure_text(self) -> str | None:
        field = self.kind.power.figure
        return current().quantity(Quantity(self.figure or 0, field.measure)) if field else None

    @property
    def state(self) -> str:
        if not self.ended_on:
            return _("In force")
        return _("Released") if self.kind.power.holds_payment else _("Revoked")


def _title_of(kind: DecisionKind) -> str:
    return f"{_(kind.power.title)}, {current().section(kind.power.section)}"


def columns_for(kind: DecisionKind) -> list[Column]:
    """Return the fields of the form that records this kind of decision."""
    power = kind.power
    columns = [
        replace(_COLUMNS[particular], optional=particular in power.optional)
        for particular in (*power.required, *power.optional)
    ]
    if power.figure:
        figure = number_column("figure", *power.figure)
        columns.append(
            replace(figure, kind=Kind.YEAR) if figure.measure == Measure.YEAR else figure
        )
    return [*columns, REASON, DECIDED_ON]


class DecisionsPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("number", _("Number"), right=True),
            Heading("title", _("Decision"), stretch=True),
            Heading("concerns", _("Concerns"), stretch=True),
            Heading("figure_text", _("Figure"), right=True),
            Heading("reason", _("Reason"), stretch=True),
            day("decided_on", _("Decided on")),
            Heading("approver", _("Approved by"), context.name_of),
            Heading("state", _("State")),
        ]
        empty = _("No decision is recorded for this crop year. A supervisor records them here.")
        table = self.table = Table(
            context, _("Decisions"), headings, empty, of=DecisionRow, wrap=True
        )
        table.opened.connect(self._working)
        self.kinds = combo_box(_("Kind of decision"))
        for kind in DecisionKind:
            self.kinds.addItem(_title_of(kind), kind.value)
        if not self.context.may(Right.APPROVE):  # showing it before it is laid out makes a window
            self.kinds.hide()
        record = self.button_for(Right.APPROVE, _("Record…"), self._record, "primary")
        note = _(
            "A decision takes effect when the crop year is assessed again. If the year is"
            " already approved, it must be corrected."
        )
        below = row(
            label(note, "muted"),
            self.history_button(table),
            self.row_button(
                table,
                Right.APPROVE,
                _("Revoke or release…"),
                self._end,
                lambda d: not d.ended_on,
            ),
            self.row_button(table, Right.ISSUE_LETTERS, _("Notice…"), self._notice, has_notice),
            self.row_button(table, Right.SEE_AMOUNTS, _("Show working"), self._working),
        )
        below.setStretch(0, 1)
        export = button(_("Export…"), table.export)
        self.setLayout(
            column(row(table.filter_box(), STRETCH, export, self.kinds, record), table, below)
        )

    def refresh(self) -> None:
        self.load_rows(self.table, self._read_rows)

    def _read_rows(self, crop_year: int) -> list[DecisionRow]:
        rows = []
        for one in list_with_names(self.office, NamedDecision, crop_year):
            other = name_of(self.office, one.other_account) if one.other_account else one.controller
            rows.append(DecisionRow(**vars(one), other_name=other))
        return rows

    def _record(self) -> None:
        kind = DecisionKind(self.kinds.currentData())
        title = _("{what}, crop year {year}", what=_(kind.power.title), year=self.crop_year)
        save = partial(decide, self.office, kind, self.crop_year)
        given = {"decided_on": today()}
        ask(self.context, title, columns_for(kind), save, given, intro=_(kind.power.help))

    def _end(self, chosen: DecisionRow) -> None:
        number, day_ended = chosen.number, replace(DECIDED_ON, name="ended_on")
        ask(
            self.context,
            _("Revoke or release decision {number}", number=number),
            [replace(REASON, name="end_reason"), day_ended],
            lambda end_reason, ended_on: end_decision(self.office, number, ended_on, end_reason),
            {"ended_on": today()},
            intro=f"{chosen.title}\n{chosen.concerns}",
        )

    def _notice(self, chosen: DecisionRow) -> None:
        title = _("Notice of decision {number}", number=chosen.number)
        self.show_letter(title, lambda: decision_notice(self.office, chosen.number))

    def _working(self, chosen: DecisionRow) -> None:
        def show(draft: Draft) -> None:
            if chosen.account:
                show_working(self.context, draft, chosen.account, Head.COMPENSATION)
            else:  # the units are listed there
                self.context.go("crop-year", draft.crop_year, Step.DRAFT)

        self.context.load(self, lambda: draft_of(self.office, chosen.crop_year), show)
