"""The headings of the lists that an export writes beside the books, and an import passes over."""

CLAIMS = [
    *("number", "crop_year", "account", "kind", "lodged_on", "grounds", "changes_reported"),
    *("outcome", "decided_on", "decided_by", "reason", "notified_on"),
]
APPEALS = [
    *("number", "crop_year", "account", "section", "lodged_on", "court_reference", "grounds"),
    *("outcome", "decided_on", "reason"),
]
