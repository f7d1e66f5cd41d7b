"""Tables: tea."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.create_table(
        "tea_clients",
        sa.Column("client", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("language", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("client", name="pk_tea_clients"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tea_events",
        sa.Column("policy", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=False),
        sa.Column("working", sa.Text(), nullable=True),
        sa.Column("struck", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("policy", "number", name="pk_tea_events"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tea_past_years",
        sa.Column("risk", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("premium", sa.BigInteger(), nullable=False),
        sa.Column("claims_paid", sa.BigInteger(), nullable=False),
        sa.Column("claims_outstanding", sa.BigInteger(), nullable=False),
        sa.Column("recoveries", sa.BigInteger(), nullable=True),
        sa.Column("crop", sa.BigInteger(), nullable=True),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("risk", "year", name="pk_tea_past_years"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tea_policies",
        sa.Column("policy", sa.Text(), nullable=False),
        sa.Column("risk", sa.Text(), nullable=False),
        sa.Column("client", sa.Text(), nullable=False),
        sa.Column("year", sa.BigInteger(), nullable=False),
        sa.Column("start", sa.Text(), nullable=False),
        sa.Column("expiry", sa.Text(), nullable=False),
        sa.Column("quoted_on", sa.Text(), nullable=False),
        sa.Column("terms", sa.Text(), nullable=False),
        sa.Column("rates", sa.Text(), nullable=False),
        sa.Column("working", sa.Text(), nullable=False),
        sa.Column("premium", sa.BigInteger(), nullable=False),
        sa.Column("war_and_srcc", sa.BigInteger(), nullable=False),
        sa.Column("sum_insured", sa.BigInteger(), nullable=False),
        sa.Column("previous_insurer", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("policy", name="pk_tea_policies"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tea_rates",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("first_day", sa.Text(), nullable=False),
        sa.Column("percent", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("name", "first_day", name="pk_tea_rates"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tea_risks",
        sa.Column("risk", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("client", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("first_month", sa.BigInteger(), nullable=False),
        sa.Column("owner_since", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("risk", name="pk_tea_risks"),
        sqlite_with_rowid=False,
    )
