"""Declarations, their publication, and requests for one."""

from functools import partial

from sifdesk.language import LANGUAGES, _, current
from sifdesk.law.messages import N_
from sifdesk.law.working import Source
from sifdesk.letters.kinds.board import gazette_declaration, refusal_to_declare
from sifdesk.office.board import event_years
from sifdesk.office.board.records import answered_on
from sifdesk.office.books.definitions import ACCOUNT, DECLARATIONS, ENLARGED_AREA
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.store.rows import Record
from sifdesk.store.tables.decisions import event_requests
from sifdesk.ui.board.page import NOTIFIED_ON, PUBLICATION, REASON, BoardPage, insured_columns
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, of_column
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, column, label, row

_CLASS = DECLARATIONS.column("class")
_REQUEST = (ACCOUNT, ENLARGED_AREA, _CLASS, Column("requested_on", N_("Requested on"), Kind.DATE))


class EventYearsPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        place = [of_column(ENLARGED_AREA), of_column(_CLASS)]
        headings = [
            *place,
            of_column(DECLARATIONS.column("causes")),
            Heading("when", _("Declared on")),
            Heading("court_order", _("Court order")),
            Heading("printed", _("Published in"), stretch=True),
            day("last_day_to_claim", _("Last day to claim")),
        ]
        empty = _("No event year is declared. Crop year > Event test shows each area's figures.")
        self.declarations = Table(context, _("Declarations"), headings, empty, wrap=True)
        headings = [
            *insured_columns(),
            *place,
            Heading("when", _("Requested on")),
            Heading("state", _("State"), lambda state: _(event_years.REQUEST_STATES[state])),
            day("answer_by", _("Answer by")),
            of_column(NOTIFIED_ON),
        ]
        empty = _("No insured has requested a declaration for this crop year.")
        asked = self.requests = Table(context, _("Requests for a declaration"), headings, empty)
        keep, issue = Right.KEEP_REGISTER, Right.ISSUE_LETTERS
        order = self.on_row(self.declarations, keep, _("Court order…"), self._declare)
        above = row(
            label(_("Declarations"), "heading", wrap=False),
            STRETCH,
            self.button_for(keep, _("Declare…"), lambda: self._declare({})),
            order,
            self.button_for(issue, _("Notice for the Gazette…"), self._gazette),
            self.button_for(issue, _("Record a publication…"), self._publish),
        )
        history = self.history_button(asked, event_requests)
        between = row(
            label(_("Requests"), "heading", wrap=False),
            STRETCH,
            self.button_for(keep, _("New request…"), self._request),
            self.on_row(asked, keep, _("Grant…"), self._declare, _is_undeclared),
            self.on_row(asked, Right.APPROVE, _("Refuse…"), self._refuse, _is_open),
            self.on_row(asked, issue, _("Letter…"), self._letter, answered_on),
            self.sent_button(asked, event_requests),
            history,
        )
        self.enter_presses(asked, history)
        self.enter_presses(self.declarations, order)
        self.setLayout(column(above, self.declarations, between, asked))

    def refresh(self) -> None:
        def declared(year: int) -> list[Record]:
            rows = event_years.declared_areas(self.office, year)
            return [one | {"when": _when(one, "declared_on"), "printed": _in(one)} for one in rows]

        def requested(year: int) -> list[Record]:
            rows = event_years.requests_of(self.office, year)
            return [one | {"when": _when(one, "requested_on")} for one in rows]

        self.fill(self.declarations, declared)
        self.fill(self.requests, requested)

    def _declare(self, chosen: Record) -> None:
        place = (chosen["enlarged_area"], chosen["insured_class"]) if chosen else ()
        why = _("An area that fails the event test can be declared only on a court's order.")
        open_source(self.context, Source(DECLARATIONS.name, (self.crop_year, *place)), why)

    def _gazette(self) -> None:
        notice = partial(gazette_declaration, self.office, self.crop_year)
        show_letters(
            self.context, _("Declaration for the Gazette"), lambda: [*map(notice, LANGUAGES)]
        )

    def _publish(self) -> None:
        save = partial(event_years.record_publication, self.office, self.crop_year)
        intro = _("It counts for every declaration of the crop year made by that day.")
        self.ask(_("Record a publication"), PUBLICATION, save, intro=intro)

    def _request(self) -> None:
        title = _("{what}, crop year {year}", what=_("Request"), year=self.crop_year)
        self.ask(title, _REQUEST, partial(event_years.record_request, self.office, self.crop_year))

    def _refuse(self, chosen: Record) -> None:
        self.ask(
            _("Refuse request {number}", number=chosen["number"]),
            [REASON, Column("refused_on", N_("Decided on"), Kind.DATE)],
            partial(event_years.refuse_request, self.office, chosen["number"]),
            {"refused_on": today().isoformat()},
            chosen["name"],
        )

    def _letter(self, chosen: Record) -> None:
        title = _("Refusal to declare an event year")
        self.show_letter(title, lambda: refusal_to_declare(self.office, chosen["number"]))


def _is_open(request: Record) -> bool:
    return bool(request["state"] == event_years.OPEN)


def _is_undeclared(request: Record) -> bool:
    return bool(request["state"] != event_years.DECLARED)


def _when(one: Record, field: str) -> str:
    said = current().date(one[field])
    return _("{day} (late)", day=said) if one["late"] else said


def _in(declaration: Record) -> str:
    titles = [one["title"] for one in declaration["publications"]]
    lacking = [] if declaration["published"] else [_("Needs the Gazette and two newspapers")]
    return "; ".join([*titles, *lacking])
