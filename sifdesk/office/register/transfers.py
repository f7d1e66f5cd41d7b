"""Change of ownership of land (s41), from the notary's notice: a whole holding, or part of one."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.quantities import SquareMetres, apportion
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import Listing, containing
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field
from sifdesk.office.register.holdings import fires_from
from sifdesk.office.register.land_moves import LandMove, refuse_approved_year, registrations_from
from sifdesk.office.register.late_fees import limits_of
from sifdesk.office.register.numbering import part_numbers
from sifdesk.office.register.preconditions import active_insured, refuse_far_year
from sifdesk.office.register.renewals import carry_forward
from sifdesk.office.register.transfer_preview import TransferEffect, effect_of, owner_of
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.numbers import next_in
from sifdesk.store.records import get
from sifdesk.store.tables.books import Insured, LineageLink, Ranking, Registration
from sifdesk.store.tables.register import Transfer, transfers


class BurntPart(StrEnum):
    """The part of a split holding on which a fire was."""

    KEPT = "kept"
    TRANSFERRED = "transferred"


class Deed(NamedTuple):
    """What the notary's notice says of a sale."""

    crop_year: int  # the first in which the new owner is registered
    to_account: str
    notary: str
    deed_on: date
    notified_on: date


class Lot(NamedTuple):
    """The part of a holding that goes to one person."""

    to_account: str
    area: SquareMetres  # under cane


@dataclass(frozen=True)
class TransferRequest:
    """A sale of a holding, or of a part of it, as the clerk enters it."""

    holding: str
    deed: Deed
    part: SquareMetres | None = None  # under cane; without it, the whole holding
    part_to_harvest: SquareMetres | None = None  # without it, in proportion
    burnt_part: BurntPart | None = None  # needed where a split holding had a fire


@dataclass(frozen=True, kw_only=True)
class NamedTransfer(Transfer):
    """A transfer with the names of both owners."""

    seller: str
    buyer: str


def preview_transfer(office: Office, request: TransferRequest) -> TransferEffect:
    """Say what a transfer of land would do, without storing anything."""
    with office.reading() as connection:
        _move, effect = _plan_transfer(connection, request)
    return effect


def transfer_land(
    office: Office, request: TransferRequest, shown: TransferEffect | None = None
) -> Transfer:
    """Put land in its new owner's name, for the deed's crop year and any later ones registered.

    `shown` is the effect that the clerk saw. If it no longer holds, nothing is stored.
    """
    with office.changing(Right.KEEP_REGISTER, "transfer", request.holding) as change:
        move, effect = _plan_transfer(change.connection, request)
        if shown and shown != effect:
            raise Refused(_("Somebody changed these holdings in the meantime. Check them again."))
        move.store(change)
        return record_transfer(change, request.deed, effect)


def transfer_listing(office: Office) -> Listing[NamedTransfer]:
    """List every transfer, latest first."""
    seller, buyer = tables.insureds.alias(), tables.insureds.alias()
    query = (
        select(transfers, seller.c.name.label("seller"), buyer.c.name.label("buyer"))
        .join(seller, seller.c.account == transfers.c.from_account)
        .join(buyer, buyer.c.account == transfers.c.to_account)
    )
    searched = containing(seller.c.folded, buyer.c.folded, transfers.c.holding)
    return Listing(office, query, [transfers.c.number.desc()], searched, of=NamedTransfer)


def check_deed(connection: Connection, deed: Deed) -> Insured:
    """Refuse a deed whose dates or new owner cannot be right, and return the new owner."""
    refuse_far_year(deed.crop_year)
    refuse_approved_year(connection, deed.crop_year)
    check_date("deed_on", deed.deed_on)
    check_date("notified_on", deed.notified_on)
    if deed.crop_year < crop_year_of(deed.deed_on):
        refuse_field("crop_year", _("This crop year ended before the deed was drawn up."))
    if deed.notified_on < deed.deed_on:
        refuse_field("notified_on", _("The notice cannot be dated before the deed."))
    return active_insured(connection, deed.to_account, "to_account")


def describe_notarys_deadline(connection: Connection, deed: Deed) -> str:
    """Say whether the notary's notice came within the month of s41(1).

    The Act sets no penalty, so a late notice is recorded like any other.
    """
    last_day = limits_of(connection, deed.crop_year).for_notary(deed.deed_on)
    day = current().date(last_day)
    if deed.notified_on > last_day:
        return _("The notary's notice came late: it was due by {day} (s41(1)).", day=day)
    return _("The notary's notice came in time: it was due by {day} (s41(1)).", day=day)


def record_transfer(change: Change, deed: Deed, effect: TransferEffect) -> Transfer:
    """Add to the list of transfers, and assign any ranking that the new owner takes over."""
    transfer = Transfer(
        number=_next_number(change.connection),
        crop_year=deed.crop_year,
        holding=effect.holding,
        former_holding=effect.former_holding,
        factory_area=effect.factory_area,
        area=effect.area,
        from_account=effect.from_account,
        to_account=deed.to_account,
        notary=deed.notary,
        deed_on=deed.deed_on,
        notified_on=deed.notified_on,
        ranking=effect.ranking,
    )
    change.add(transfer)
    if effect.ranking:
        year, account = deed.crop_year, deed.to_account
        change.save(
            Ranking(crop_year=year, account=account, enlarged_area="", ranking=effect.ranking)
        )
    return transfer


