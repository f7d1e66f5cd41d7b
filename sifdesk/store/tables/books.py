"""The records that the books hold. Each field is declared here and nowhere else.

A field's mark gives its label, unit and limits (see `store.book_fields`). Fields stand in the
order in which the window and exported files show them.
"""

from dataclasses import replace
from datetime import date
from typing import Annotated

from sqlalchemy import Index

from sifdesk.language import LANGUAGES
from sifdesk.law.messages import N_
from sifdesk.law.quantities import RUPEE, Measure
from sifdesk.law.records import CLASS_NAMES, MILLER
from sifdesk.store.book_fields import (
    ACCOUNT,
    CROP_YEAR,
    DERIVED,
    ENLARGED_AREA,
    FACTORY_AREA,
    FROM_CROP_YEAR,
    HOLDING,
    RANKING,
    SUGAR_YIELD,
    Identifies,
    InBook,
)
from sifdesk.store.schema import Account, BookRecord, Key, stored_in
from sifdesk.store.tables.choices import (
    CATEGORIES,
    GROUNDS,
    KINDS,
    PAID_THROUGH,
    YES_NO,
    Category,
    Ground,
    InsuredClass,
    InsuredKind,
    PaidThrough,
    YesNo,
)

_NEW_HOLDING = replace(HOLDING, introduces=True)
_MILLER = InBook(N_("Miller"), identifies=Identifies.MILLER)
_CLASS = InBook(N_("Class"), heading="class", choices=CLASS_NAMES)
_PLANTERS_CLASS = replace(
    _CLASS, choices={c: name for c, name in CLASS_NAMES.items() if c != MILLER}
)
_EXTRACTION = InBook(N_("Extraction"), Measure.PERCENT, "extraction_pct")
_REGISTERED_ON = InBook(N_("Registered on"))
_GAPS = InBook(N_("Gaps"), Measure.PERCENT, "gaps_pct")
_WEEDS = InBook(N_("Weeds"), Measure.PERCENT, "weeds_pct")
_SOURCE = InBook(N_("Source"))


@stored_in("areas")
class FactoryArea(BookRecord):
    """The enlarged area that a factory area belongs to, from a crop year on."""

    factory_area: Annotated[Key[str], replace(FACTORY_AREA, introduces=True)]
    from_crop_year: Annotated[Key[int], FROM_CROP_YEAR]
    enlarged_area: Annotated[str, replace(ENLARGED_AREA, introduces=True)]


@stored_in("insureds")
class Insured(BookRecord):
    """A planter, métayer, miller, refiner or co-operative that has an account with the Fund."""

    account: Annotated[Key[str], replace(ACCOUNT, introduces=True)]
    name: Annotated[str, InBook(N_("Name"))]
    kind: Annotated[InsuredKind, InBook(N_("Kind"), choices=KINDS)]
    address: Annotated[str | None, InBook(N_("Address"))] = None
    phone: Annotated[str | None, InBook(N_("Phone"))] = None
    language: Annotated[str | None, InBook(N_("Language"), choices=LANGUAGES)] = None
    joint_names: Annotated[str | None, InBook(N_("Jointly with"))] = None
    identity_number: Annotated[str | None, InBook(N_("Identity or business number"))] = None
    bank_account: Annotated[str | None, InBook(N_("Bank account"))] = None
    bank: Annotated[str | None, InBook(N_("Bank's BIC or code"))] = None
    paid_through: Annotated[
        PaidThrough | None, InBook(N_("Paid through"), choices=PAID_THROUGH)
    ] = None
    broker: Annotated[str | None, InBook(N_("Broker"))] = None
    withdrawn_on: Annotated[date | None, InBook(N_("Withdrawn on"))] = None
    folded: Annotated[str, DERIVED] = ""  # what a search looks in, without accents or capitals


