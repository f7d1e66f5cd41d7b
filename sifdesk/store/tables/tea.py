"""The tea desk. Money is in paise, and no table of the Fund refers to these."""

from sqlalchemy import Integer

from sifdesk.store.tables.parts import book, journalled, key, text, whole

clients = journalled(
    "tea_clients", key("client"), text("name"), text("address", null=True), text("language")
)
# A garden, a factory, or a client's transit or blending business: what has a loss ratio.
risks = journalled(
    "tea_risks",
    key("risk"),
    text("name"),
    text("kind"),
    text("client"),
    text("address", null=True),
    whole("first_month"),
    whole("owner_since", null=True),
)
# As quoted. `rates` and `working` name attachments.
policies = journalled(
    "tea_policies",
    key("policy"),
    text("risk"),
    text("client"),
    whole("year"),
    text("start"),
    text("expiry"),
    text("quoted_on"),
    text("terms"),
    text("rates"),
    text("working"),
    whole("premium"),
    whole("war_and_srcc"),
    whole("sum_insured"),
    text("previous_insurer", null=True),
)
# All that happens to a policy. A wrong entry is struck out, with the reason, and stays.
events = journalled(
    "tea_events",
    key("policy"),
    key("number", Integer),
    text("kind"),
    text("day"),
    whole("amount"),
    text("note"),
    text("detail"),
    text("working", null=True),
    text("struck", null=True),
)
past_years = book(
    "tea_past_years",
    key("risk"),
    key("year", Integer),
    whole("premium"),
    whole("claims_paid"),
    whole("claims_outstanding"),
    whole("recoveries", null=True),
    whole("crop", null=True),  # hundredths of a kilogram
)
own_rates = journalled("tea_rates", key("name"), key("first_day"), text("percent"), text("source"))
