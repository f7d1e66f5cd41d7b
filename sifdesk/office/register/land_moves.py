"""What splits, mergers and transfers do to the register, worked out before anything is stored."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.lineage import Link
from sifdesk.office.books.definitions import LINEAGE, REGISTRATIONS
from sifdesk.office.books.lineage import ALWAYS, lineage_in
from sifdesk.office.books.save import store_typed
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.register.account_mergers import first_open_year
from sifdesk.office.register.holdings import fires_from
from sifdesk.office.register.late_fees import limits_of
from sifdesk.office.register.numbering import highest_holding, new_holding
from sifdesk.office.register.preconditions import registration_on_record
from sifdesk.office.register.renewals import FIELDS
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, distinct_years, records

_ALIKE = ("account", "factory_area", "owner_account", "owner_share")


@dataclass
class Move:
    ended: list[Record] = field(default_factory=list)  # registrations that go
    rows: list[Record] = field(default_factory=list)  # registrations as they will be
    links: list[Link] = field(default_factory=list)
    fires: dict[str, str] = field(default_factory=dict)  # reference: its holding from now on

    def store(self, change: Change) -> None:
        change.remove(tables.registrations, [tuple(row.values()) for row in self.ended])
        store_typed(change, REGISTRATIONS, [{f: row[f] for f in FIELDS} for row in self.rows])
        if self.links:
            store_typed(change, LINEAGE, [link._asdict() for link in self.links])
        for reference, holding in self.fires.items():
            change.put(tables.fires, reference=reference, holding=holding)


def registrations_from(connection: Connection, holding: str, crop_year: int) -> list[Record]:
    """A change of hands holds for the later years that are registered already, too."""
    if lineage_in(connection, ALWAYS).has_ended(holding):
        raise Refused(_("Holding {holding} has been split or merged already.", holding=holding))
    held = tables.registrations.c
    years = [y for y in distinct_years(connection, tables.registrations) if y >= crop_year]
    query = select(tables.registrations).where(held.crop_year.in_(years), held.holding == holding)
    return records(connection, query.order_by(held.crop_year))


def refuse_approved_year(connection: Connection, crop_year: int) -> None:
    first = first_open_year(connection)
    if first and crop_year < first:
        text = _("Crop year {year} is approved. Start from a later one.", year=first - 1)
        refuse_field("crop_year", text)


def merge_holdings(office: Office, crop_year: int, holdings: Sequence[str]) -> str:
    """Returns the number of the holding that they become."""
    numbers = sorted(set(holdings))
    if len(numbers) < 2:
        raise Refused(_("Choose at least two holdings to merge."))
    highest = highest_holding(office)
    with office.changing(Right.KEEP_REGISTER, "merge holdings", " ".join(numbers)) as change:
        connection, move, merged = change.connection, Move(), new_holding(change, highest)
        refuse_approved_year(connection, crop_year)
        for number in numbers:
            move.ended += registrations_from(connection, number, crop_year)
            area = registration_on_record(connection, crop_year, number)["area_under_cane"]
            move.links.append(Link(number, merged, crop_year, max(area, 1)))
            move.fires |= {
                f["reference"]: merged for f in fires_from(connection, number, crop_year)
            }
        for year in sorted({row["crop_year"] for row in move.ended}):
            parts = [row for row in move.ended if row["crop_year"] == year]
            move.rows.append({**_joined(connection, parts), "holding": merged})
        move.store(change)
    return merged


def _joined(connection: Connection, parts: Sequence[Record]) -> Record:
    if len({tuple(part[name] for name in _ALIKE) for part in parts}) > 1:
        raise Refused(
            _("Only holdings with the same cultivator, factory area and métayage can be merged.")
        )
    year = parts[0]["crop_year"]
    last_day = limits_of(connection, year).for_registration().isoformat()
    if len({part["registered_on"] > last_day for part in parts}) > 1:
        raise Refused(
            _(
                "Only some of these were registered late for {year}, so merging them would alter "
                "the late fee. Merge them after the next renewal.",
                year=year,
            )
        )
    joined = dict(max(parts, key=lambda part: part["area_under_cane"]))
    for name in ("area_under_cane", "area_to_harvest"):
        joined[name] = sum(part[name] for part in parts)
    for name in ("variety", "category"):
        joined[name] = joined[name] if len({part[name] for part in parts}) == 1 else None
    return joined
