"""The ledger, and the records that post to it. Amounts are cents."""

from sqlalchemy import Index, Integer

from sifdesk.store.tables.parts import journalled, key, text, whole

# An entry and its postings are never changed or removed: a mistake is reversed.
ledger_entries = journalled(
    "ledger_entries",
    key("number", Integer),
    text("source"),
    text("origin"),  # what it belongs to, such as a crop year with all its corrections
    text("kind"),
    text("day"),
    text("description"),
    text("authority"),
)
postings = journalled(
    "postings",
    key("number", Integer),
    key("line", Integer),
    text("ledger_account"),
    whole("amount"),  # a debit; below nil, a credit
    text("account"),
    text("head"),
    whole("crop_year"),
    text("part"),
    text("working"),
)
# What the Board or the Minister has ordered for a crop year, under s24(2), 29, 38, 50, 51 or 57.
measures = journalled(
    "measures",
    key("number", Integer),
    text("kind"),
    whole("crop_year"),
    text("authority"),
    text("day"),
    text("basis", null=True),
    text("fund", null=True),
    whole("rate", null=True),
    whole("percent", null=True),
    whole("most_area", null=True),
    whole("most_sugar", null=True),
    text("place", null=True),
    text("withdrawn", null=True),  # why
)
remittance_rows = journalled(
    "remittance_rows",
    key("number", Integer),  # of the remittance's ledger entry
    key("row", Integer),
    text("written"),  # the account as the Syndicate gave it
    text("name"),
    whole("amount"),
    text("account", null=True),
    whole("owed", null=True),
)
payment_runs = journalled(
    "payment_runs",
    key("number", Integer),
    text("purpose"),
    whole("crop_year"),
    whole("percent"),
    whole("set_off"),
    text("account", null=True),
    whole("advance", null=True),
    whole("loss", null=True),
    text("authority"),
    whole("as_of"),  # the books from which the crop year was assessed
    text("state"),
    text("prepared_by"),
    text("prepared_on"),
    text("approved_by", null=True),
    text("paid_on", null=True),
)
payments = journalled(
    "payments",
    key("run", Integer),
    key("account"),
    whole("amount"),
    text("route"),
    text("payee"),  # the bank account or the broker
    text("held"),  # why the run leaves it unpaid
    text("lines"),
    text("returned_on", null=True),
)

Index(None, ledger_entries.c.source, unique=True)
Index(None, ledger_entries.c.origin)
Index(None, postings.c.account)
