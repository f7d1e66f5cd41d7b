"""To whom letters go once an insured has died (ruling 30)."""

from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.store.records import read
from sifdesk.store.tables.choices import YesNo
from sifdesk.store.tables.succession import Death, Heir


class Successors(NamedTuple):
    """The heirs of one insured, as a letter needs them."""

    since: date
    care_of: Heir | None  # the representative, or else the first heir who has an address


def successors_by_account(connection: Connection) -> dict[str, Successors]:
    found = {death.account: Successors(death.died_on, None) for death in read(connection, Death)}
    heirs = read(connection, Heir)
    for heir in sorted(heirs, key=lambda h: (h.representative != YesNo.YES, not h.address)):
        since, care_of = found.get(heir.account, Successors(date.min, None))
        found[heir.account] = Successors(since, care_of or heir)
    return found
