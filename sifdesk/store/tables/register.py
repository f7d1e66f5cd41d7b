"""What the register keeps beside the books: evidence, transfers, requests and calls."""

from sqlalchemy import Index, Integer

from sifdesk.store.tables.parts import account, crop_year, journalled, key, text, whole

# A request waits here until somebody else decides it. Its journal entry says who made it.
bank_changes = journalled(
    "bank_changes",
    key("account"),
    key("what"),  # "bank_account", or "paid_through" with its broker: each has its own maker
    text("bank_account", null=True),
    text("paid_through", null=True),
    text("broker", null=True),
)
area_changes = journalled(
    "area_changes",
    key("holding"),
    key("number", Integer),
    whole("crop_year"),
    account("account"),
    text("kind"),
    text("day"),
    text("evidence"),
    whole("under_cane_before"),
    whole("to_harvest_before"),
    whole("under_cane"),
    whole("to_harvest"),
)
transfers = journalled(
    "transfers",
    key("number", Integer),
    whole("crop_year"),
    text("holding", null=True),  # a factory has none
    text("former_holding", null=True),
    text("factory_area"),
    whole("area", null=True),
    account("from_account"),
    account("to_account"),
    text("notary"),
    text("deed_on"),
    text("notified_on"),
    whole("ranking", null=True),
)
holding_documents = journalled(
    "holding_documents", key("holding"), key("digest"), text("kind"), text("name"), text("day")
)
return_calls = journalled(
    "return_calls",
    crop_year(),
    key("account"),
    key("number", Integer),
    text("wanted"),
    text("called_on"),
    text("due_on"),
    text("received_on", null=True),
)
given_up = journalled("given_up", crop_year(), key("holding"))  # so that no reminder is sent
last_numbers = journalled("last_numbers", key("what"), whole("number"))

Index(None, area_changes.c.account)
