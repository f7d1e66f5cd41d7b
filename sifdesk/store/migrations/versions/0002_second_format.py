"""The second format. It only adds tables, indexes and optional columns."""

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    pass
