"""A registered holding: its particulars, its deeds and certificates, and its past."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar

from sqlalchemy import Connection, or_, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law import records as law
from sifdesk.law.messages import N_
from sifdesk.law.time_limits import first_day
from sifdesk.office.books.definitions import REGISTRATIONS
from sifdesk.office.books.lineage import ALWAYS, lineage_in
from sifdesk.office.books.save import refuse_edit_conflict, store_records
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date
from sifdesk.office.register.late_fees import revise_late_fee
from sifdesk.store.records import Condition, get, read, read_as
from sifdesk.store.rows import attachment, distinct_years
from sifdesk.store.schema import Stored
from sifdesk.store.tables.books import (
    Fire,
    Harvest,
    LineageLink,
    Registration,
    fires,
    harvests,
    lineage,
)
from sifdesk.store.tables.register import (
    AreaChange,
    DocumentKind,
    GivenUp,
    HoldingDocument,
    Transfer,
)

S = TypeVar("S", bound=Stored)
DOCUMENTS = {
    DocumentKind.DEED: N_("Deed"),
    DocumentKind.CERTIFICATE: N_("Surveyor's certificate"),
    DocumentKind.OTHER: N_("Other"),
}
# The bytes that each kind of scan starts with, and its suffix.
_SCANS = {b"%PDF-": ".pdf", b"\xff\xd8\xff": ".jpg", b"\x89PNG": ".png"}
_SCANS |= {b"II*\x00": ".tif", b"MM\x00*": ".tif"}
_MEGABYTES = 25


class HoldingPast(NamedTuple):
    """What is on record about a holding, and about the holdings that it came from."""

    area_changes: list[AreaChange]
    transfers: list[Transfer]
    links: list[LineageLink]
    documents: list[HoldingDocument]
    harvests: list[Harvest]  # as recorded, under whichever number


def correct_holding(office: Office, corrected: Registration, seen: Registration) -> None:
    """Store a holding's corrected particulars. `seen` is what the form was opened on."""
    year, holding = seen.crop_year, seen.holding
    if corrected.registered_on > seen.registered_on:
        check_date("registered_on", corrected.registered_on)
    with office.changing(Right.KEEP_REGISTER, "edit", f"registrations {year} {holding}") as change:
        refuse_edit_conflict(change, REGISTRATIONS, seen.key, seen)
        store_records(change, REGISTRATIONS, [replace(corrected, crop_year=year, holding=holding)])
        for account in sorted({seen.account, corrected.account}):
            revise_late_fee(change, year, account)


def withdraw_registration(office: Office, seen: Registration) -> None:
    """Take a holding off the register for one crop year.

    The journal keeps the registration, and so does any approved year.
    """
    year, holding = seen.crop_year, seen.holding
    subject = f"registrations {year} {holding}"
    with office.changing(Right.KEEP_REGISTER, "withdraw", subject) as change:
        refuse_edit_conflict(change, REGISTRATIONS, seen.key, seen)
        connection = change.connection
        harvested = any(
            harvest.cane and harvest.crop_year == year
            for harvest in harvests_of(connection, [holding])
        )
        if harvested or fires_from(connection, holding, year, year):
            raise Refused(
                _(
                    "Holding {holding} has a harvest or a fire in {year}, which would count for "
                    "nobody. Transfer it or change its area instead.",
                    holding=holding,
                    year=year,
                )
            )
        change.delete(seen)
        change.save(GivenUp(crop_year=year, holding=holding))
        revise_late_fee(change, year, seen.account)


def fires_from(connection: Connection, holding: str, first: int, last: int = 9000) -> list[Fire]:
    """Return a holding's fires from the crop year `first` to the crop year `last`."""
    return read(
        connection,
        Fire,
        fires.c.holding == holding,
        fires.c.fire_date >= first_day(first),
        fires.c.fire_date < first_day(last + 1),
    )


def harvests_of(connection: Connection, holdings: list[str]) -> list[law.Harvest]:
    """Return the holdings' harvests, with their share of those under the land's earlier numbers."""
    links = lineage_in(connection, ALWAYS)
    query = select(harvests).where(
        harvests.c.crop_year.in_(distinct_years(connection, harvests)),
        harvests.c.holding.in_(links.with_ancestors(holdings)),
    )
    recorded = read_as(connection, law.Harvest, query)
    ended = [one for one in recorded if one.holding in holdings and links.has_ended(one.holding)]
    return ended + [one for one in links.harvests(recorded) if one.holding in holdings]


def past_of(office: Office, holding: str) -> HoldingPast:
    """Return a holding's transfers, splits, changes of area, documents and harvests."""
    with office.reading() as connection:
        numbers = lineage_in(connection, ALWAYS).with_ancestors([holding])

        def about(kind: type[S], *where: Condition) -> list[S]:
            return read(connection, kind, kind.table.c.holding.in_(numbers), *where)

        linked = or_(lineage.c.holding.in_(numbers), lineage.c.former_holding == holding)
        return HoldingPast(
            about(AreaChange),
            about(Transfer),
            read(connection, LineageLink, linked),
            about(HoldingDocument),
            about(Harvest, harvests.c.crop_year.in_(distinct_years(connection, harvests))),
        )


def scan_in(file: Path) -> tuple[str, bytes]:
    """Return a scan's name and content, or refuse a file that is not a scan."""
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
    return file.name.encode(errors="replace").decode(), content


def attach_document(office: Office, holding: str, kind: DocumentKind, file: Path) -> None:
    """Keep a scan with a holding. The same scan attached twice is kept once."""
    (name, content), day = scan_in(file), clock.today()
    with office.changing(Right.KEEP_REGISTER, "attach document", holding) as change:
        digest = change.attach(content)
        if not get(change.connection, HoldingDocument, holding, digest):
            change.add(
                HoldingDocument(holding=holding, digest=digest, kind=kind, name=name, day=day)
            )


def read_scan(office: Office, digest: str) -> tuple[bytes, str]:
    """Return a scan's content, and the suffix that suits it whatever its file was named."""
    with office.reading() as connection:
        content = attachment(connection, digest)
    return content, next(suffix for mark, suffix in _SCANS.items() if content.startswith(mark))
