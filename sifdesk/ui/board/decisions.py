"""The Board's decisions of a crop year."""

from dataclasses import replace
from functools import partial

from sifdesk.language import _, current
from sifdesk.law.decisions import POWERS, WITHHOLDINGS, DecisionKind
from sifdesk.law.messages import N_
from sifdesk.law.plantations import Head
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.kinds.board import decision_notice, has_notice
from sifdesk.office.assessment.explain import draft_of
from sifdesk.office.assessment.stored import Draft
from sifdesk.office.board.decisions import decide, end_decision
from sifdesk.office.board.records import listed
from sifdesk.office.books import definitions
from sifdesk.office.books.decision_fields import ACCOUNT, AREA, CONTROLLER, HOLDING, NEEDS, OTHER
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.status import Step
from sifdesk.office.search.suggestions import name_of
from sifdesk.store.rows import Record
from sifdesk.store.tables.decisions import decisions
from sifdesk.ui.board.page import DECIDED_ON, REASON, BoardPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, row
from sifdesk.ui.kit.working import show_working

_COLUMNS = {
    AREA: definitions.ENLARGED_AREA,
    ACCOUNT: definitions.ACCOUNT,
    HOLDING: definitions.HOLDING,
    OTHER: replace(definitions.ACCOUNT, name=OTHER, label=N_("Other planter")),
    CONTROLLER: Column(CONTROLLER, N_("Controlled by"), Kind.TEXT),
}
_ON_A_UNIT = N_("Leave the account empty for the area's growing unit.")
_WITHHELD = N_("Its compensation for this crop year stays unpaid until the Board releases it.")
_HELP = {
    DecisionKind.RANKING: N_(
        "Name a large planter or a miller, or else the area of a growing unit."
    ),
    DecisionKind.UNRELIABLE_YEAR: _ON_A_UNIT,
    DecisionKind.ASSESSED_YIELD: _ON_A_UNIT,
    DecisionKind.IMPROVED_YIELD: _ON_A_UNIT,
    DecisionKind.MILLED_TOGETHER: N_(
        "The two share their insurable sugar by the sugar accrued to each."
    ),
    DecisionKind.CONTROLLING_INTEREST: N_(
        "The other planter controls this account's land, and is paid."
    ),
    DecisionKind.COMMON_CONTROL: N_(
        "Record one for each account, with the same controller's name."
    ),
    DecisionKind.DESTROYED_EXTENT: N_(
        "It is paid at the rate that the Board records for the area."
    ),
    DecisionKind.DESTROYED_RATE: N_("Cite the Minister's approval in the reason."),
    DecisionKind.NEGLECT: N_("100% refuses it all. Name a holding to spare the account's others."),
    DecisionKind.NEGLECT_AMOUNT: N_("The most that is paid on this account's land in the area."),
    DecisionKind.FORFEITURE: N_(
        "The account gets nothing that crop year, in any area or for any fire."
    ),
}


def columns_for(kind: DecisionKind) -> list[Column]:
    needs = NEEDS[kind]
    columns = [
        replace(_COLUMNS[name], optional=name in needs.optional)
        for name in (*needs.required, *needs.optional)
    ]
    if needs.figure:
        title, measure, lowest, highest = needs.figure
        typed = Kind.YEAR if measure == Measure.YEAR else Kind.NUMBER
        columns.append(Column("figure", title, typed, "", False, measure, lowest, highest))
    return [*columns, REASON, DECIDED_ON]


class DecisionsPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("number", _("Number"), right=True),
            Heading("title", _("Decision"), stretch=True),
            Heading("about", _("Concerns"), stretch=True),
            Heading("shown", _("Figure"), right=True),
            Heading("reason", _("Reason"), stretch=True),
            day("decided_on", _("Decided on")),
            Heading("approver", _("Approved by"), context.name_of),
            Heading("state", _("State")),
        ]
        empty = _("No decision is recorded for this crop year. A supervisor records them here.")
        table = self.table = Table(context, _("Decisions"), headings, empty, wrap=True)
        table.opened.connect(self._working)
        self.kinds = combo_box(_("Kind of decision"))
        for kind, (section, title) in POWERS.items():
            self.kinds.addItem(f"{_(title)}, {current().section(section)}", kind.value)
        self.kinds.setVisible(self.office.may(Right.APPROVE))
        record = self.button_for(Right.APPROVE, _("Record…"), self._record, "primary")
        note = _(
            "A decision counts once the crop year is assessed again, or corrected if approved."
        )
        below = row(
            label(note, "muted"),
            self.history_button(table, decisions),
            self.on_row(
                table,
                Right.APPROVE,
                _("Revoke or release…"),
                self._end,
                lambda d: not d["ended_on"],
            ),
            self.on_row(table, Right.ISSUE_LETTERS, _("Notice…"), self._notice, has_notice),
            self.on_row(table, Right.SEE_AMOUNTS, _("Show working"), self._working),
        )
        below.setStretch(0, 1)
        export = button(_("Export…"), table.export)
        self.setLayout(
            column(row(table.filter_box(), STRETCH, export, self.kinds, record), table, below)
        )

    def refresh(self) -> None:
        self.fill(self.table, lambda y: list(map(self._row, listed(self.office, decisions, y))))

    def _row(self, one: Record) -> Record:
        kind, words = DecisionKind(one["kind"]), current()
        (section, title), scale = POWERS[kind], NEEDS[kind].figure
        other = name_of(self.office, one[OTHER]) if one[OTHER] else one[CONTROLLER]
        about = ", ".join(filter(None, (one["name"], one[HOLDING], one[AREA])))
        ended = _("Released") if kind in WITHHOLDINGS else _("Revoked")
        return one | {
            "title": f"{_(title)}, {words.section(section)}",
            "about": _("{first} and {last}", first=about, last=other) if other else about,
            "shown": words.quantity(Quantity(one["figure"], scale.measure)) if scale else None,
            "state": ended if one["ended_on"] else _("In force"),
        }

    def _record(self) -> None:
        kind = DecisionKind(self.kinds.currentData())
        title = _("{what}, crop year {year}", what=_(POWERS[kind][1]), year=self.crop_year)
        save = partial(decide, self.office, kind, self.crop_year)
        given = {"decided_on": today().isoformat()}
        self.ask(title, columns_for(kind), save, given, _(_HELP.get(kind, _WITHHELD)))

    def _end(self, chosen: Record) -> None:
        number, day_ended = chosen["number"], replace(DECIDED_ON, name="ended_on")
        self.ask(
            _("Revoke or release decision {number}", number=number),
            [replace(REASON, name="end_reason"), day_ended],
            lambda end_reason, ended_on: end_decision(self.office, number, ended_on, end_reason),
            {"ended_on": today().isoformat()},
            f"{chosen['title']}\n{chosen['about']}",
        )

    def _notice(self, chosen: Record) -> None:
        title = _("Notice of decision {number}", number=chosen["number"])
        self.show_letter(title, lambda: decision_notice(self.office, chosen["number"]))

    def _working(self, chosen: Record) -> None:
        def show(draft: Draft) -> None:
            if chosen[ACCOUNT]:
                show_working(self.context, draft, chosen[ACCOUNT], Head.COMPENSATION)
            else:  # the units are listed there
                self.context.go("crop-year", draft.crop_year, Step.DRAFT)

        self.context.load(self, lambda: draft_of(self.office, chosen["crop_year"]), show)
