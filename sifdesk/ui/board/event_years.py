"""Declarations, their publication, and requests for one."""

from dataclasses import dataclass
from datetime import date
from functools import partial

from sifdesk.language import LANGUAGES, _, current
from sifdesk.law.messages import N_
from sifdesk.law.working import Source
from sifdesk.letters.kinds.board import gazette_declaration, refusal_to_declare
from sifdesk.office.board import event_years
from sifdesk.office.board.event_years import DeclaredArea, RequestState, RequestWithState
from sifdesk.office.board.records import answered_on
from sifdesk.office.books.definitions import ACCOUNT, DECLARATIONS, ENLARGED_AREA
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    date_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.ui.board.page import NOTIFIED_ON, PUBLICATION, REASON, BoardPage, insured_headings
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, named, of_column
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, column, label, row

_CLASS = DECLARATIONS.column("class")
_REQUEST = (ACCOUNT, ENLARGED_AREA, _CLASS, date_column("requested_on", N_("Requested on")))


@dataclass(frozen=True, kw_only=True)
class DeclarationRow(DeclaredArea):
    """A declaration, worded for the table."""

    @property
    def when(self) -> str:
        return _day_text(self.declared_on, late=self.late)

    @property
    def published_in(self) -> str:
        lacking = [] if self.published else [_("To be published in the Gazette and two newspapers")]
        return "; ".join([*(one.title for one in self.publications), *lacking])


@dataclass(frozen=True, kw_only=True)
class RequestRow(RequestWithState):
    """A request, worded for the table."""

    @property
    def when(self) -> str:
        return _day_text(self.requested_on, late=self.late)


class EventYearsPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        place = [of_column(ENLARGED_AREA), of_column(_CLASS)]
        headings = [
            *place,
            of_column(DECLARATIONS.column("causes")),
            Heading("when", _("Declared on")),
            Heading("court_order", _("Court order")),
            Heading("published_in", _("Published in"), stretch=True),
            day("last_day_to_claim", _("Last day to claim")),
        ]
        empty = _("No event year is declared. Crop year > Event test shows each area's figures.")
        self.declarations = Table(
            context, _("Declarations"), headings, empty, of=DeclarationRow, wrap=True
        )
        headings = [
            *insured_headings(),
            *place,
            Heading("when", _("Requested on")),
            named("state", _("State"), event_years.REQUEST_STATES),
            day("answer_by", _("Answer by")),
            of_column(NOTIFIED_ON),
        ]
        empty = _("No insured has requested a declaration for this crop year.")
        requests = self.requests = Table(
            context, _("Requests for a declaration"), headings, empty, of=RequestRow
        )
        keep, issue = Right.KEEP_REGISTER, Right.ISSUE_LETTERS
        order = self.row_button(self.declarations, keep, _("Court order…"), self._declare)
        above = row(
            label(_("Declarations"), "heading", wrap=False),
            STRETCH,
            self.button_for(keep, _("Declare…"), lambda: self._declare(None)),
            order,
            self.button_for(issue, _("Notice for the Gazette…"), self._gazette),
            self.button_for(issue, _("Record a publication…"), self._publish),
        )
        history = self.history_button(requests)
        between = row(
            label(_("Requests"), "heading", wrap=False),
            STRETCH,
            self.button_for(keep, _("New request…"), self._request),
            self.row_button(requests, keep, _("Grant…"), self._declare, _is_undeclared),
            self.row_button(requests, Right.APPROVE, _("Refuse…"), self._refuse, _is_open),
            self.row_button(requests, issue, _("Letter…"), self._letter, answered_on),
            self.sent_button(requests),
            history,
        )
        self.enter_presses(requests, history)
        self.enter_presses(self.declarations, order)
        self.setLayout(column(above, self.declarations, between, requests))

    def refresh(self) -> None:
        def declared(year: int) -> list[DeclarationRow]:
            areas = event_years.declared_areas(self.office, year)
            return [DeclarationRow(**vars(one)) for one in areas]

        def requested(year: int) -> list[RequestRow]:
            return [RequestRow(**vars(one)) for one in event_years.requests_of(self.office, year)]

        self.load_rows(self.declarations, declared)
        self.load_rows(self.requests, requested)

    def _declare(self, chosen: DeclarationRow | RequestRow | None) -> None:
        place = (chosen.enlarged_area, chosen.insured_class) if chosen else ()
        why = _("An area that fails the event test can be declared only on a court's order.")
        open_source(self.context, Source(DECLARATIONS.name, (self.crop_year, *place)), why)

    def _gazette(self) -> None:
        notice = partial(gazette_declaration, self.office, self.crop_year)
        show_letters(
            self.context, _("Declaration for the Gazette"), lambda: [*map(notice, LANGUAGES)]
        )

    def _publish(self) -> None:
        save = partial(event_years.record_publication, self.office, self.crop_year)
        intro = _(
            "This publication covers every declaration made for the crop year up to that day."
        )
        ask(self.context, _("Record a publication"), PUBLICATION, save, intro=intro)

    def _request(self) -> None:
        title = _("{what}, crop year {year}", what=_("Request"), year=self.crop_year)
        ask(
            self.context,
            title,
            _REQUEST,
            partial(event_years.record_request, self.office, self.crop_year),
        )

    def _refuse(self, chosen: RequestRow) -> None:
        ask(
            self.context,
            _("Refuse request {number}", number=chosen.number),
            [REASON, date_column("refused_on", N_("Decided on"))],
            partial(event_years.refuse_request, self.office, chosen.number),
            {"refused_on": today()},
            intro=chosen.name,
        )

    def _letter(self, chosen: RequestRow) -> None:
        title = _("Refusal to declare an event year")
        self.show_letter(title, lambda: refusal_to_declare(self.office, chosen.number))


def _is_open(request: RequestRow) -> bool:
    return request.state == RequestState.OPEN


def _is_undeclared(request: RequestRow) -> bool:
    return request.state != RequestState.DECLARED


def _day_text(day: date, *, late: bool) -> str:
    text = current().date(day)
    return _("{day} (late)", day=text) if late else text
