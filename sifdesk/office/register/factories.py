"""Millers' factories: yearly registration (s40(1)) and change of ownership (s41)."""

from dataclasses import replace

from sqlalchemy import Connection

from sifdesk.language import _
from sifdesk.law.records import MILLER, UnitKey
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.register.late_fees import limits_of
from sifdesk.office.register.rankings import enlarged_area_of, known_ranking
from sifdesk.office.register.transfer_preview import TransferEffect, take_ranking
from sifdesk.office.register.transfers import (
    Deed,
    check_deed,
    describe_notarys_deadline,
    record_transfer,
)
from sifdesk.store.records import read
from sifdesk.store.tables.books import Factory, FactoryReturn, factories, factory_returns
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.register import Transfer


def preview_factory_transfer(office: Office, factory_area: str, deed: Deed) -> TransferEffect:
    """Say what the sale of a factory would do, without storing anything."""
    with office.reading() as connection:
        return _effect(connection, factory_area, deed)


def transfer_factory(office: Office, factory_area: str, deed: Deed) -> Transfer:
    """Put a factory and its returns in the new owner's name, from the deed's crop year on."""
    with office.changing(Right.KEEP_REGISTER, "transfer", factory_area) as change:
        connection, year, buyer = change.connection, deed.crop_year, deed.to_account
        effect = _effect(connection, factory_area, deed)
        later = [one for one in _registrations(connection, factory_area) if one.crop_year >= year]
        for factory in later:
            change.save(replace(factory, miller_account=buyer))
        if all(factory.crop_year != year for factory in later):
            change.add(
                Factory(
                    crop_year=year,
                    factory_area=factory_area,
                    miller_account=buyer,
                    registered_on=deed.notified_on,
                )
            )
        for factory_return in read(
            connection,
            FactoryReturn,
            factory_returns.c.crop_year >= year,
            factory_returns.c.enlarged_area == enlarged_area_of(connection, factory_area, year),
            factory_returns.c.miller_account == effect.from_account,
        ):
            change.save(replace(factory_return, miller_account=buyer))
        return record_transfer(change, deed, effect)


def _registrations(connection: Connection, factory_area: str) -> list[Factory]:
    """Return the factory's registration for each crop year, earliest first."""
    return read(connection, Factory, factories.c.factory_area == factory_area)


def _effect(connection: Connection, factory_area: str, deed: Deed) -> TransferEffect:
    buyer, year = check_deed(connection, deed), deed.crop_year
    if buyer.kind != InsuredKind.MILLER:
        refuse_field("to_account", _("A factory's new owner must be a miller."))
    so_far = [one for one in _registrations(connection, factory_area) if one.crop_year <= year]
    if not so_far:
        refuse_field("crop_year", _("The factory is not yet registered in {year}.", year=year))
    seller = so_far[-1].miller_account
    if seller == deed.to_account:
        refuse_field("to_account", _("This account is already the owner."))
    area = enlarged_area_of(connection, factory_area, year)
    rates = limits_of(connection, year).rates
    line = _(
        "From {year}, the factory and the returns of {area} are in the name of {name}.",
        year=year,
        area=area,
        name=buyer.name,
    )
    effect = TransferEffect(seller, factory_area, [line])
    if known_ranking(connection, UnitKey(area, MILLER, deed.to_account), rates):
        effect.lines.append(
            _("The new owner keeps their ranking, unless the Board adjusts it (s41(2)(c)).")
        )
    else:
        take_ranking(connection, effect, UnitKey(area, MILLER, seller), rates)
    effect.lines.append(describe_notarys_deadline(connection, deed))
    return effect
