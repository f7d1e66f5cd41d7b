"""Tables: assessment."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "acceptances",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("mark", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "mark", name="pk_acceptances"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "approvals",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("version", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("draft", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "version", name="pk_approvals"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "assessed_accounts",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("draft", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("general_premium", sa.BigInteger(), nullable=False),
        sa.Column("fire_premium", sa.BigInteger(), nullable=False),
        sa.Column("late_fee", sa.BigInteger(), nullable=False),
        sa.Column("compensation", sa.BigInteger(), nullable=False),
        sa.Column("fire_compensation", sa.BigInteger(), nullable=False),
        sa.Column("in_event_year", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "draft", "account", name="pk_assessed_accounts"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "assessed_units",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("draft", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("enlarged_area", sa.Text(), nullable=False),
        sa.Column("insured_class", sa.Text(), nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("ranking", sa.BigInteger(), nullable=False),
        sa.Column("normal_years", sa.Text(), nullable=False),
        sa.Column("insurable_sugar", sa.BigInteger(), nullable=False),
        sa.Column("sugar_accrued", sa.BigInteger(), nullable=False),
        sa.Column("general_premium", sa.BigInteger(), nullable=False),
        sa.Column("compensation", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint(
            "crop_year",
            "draft",
            "enlarged_area",
            "insured_class",
            "account",
            name="pk_assessed_units",
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "checks",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("draft", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("mark", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("holding", sa.Text(), nullable=False),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("weight", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "draft", "number", name="pk_checks"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "drafts",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("draft", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("as_of", sa.BigInteger(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("results", sa.Text(), nullable=False),
        sa.Column("rules", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "draft", name="pk_drafts"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "event_tests",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("draft", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("enlarged_area", sa.Text(), nullable=False),
        sa.Column("insured_class", sa.Text(), nullable=False),
        sa.Column("insurable_sugar", sa.BigInteger(), nullable=False),
        sa.Column("sugar_accrued", sa.BigInteger(), nullable=False),
        sa.Column("meets_test", sa.BigInteger(), nullable=False),
        sa.Column("declared", sa.BigInteger(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint(
            "crop_year", "draft", "enlarged_area", "insured_class", name="pk_event_tests"
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "workings",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("draft", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("first_account", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "draft", "first_account", name="pk_workings"),
        sqlite_with_rowid=False,
    )
