"""The books: the layout in which the Board's records arrive and leave."""

from dataclasses import replace
from typing import Any

from sifdesk.language import LANGUAGES
from sifdesk.language.folding import fold
from sifdesk.law.decisions import POWERS
from sifdesk.law.messages import N_
from sifdesk.law.quantities import RUPEE, WHOLE, Measure
from sifdesk.law.records import CLASS_NAMES, MILLER
from sifdesk.office.books import decision_fields, row_rules
from sifdesk.office.books.identifiers import compact
from sifdesk.office.core.columns import Book, Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.tables.books import account_mergers, factories, lineage
from sifdesk.store.tables.decisions import decisions

KINDS = {
    "planter": N_("Planter"),
    "metayer": N_("Métayer"),
    "miller": N_("Miller"),
    "refiner": N_("Refiner"),
    "cooperative": N_("Co-operative society"),
}
PAID_THROUGH = {
    "syndicate": N_("The Syndicate"),
    "broker": N_("A broker"),
    "direct": N_("Directly"),
}
CATEGORIES = {
    "virgin": N_("Virgin"),
    "ratoon-1": N_("1st ratoon"),
    "ratoon-2": N_("2nd ratoon"),
    "ratoon-3": N_("3rd ratoon"),
    "ratoon-4": N_("4th ratoon"),
    "ratoon-5": N_("5th ratoon"),
    "ratoon-6": N_("6th ratoon"),
    "ratoon-7": N_("7th ratoon"),
    "older": N_("Older ratoon"),
}
GROUNDS = {
    "a": N_("(a) Set on purpose"),
    "b": N_("(b) Canes not due for harvest"),
    "c": N_("(c) Could be milled in the area"),
    "d": N_("(d) Notice or help not given"),
    "e": N_("(e) Worth milling elsewhere"),
}
YES_NO = {"yes": N_("Yes"), "no": N_("No")}


def number(
    name: str, label: str, measure: Measure, lowest: int = 0, highest: int = 10**12
) -> Column:
    """The unit ends the name in a book, and is dropped in the database, which scales it."""
    stored = name.rpartition("_")[0] or name
    highest = min(highest, WHOLE) if measure == Measure.PERCENT else highest
    return Column(name, label, Kind.NUMBER, stored, False, measure, lowest, highest)


def optional(column: Column) -> Column:
    return replace(column, optional=True)


def introducing(column: Column) -> Column:
    return replace(column, introduces=True)


def _searched_by(insured: Any) -> tuple[str]:
    identity = insured.identity_number and compact(insured.identity_number)
    parts = (insured.name, insured.account, insured.address, insured.joint_names, identity)
    return (fold(" ".join(filter(None, parts))),)


CROP_YEAR = Column("crop_year", N_("Crop year"), Kind.YEAR)
FROM_CROP_YEAR = Column("from_crop_year", N_("From crop year"), Kind.YEAR)
ACCOUNT = Column("account", N_("Account"), Kind.NAME, names="account")
HOLDING = Column("holding", N_("Holding"), Kind.NAME, names="holding")
FACTORY_AREA = Column("factory_area", N_("Factory area"), Kind.NAME, names="factory_area")
ENLARGED_AREA = Column("enlarged_area", N_("Enlarged area"), Kind.NAME, names="enlarged_area")
CLASS = Column("class", N_("Class"), Kind.CHOICE, "insured_class", choices=CLASS_NAMES)
EXTRACTION = number("extraction_pct", N_("Extraction"), Measure.PERCENT)
SOURCE = Column("source", N_("Source"), Kind.TEXT)

