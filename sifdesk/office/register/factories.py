"""Millers' factories: yearly registration (s40(1)) and change of ownership (s41)."""

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.law.records import MILLER, UnitKey
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.register.late_fees import limits_of
from sifdesk.office.register.rankings import enlarged_area_of, known_ranking
from sifdesk.office.register.transfer_preview import Effect, take_ranking
from sifdesk.office.register.transfers import (
    Deed,
    notarys_month,
    record_transfer,
    refuse_faulty_deed,
)
from sifdesk.store import tables
from sifdesk.store.rows import Record, records
from sifdesk.store.tables.books import factories


def preview_factory_transfer(office: Office, factory_area: str, deed: Deed) -> Effect:
    with office.reading() as connection:
        return _effect(connection, factory_area, deed)


def transfer_factory(office: Office, factory_area: str, deed: Deed) -> Record:
    with office.changing(Right.KEEP_REGISTER, "transfer", factory_area) as change:
        connection, year = change.connection, deed.crop_year
        effect = _effect(connection, factory_area, deed)
        rows = [row for row in _registered(connection, factory_area) if row["crop_year"] >= year]
        if year not in (row["crop_year"] for row in rows):
            day = deed.notified_on.isoformat()
            rows.append({"crop_year": year, "factory_area": factory_area, "registered_on": day})
        for row in rows:
            change.put(factories, **{**row, "miller_account": deed.to_account})
        returns = tables.factory_returns.c
        query = select(tables.factory_returns).where(
            returns.crop_year >= year,
            returns.enlarged_area == enlarged_area_of(connection, factory_area, year),
            returns.miller_account == effect.recorded["from_account"],
        )
        for row in records(connection, query):
            change.put(tables.factory_returns, **{**row, "miller_account": deed.to_account})
        return record_transfer(change, deed, effect)


def _registered(connection: Connection, factory_area: str) -> list[Record]:
    query = select(factories).where(factories.c.factory_area == factory_area)
    return records(connection, query.order_by(factories.c.crop_year))


def _effect(connection: Connection, factory_area: str, deed: Deed) -> Effect:
    buyer, year = refuse_faulty_deed(connection, deed), deed.crop_year
    if buyer["kind"] != MILLER:
        refuse_field("to_account", _("A factory's new owner must be a miller."))
    rows = [row for row in _registered(connection, factory_area) if row["crop_year"] <= year]
    if not rows:
        refuse_field("crop_year", _("The factory is not registered by {year}.", year=year))
    seller = rows[-1]["miller_account"]
    if seller == deed.to_account:
        refuse_field("to_account", _("This is the present owner."))
    area, rates = (
        enlarged_area_of(connection, factory_area, year),
        limits_of(connection, year).rates,
    )
    line = _(
        "From {year}, the factory and the returns of {area} are in the name of {name}.",
        year=year,
        area=area,
        name=buyer["name"],
    )
    effect = Effect({"factory_area": factory_area, "from_account": seller}, [line])
    if known_ranking(connection, UnitKey(area, MILLER, deed.to_account), rates):
        effect.lines.append(
            _("The new owner keeps their ranking, unless the Board adjusts it (s41(2)(c)).")
        )
    else:
        take_ranking(connection, effect, UnitKey(area, MILLER, seller), rates)
    effect.lines.append(notarys_month(connection, deed))
    return effect
