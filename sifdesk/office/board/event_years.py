"""Section 25: publishing a declaration, and an insured's request for one."""

from collections.abc import Sequence
from datetime import date

from sqlalchemy import Connection, or_, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.event_year import last_day_to_claim
from sifdesk.law.messages import N_
from sifdesk.law.records import GROWING_UNIT, LARGE, Declaration
from sifdesk.law.time_limits import first_day
from sifdesk.office.assessment.deadlines import limits_of
from sifdesk.office.assessment.inputs import as_records
from sifdesk.office.board.decision_checks import areas_in_force, is_large
from sifdesk.office.board.records import (
    add,
    insured,
    listed,
    numbered,
    one_of,
    past_day,
    require_text,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money.merged_accounts import accounts_of, survivors
from sifdesk.store import tables
from sifdesk.store.rows import Record, fetch, find, records
from sifdesk.store.tables.decisions import event_requests, publications

GAZETTE, NEWSPAPER = "gazette", "newspaper"
MEDIA = {GAZETTE: N_("The Gazette"), NEWSPAPER: N_("A daily newspaper")}
NEWSPAPERS_NEEDED = 2  # sections 25(3) and 47(2)(c)
OPEN, DECLARED, REFUSED = "open", "declared", "refused"
REQUEST_STATES = {OPEN: N_("To be answered"), DECLARED: N_("Declared"), REFUSED: N_("Refused")}


def declarations_of(connection: Connection, crop_year: int) -> list[Declaration]:
    columns = tables.declarations.c
    query = select(*(columns[name] for name in Declaration._fields))
    rows = fetch(connection, query.where(columns.crop_year == crop_year))
    return as_records(sorted(rows), Declaration)


def declarations_concerning(
    connection: Connection, account: str, crop_year: int
) -> list[Declaration]:
    """Those of the prescribed areas in which it grows cane, lets land to a métayer, or mills."""
    areas, own = areas_in_force(connection, crop_year), _same_insured(connection, account)
    large = any(is_large(connection, one, crop_year) for one in own)
    places = {
        (areas.get(area), LARGE if large and not owner else GROWING_UNIT)
        for area, owner in land_of(connection, account, crop_year)
    }
    returns = tables.factory_returns.c
    mills = select(returns.enlarged_area).where(
        returns.crop_year == crop_year, returns.miller_account.in_(own)
    )
    places |= {(area, one) for area in connection.scalars(mills) for one in (LARGE, GROWING_UNIT)}
    return [row for row in declarations_of(connection, crop_year) if row[1:3] in places]


def land_of(connection: Connection, account: str, crop_year: int) -> list[tuple[str, str | None]]:
    held, own = tables.registrations.c, _same_insured(connection, account)
    query = select(held.factory_area, held.owner_account).where(
        held.crop_year == crop_year, or_(held.account.in_(own), held.owner_account.in_(own))
    )
    return fetch(connection, query)


def declared_areas(office: Office, crop_year: int) -> list[Record]:
    """Each declaration, with where it was published and whether it was made in time."""
    limits = limits_of(office, crop_year)
    with office.reading() as connection:
        declarations = declarations_of(connection, crop_year)
        printed, requests = (
            records(connection, select(table).where(table.c.crop_year == crop_year))
            for table in (publications, event_requests)
        )
    requested = {
        _place(row) for row in requests if row["requested_on"] <= str(limits.for_request())
    }
    rows = []
    for row in declarations:
        own = [one for one in printed if _place(one) == row[1:3]]
        last = limits.for_answer() if row[1:3] in requested else limits.for_declaration()
        more = {
            "publications": own,
            "published": is_published(own),
            "late": row.declared_on > last and not row.court_order,
            "last_day_to_claim": last_day_to_claim(row, limits).value,
        }
        rows.append({**row._asdict(), **more})
    return rows


def is_published(printed: Sequence[Record]) -> bool:
    papers = {fold(one["title"]) for one in printed if one["medium"] == NEWSPAPER}
    return any(one["medium"] == GAZETTE for one in printed) and len(papers) >= NEWSPAPERS_NEEDED


def record_publication(
    office: Office, crop_year: int, medium: str, title: str, published_on: date
) -> None:
    """One notice carries every declaration of the crop year that was made by that day."""
    with office.changing(Right.ISSUE_LETTERS, "publish", str(crop_year)) as change:
        declarations = declarations_of(change.connection, crop_year)
        if not declarations:
            raise Refused(_("No event year is declared for crop year {year}.", year=crop_year))
        day = past_day("published_on", published_on, min(row.declared_on for row in declarations))
        for row in (row for row in declarations if row.declared_on <= published_on):
            add(
                change,
                publications,
                crop_year=crop_year,
                enlarged_area=row.enlarged_area,
                insured_class=row.insured_class,
                medium=one_of("medium", medium, MEDIA),
                title=require_text("title", title),
                published_on=day,
            )


def record_request(
    office: Office,
    crop_year: int,
    account: str,
    enlarged_area: str,
    insured_class: str,
    requested_on: date,
) -> int:
    """A late request is recorded too, and shown as late: it is for the Board to refuse it."""
    with office.changing(Right.KEEP_REGISTER, "request", f"{crop_year} {account}") as change:
        connection = change.connection
        insured(connection, "account", account)
        one_of("enlarged_area", enlarged_area, areas_in_force(connection, crop_year).values())
        one_of("insured_class", insured_class, (LARGE, GROWING_UNIT))
        if find(connection, tables.declarations, crop_year, enlarged_area, insured_class):
            refuse_field("enlarged_area", _("An event year is declared there already."))
        return add(
            change,
            event_requests,
            crop_year=crop_year,
            account=account,
            enlarged_area=enlarged_area,
            insured_class=insured_class,
            requested_on=past_day("requested_on", requested_on, first_day(crop_year)),
        )


def refuse_request(office: Office, number: int, refused_on: date, reason: str) -> None:
    with office.changing(Right.APPROVE, "refuse", f"request {number}") as change:
        row = numbered(change.connection, event_requests, number)
        if request_state(change.connection, row) != OPEN:
            raise Refused(_("The Board has answered this already."))
        change.put(
            event_requests,
            number=number,
            refused_on=past_day("refused_on", refused_on, row["requested_on"]),
            refused_by=office.who,
            reason=require_text("reason", reason),
        )


def request_state(connection: Connection, row: Record) -> str:
    """A declaration answers a request, even one that was refused before a court's order."""
    if find(connection, tables.declarations, row["crop_year"], *_place(row)):
        return DECLARED
    return REFUSED if row["refused_on"] else OPEN


def requests_of(office: Office, crop_year: int | None = None) -> list[Record]:
    rows = listed(office, event_requests, crop_year)
    limits = {year: limits_of(office, year) for year in {row["crop_year"] for row in rows}}
    with office.reading() as connection:
        for row in rows:
            own = limits[row["crop_year"]]
            row["state"], row["answer_by"] = request_state(connection, row), own.for_answer()
            row["late"] = row["requested_on"] > own.for_request().isoformat()
    return rows


def _place(row: Record) -> tuple[str, str]:
    return row["enlarged_area"], row["insured_class"]


def _same_insured(connection: Connection, account: str) -> list[str]:
    """After a merger, a year's land may stand under either number."""
    return accounts_of(connection, survivors(connection).get(account, account))
