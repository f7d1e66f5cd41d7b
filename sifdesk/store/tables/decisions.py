"""The Board's decisions, claims and appeals. All are numbered at the office, from 1."""

from sqlalchemy import Integer

from sifdesk.store.tables.parts import account, book, journalled, key, text, whole

# A decision is never edited. It is ended (revoked, or released), and another is recorded.
decisions = book(
    "decisions",
    key("number", Integer),
    whole("crop_year"),
    text("kind"),
    text("reason"),
    text("decided_on"),
    text("approver"),
    account("account", null=True),
    text("enlarged_area", null=True),
    text("holding", null=True),
    account("other_account", null=True),
    text("controller", null=True),
    whole("ranking", null=True),
    whole("unreliable_year", null=True),
    whole("sugar_yield", null=True),
    whole("years_used", null=True),
    whole("area", null=True),
    whole("amount", null=True),
    whole("cut", null=True),
    text("ended_on", null=True),
    text("ended_by", null=True),
    text("end_reason", null=True),
    whole("figure", null=True),  # whichever of the seven its kind uses
)
# A price is published for its class, with no area.
publications = journalled(
    "publications",
    key("number", Integer),
    whole("crop_year"),
    text("enlarged_area"),
    text("insured_class"),
    text("medium"),
    text("title"),
    text("published_on"),
)
event_requests = journalled(
    "event_requests",
    key("number", Integer),
    whole("crop_year"),
    account("account"),
    text("enlarged_area"),
    text("insured_class"),
    text("requested_on"),
    text("refused_on", null=True),
    text("refused_by", null=True),
    text("reason", null=True),
    text("notified_on", null=True),
)
claims = journalled(
    "claims",
    key("number", Integer),
    whole("crop_year"),
    account("account"),
    text("kind"),
    text("lodged_on"),
    text("grounds"),
    text("changes_reported"),
    text("outcome", null=True),
    text("decided_on", null=True),
    text("decided_by", null=True),
    text("reason", null=True),
    text("tests", null=True),  # of section 32(2), frozen when the claim is decided
    text("notified_on", null=True),
)
appeals = journalled(
    "appeals",
    key("number", Integer),
    whole("crop_year"),
    account("account"),
    text("section"),
    text("lodged_on"),
    text("court_reference"),
    text("grounds"),
    text("outcome", null=True),
    text("decided_on", null=True),
    text("reason", null=True),
)
refiner_contracts = journalled(
    "refiner_contracts",
    key("number", Integer),
    account("account"),
    text("shareholding_certificate"),
    text("shareholding_certified_on"),
    text("syndicate_certificate"),
    text("syndicate_certified_on"),
    text("starts_on"),
    text("ends_on"),
    text("terms"),
)
refiner_amounts = journalled(
    "refiner_amounts",
    key("number", Integer),
    whole("contract"),
    whole("crop_year"),
    text("kind"),
    whole("amount"),
    text("due_on"),
    text("basis"),
    text("reversed_on", null=True),
)
actuary_reviews = journalled(
    "actuary_reviews", key("number", Integer), text("actuary"), text("reviewed_on")
)
