"""The second format. It only adds tables, indexes and optional columns."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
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
    op.add_column("checks", sa.Column("stake", sa.BigInteger(), nullable=True))