@stored_in("registrations")
class Registration(BookRecord):
    """A holding as it is registered for one crop year."""

    crop_year: Annotated[Key[int], CROP_YEAR]
    holding: Annotated[Key[str], _NEW_HOLDING]
    account: Annotated[Account, ACCOUNT]
    factory_area: Annotated[str, FACTORY_AREA]
    locality: Annotated[str | None, InBook(N_("Locality"))] = None
    area_under_cane: Annotated[
        int, InBook(N_("Under cane"), Measure.HECTARES, "area_under_cane_ha")
    ]
    area_to_harvest: Annotated[
        int, InBook(N_("To be harvested"), Measure.HECTARES, "area_to_harvest_ha")
    ]
    registered_on: Annotated[date, _REGISTERED_ON]
    owner_account: Annotated[Account | None, replace(ACCOUNT, label=N_("Owner (métayage)"))] = None
    owner_share: Annotated[
        int | None, InBook(N_("Owner's share"), Measure.PERCENT, "owner_share_pct")
    ] = None
    variety: Annotated[str | None, InBook(N_("Variety"))] = None
    category: Annotated[Category | None, InBook(N_("Category"), choices=CATEGORIES)] = None


@stored_in("lineage")
class LineageLink(BookRecord):
    """Land that passed from one holding to another in a split or a merger."""

    former_holding: Annotated[Key[str], replace(_NEW_HOLDING, label=N_("Former holding"))]
    holding: Annotated[Key[str], _NEW_HOLDING]
    from_crop_year: Annotated[int, FROM_CROP_YEAR]
    area: Annotated[int, InBook(N_("Area that passed"), Measure.HECTARES, "area_ha", lowest=1)]


@stored_in("account_mergers")
class AccountMerger(BookRecord):
    """An account that goes on as another, from a crop year on."""

    account: Annotated[Key[str], ACCOUNT]
    merged_into: Annotated[Account, replace(ACCOUNT, label=N_("Merged into"))]
    from_crop_year: Annotated[int, FROM_CROP_YEAR]


@stored_in("factories")
class Factory(BookRecord):
    """A miller's registration of a factory for one crop year."""

    crop_year: Annotated[Key[int], CROP_YEAR]
    factory_area: Annotated[Key[str], FACTORY_AREA]
    miller_account: Annotated[Account, _MILLER]
    registered_on: Annotated[date, _REGISTERED_ON]


@stored_in("harvests")
class Harvest(BookRecord):
    """What a holding sent to the mill in one crop year."""

    crop_year: Annotated[Key[int], CROP_YEAR]
    holding: Annotated[Key[str], _NEW_HOLDING]
    area_harvested: Annotated[
        int, InBook(N_("Area harvested"), Measure.HECTARES, "area_harvested_ha")
    ]
    cane: Annotated[int, InBook(N_("Cane"), Measure.TONNES, "cane_t")]
    extraction: Annotated[int, _EXTRACTION]


@stored_in("factory_returns")
class FactoryReturn(BookRecord):
    """How an enlarged area's sugar was shared between planters and miller in one crop year."""

    crop_year: Annotated[Key[int], CROP_YEAR]
    enlarged_area: Annotated[Key[str], ENLARGED_AREA]
    miller_account: Annotated[Account, _MILLER]
    sugar_to_planters: Annotated[
        int, InBook(N_("Sugar to planters"), Measure.TONNES, "sugar_to_planters_t")
    ]
    sugar_to_miller: Annotated[
        int, InBook(N_("Sugar to the miller"), Measure.TONNES, "sugar_to_miller_t")
    ]


@stored_in("prices")
class Price(BookRecord):
    """The insurance price of a tonne of sugar for one class and crop year."""

    crop_year: Annotated[Key[int], CROP_YEAR]
    insured_class: Annotated[Key[InsuredClass], _CLASS]
    price: Annotated[
        int, InBook(N_("Price a tonne"), Measure.RUPEES, "price_rs", lowest=RUPEE, highest=10**8)
    ]


@stored_in("rankings")
class Ranking(BookRecord):
    """The ranking of an account, or else of an enlarged area's growing unit."""

    crop_year: Annotated[Key[int], CROP_YEAR]
    account: Annotated[
        Key[str], replace(ACCOUNT, label=N_("Large planter or miller"), may_be_blank=True)
    ]
    enlarged_area: Annotated[
        Key[str], replace(ENLARGED_AREA, label=N_("Growing unit of"), may_be_blank=True)
    ]
    ranking: Annotated[int, RANKING]


