"""Drafts, their results and their approval."""

from sqlalchemy import Integer

from sifdesk.store.tables.parts import (
    crop_year,
    journalled,
    key,
    of_draft,
    text,
    whole,
)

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