AREAS = Book(
    tables.areas,
    N_("Factory areas"),
    (introducing(FACTORY_AREA), FROM_CROP_YEAR, introducing(ENLARGED_AREA)),
)
INSUREDS = Book(
    tables.insureds,
    N_("Insureds"),
    (
        introducing(ACCOUNT),
        Column("name", N_("Name"), Kind.TEXT),
        Column("kind", N_("Kind"), Kind.CHOICE, choices=KINDS),
        Column("address", N_("Address"), Kind.TEXT, optional=True),
        Column("phone", N_("Phone"), Kind.TEXT, optional=True),
        Column("language", N_("Language"), Kind.CHOICE, optional=True, choices=LANGUAGES),
        Column("joint_names", N_("Jointly with"), Kind.TEXT, optional=True),
        Column("identity_number", N_("Identity or business number"), Kind.TEXT, optional=True),
        Column("bank_account", N_("Bank account"), Kind.TEXT, optional=True),
        Column(
            "paid_through", N_("Paid through"), Kind.CHOICE, optional=True, choices=PAID_THROUGH
        ),
        Column("broker", N_("Broker"), Kind.TEXT, optional=True),
        Column("withdrawn_on", N_("Withdrawn on"), Kind.DATE, optional=True),
    ),
    row_rules.insured,
    _searched_by,
)
REGISTRATIONS = Book(
    tables.registrations,
    N_("Registrations"),
    (
        CROP_YEAR,
        introducing(HOLDING),
        ACCOUNT,
        FACTORY_AREA,
        Column("locality", N_("Locality"), Kind.TEXT, optional=True),
        number("area_under_cane_ha", N_("Under cane"), Measure.HECTARES),
        number("area_to_harvest_ha", N_("To be harvested"), Measure.HECTARES),
        Column("registered_on", N_("Registered on"), Kind.DATE),
        replace(ACCOUNT, name="owner_account", label=N_("Owner (métayage)"), optional=True),
        optional(number("owner_share_pct", N_("Owner's share"), Measure.PERCENT)),
        Column("variety", N_("Variety"), Kind.TEXT, optional=True),
        Column("category", N_("Category"), Kind.CHOICE, optional=True, choices=CATEGORIES),
    ),
    row_rules.registration,
)
LINEAGE = Book(
    lineage,
    N_("Splits and mergers of land"),
    (
        introducing(replace(HOLDING, name="former_holding", label=N_("Former holding"))),
        introducing(HOLDING),
        FROM_CROP_YEAR,
        number("area_ha", N_("Area"), Measure.HECTARES, 1),
    ),
)
ACCOUNT_MERGERS = Book(
    account_mergers,
    N_("Merged accounts"),
    (ACCOUNT, replace(ACCOUNT, name="merged_into", label=N_("Merged into")), FROM_CROP_YEAR),
    right=Right.APPROVE,
)
FACTORIES = Book(
    factories,
    N_("Factories"),
    (
        CROP_YEAR,
        FACTORY_AREA,
        replace(ACCOUNT, name="miller_account", label=N_("Miller"), names="miller"),
        Column("registered_on", N_("Registered on"), Kind.DATE),
    ),
    row_rules.registered_in_time,
    can_withdraw=True,
)
HARVESTS = Book(
    tables.harvests,
    N_("Harvests"),
    (
        CROP_YEAR,
        introducing(HOLDING),
        number("area_harvested_ha", N_("Area harvested"), Measure.HECTARES),
        number("cane_t", N_("Cane"), Measure.TONNES),
        EXTRACTION,
    ),
    can_withdraw=True,
)
FACTORY_RETURNS = Book(
    tables.factory_returns,
    N_("Factory returns"),
    (
        CROP_YEAR,
        ENLARGED_AREA,
        replace(ACCOUNT, name="miller_account", label=N_("Miller"), names="miller"),
        number("sugar_to_planters_t", N_("Sugar to planters"), Measure.TONNES),
        number("sugar_to_miller_t", N_("Sugar to the miller"), Measure.TONNES),
    ),
    can_withdraw=True,
)
PRICES = Book(
    tables.prices,
    N_("Prices"),
    (CROP_YEAR, CLASS, number("price_rs", N_("Price a tonne"), Measure.RUPEES, RUPEE, 10**8)),
    row_rules.price,
    can_withdraw=True,
)
RANKINGS = Book(
    tables.rankings,
    N_("Rankings"),
    (
        CROP_YEAR,
        replace(ACCOUNT, label=N_("Large planter or miller"), optional=True),
        replace(ENLARGED_AREA, label=N_("Growing unit of"), optional=True),
        number("ranking", N_("Ranking"), Measure.RANKING, 50, 150),
    ),
    row_rules.ranking,
    can_withdraw=True,
)
DECLARATIONS = Book(
    tables.declarations,
    N_("Declarations"),
    (
        CROP_YEAR,
        ENLARGED_AREA,
        replace(CLASS, choices={key: name for key, name in CLASS_NAMES.items() if key != MILLER}),
        Column("causes", N_("Causes"), Kind.CAUSES),
        Column("declared_on", N_("Declared on"), Kind.DATE),
        Column("court_order", N_("Court order"), Kind.TEXT, optional=True),
        Column("court_order_on", N_("Date of the order"), Kind.DATE, optional=True),
    ),
    row_rules.declaration,
    can_withdraw=True,
)
FIRES = Book(
    tables.fires,
    N_("Fires"),
    (
        Column("reference", N_("Reference"), Kind.NAME, names="fire", introduces=True),
        HOLDING,
        Column("fire_date", N_("Date of the fire"), Kind.DATE),
        Column("posted_on", N_("Notice posted on"), Kind.DATE),
        number("area_burnt_ha", N_("Area burnt"), Measure.HECTARES),
        optional(number("cane_lost_t", N_("Cane lost"), Measure.TONNES)),
        Column("refused_under", N_("Refused under"), Kind.CHOICE, optional=True, choices=GROUNDS),
    ),
    row_rules.fire,
    right=Right.REPORT_FIRES,
)
FINDINGS = Book(
    tables.findings,
    N_("Findings"),
    (
        CROP_YEAR,
        ACCOUNT,
        ENLARGED_AREA,
        optional(number("gaps_pct", N_("Gaps"), Measure.PERCENT)),
        optional(number("weeds_pct", N_("Weeds"), Measure.PERCENT)),
        Column("forfeited", N_("Forfeited"), Kind.CHOICE, optional=True, choices=YES_NO),
    ),
    can_withdraw=True,
)
YIELDS = Book(
    tables.yields,
    N_("Assessed yields"),
    (
        CROP_YEAR,
        ENLARGED_AREA,
        replace(ACCOUNT, label=N_("Large planter"), optional=True),
        replace(
            number("sugar_t_per_ha", N_("Sugar yield"), Measure.YIELD, 1, 30_000),
            stored_as="sugar_yield",
        ),
        optional(EXTRACTION),
        SOURCE,
    ),
    can_withdraw=True,
)
RATES = Book(
    tables.rates,
    N_("Rates"),
    (
        Column("rate", N_("Rate"), Kind.TEXT),
        FROM_CROP_YEAR,
        Column("value", N_("Value"), Kind.TEXT),
        SOURCE,
    ),
    row_rules.rate,
    can_withdraw=True,
    right=Right.SET_RATES,
)
DECISIONS = Book(
    decisions,
    N_("Decisions"),
    (
        number("number", N_("Number"), Measure.COUNT, 1, 10**9),
        CROP_YEAR,
        Column(
            "kind", N_("Decision"), Kind.CHOICE, choices={str(k): p[1] for k, p in POWERS.items()}
        ),
        Column("reason", N_("Reason"), Kind.TEXT),
        Column("decided_on", N_("Decided on"), Kind.DATE),
        Column("approver", N_("Approved by"), Kind.TEXT),
        optional(ACCOUNT),
        optional(ENLARGED_AREA),
        optional(HOLDING),
        replace(ACCOUNT, name="other_account", label=N_("Other planter"), optional=True),
        Column("controller", N_("Controlled by"), Kind.TEXT, optional=True),
        optional(RANKINGS.column("ranking")),
        Column("unreliable_year", N_("Unreliable year"), Kind.YEAR, optional=True),
        optional(YIELDS.column("sugar_yield")),
        Column("years_used", N_("Latest normal years used"), Kind.NUMBER, "", True, Measure.COUNT),
        optional(number("area_ha", N_("Extent destroyed"), Measure.HECTARES)),
        optional(number("amount_rs", N_("Amount"), Measure.RUPEES)),
        optional(number("cut_pct", N_("Cut"), Measure.PERCENT)),
        Column("ended_on", N_("Ended on"), Kind.DATE, optional=True),
        Column("ended_by", N_("Ended by"), Kind.TEXT, optional=True),
        Column("end_reason", N_("Reason for ending it"), Kind.TEXT, optional=True),
    ),
    decision_fields.row_faults,
    decision_fields.figure_of,
    right=Right.APPROVE,
)

# A book comes after those that it refers to.
BOOKS = {
    book.name: book
    for book in (
        AREAS,
        INSUREDS,
        REGISTRATIONS,
        HARVESTS,
        LINEAGE,
        ACCOUNT_MERGERS,
        FACTORIES,
        FACTORY_RETURNS,
        PRICES,
        RANKINGS,
        DECLARATIONS,
        FIRES,
        FINDINGS,
        YIELDS,
        RATES,
        DECISIONS,
    )
}
