"""Every table. Values are text or scaled integers, dates are ISO text, and keys come first."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Column,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
    }
)


def key(name: str, kind: type[Text | Integer] = Text) -> Column[Any]:
    return Column(name, kind, primary_key=True, autoincrement=False)


def text(name: str, *, null: bool = False) -> Column[Any]:
    return Column(name, Text, nullable=null)


def whole(name: str, *, null: bool = False) -> Column[Any]:
    return Column(name, BigInteger, nullable=null)


def account(name: str, *, null: bool = False) -> Column[Any]:
    return Column(name, Text, ForeignKey("insureds.account"), nullable=null)


def crop_year() -> Column[Any]:
    return key("crop_year", Integer)


def journalled(name: str, *columns: Column[Any]) -> Table:
    """`entry` is the journal entry that wrote the row."""
    return Table(name, metadata, *columns, whole("entry"), sqlite_with_rowid=False)


def book(name: str, *columns: Column[Any]) -> Table:
    """A typed row has no file."""
    return journalled(
        name, *columns, text("source_file", null=True), whole("source_row", null=True)
    )


def of_draft(name: str, *columns: Column[Any]) -> Table:
    return journalled(name, crop_year(), key("draft", Integer), *columns)


journal = Table(
    "journal",
    metadata,
    key("entry", Integer),
    whole("format"),
    text("station"),
    text("at"),
    text("who"),
    text("action"),
    text("subject"),
    text("tables"),
    text("digest"),
    text("previous_hash"),
    text("hash"),
    Column("changes", LargeBinary, nullable=False),
)
# Rows as they were before a later entry changed or removed them: the journal, indexed by row.
superseded = Table(
    "superseded",
    metadata,
    key("table_name"),
    key("row_key"),
    key("last_entry", Integer),
    whole("first_entry"),
    text("row"),
)
# Large contents, named by their SHA-256, so that the journal need only hold the name.
attachments = Table(
    "attachments", metadata, key("digest"), Column("content", LargeBinary, nullable=False)
)

about = journalled("about", key("name"), text("value"))
settings = journalled("settings", key("name"), text("value"))

areas = book("areas", key("factory_area"), key("from_crop_year", Integer), text("enlarged_area"))
insureds = book(
    "insureds",
    key("account"),
    text("name"),
    text("kind"),
    text("address", null=True),
    text("phone", null=True),
    text("language", null=True),
    text("folded"),
)
registrations = book(
    "registrations",
    crop_year(),
    key("holding"),
    account("account"),
    text("factory_area"),
    text("locality", null=True),
    whole("area_under_cane"),
    whole("area_to_harvest"),
    text("registered_on"),
    account("owner_account", null=True),
    whole("owner_share", null=True),
)
harvests = book(
    "harvests",
    crop_year(),
    key("holding"),
    whole("area_harvested"),
    whole("cane"),
    whole("extraction"),
)
factory_returns = book(
    "factory_returns",
    crop_year(),
    key("enlarged_area"),
    account("miller_account"),
    whole("sugar_to_planters"),
    whole("sugar_to_miller"),
)
prices = book("prices", crop_year(), key("insured_class"), whole("price"))
rankings = book("rankings", crop_year(), key("account"), key("enlarged_area"), whole("ranking"))
declarations = book(
    "declarations",
    crop_year(),
    key("enlarged_area"),
    key("insured_class"),
    text("causes"),
    text("declared_on"),
    text("court_order", null=True),
    text("court_order_on", null=True),
)
fires = book(
    "fires",
    key("reference"),
    text("holding"),
    text("fire_date"),
    text("posted_on"),
    whole("area_burnt"),
    whole("cane_lost", null=True),
    text("refused_under", null=True),
)
findings = book(
    "findings",
    crop_year(),
    key("account"),
    key("enlarged_area"),
    whole("gaps", null=True),
    whole("weeds", null=True),
    text("forfeited", null=True),
)
yields = book(
    "yields",
    crop_year(),
    key("enlarged_area"),
    key("account"),
    whole("sugar_yield"),
    whole("extraction", null=True),
    text("source"),
)
rates = book("rates", key("rate"), key("from_crop_year", Integer), text("value"), text("source"))

# A draft is never changed or removed. Its inputs are the books as of a journal entry.
drafts = of_draft("drafts", whole("as_of"), text("fingerprint"), text("results"), text("rules"))
assessed_units = of_draft(
    "assessed_units",
    key("enlarged_area"),
    key("insured_class"),
    key("account"),
    whole("ranking"),
    text("normal_years"),
    whole("insurable_sugar"),
    whole("sugar_accrued"),
    whole("general_premium"),
    whole("compensation"),
)
assessed_accounts = of_draft(
    "assessed_accounts",
    key("account"),
    whole("general_premium"),
    whole("fire_premium"),
    whole("late_fee"),
    whole("compensation"),
    whole("fire_compensation"),
    whole("in_event_year"),
)
event_tests = of_draft(
    "event_tests",
    key("enlarged_area"),
    key("insured_class"),
    whole("insurable_sugar"),
    whole("sugar_accrued"),
    whole("meets_test"),
    whole("declared"),
)
checks = of_draft(
    "checks",
    key("number", Integer),
    text("mark"),
    text("kind"),
    text("account"),
    text("holding"),
    text("message"),
    text("source"),
    text("weight"),
)
acceptances = journalled("acceptances", crop_year(), key("mark"), text("reason"))
approvals = journalled("approvals", crop_year(), key("version", Integer), whole("draft"))
# An approved year's working, in attachments that each hold a run of accounts.
workings = of_draft("workings", key("first_account"), text("digest"))

Index(None, insureds.c.folded)
Index(None, registrations.c.account)
Index(None, fires.c.holding)
_metayage = registrations.c.owner_account.is_not(None)
Index(None, registrations.c.owner_account, sqlite_where=_metayage, postgresql_where=_metayage)
