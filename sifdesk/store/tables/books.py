"""The books."""

from datetime import date

from sqlalchemy import Index

from sifdesk.store.schema import Account, BookRecord, Key, stored_in
from sifdesk.store.tables.choices import (
    Category,
    Ground,
    InsuredClass,
    InsuredKind,
    PaidThrough,
    YesNo,
)


@stored_in("areas")
class FactoryArea(BookRecord):
    factory_area: Key[str]
    from_crop_year: Key[int]
    enlarged_area: str


@stored_in("insureds")
class Insured(BookRecord):
    account: Key[str]
    name: str
    kind: InsuredKind
    address: str | None = None
    phone: str | None = None
    language: str | None = None
    joint_names: str | None = None
    identity_number: str | None = None
    bank_account: str | None = None
    paid_through: PaidThrough | None = None
    broker: str | None = None
    withdrawn_on: date | None = None
    folded: str


@stored_in("registrations")
class Registration(BookRecord):
    crop_year: Key[int]
    holding: Key[str]
    account: Account
    factory_area: str
    locality: str | None = None
    area_under_cane: int
    area_to_harvest: int
    registered_on: date
    owner_account: Account | None = None
    owner_share: int | None = None
    variety: str | None = None
    category: Category | None = None


@stored_in("lineage")
class LineageLink(BookRecord):
    former_holding: Key[str]
    holding: Key[str]
    from_crop_year: int
    area: int


@stored_in("account_mergers")
class AccountMerger(BookRecord):
    account: Key[str]
    merged_into: Account
    from_crop_year: int


@stored_in("factories")
class Factory(BookRecord):
    crop_year: Key[int]
    factory_area: Key[str]
    miller_account: Account
    registered_on: date


@stored_in("harvests")
class Harvest(BookRecord):
    crop_year: Key[int]
    holding: Key[str]
    area_harvested: int
    cane: int
    extraction: int


@stored_in("factory_returns")
class FactoryReturn(BookRecord):
    crop_year: Key[int]
    enlarged_area: Key[str]
    miller_account: Account
    sugar_to_planters: int
    sugar_to_miller: int


@stored_in("prices")
class Price(BookRecord):
    crop_year: Key[int]
    insured_class: Key[InsuredClass]
    price: int


@stored_in("rankings")
class Ranking(BookRecord):
    crop_year: Key[int]
    account: Key[str]
    enlarged_area: Key[str]
    ranking: int


@stored_in("declarations")
class Declaration(BookRecord):
    crop_year: Key[int]
    enlarged_area: Key[str]
    insured_class: Key[InsuredClass]
    causes: str
    declared_on: date
    court_order: str | None = None
    court_order_on: date | None = None


@stored_in("fires")
class Fire(BookRecord):
    reference: Key[str]
    holding: str
    fire_date: date
    posted_on: date
    area_burnt: int
    cane_lost: int | None = None
    refused_under: Ground | None = None


@stored_in("findings")
class Finding(BookRecord):
    crop_year: Key[int]
    account: Key[str]
    enlarged_area: Key[str]
    gaps: int | None = None
    weeds: int | None = None
    forfeited: YesNo | None = None


@stored_in("yields")
class AssessedYield(BookRecord):
    crop_year: Key[int]
    enlarged_area: Key[str]
    account: Key[str]
    sugar_yield: int
    extraction: int | None = None
    source: str


@stored_in("rates")
class Rate(BookRecord):
    rate: Key[str]
    from_crop_year: Key[int]
    value: str
    source: str


areas = FactoryArea.table
insureds = Insured.table
registrations = Registration.table
lineage = LineageLink.table
account_mergers = AccountMerger.table
factories = Factory.table
harvests = Harvest.table
factory_returns = FactoryReturn.table
prices = Price.table
rankings = Ranking.table
declarations = Declaration.table
fires = Fire.table
findings = Finding.table
yields = AssessedYield.table
rates = Rate.table

Index(None, insureds.c.folded)
Index(None, registrations.c.account)
Index(None, fires.c.holding)
_metayage = registrations.c.owner_account.is_not(None)
Index(None, registrations.c.owner_account, sqlite_where=_metayage)
