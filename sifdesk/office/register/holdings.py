"""A registered holding: its particulars, its deeds and certificates, and its past."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import Connection, Table, or_, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.records import Harvest
from sifdesk.law.time_limits import first_day
from sifdesk.office.books.definitions import REGISTRATIONS
from sifdesk.office.books.lineage import ALWAYS, lineage_in
from sifdesk.office.books.save import refuse_edit_conflict, store_typed
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.store import tables
from sifdesk.store.rows import Record, attachment, distinct_years, fetch, find, records
from sifdesk.store.tables.books import lineage
from sifdesk.store.tables.register import area_changes, given_up, holding_documents, transfers

DOCUMENTS = {"deed": N_("Deed"), "certificate": N_("Surveyor's certificate"), "other": N_("Other")}
_SCANS = {b"%PDF-": ".pdf", b"\xff\xd8\xff": ".jpg", b"\x89PNG": ".png"}
_SCANS |= {b"II*\x00": ".tif", b"MM\x00*": ".tif"}
_MEGABYTES = 25


class Past(NamedTuple):
    """Of the holding and of those that it came from."""

    area_changes: list[Record]
    transfers: list[Record]
    links: list[Record]
    documents: list[Record]
    harvests: list[Record]  # as recorded, under whichever number


def correct_holding(office: Office, seen: Record, values: Mapping[str, Any]) -> None:
    key = {name: seen[name] for name in ("crop_year", "holding")}
    subject = f"registrations {seen['crop_year']} {seen['holding']}"
    if values.get("registered_on", "") > max(clock.today().isoformat(), seen["registered_on"]):
        refuse_field("registered_on", _("This date has not come yet."))
    with office.changing(Right.KEEP_REGISTER, "edit", subject) as change:
        refuse_edit_conflict(change, REGISTRATIONS, tuple(key.values()), seen)
        store_typed(change, REGISTRATIONS, [{**values, **key}])


def withdraw_registration(office: Office, seen: Record) -> None:
    """The journal keeps it, and so does any approved year."""
    year, holding = key = seen["crop_year"], seen["holding"]
    subject = f"registrations {year} {holding}"
    with office.changing(Right.KEEP_REGISTER, "withdraw", subject) as change:
        refuse_edit_conflict(change, REGISTRATIONS, key, seen)
        connection = change.connection
        harvested = any(row.cane for row in harvests_of(connection, [holding]) if row[0] == year)
        if harvested or fires_from(connection, holding, year, year):
            raise Refused(
                _(
                    "Holding {holding} has a harvest or a fire in {year}, which would count for "
                    "nobody. Transfer it or change its area instead.",
                    holding=holding,
                    year=year,
                )
            )
        change.remove(tables.registrations, [tuple(seen[c.name] for c in tables.registrations.c)])
        change.put(given_up, crop_year=year, holding=holding)


def fires_from(connection: Connection, holding: str, first: int, last: int = 9000) -> list[Record]:
    fires = tables.fires.c
    query = select(tables.fires).where(
        fires.holding == holding,
        fires.fire_date >= first_day(first).isoformat(),
        fires.fire_date < first_day(last + 1).isoformat(),
    )
    return records(connection, query.order_by(fires.reference))


def harvests_of(connection: Connection, holdings: list[str]) -> list[Harvest]:
    """With their part of what the land gave under earlier numbers."""
    links, harvests = lineage_in(connection, ALWAYS), tables.harvests.c
    query = select(*(harvests[name] for name in Harvest._fields)).where(
        harvests.crop_year.in_(distinct_years(connection, tables.harvests)),
        harvests.holding.in_(links.with_ancestors(holdings)),
    )
    rows = list(map(Harvest._make, fetch(connection, query)))
    ended = [row for row in rows if row.holding in holdings and links.has_ended(row.holding)]
    return ended + [row for row in links.harvests(rows) if row.holding in holdings]


def past_of(office: Office, holding: str) -> Past:
    with office.reading() as connection:
        numbers = lineage_in(connection, ALWAYS).with_ancestors([holding])

        def about(table: Table, *where: Any) -> list[Record]:
            query = select(table).where(table.c.holding.in_(numbers), *where)
            return records(connection, query.order_by(*table.primary_key))

        linked = or_(lineage.c.holding.in_(numbers), lineage.c.former_holding == holding)
        years = distinct_years(connection, tables.harvests)
        return Past(
            about(area_changes),
            about(transfers),
            records(connection, select(lineage).where(linked)),
            about(holding_documents),
            about(tables.harvests, tables.harvests.c.crop_year.in_(years)),
        )


def attach_document(office: Office, holding: str, kind: str, file: Path) -> None:
    try:
        with file.open("rb") as opened:
            content = opened.read(_MEGABYTES * 2**20 + 1)
    except OSError as error:
        cause = error.strerror or ""
        raise Refused(_("{file} cannot be opened: {cause}", file=file.name, cause=cause)) from error
    if len(content) > _MEGABYTES * 2**20 or not content.startswith(tuple(_SCANS)):
        raise Refused(
            _(
                "{file} must be a PDF, JPEG, PNG or TIFF scan of at most {size} MB.",
                file=file.name,
                size=_MEGABYTES,
            )
        )
    name, day = file.name.encode(errors="replace").decode(), clock.today().isoformat()
    with office.changing(Right.KEEP_REGISTER, "attach document", holding) as change:
        digest = change.attach(content)
        if not find(change.connection, holding_documents, holding, digest):
            change.put(
                holding_documents, holding=holding, digest=digest, kind=kind, name=name, day=day
            )


def document(office: Office, digest: str) -> tuple[bytes, str]:
    """Its content, and the suffix that the content calls for, whatever the file was named."""
    with office.reading() as connection:
        content = attachment(connection, digest)
    return content, next(suffix for mark, suffix in _SCANS.items() if content.startswith(mark))
