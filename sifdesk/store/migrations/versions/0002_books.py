"""Tables: books."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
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
        sa.Column("joint_names", sa.Text(), nullable=True),
        sa.Column("identity_number", sa.Text(), nullable=True),
        sa.Column("bank_account", sa.Text(), nullable=True),
        sa.Column("paid_through", sa.Text(), nullable=True),
        sa.Column("broker", sa.Text(), nullable=True),
        sa.Column("withdrawn_on", sa.Text(), nullable=True),
        sa.Column("folded", sa.Text(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("account", name="pk_insureds"),
        sqlite_with_rowid=False,
    )
    op.create_index("ix_insureds_folded", "insureds", ["folded"], unique=False)
    op.create_table(
        "lineage",
        sa.Column("former_holding", sa.Text(), nullable=False),
        sa.Column("holding", sa.Text(), nullable=False),
        sa.Column("from_crop_year", sa.BigInteger(), nullable=False),
        sa.Column("area", sa.BigInteger(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("former_holding", "holding", name="pk_lineage"),
        sqlite_with_rowid=False,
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
        "account_mergers",
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("merged_into", sa.Text(), nullable=False),
        sa.Column("from_crop_year", sa.BigInteger(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["merged_into"], ["insureds.account"], name="fk_account_mergers_merged_into"
        ),
        sa.PrimaryKeyConstraint("account", name="pk_account_mergers"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "factories",
        sa.Column("crop_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("factory_area", sa.Text(), nullable=False),
        sa.Column("miller_account", sa.Text(), nullable=False),
        sa.Column("registered_on", sa.Text(), nullable=False),
        sa.Column("source_file", sa.Text(), nullable=True),
        sa.Column("source_row", sa.BigInteger(), nullable=True),
        sa.Column("entry", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["miller_account"], ["insureds.account"], name="fk_factories_miller_account"
        ),
        sa.PrimaryKeyConstraint("crop_year", "factory_area", name="pk_factories"),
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
        sa.Column("variety", sa.Text(), nullable=True),
        sa.Column("category", sa.Text(), nullable=True),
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
    )
