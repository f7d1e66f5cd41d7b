"""Tables: register."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "bank_changes",
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("what", sa.Text(), nullable=False),
        sa.Column("bank_account", sa.Text(), nullable=True),
        sa.Column("paid_through", sa.Text(), nullable=True),
        sa.Column("broker", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("account", "what", name="pk_bank_changes"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "given_up",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("holding", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "holding", name="pk_given_up"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "holding_documents",
        sa.Column("holding", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("holding", "digest", name="pk_holding_documents"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "last_numbers",
        sa.Column("what", sa.Text(), nullable=False),
        sa.Column("number", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("what", name="pk_last_numbers"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "return_calls",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("wanted", sa.Text(), nullable=False),
        sa.Column("called_on", sa.Text(), nullable=False),
        sa.Column("due_on", sa.Text(), nullable=False),
        sa.Column("received_on", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "account", "number", name="pk_return_calls"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "area_changes",
        sa.Column("holding", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("evidence", sa.Text(), nullable=False),
        sa.Column("under_cane_before", sa.BigInteger(), nullable=False),
        sa.Column("to_harvest_before", sa.BigInteger(), nullable=False),
        sa.Column("under_cane", sa.BigInteger(), nullable=False),
        sa.Column("to_harvest", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["account"], ["insureds.account"], name="fk_area_changes_account"),
        sa.PrimaryKeyConstraint("holding", "number", name="pk_area_changes"),
        sqlite_with_rowid=False,
    )
    op.create_index("ix_area_changes_account", "area_changes", ["account"], unique=False)
    op.create_table(
        "transfers",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("crop_year", sa.BigInteger(), nullable=False),
        sa.Column("holding", sa.Text(), nullable=True),
        sa.Column("former_holding", sa.Text(), nullable=True),
        sa.Column("factory_area", sa.Text(), nullable=False),
        sa.Column("area", sa.BigInteger(), nullable=True),
        sa.Column("from_account", sa.Text(), nullable=False),
        sa.Column("to_account", sa.Text(), nullable=False),
        sa.Column("notary", sa.Text(), nullable=False),
        sa.Column("deed_on", sa.Text(), nullable=False),
        sa.Column("notified_on", sa.Text(), nullable=False),
        sa.Column("ranking", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["from_account"], ["insureds.account"], name="fk_transfers_from_account"
        ),
        sa.ForeignKeyConstraint(
            ["to_account"], ["insureds.account"], name="fk_transfers_to_account"
        ),
        sa.PrimaryKeyConstraint("number", name="pk_transfers"),
        sqlite_with_rowid=False,
    )