def land_to_transfer(
    connection: Connection, holding: str, deed: Deed
) -> tuple[list[Registration], list[Registration]]:
    """Check a deed, and return the registrations that it affects and those of them on record."""
    check_deed(connection, deed)
    on_record = registrations_from(connection, holding, deed.crop_year)
    renewed = bool(on_record) and on_record[0].crop_year == deed.crop_year
    years = on_record if renewed else [_from_last_year(connection, holding, deed), *on_record]
    if owner_of(years[0]) == deed.to_account:
        refuse_field("to_account", _("This account is already the owner."))
    if other := next((one for one in years if owner_of(one) != owner_of(years[0])), None):
        text = _("The holding has another owner from {year}.", year=other.crop_year)
        refuse_field("crop_year", text)
    return years, on_record


def to_one_owner(years: Sequence[Registration], to_account: str) -> LandMove:
    return LandMove(registrations=[_with_new_owner(one, to_account) for one in years])


def _plan_transfer(
    connection: Connection, request: TransferRequest
) -> tuple[LandMove, TransferEffect]:
    deed = request.deed
    years, on_record = land_to_transfer(connection, request.holding, deed)
    if request.part is None:
        move = to_one_owner(years, deed.to_account)
    else:
        move = _split(connection, request, request.part, years)
        move.ended = on_record
    effect = effect_of(connection, years[0], move, renewed=years == on_record)
    effect.lines.append(describe_notarys_deadline(connection, deed))
    return move, effect


def _from_last_year(connection: Connection, holding: str, deed: Deed) -> Registration:
    """Carry forward land that is sold before its renewal: the notice itself registers it."""
    year = deed.crop_year
    last = get(connection, Registration, year - 1, holding)
    if last is None:
        text = _("Holding {holding} is not registered in {year}.", holding=holding, year=year - 1)
        refuse_field("crop_year", text)
    carried = carry_forward(last, year, kept_accounts(connection, year))
    return replace(carried, registered_on=deed.notified_on)


def _with_new_owner(holding: Registration, to_account: str) -> Registration:
    """Return the registration in the buyer's name.

    Under métayage the métayer stays, and a métayer who buys the land becomes its planter.
    """
    if holding.owner_account and holding.account != to_account:
        return replace(holding, owner_account=to_account)
    return replace(holding, account=to_account, owner_account=None, owner_share=None)


def _split(
    connection: Connection, request: TransferRequest, part: SquareMetres, years: list[Registration]
) -> LandMove:
    """Divide each year's registration into the part kept and the part sold, in that order."""
    first, cut = years[0], request.part_to_harvest
    if not 0 < part < first.area_under_cane:
        refuse_field(
            "part", _("The part sold must be more than zero and less than the whole holding.")
        )
    lots = [Lot(owner_of(first), first.area_under_cane - part), Lot(request.deed.to_account, part)]
    to_harvest = None if cut is None else [first.area_to_harvest - cut, cut]
    if to_harvest and not all(0 <= c <= lot.area for c, lot in zip(to_harvest, lots, strict=True)):
        text = _(
            "On each part, the area to be harvested cannot exceed the area under cane, or the "
            "area registered to be harvested."
        )
        refuse_field("part_to_harvest", text)
    burnt = lots[request.burnt_part == BurntPart.TRANSFERRED] if request.burnt_part else None
    return split_into(connection, years, lots, burnt, to_harvest)


def split_into(
    connection: Connection,
    years: Sequence[Registration],
    lots: Sequence[Lot],
    burnt: Lot | None,
    first_to_harvest: Sequence[SquareMetres] | None = None,
) -> LandMove:
    """Divide each year's registration of a holding into these lots, which make up the whole.

    The area to be harvested is shared in proportion, unless it is given for the first year.
    """
    holding, year, areas = years[0].holding, years[0].crop_year, [lot.area for lot in lots]
    numbers = part_numbers(connection, holding, len(lots))
    move = LandMove(
        links=[
            LineageLink(former_holding=holding, holding=number, from_crop_year=year, area=area)
            for number, area in zip(numbers, areas, strict=True)
        ]
    )
    for whole in years:
        under_cane = apportion(whole.area_under_cane, areas, 1)
        given = first_to_harvest if whole is years[0] else None
        to_harvest = given or apportion(whole.area_to_harvest, under_cane, 1)
        for lot, number, area, cut in zip(lots, numbers, under_cane, to_harvest, strict=True):
            part = replace(whole, holding=number, area_under_cane=area, area_to_harvest=cut)
            is_kept = lot.to_account == owner_of(whole)
            move.registrations.append(part if is_kept else _with_new_owner(part, lot.to_account))
    if fires := fires_from(connection, holding, year):
        if burnt is None:
            references = ", ".join(fire.reference for fire in fires)
            text = _("Say on which part the cane burnt in {fires}.", fires=references)
            refuse_field("burnt_part", text)
        move.fires = [replace(fire, holding=numbers[lots.index(burnt)]) for fire in fires]
    return move


def _next_number(connection: Connection) -> int:
    """Return a new number. That of a reversed transfer may be on a notice, so it is not reused."""
    past = tables.superseded.c
    gone = connection.scalars(select(past.row_key).where(past.table_name == transfers.name))
    numbers: list[int] = [json.loads(key)[0] for key in gone.all()]
    return max(next_in(connection, transfers), max(numbers, default=0) + 1)
