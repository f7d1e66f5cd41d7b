"""The demo's records for the register. None of them alters an amount."""

from datetime import date

from sqlalchemy import select

from sifdesk.demo.calendar import by_now
from sifdesk.demo.island import AREAS, DROUGHT_YEAR
from sifdesk.office.books.definitions import FACTORIES
from sifdesk.office.books.save import store_records
from sifdesk.office.books.succession import digest_of
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.register.heirs import record_succession
from sifdesk.office.register.transfers import Deed, TransferRequest, transfer_land
from sifdesk.store.records import read, read_as
from sifdesk.store.tables.books import (
    Factory,
    FactoryReturn,
    Registration,
    factory_returns,
    registrations,
)
from sifdesk.store.tables.succession import Death, Heir, HeirsApproval

_SMALLER = 150  # holdings, so that the one sold is of middling size


def add_to(office: Office) -> None:
    """Register the factories, and record the sale of a third of one holding, and a death."""
    year, land = DROUGHT_YEAR, registrations.c
    factory_areas = {enlarged: area for area, enlarged in AREAS.items()}
    with office.changing(Right.KEEP_REGISTER, "register", "factories") as change:
        mills = [
            Factory(
                crop_year=year,
                factory_area=factory_areas[sent.enlarged_area],
                miller_account=sent.miller_account,
                registered_on=date(year, 5, 12),
            )
            for sent in read(change.connection, FactoryReturn, factory_returns.c.crop_year == year)
        ]
        store_records(change, FACTORIES, mills)
        query = select(registrations).where(land.crop_year == year, land.owner_account.is_(None))
        query = query.order_by(land.area_under_cane, land.holding).offset(_SMALLER).limit(3)
        sold, bought, inherited = read_as(change.connection, Registration, query)
    days = (by_now(date(year + 1, 3, 4), 24), by_now(date(year + 1, 3, 21), 7))
    deed = Deed(year + 1, bought.account, "Étude Bois Clair", *days)
    transfer_land(office, TransferRequest(sold.holding, deed, sold.area_under_cane // 3))
    _record_death(office, inherited.account)


def _record_death(office: Office, account: str) -> None:
    death = Death(
        account=account, died_on=date(DROUGHT_YEAR, 2, 9), document=f"Affidavit 14/{DROUGHT_YEAR}"
    )
    shares = {"Anjali Corindra": "1/2", "Kiran Corindra": "1/4", "Nadia Corindra": "1/4"}
    heirs = [
        Heir(account=account, name=name, share=share, bank_account=f"00090000000{number}")
        for number, (name, share) in enumerate(shares.items(), 1)
    ]
    record_succession(office, death, heirs)
    with office.changing(Right.APPROVE, "approve bank account", account) as change:
        change.save(HeirsApproval(account=account, digest=digest_of(heirs)))
