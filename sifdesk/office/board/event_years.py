"""Section 25: publishing a declaration, and an insured's request for one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from sqlalchemy import Connection, or_, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.event_year import last_day_to_claim
from sifdesk.law.messages import N_
from sifdesk.law.records import GROWING_UNIT, LARGE, Declaration
from sifdesk.law.time_limits import first_day
from sifdesk.office.assessment.deadlines import limits_of
from sifdesk.office.board.decision_checks import areas_in_force, is_large
from sifdesk.office.board.records import (
    find_insured,
    find_numbered,
    list_with_names,
    next_number,
    require_choice,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.office.money.merged_accounts import accounts_of, surviving_accounts
from sifdesk.store import tables
from sifdesk.store.records import read, read_as
from sifdesk.store.tables.books import Registration
from sifdesk.store.tables.choices import InsuredClass
from sifdesk.store.tables.decisions import (
    EventRequest,
    Medium,
    Publication,
    event_requests,
    publications,
)

MEDIA = {Medium.GAZETTE: N_("The Gazette"), Medium.NEWSPAPER: N_("A daily newspaper")}
NEWSPAPERS_NEEDED = 2  # sections 25(3) and 47(2)(c)


class RequestState(StrEnum):
    OPEN = "open"
    DECLARED = "declared"
    REFUSED = "refused"


REQUEST_STATES = {
    RequestState.OPEN: N_("To be answered"),
    RequestState.DECLARED: N_("Declared"),
    RequestState.REFUSED: N_("Refused"),
}


@dataclass(frozen=True, kw_only=True)
class DeclaredArea:
    """The declaration of an event year for one prescribed area, and where it was published."""

    enlarged_area: str
    insured_class: str
    causes: str
    declared_on: date
    court_order: str | None
    late: bool  # declared after the last day, and without a court's order
    last_day_to_claim: date
    publications: list[Publication]

    @property
    def published(self) -> bool:
        return is_published(self.publications)


@dataclass(frozen=True, kw_only=True)
class NamedRequest(EventRequest):
    name: str  # of the insured


@dataclass(frozen=True, kw_only=True)
class RequestWithState(NamedRequest):
    """A request for a declaration, and how far the Board has got with it."""

    state: RequestState
    answer_by: date
    late: bool  # made after the last day


def declarations_of(connection: Connection, crop_year: int) -> list[Declaration]:
    """List a crop year's declarations, by area and class."""
    query = select(tables.declarations).where(tables.declarations.c.crop_year == crop_year)
    return sorted(read_as(connection, Declaration, query))


def declarations_concerning(
    connection: Connection, account: str, crop_year: int
) -> list[Declaration]:
    """List the declarations for the areas where an account grows cane, lets land or mills."""
    areas, own = areas_in_force(connection, crop_year), _same_insured(connection, account)
    large = any(is_large(connection, one, crop_year) for one in own)
    places = {
        (areas.get(land.factory_area), LARGE if large and not land.owner_account else GROWING_UNIT)
        for land in land_of(connection, account, crop_year)
    }
    returns = tables.factory_returns.c
    mills = select(returns.enlarged_area).where(
        returns.crop_year == crop_year, returns.miller_account.in_(own)
    )
    places |= {(area, one) for area in connection.scalars(mills) for one in (LARGE, GROWING_UNIT)}
    return [one for one in declarations_of(connection, crop_year) if _place(one) in places]


def land_of(connection: Connection, account: str, crop_year: int) -> list[Registration]:
    """List the holdings that an account cultivates, or lets to a métayer, in a crop year."""
    land, own = tables.registrations.c, _same_insured(connection, account)
    query = select(tables.registrations).where(
        land.crop_year == crop_year, or_(land.account.in_(own), land.owner_account.in_(own))
    )
    return read_as(connection, Registration, query)


def declared_areas(office: Office, crop_year: int) -> list[DeclaredArea]:
    """List each declaration, with where it was published and whether it was made in time."""
    limits = limits_of(office, crop_year)
    with office.reading() as connection:
        declarations = declarations_of(connection, crop_year)
        printed = read(connection, Publication, publications.c.crop_year == crop_year)
        requests = read(connection, EventRequest, event_requests.c.crop_year == crop_year)
    requested = {_place(one) for one in requests if one.requested_on <= limits.for_request()}
    areas = []
    for declaration in declarations:
        place = _place(declaration)
        last_day = limits.for_answer() if place in requested else limits.for_declaration()
        area = DeclaredArea(
            enlarged_area=declaration.enlarged_area,
            insured_class=declaration.insured_class,
            causes=declaration.causes,
            declared_on=declaration.declared_on,
            court_order=declaration.court_order,
            late=declaration.declared_on > last_day and not declaration.court_order,
            last_day_to_claim=date.fromisoformat(last_day_to_claim(declaration, limits).value),
            publications=[one for one in printed if _place(one) == place],
        )
        areas.append(area)
    return areas


