"""The second format. It only adds tables, indexes and optional columns."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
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
        "confirmations",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_confirmations")),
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
        "edit_reasons",
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_edit_reasons")),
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
    op.add_column("checks", sa.Column("stake", sa.BigInteger(), nullable=True))
    op.add_column("outlines", sa.Column("notes", sa.Text(), nullable=True))
