"""Records the death of an insured and their heirs (ruling 30)."""

from sifdesk.office.core.office import Office
from sifdesk.store.records import read
from sifdesk.store.tables.succession import Heir


def heirs_by_key(office: Office) -> dict[tuple[str, str], Heir]:
    """Return every heir, by account and name."""
    with office.reading() as connection:
        return {(heir.account, heir.name): heir for heir in read(connection, Heir)}