def is_published(printed: Sequence[Publication]) -> bool:
    """Tell whether these include the Gazette and two different newspapers."""
    papers = {fold(one.title) for one in printed if one.medium == Medium.NEWSPAPER}
    in_gazette = any(one.medium == Medium.GAZETTE for one in printed)
    return in_gazette and len(papers) >= NEWSPAPERS_NEEDED


def record_publication(
    office: Office, crop_year: int, medium: Medium, title: str, published_on: date
) -> None:
    """Record a notice, which counts for every declaration of the crop year made by that day."""
    with office.changing(Right.ISSUE_LETTERS, "publish", str(crop_year)) as change:
        declarations = declarations_of(change.connection, crop_year)
        if not declarations:
            raise Refused(_("No event year is declared for crop year {year}.", year=crop_year))
        check_date("published_on", published_on, min(one.declared_on for one in declarations))
        for declaration in (one for one in declarations if one.declared_on <= published_on):
            publication = Publication(
                number=next_number(change.connection, Publication),
                crop_year=crop_year,
                enlarged_area=declaration.enlarged_area,
                insured_class=InsuredClass(declaration.insured_class),
                medium=require_choice("medium", medium, MEDIA),
                title=require_text("title", title),
                published_on=published_on,
            )
            change.add(publication)


def record_request(
    office: Office,
    crop_year: int,
    account: str,
    enlarged_area: str,
    insured_class: InsuredClass,
    requested_on: date,
) -> int:
    """Record an insured's request for a declaration, and return its number.

    A late request is recorded too, and shown as late: it is for the Board to refuse it.
    """
    with office.changing(Right.KEEP_REGISTER, "request", f"{crop_year} {account}") as change:
        connection = change.connection
        find_insured(connection, "account", account)
        require_choice(
            "enlarged_area", enlarged_area, areas_in_force(connection, crop_year).values()
        )
        require_choice("insured_class", insured_class, (LARGE, GROWING_UNIT))
        request = EventRequest(
            number=next_number(connection, EventRequest),
            crop_year=crop_year,
            account=account,
            enlarged_area=enlarged_area,
            insured_class=insured_class,
            requested_on=requested_on,
        )
        if request_state(connection, request) == RequestState.DECLARED:
            refuse_field("enlarged_area", _("An event year is already declared there."))
        check_date("requested_on", requested_on, first_day(crop_year))
        change.add(request)
        return request.number


def refuse_request(office: Office, number: int, refused_on: date, reason: str) -> None:
    """Record the Board's refusal to declare an event year."""
    with office.changing(Right.APPROVE, "refuse", f"request {number}") as change:
        request = find_numbered(change.connection, EventRequest, number)
        if request_state(change.connection, request) != RequestState.OPEN:
            raise Refused(_("The Board has already answered this."))
        refused = replace(
            request,
            refused_on=check_date("refused_on", refused_on, request.requested_on),
            refused_by=office.who,
            reason=require_text("reason", reason),
        )
        change.save(refused)


def request_state(connection: Connection, request: EventRequest) -> RequestState:
    """Tell whether a request is open, refused or answered by a declaration.

    A declaration answers it even after a refusal, as when a court has ordered one.
    """
    if _place(request) in map(_place, declarations_of(connection, request.crop_year)):
        return RequestState.DECLARED
    return RequestState.REFUSED if request.refused_on else RequestState.OPEN


def requests_of(office: Office, crop_year: int | None = None) -> list[RequestWithState]:
    """List the requests of one crop year, or of all, newest first."""
    requests = list_with_names(office, NamedRequest, crop_year)
    limits = {year: limits_of(office, year) for year in {one.crop_year for one in requests}}
    with office.reading() as connection:
        return [
            RequestWithState(
                **vars(request),
                state=request_state(connection, request),
                answer_by=limits[request.crop_year].for_answer(),
                late=request.requested_on > limits[request.crop_year].for_request(),
            )
            for request in requests
        ]


def _place(record: Declaration | EventRequest | Publication) -> tuple[str, str]:
    return record.enlarged_area, record.insured_class


def _same_insured(connection: Connection, account: str) -> list[str]:
    """List the account with those merged with it, as a year's land may stand under any."""
    return accounts_of(connection, surviving_accounts(connection).get(account, account))
