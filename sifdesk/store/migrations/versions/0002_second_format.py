"""The second format. It only adds tables, indexes and optional columns."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "accepted_concerns",
        sa.Column("run", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("mark", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("run", "mark", name=op.f("pk_accepted_concerns")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "approval_requests",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("what", sa.Text(), nullable=False),
        sa.Column("why", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=True),
        sa.Column("terms", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("asked_by", sa.Text(), nullable=False),
        sa.Column("asked_on", sa.Text(), nullable=False),
        sa.Column("answered_by", sa.Text(), nullable=True),
        sa.Column("answered_on", sa.Text(), nullable=True),
        sa.Column("remark", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_approval_requests")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "assumptions",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("history", sa.Text(), nullable=True),
        sa.Column("method", sa.Text(), nullable=False),
        sa.Column("years", sa.BigInteger(), nullable=False),
        sa.Column("paths", sa.BigInteger(), nullable=False),
        sa.Column("seed", sa.BigInteger(), nullable=False),
        sa.Column("opening", sa.BigInteger(), nullable=True),
        sa.Column("lost_value", sa.BigInteger(), nullable=True),
        sa.Column("area_trend", sa.BigInteger(), nullable=True),
        sa.Column("price_trend", sa.BigInteger(), nullable=True),
        sa.Column("interest", sa.BigInteger(), nullable=True),
        sa.Column("expenses", sa.BigInteger(), nullable=True),
        sa.Column("bad_years", sa.BigInteger(), nullable=True),
        sa.Column("bad_from", sa.BigInteger(), nullable=True),
        sa.Column("bad_harvest", sa.BigInteger(), nullable=True),
        sa.Column("retention", sa.BigInteger(), nullable=True),
        sa.Column("treaty_limit", sa.BigInteger(), nullable=True),
        sa.Column("treaty_premium", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_assumptions")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "bank_confirmations",
        sa.Column("run", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("heir", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("statement_line", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("run", "account", "heir", name=op.f("pk_bank_confirmations")),
        sqlite_with_rowid=False,
    )
    op.create_index(
        op.f("ix_bank_confirmations_statement_line"),
        "bank_confirmations",
        ["statement_line"],
        unique=False,
    )
    op.create_table(
        "bank_files",
        sa.Column("run", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("board_account", sa.Text(), nullable=False),
        sa.Column("value_date", sa.Text(), nullable=False),
        sa.Column("count", sa.BigInteger(), nullable=False),
        sa.Column("total", sa.BigInteger(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("written_by", sa.Text(), nullable=False),
        sa.Column("written_on", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("run", "number", name=op.f("pk_bank_files")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "bank_layouts",
        sa.Column("name", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("description", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_bank_layouts")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "bank_lines",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("board_account", sa.Text(), nullable=False),
        sa.Column("statement", sa.BigInteger(), nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("reference", sa.Text(), nullable=False),
        sa.Column("details", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("match", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_bank_lines")),
        sqlite_with_rowid=False,
    )
    op.create_index(op.f("ix_bank_lines_match"), "bank_lines", ["match"], unique=False)
    op.create_table(
        "bank_postings",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("line", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("board_account", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", "line", name=op.f("pk_bank_postings")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "bank_statements",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("board_account", sa.Text(), nullable=False),
        sa.Column("file", sa.Text(), nullable=False),
        sa.Column("first_day", sa.Text(), nullable=False),
        sa.Column("last_day", sa.Text(), nullable=False),
        sa.Column("sequence", sa.BigInteger(), nullable=True),
        sa.Column("opening_balance", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_bank_statements")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "board_accounts",
        sa.Column("name", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("iban", sa.Text(), nullable=False),
        sa.Column("bic", sa.Text(), nullable=True),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_board_accounts")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "briefs",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("draft", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "draft", name=op.f("pk_briefs")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "cached_results",
        sa.Column("function", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("arguments", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("origin", sa.Text(), nullable=False),
        sa.Column("made_from", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("function", "arguments", name=op.f("pk_cached_results")),
        sqlite_with_rowid=True,
    )
    op.create_table(
        "cleared_accounts",
        sa.Column("bank_account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("bank_account", "number", name=op.f("pk_cleared_accounts")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "closings",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("last_day", sa.Text(), nullable=False),
        sa.Column("closed_at", sa.BigInteger(), nullable=False),
        sa.Column("reopened", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_closings")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "confirmations",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_confirmations")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "deaths",
        sa.Column("account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("died_on", sa.Text(), nullable=False),
        sa.Column("certificate", sa.Text(), nullable=True),
        sa.Column("document", sa.Text(), nullable=True),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("account", name=op.f("pk_deaths")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "drafts_sent_back",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("draft", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "draft", name=op.f("pk_drafts_sent_back")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "dropped_work",
        sa.Column("matter", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("number", sa.BigInteger(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("what", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=True),
        sa.Column("hash", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=True),
        sa.Column("restored_on", sa.Text(), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=False),
        sa.Column("answered_by", sa.Text(), nullable=True),
        sa.Column("remark", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("matter", name=op.f("pk_dropped_work")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "edit_reasons",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_edit_reasons")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "erased_keys",
        sa.Column("name", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_erased_keys")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "estimated_accounts",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("general_premium", sa.BigInteger(), nullable=False),
        sa.Column("fire_premium", sa.BigInteger(), nullable=False),
        sa.Column("compensation", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", "account", name=op.f("pk_estimated_accounts")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "estimated_areas",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("enlarged_area", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("percent", sa.BigInteger(), nullable=False),
        sa.Column("general_premium", sa.BigInteger(), nullable=False),
        sa.Column("compensation", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", "enlarged_area", name=op.f("pk_estimated_areas")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "estimates",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("as_of", sa.BigInteger(), nullable=False),
        sa.Column("rules", sa.Text(), nullable=False),
        sa.Column("withdrawn", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_estimates")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "fire_contacts",
        sa.Column("contact", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("reference", sa.Text(), nullable=False),
        sa.Column("holding", sa.Text(), nullable=False),
        sa.Column("way", sa.Text(), nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("person", sa.Text(), nullable=True),
        sa.Column("remarks", sa.Text(), nullable=True),
        sa.Column("recorded_by", sa.Text(), nullable=True),
        sa.Column("removed_on", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("contact", name=op.f("pk_fire_contacts")),
        sqlite_with_rowid=False,
    )
    op.create_index(
        op.f("ix_fire_contacts_reference"), "fire_contacts", ["reference"], unique=False
    )
    op.create_table(
        "frozen_payees",
        sa.Column("run", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("heir", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("bank", sa.Text(), nullable=False),
        sa.Column("reference", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("run", "account", "heir", name=op.f("pk_frozen_payees")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "heir_payments",
        sa.Column("run", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("share", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("held", sa.BigInteger(), nullable=False),
        sa.Column("sent_again", sa.BigInteger(), nullable=False),
        sa.Column("bank_account", sa.Text(), nullable=False),
        sa.Column("returned_on", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("run", "account", "number", name=op.f("pk_heir_payments")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "heirs",
        sa.Column("account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("share", sa.Text(), nullable=False),
        sa.Column("identity_number", sa.Text(), nullable=True),
        sa.Column("bank_account", sa.Text(), nullable=True),
        sa.Column("bank", sa.Text(), nullable=True),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("language", sa.Text(), nullable=True),
        sa.Column("representative", sa.Text(), nullable=True),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("account", "name", name=op.f("pk_heirs")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "heirs_accounts",
        sa.Column("account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("to_account", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("account", "name", name=op.f("pk_heirs_accounts")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "heirs_approvals",
        sa.Column("account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("account", name=op.f("pk_heirs_approvals")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "holding_findings",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("holding", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("gaps", sa.BigInteger(), nullable=True),
        sa.Column("weeds", sa.BigInteger(), nullable=True),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "holding", name=op.f("pk_holding_findings")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "holidays",
        sa.Column("day", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("observed", sa.Text(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("day", name=op.f("pk_holidays")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "import_edits",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("book", sa.Text(), nullable=False),
        sa.Column("needs", sa.Text(), nullable=False),
        sa.Column("file", sa.Text(), nullable=False),
        sa.Column("row", sa.BigInteger(), nullable=True),
        sa.Column("place", sa.BigInteger(), nullable=True),
        sa.Column("heading", sa.Text(), nullable=False),
        sa.Column("seen", sa.Text(), nullable=False),
        sa.Column("was", sa.Text(), nullable=False),
        sa.Column("now", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=True),
        sa.Column("settled_by", sa.BigInteger(), nullable=True),
        sa.Column("settled_note", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", "position", name=op.f("pk_import_edits")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "investments",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("ledger_account", sa.Text(), nullable=False),
        sa.Column("fund", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("placed_with", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("already_posted", sa.BigInteger(), nullable=False),
        sa.Column("made_on", sa.Text(), nullable=False),
        sa.Column("matures_on", sa.Text(), nullable=True),
        sa.Column("interest", sa.BigInteger(), nullable=True),
        sa.Column("recommendation", sa.Text(), nullable=False),
        sa.Column("authority", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_investments")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "ledger_codes",
        sa.Column("place", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("place", name=op.f("pk_ledger_codes")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "matched_items",
        sa.Column("item", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("match", sa.BigInteger(), nullable=False),
        sa.Column("ledger_entry", sa.BigInteger(), nullable=False),
        sa.Column("line", sa.BigInteger(), nullable=False),
        sa.Column("board_account", sa.Text(), nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("posted", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("item", name=op.f("pk_matched_items")),
        sqlite_with_rowid=False,
    )
    op.create_index(op.f("ix_matched_items_match"), "matched_items", ["match"], unique=False)
    op.create_table(
        "named_heads",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("side", sa.Text(), nullable=False),
        sa.Column("retired", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_named_heads")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "notes",
        sa.Column("account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("recorded_by", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("account", "number", name=op.f("pk_notes")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "opening_balances",
        sa.Column("account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("head", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("owed_to_board", sa.BigInteger(), nullable=False),
        sa.Column("as_at", sa.Text(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("account", "head", "crop_year", name=op.f("pk_opening_balances")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "past_harvests",
        sa.Column("year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("enlarged_area", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("harvest", sa.BigInteger(), nullable=False),
        sa.Column("file", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("year", "enlarged_area", name=op.f("pk_past_harvests")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "planned_visits",
        sa.Column("round", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("holding", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=False),
        sa.Column("inspector", sa.Text(), nullable=False),
        sa.Column("due_on", sa.Text(), nullable=False),
        sa.Column("by_lot", sa.BigInteger(), nullable=False),
        sa.Column("fires", sa.BigInteger(), nullable=True),
        sa.Column("planters_fires", sa.BigInteger(), nullable=True),
        sa.Column("yield_year", sa.BigInteger(), nullable=True),
        sa.Column("yield_of_area", sa.BigInteger(), nullable=True),
        sa.Column("yield_of_usual", sa.BigInteger(), nullable=True),
        sa.Column("area_before", sa.BigInteger(), nullable=True),
        sa.Column("area_now", sa.BigInteger(), nullable=True),
        sa.Column("last_visited", sa.Text(), nullable=True),
        sa.Column("dropped_on", sa.Text(), nullable=True),
        sa.Column("dropped_because", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("round", "holding", name=op.f("pk_planned_visits")),
        sqlite_with_rowid=False,
    )
    op.create_index(op.f("ix_planned_visits_holding"), "planned_visits", ["holding"], unique=False)
    op.create_table(
        "plot_overlaps",
        sa.Column("holding", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("other", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("area", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("holding", "other", name=op.f("pk_plot_overlaps")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "plots",
        sa.Column("holding", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("shape", sa.Text(), nullable=False),
        sa.Column("area", sa.BigInteger(), nullable=False),
        sa.Column("west", sa.BigInteger(), nullable=False),
        sa.Column("south", sa.BigInteger(), nullable=False),
        sa.Column("east", sa.BigInteger(), nullable=False),
        sa.Column("north", sa.BigInteger(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("source_name", sa.Text(), nullable=True),
        sa.Column("added_by", sa.Text(), nullable=False),
        sa.Column("added_on", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("holding", name=op.f("pk_plots")),
        sqlite_with_rowid=False,
    )
    op.create_index(
        op.f("ix_plots_holding"),
        "plots",
        ["holding", "area", "west", "south", "east", "north"],
        unique=False,
    )
    op.create_table(
        "reform_rates",
        sa.Column("name", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("ranking", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("premium_pct", sa.BigInteger(), nullable=True),
        sa.Column("value_pct", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("name", "ranking", name=op.f("pk_reform_rates")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "reforms",
        sa.Column("name", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("threshold", sa.BigInteger(), nullable=True),
        sa.Column("premium_scale", sa.BigInteger(), nullable=True),
        sa.Column("value_scale", sa.BigInteger(), nullable=True),
        sa.Column("retention", sa.BigInteger(), nullable=True),
        sa.Column("treaty_limit", sa.BigInteger(), nullable=True),
        sa.Column("treaty_premium", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_reforms")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "sent_marks",
        sa.Column("sent_at", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("hash", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("sent_at", name=op.f("pk_sent_marks")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "signatures",
        sa.Column("signature", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("inspection", sa.Text(), nullable=False),
        sa.Column("reference", sa.Text(), nullable=False),
        sa.Column("holding", sa.Text(), nullable=False),
        sa.Column("number", sa.BigInteger(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("signed_as", sa.Text(), nullable=False),
        sa.Column("agrees", sa.Text(), nullable=False),
        sa.Column("remarks", sa.Text(), nullable=True),
        sa.Column("way", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=True),
        sa.Column("area_burnt", sa.BigInteger(), nullable=True),
        sa.Column("cane_lost", sa.BigInteger(), nullable=True),
        sa.Column("grounds", sa.Text(), nullable=True),
        sa.Column("signed_on", sa.Text(), nullable=False),
        sa.Column("removed_on", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("signature", name=op.f("pk_signatures")),
        sqlite_with_rowid=False,
    )
    op.create_index(op.f("ix_signatures_reference"), "signatures", ["reference"], unique=False)
    op.create_table(
        "spent_numbers",
        sa.Column("series", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("number", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("series", name=op.f("pk_spent_numbers")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "spent_references",
        sa.Column("reference", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("matter", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("reference", name=op.f("pk_spent_references")),
        sqlite_with_rowid=False,
    )
    op.create_index(
        op.f("ix_spent_references_matter"), "spent_references", ["matter"], unique=False
    )
    op.create_table(
        "station_numbers",
        sa.Column("name", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("number", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_station_numbers")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "succession_scans",
        sa.Column("account", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("digest", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("account", "digest", name=op.f("pk_succession_scans")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tea_bills",
        sa.Column("policy", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("event", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("earlier_balance", sa.BigInteger(), nullable=False),
        sa.Column("percent", sa.BigInteger(), nullable=True),
        sa.Column("tax", sa.BigInteger(), nullable=True),
        sa.Column("stamp_duty", sa.BigInteger(), nullable=True),
        sa.Column("voucher", sa.Text(), nullable=True),
        sa.Column("broker", sa.Text(), nullable=True),
        sa.Column("commission_percent", sa.BigInteger(), nullable=True),
        sa.Column("commission", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("policy", "event", name=op.f("pk_tea_bills")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tea_brokers",
        sa.Column("broker", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("language", sa.Text(), nullable=False),
        sa.Column("commission_percent", sa.BigInteger(), nullable=False),
        sa.Column("tax_number", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("broker", name=op.f("pk_tea_brokers")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tea_claim_steps",
        sa.Column("policy", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("claim", sa.BigInteger(), nullable=False),
        sa.Column("event", sa.BigInteger(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("who", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("document", sa.Text(), nullable=True),
        sa.Column("struck", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("policy", "number", name=op.f("pk_tea_claim_steps")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tea_commission_payments",
        sa.Column("broker", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("struck", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("broker", "number", name=op.f("pk_tea_commission_payments")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tea_levies",
        sa.Column("kind", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("first_day", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("percent", sa.BigInteger(), nullable=True),
        sa.Column("amount", sa.BigInteger(), nullable=True),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("kind", "first_day", name=op.f("pk_tea_levies")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "treaties",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("reinsurer", sa.Text(), nullable=False),
        sa.Column("starts_on", sa.Text(), nullable=False),
        sa.Column("ends_on", sa.Text(), nullable=False),
        sa.Column("retention", sa.BigInteger(), nullable=True),
        sa.Column("cover", sa.BigInteger(), nullable=False),
        sa.Column("premium", sa.BigInteger(), nullable=False),
        sa.Column("authority", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_treaties")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "visit_rounds",
        sa.Column("round", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=False),
        sa.Column("number", sa.BigInteger(), nullable=False),
        sa.Column("starts_on", sa.Text(), nullable=False),
        sa.Column("ends_on", sa.Text(), nullable=False),
        sa.Column("seed", sa.BigInteger(), nullable=False),
        sa.Column("holdings_in_lot", sa.BigInteger(), nullable=False),
        sa.Column("method", sa.BigInteger(), nullable=False),
        sa.Column("planned_by", sa.Text(), nullable=False),
        sa.Column("planned_on", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("round", name=op.f("pk_visit_rounds")),
        sqlite_with_rowid=False,
    )
    op.add_column("bank_changes", sa.Column("bank", sa.Text(), nullable=True))
    op.add_column("bundles", sa.Column("format", sa.BigInteger(), nullable=True))
    op.add_column("checks", sa.Column("stake", sa.BigInteger(), nullable=True))
    op.add_column("fire_decisions", sa.Column("doubts", sa.Text(), nullable=True))
    op.add_column("fire_decisions", sa.Column("despite", sa.Text(), nullable=True))
    op.add_column("inspections", sa.Column("shared_with", sa.Text(), nullable=True))
    op.add_column("insureds", sa.Column("bank", sa.Text(), nullable=True))
    op.create_index(op.f("ix_journal_tables"), "journal", ["tables", "entry"], unique=False)
    op.create_index(op.f("ix_letters_account"), "letters", ["account"], unique=False)
    op.add_column("outlines", sa.Column("notes", sa.Text(), nullable=True))
    op.add_column("payment_runs", sa.Column("board_account", sa.Text(), nullable=True))
    op.add_column("payment_runs", sa.Column("reference", sa.Text(), nullable=True))
    op.add_column("payment_runs", sa.Column("sent_to_bank_on", sa.Text(), nullable=True))
    op.add_column("payment_runs", sa.Column("sent_to_syndicate_on", sa.Text(), nullable=True))
    op.drop_index(op.f("ix_postings_account"), table_name="postings")
    op.create_index(
        op.f("ix_postings_account"),
        "postings",
        ["account", "crop_year", "head", "amount"],
        unique=False,
    )
    op.add_column("stations", sa.Column("inspectors", sa.Text(), nullable=True))
    op.add_column("stations", sa.Column("inspectors_entry", sa.BigInteger(), nullable=True))
    op.add_column("stations", sa.Column("encrypted", sa.BigInteger(), nullable=True))
    op.add_column("tea_clients", sa.Column("contact", sa.Text(), nullable=True))
    op.add_column("tea_clients", sa.Column("phone", sa.Text(), nullable=True))
    op.add_column("tea_clients", sa.Column("email", sa.Text(), nullable=True))
    op.add_column("tea_clients", sa.Column("other_contacts", sa.Text(), nullable=True))
    op.add_column("tea_clients", sa.Column("tax_number", sa.Text(), nullable=True))
    op.add_column("tea_clients", sa.Column("broker", sa.Text(), nullable=True))
    op.add_column("visits", sa.Column("round", sa.Text(), nullable=True))
    op.add_column("visits", sa.Column("withdrawn_on", sa.Text(), nullable=True))
