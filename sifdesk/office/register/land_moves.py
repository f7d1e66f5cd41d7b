"""What splits, mergers and transfers do to the register, worked out before anything is stored."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.books.definitions import LINEAGE, REGISTRATIONS
from sifdesk.office.books.lineage import ALWAYS, lineage_in
from sifdesk.office.books.save import store_records
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.register.account_mergers import first_open_year
from sifdesk.office.register.holdings import fires_from
from sifdesk.office.register.late_fees import limits_of
from sifdesk.office.register.numbering import highest_holding, new_holding
from sifdesk.office.register.preconditions import registration_on_record
from sifdesk.store.journal import Change
from sifdesk.store.records import read
from sifdesk.store.rows import distinct_years
from sifdesk.store.tables.books import Fire, LineageLink, Registration, registrations


@dataclass
class LandMove:
    """The writes that one transfer, split or merger of land comes to."""

    ended: list[Registration] = field(default_factory=list)  # to be removed
    registrations: list[Registration] = field(default_factory=list)  # as they will be
    links: list[LineageLink] = field(default_factory=list)
    fires: list[Fire] = field(default_factory=list)  # each with its new holding

    def store(self, change: Change) -> None:
        change.delete(*self.ended)
        store_records(change, REGISTRATIONS, self.registrations)
        if self.links:
            store_records(change, LINEAGE, self.links)
        for fire in self.fires:
            change.save(fire)


def registrations_from(connection: Connection, holding: str, crop_year: int) -> list[Registration]:
    """Return a holding's registrations for this crop year and later ones, earliest first.

    A holding that has been split or merged is refused.
    """
    if lineage_in(connection, ALWAYS).has_ended(holding):
        raise Refused(_("Holding {holding} has already been split or merged.", holding=holding))
    years = [year for year in distinct_years(connection, registrations) if year >= crop_year]
    where = (registrations.c.crop_year.in_(years), registrations.c.holding == holding)
    return read(connection, Registration, *where)


def refuse_approved_year(connection: Connection, crop_year: int) -> None:
    """Refuse a crop year that is approved, or that comes before an approved one."""
    first = first_open_year(connection)
    if first and crop_year < first:
        text = _("Crop year {year} is approved. Choose a later crop year.", year=first - 1)
        refuse_field("crop_year", text)


def merge_holdings(office: Office, crop_year: int, holdings: Sequence[str]) -> str:
    """Merge holdings from a crop year on, and return the number of the one that they become."""
    numbers = sorted(set(holdings))
    if len(numbers) < 2:
        raise Refused(_("Choose at least two holdings to merge."))
    highest = highest_holding(office)
    with office.changing(Right.KEEP_REGISTER, "merge holdings", " ".join(numbers)) as change:
        connection, move, merged = change.connection, LandMove(), new_holding(change, highest)
        refuse_approved_year(connection, crop_year)
        for number in numbers:
            move.ended += registrations_from(connection, number, crop_year)
            area = max(registration_on_record(connection, crop_year, number).area_under_cane, 1)
            move.links.append(
                LineageLink(
                    former_holding=number, holding=merged, from_crop_year=crop_year, area=area
                )
            )
            fires = fires_from(connection, number, crop_year)
            move.fires += [replace(fire, holding=merged) for fire in fires]
        for year in sorted({part.crop_year for part in move.ended}):
            parts = [part for part in move.ended if part.crop_year == year]
            _refuse_unlike_parts(connection, parts)
            move.registrations.append(_merge_parts(parts, merged))
        move.store(change)
    return merged


def _refuse_unlike_parts(connection: Connection, parts: Sequence[Registration]) -> None:
    if len({(p.account, p.factory_area, p.owner_account, p.owner_share) for p in parts}) > 1:
        raise Refused(
            _("Only holdings with the same cultivator, factory area and métayage can be merged.")
        )
    year = parts[0].crop_year
    last_day = limits_of(connection, year).for_registration()
    if len({part.registered_on > last_day for part in parts}) > 1:
        raise Refused(
            _(
                "Only some of these were registered late for {year}, so merging them would alter "
                "the late fee. Merge them after the next renewal.",
                year=year,
            )
        )


def _merge_parts(parts: Sequence[Registration], holding: str) -> Registration:
    """Return one registration with the areas of all the parts.

    An optional particular on which the parts differ, such as the variety, is left empty. The
    locality and everything else are those of the largest part.
    """
    largest = max(parts, key=lambda part: part.area_under_cane)
    emptied: dict[str, Any] = {
        column.field: None
        for column in REGISTRATIONS.columns
        if column.optional and len({column.value_in(part) for part in parts}) > 1
    }
    return replace(
        replace(largest, **emptied),
        holding=holding,
        locality=largest.locality,
        area_under_cane=sum(part.area_under_cane for part in parts),
        area_to_harvest=sum(part.area_to_harvest for part in parts),
    )