@stored_in("declarations")
class Declaration(BookRecord):
    """The declaration of an event year for one class in one enlarged area."""

    crop_year: Annotated[Key[int], CROP_YEAR]
    enlarged_area: Annotated[Key[str], ENLARGED_AREA]
    insured_class: Annotated[Key[InsuredClass], _PLANTERS_CLASS]
    causes: Annotated[str, InBook(N_("Causes"), Measure.CAUSES)]
    declared_on: Annotated[date, InBook(N_("Declared on"))]
    court_order: Annotated[str | None, InBook(N_("Court order"))] = None
    court_order_on: Annotated[date | None, InBook(N_("Date of the order"))] = None


@stored_in("fires")
class Fire(BookRecord):
    """A fire on a holding. It is decided once it has the cane lost or a ground for refusal."""

    reference: Annotated[
        Key[str], InBook(N_("Reference"), identifies=Identifies.FIRE, introduces=True)
    ]
    holding: Annotated[str, HOLDING]
    fire_date: Annotated[date, InBook(N_("Date of the fire"))]
    posted_on: Annotated[date, InBook(N_("Notice posted on"))]
    area_burnt: Annotated[int, InBook(N_("Area burnt"), Measure.HECTARES, "area_burnt_ha")]
    cane_lost: Annotated[int | None, InBook(N_("Cane lost"), Measure.TONNES, "cane_lost_t")] = None
    refused_under: Annotated[Ground | None, InBook(N_("Refused under"), choices=GROUNDS)] = None


@stored_in("findings")
class Finding(BookRecord):
    """The gaps, weeds or forfeiture found for a planter in one enlarged area and crop year."""

    crop_year: Annotated[Key[int], CROP_YEAR]
    account: Annotated[Key[str], ACCOUNT]
    enlarged_area: Annotated[Key[str], ENLARGED_AREA]
    gaps: Annotated[int | None, _GAPS] = None
    weeds: Annotated[int | None, _WEEDS] = None
    forfeited: Annotated[YesNo | None, InBook(N_("Forfeited"), choices=YES_NO)] = None


@stored_in("holding_findings")
class HoldingFinding(BookRecord):
    """The gaps or weeds found on one holding. They stay with the land for that crop year."""

    crop_year: Annotated[Key[int], CROP_YEAR]
    holding: Annotated[Key[str], HOLDING]
    gaps: Annotated[int | None, _GAPS] = None
    weeds: Annotated[int | None, _WEEDS] = None


@stored_in("holidays")
class Holiday(BookRecord):
    """A public holiday, or a day that was taken for one and is not observed."""

    day: Annotated[Key[date], InBook(N_("Date"), heading="date")]
    name: Annotated[str, InBook(N_("Name"))]
    observed: Annotated[YesNo, InBook(N_("Observed"), choices=YES_NO)]


@stored_in("yields")
class AssessedYield(BookRecord):
    """A yield that the Board assessed for a large planter, or else for a growing unit."""

    crop_year: Annotated[Key[int], CROP_YEAR]
    enlarged_area: Annotated[Key[str], ENLARGED_AREA]
    account: Annotated[Key[str], replace(ACCOUNT, label=N_("Large planter"), may_be_blank=True)]
    sugar_yield: Annotated[int, SUGAR_YIELD]
    extraction: Annotated[int | None, _EXTRACTION] = None
    source: Annotated[str, _SOURCE]


@stored_in("rates")
class Rate(BookRecord):
    """A value that the Board entered for one of the Act's rates, from a crop year on."""

    rate: Annotated[Key[str], InBook(N_("Rate"))]
    from_crop_year: Annotated[Key[int], FROM_CROP_YEAR]
    value: Annotated[str, InBook(N_("Value"))]
    source: Annotated[str, _SOURCE]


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
holding_findings = HoldingFinding.table
holidays = Holiday.table
yields = AssessedYield.table
rates = Rate.table

Index(None, insureds.c.folded)
Index(None, registrations.c.account)
Index(None, fires.c.holding)
_metayage = registrations.c.owner_account.is_not(None)
Index(None, registrations.c.owner_account, sqlite_where=_metayage)
