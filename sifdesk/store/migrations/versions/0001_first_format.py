"""The first format. Written by Alembic from the tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "about",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_about"),
        sqlite_with_rowid=False,
    )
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
        "areas",
        sa.Column("factory_area", sa.Text(), nullable=False),
        sa.Column("from_crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("enlarged_area", sa.Text(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("factory_area", "from_crop_year", name="pk_areas"),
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
        "attachments",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("digest", name="pk_attachments"),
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
        "declarations",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("enlarged_area", sa.Text(), nullable=False),
        sa.Column("insured_class", sa.Text(), nullable=False),
        sa.Column("causes", sa.Text(), nullable=False),
        sa.Column("declared_on", sa.Text(), nullable=False),
        sa.Column("court_order", sa.Text(), nullable=True),
        sa.Column("court_order_on", sa.Text(), nullable=True),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint(
            "crop_year", "enlarged_area", "insured_class", name="pk_declarations"
        ),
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
        "findings",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("enlarged_area", sa.Text(), nullable=False),
        sa.Column("gaps", sa.BigInteger(), nullable=True),
        sa.Column("weeds", sa.BigInteger(), nullable=True),
        sa.Column("forfeited", sa.Text(), nullable=True),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "account", "enlarged_area", name="pk_findings"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "fires",
        sa.Column("reference", sa.Text(), nullable=False),
        sa.Column("holding", sa.Text(), nullable=False),
        sa.Column("fire_date", sa.Text(), nullable=False),
        sa.Column("posted_on", sa.Text(), nullable=False),
        sa.Column("area_burnt", sa.BigInteger(), nullable=False),
        sa.Column("cane_lost", sa.BigInteger(), nullable=True),
        sa.Column("refused_under", sa.Text(), nullable=True),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("reference", name="pk_fires"),
        sqlite_with_rowid=False,
    )
    op.create_index("ix_fires_holding", "fires", ["holding"], unique=False)
    op.create_table(
        "harvests",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("holding", sa.Text(), nullable=False),
        sa.Column("area_harvested", sa.BigInteger(), nullable=False),
        sa.Column("cane", sa.BigInteger(), nullable=False),
        sa.Column("extraction", sa.BigInteger(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "holding", name="pk_harvests"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "insureds",
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("phone", sa.Text(), nullable=True),
        sa.Column("language", sa.Text(), nullable=True),
        sa.Column("folded", sa.Text(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("account", name="pk_insureds"),
        sqlite_with_rowid=False,
    )
    op.create_index("ix_insureds_folded", "insureds", ["folded"], unique=False)
    op.create_table(
        "journal",
        sa.Column("entry", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("format", sa.BigInteger(), nullable=False),
        sa.Column("station", sa.Text(), nullable=False),
        sa.Column("at", sa.Text(), nullable=False),
        sa.Column("who", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("tables", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("previous_hash", sa.Text(), nullable=False),
        sa.Column("hash", sa.Text(), nullable=False),
        sa.Column("changes", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("entry", name="pk_journal"),
    )
    op.create_table(
        "prices",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("insured_class", sa.Text(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "insured_class", name="pk_prices"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "rankings",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("enlarged_area", sa.Text(), nullable=False),
        sa.Column("ranking", sa.BigInteger(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "account", "enlarged_area", name="pk_rankings"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "rates",
        sa.Column("rate", sa.Text(), nullable=False),
        sa.Column("from_crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("rate", "from_crop_year", name="pk_rates"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "settings",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_settings"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "superseded",
        sa.Column("table_name", sa.Text(), nullable=False),
        sa.Column("row_key", sa.Text(), nullable=False),
        sa.Column("last_entry", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("first_entry", sa.BigInteger(), nullable=False),
        sa.Column("row", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("table_name", "row_key", "last_entry", name="pk_superseded"),
    )
    op.create_table(
        "users",
        sa.Column("login", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("roles", sa.Text(), nullable=False),
        sa.Column("password_hash", sa.Text(), nullable=False),
        sa.Column("active", sa.BigInteger(), nullable=False),
        sa.Column("language", sa.Text(), nullable=True),
        sa.Column("failures", sa.BigInteger(), nullable=False),
        sa.Column("failed_at", sa.Text(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("login", name="pk_users"),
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
    op.create_table(
        "yields",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("enlarged_area", sa.Text(), nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("sugar_yield", sa.BigInteger(), nullable=False),
        sa.Column("extraction", sa.BigInteger(), nullable=True),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("crop_year", "enlarged_area", "account", name="pk_yields"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "factory_returns",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("enlarged_area", sa.Text(), nullable=False),
        sa.Column("miller_account", sa.Text(), nullable=False),
        sa.Column("sugar_to_planters", sa.BigInteger(), nullable=False),
        sa.Column("sugar_to_miller", sa.BigInteger(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["miller_account"], ["insureds.account"], name="fk_factory_returns_miller_account"
        ),
        sa.PrimaryKeyConstraint("crop_year", "enlarged_area", name="pk_factory_returns"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "registrations",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("holding", sa.Text(), nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("factory_area", sa.Text(), nullable=False),
        sa.Column("locality", sa.Text(), nullable=True),
        sa.Column("area_under_cane", sa.BigInteger(), nullable=False),
        sa.Column("area_to_harvest", sa.BigInteger(), nullable=False),
        sa.Column("registered_on", sa.Text(), nullable=False),
        sa.Column("owner_account", sa.Text(), nullable=True),
        sa.Column("owner_share", sa.BigInteger(), nullable=True),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["account"], ["insureds.account"], name="fk_registrations_account"),
        sa.ForeignKeyConstraint(
            ["owner_account"], ["insureds.account"], name="fk_registrations_owner_account"
        ),
        sa.PrimaryKeyConstraint("crop_year", "holding", name="pk_registrations"),
        sqlite_with_rowid=False,
    )
    op.create_index("ix_registrations_account", "registrations", ["account"], unique=False)
    op.create_index(
        "ix_registrations_owner_account",
        "registrations",
        ["owner_account"],
        unique=False,
        sqlite_where=sa.text("owner_account IS NOT NULL"),
        postgresql_where=sa.text("owner_account IS NOT NULL"),
    )
