"""The books."""

from sqlalchemy import Index, Integer

from sifdesk.store.tables.parts import (
    account,
    book,
    crop_year,
    key,
    text,
    whole,
)

areas = book("areas", key("factory_area"), key("from_crop_year", Integer), text("enlarged_area"))
insureds = book(
    "insureds",
    key("account"),
    text("name"),
    text("kind"),
    text("address", null=True),
    text("phone", null=True),
    text("language", null=True),
    text("joint_names", null=True),
    text("identity_number", null=True),
    text("bank_account", null=True),
    text("paid_through", null=True),
    text("broker", null=True),
    text("withdrawn_on", null=True),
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
    text("variety", null=True),
    text("category", null=True),
)
lineage = book(
    "lineage", key("former_holding"), key("holding"), whole("from_crop_year"), whole("area")
)
account_mergers = book(
    "account_mergers", key("account"), account("merged_into"), whole("from_crop_year")
)
factories = book(
    "factories", crop_year(), key("factory_area"), account("miller_account"), text("registered_on")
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

Index(None, insureds.c.folded)
Index(None, registrations.c.account)
Index(None, fires.c.holding)
_metayage = registrations.c.owner_account.is_not(None)
Index(None, registrations.c.owner_account, sqlite_where=_metayage)
