"""Stations, and the state of the exchange between them."""

from sqlalchemy import Index

from sifdesk.store.tables.parts import journalled, key, text, whole

OFFICE = "office"

# One row, once this database takes part in an exchange.
this_station = journalled(
    "this_station",
    key("public_key"),
    text("name"),
    text("private_key"),
    whole("noted"),  # the journal's edits up to this entry are in `merged` or `declined`
)
# The other side: the laptops at the office, and the office on a laptop.
stations = journalled(
    "stations",
    key("name"),
    text("public_key"),
    text("areas", null=True),  # a JSON list of factory areas; none means all
    whole("areas_entry"),
    whole("revoked"),
    whole("sent_serial"),
    whole("acknowledged"),  # it holds our journal's work up to this entry
    whole("received_serial"),
    text("received_mark"),  # we hold its journal's work up to this "entry:hash"
    text("received_life"),
)
bundles = journalled(
    "bundles",
    key("bundle"),
    text("station"),
    text("direction"),
    whole("serial"),
    text("mark", null=True),  # of one that was received with nothing missing before it
    whole("records"),
    text("at"),
)
# For each row that both sides may change: the edits that stand and those that were seen.
merged = journalled(
    "merged",
    key("table_name"),
    key("row_key"),
    text("state"),
    whole("due"),  # it travels until this entry is acknowledged
    whole("conflicts"),
)
# What was changed on a laptop and is not an inspector's to change.
declined = journalled(
    "declined",
    key("edit"),
    key("table_name"),
    key("row_key"),
    text("station"),
    text("who"),
    text("at"),
    text("change"),
    whole("dismissed"),
)

Index(None, bundles.c.station)
Index(None, merged.c.due)
Index(None, merged.c.conflicts)
Index(None, declined.c.entry)
