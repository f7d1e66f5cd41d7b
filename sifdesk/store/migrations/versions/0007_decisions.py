"""Tables: decisions."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "actuary_reviews",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("actuary", sa.Text(), nullable=False),
        sa.Column("reviewed_on", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name="pk_actuary_reviews"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "publications",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=False),
        sa.Column("enlarged_area", sa.Text(), nullable=False),
        sa.Column("insured_class", sa.Text(), nullable=False),
        sa.Column("medium", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("published_on", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name="pk_publications"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "refiner_amounts",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("contract", sa.BigInteger(), nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("due_on", sa.Text(), nullable=False),
        sa.Column("basis", sa.Text(), nullable=False),
        sa.Column("reversed_on", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name="pk_refiner_amounts"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "appeals",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("section", sa.Text(), nullable=False),
        sa.Column("lodged_on", sa.Text(), nullable=False),
        sa.Column("court_reference", sa.Text(), nullable=False),
        sa.Column("grounds", sa.Text(), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=True),
        sa.Column("decided_on", sa.Text(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["account"], ["insureds.account"], name="fk_appeals_account"),
        sa.PrimaryKeyConstraint("number", name="pk_appeals"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "claims",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("lodged_on", sa.Text(), nullable=False),
        sa.Column("grounds", sa.Text(), nullable=False),
        sa.Column("changes_reported", sa.Text(), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=True),
        sa.Column("decided_on", sa.Text(), nullable=True),
        sa.Column("decided_by", sa.Text(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.Column("tests", sa.Text(), nullable=True),
        sa.Column("notified_on", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["account"], ["insureds.account"], name="fk_claims_account"),
        sa.PrimaryKeyConstraint("number", name="pk_claims"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "decisions",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("decided_on", sa.Text(), nullable=False),
        sa.Column("approver", sa.Text(), nullable=False),
        sa.Column("account", sa.Text(), nullable=True),
        sa.Column("enlarged_area", sa.Text(), nullable=True),
        sa.Column("holding", sa.Text(), nullable=True),
        sa.Column("other_account", sa.Text(), nullable=True),
        sa.Column("controller", sa.Text(), nullable=True),
        sa.Column("ranking", sa.BigInteger(), nullable=True),
        sa.Column("unreliable_year", sa.BigInteger(), nullable=True),
        sa.Column("sugar_yield", sa.BigInteger(), nullable=True),
        sa.Column("years_used", sa.BigInteger(), nullable=True),
        sa.Column("area", sa.BigInteger(), nullable=True),
        sa.Column("amount", sa.BigInteger(), nullable=True),
        sa.Column("cut", sa.BigInteger(), nullable=True),
        sa.Column("ended_on", sa.Text(), nullable=True),
        sa.Column("ended_by", sa.Text(), nullable=True),
        sa.Column("end_reason", sa.Text(), nullable=True),
        sa.Column("figure", sa.BigInteger(), nullable=True),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["account"], ["insureds.account"], name="fk_decisions_account"),
        sa.ForeignKeyConstraint(
            ["other_account"], ["insureds.account"], name="fk_decisions_other_account"
        ),
        sa.PrimaryKeyConstraint("number", name="pk_decisions"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "event_requests",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("enlarged_area", sa.Text(), nullable=False),
        sa.Column("insured_class", sa.Text(), nullable=False),
        sa.Column("requested_on", sa.Text(), nullable=False),
        sa.Column("refused_on", sa.Text(), nullable=True),
        sa.Column("refused_by", sa.Text(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.Column("notified_on", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account"], ["insureds.account"], name="fk_event_requests_account"
        ),
        sa.PrimaryKeyConstraint("number", name="pk_event_requests"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "refiner_contracts",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("shareholding_certificate", sa.Text(), nullable=False),
        sa.Column("shareholding_certified_on", sa.Text(), nullable=False),
        sa.Column("syndicate_certificate", sa.Text(), nullable=False),
        sa.Column("syndicate_certified_on", sa.Text(), nullable=False),
        sa.Column("starts_on", sa.Text(), nullable=False),
        sa.Column("ends_on", sa.Text(), nullable=False),
        sa.Column("terms", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account"], ["insureds.account"], name="fk_refiner_contracts_account"
        ),
        sa.PrimaryKeyConstraint("number", name="pk_refiner_contracts"),
        sqlite_with_rowid=False,
    )
