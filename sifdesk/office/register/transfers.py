"""Change of ownership of land (s41), from the notary's notice: a whole holding, or part of one."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.lineage import Link
from sifdesk.law.quantities import SquareMetres, apportion
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import Listing, containing
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.register.holdings import fires_from
from sifdesk.office.register.land_moves import Move, refuse_approved_year, registrations_from
from sifdesk.office.register.late_fees import limits_of
from sifdesk.office.register.numbering import part_numbers
from sifdesk.office.register.preconditions import open_account, refuse_far_year, refuse_future
from sifdesk.office.register.renewals import carried_forward
from sifdesk.office.register.transfer_preview import Effect, effect_of
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, find
from sifdesk.store.tables.register import transfers

KEPT, TRANSFERRED = "kept", "transferred"


class Deed(NamedTuple):
    crop_year: int  # the first in which the new owner is registered
    to_account: str
    notary: str
    deed_on: date
    notified_on: date


@dataclass(frozen=True)
class Transfer:
    holding: str
    deed: Deed
    part: SquareMetres | None = None  # under cane; without it, the whole holding
    part_to_harvest: SquareMetres | None = None  # without it, in proportion
    burnt_part: str | None = None  # KEPT or TRANSFERRED, where a split holding had a fire


def preview_transfer(office: Office, transfer: Transfer) -> Effect:
    with office.reading() as connection:
        return _worked_out(connection, transfer)[1]


def transfer_land(office: Office, transfer: Transfer, shown: Effect | None = None) -> Record:
    """`shown` is the effect that the clerk saw; if it no longer holds, nothing is stored."""
    with office.changing(Right.KEEP_REGISTER, "transfer", transfer.holding) as change:
        move, effect = _worked_out(change.connection, transfer)
        if shown and shown != effect:
            raise Refused(_("Somebody changed these holdings meanwhile. Look them over again."))
        move.store(change)
        return record_transfer(change, transfer.deed, effect)


def transfer_listing(office: Office) -> Listing:
    seller, buyer = tables.insureds.alias(), tables.insureds.alias()
    query = (
        select(transfers, seller.c.name.label("seller"), buyer.c.name.label("buyer"))
        .join(seller, seller.c.account == transfers.c.from_account)
        .join(buyer, buyer.c.account == transfers.c.to_account)
    )
    searched = containing(seller.c.folded, buyer.c.folded, transfers.c.holding)
    return Listing(office, query, [transfers.c.number.desc()], searched)


def refuse_faulty_deed(connection: Connection, deed: Deed) -> Record:
    """Returns the new owner."""
    refuse_far_year(deed.crop_year)
    refuse_approved_year(connection, deed.crop_year)
    refuse_future("deed_on", deed.deed_on)
    refuse_future("notified_on", deed.notified_on)
    if deed.crop_year < crop_year_of(deed.deed_on):
        refuse_field("crop_year", _("This crop year ended before the deed was drawn up."))
    if deed.notified_on < deed.deed_on:
        refuse_field("notified_on", _("The notice cannot come before the deed."))
    return open_account(connection, deed.to_account, "to_account")


def notarys_month(connection: Connection, deed: Deed) -> str:
    """Section 41(1), which sets no penalty: a late notice is recorded like any other."""
    last_day = limits_of(connection, deed.crop_year).for_notary(deed.deed_on)
    day = current().date(last_day)
    if deed.notified_on > last_day:
        return _("The notary's notice came late: it was due by {day} (s41(1)).", day=day)
    return _("The notary's notice came in time: it was due by {day} (s41(1)).", day=day)


def record_transfer(change: Change, deed: Deed, effect: Effect) -> Record:
    number = (change.connection.scalar(select(func.max(transfers.c.number))) or 0) + 1
    change.put(
        transfers,
        number=number,
        **effect.recorded,
        **deed._asdict() | {"deed_on": str(deed.deed_on), "notified_on": str(deed.notified_on)},
        ranking=effect.ranking,
    )
    if effect.ranking:
        change.put(
            tables.rankings,
            crop_year=deed.crop_year,
            account=deed.to_account,
            enlarged_area="",
            ranking=effect.ranking,
        )
    return find(change.connection, transfers, number) or {}


def _worked_out(connection: Connection, transfer: Transfer) -> tuple[Move, Effect]:
    deed, holding = transfer.deed, transfer.holding
    refuse_faulty_deed(connection, deed)
    on_record = registrations_from(connection, holding, deed.crop_year)
    renewed = bool(on_record) and on_record[0]["crop_year"] == deed.crop_year
    rows = on_record if renewed else [_from_last_year(connection, transfer), *on_record]
    first = rows[0]
    if _owner(first) == deed.to_account:
        refuse_field("to_account", _("This is the present owner."))
    if other := next((row for row in rows if _owner(row) != _owner(first)), None):
        text = _("The holding has another owner from {year}.", year=other["crop_year"])
        refuse_field("crop_year", text)
    if transfer.part is None:
        move = Move(rows=[_handed_over(row, deed.to_account) for row in rows])
    else:
        move = _split(connection, transfer, transfer.part, rows)
        move.ended = on_record
    effect = effect_of(connection, first, move, deed.to_account, renewed=renewed)
    effect.lines.append(notarys_month(connection, deed))
    return move, effect


def _from_last_year(connection: Connection, transfer: Transfer) -> Record:
    """Land sold before its renewal is registered by the notice itself."""
    year, holding = transfer.deed.crop_year, transfer.holding
    last = find(connection, tables.registrations, year - 1, holding)
    if last is None:
        text = _("Holding {holding} is not registered in {year}.", holding=holding, year=year - 1)
        refuse_field("crop_year", text)
    row = carried_forward(last, year, kept_accounts(connection, year))
    return {**row, "registered_on": transfer.deed.notified_on.isoformat()}


def _owner(row: Record) -> str:
    return str(row["owner_account"] or row["account"])


def _handed_over(row: Record, to_account: str) -> Record:
    """Under métayage the métayer stays, and one who buys the land becomes its planter."""
    if row["owner_account"] and row["account"] != to_account:
        return {**row, "owner_account": to_account}
    return {**row, "account": to_account, "owner_account": None, "owner_share": None}


def _split(connection: Connection, transfer: Transfer, part: int, rows: list[Record]) -> Move:
    holding, year, first = transfer.holding, transfer.deed.crop_year, rows[0]
    if not 0 < part < first["area_under_cane"]:
        refuse_field("part", _("A part is more than nothing and less than the whole holding."))
    areas = (first["area_under_cane"] - part, part)
    numbers = part_numbers(connection, holding)
    move = Move(links=[Link(holding, n, year, a) for n, a in zip(numbers, areas, strict=True)])
    for row in rows:
        under_cane = apportion(row["area_under_cane"], areas, 1)
        to_harvest = apportion(row["area_to_harvest"], under_cane, 1)
        if row is first and transfer.part_to_harvest is not None:
            given = transfer.part_to_harvest
            to_harvest = [row["area_to_harvest"] - given, given]
            if not all(0 <= cut <= area for cut, area in zip(to_harvest, areas, strict=True)):
                text = _("On each part, no more can be harvested than is under cane or registered.")
                refuse_field("part_to_harvest", text)
        kept, sold = (
            {**row, "holding": number, "area_under_cane": area, "area_to_harvest": cut}
            for number, area, cut in zip(numbers, under_cane, to_harvest, strict=True)
        )
        move.rows += [kept, _handed_over(sold, transfer.deed.to_account)]
    if fires := [fire["reference"] for fire in fires_from(connection, holding, year)]:
        if transfer.burnt_part is None:
            text = _("Say on which part the cane burnt in {fires}.", fires=", ".join(fires))
            refuse_field("burnt_part", text)
        move.fires = dict.fromkeys(fires, numbers[transfer.burnt_part == TRANSFERRED])
    return move
