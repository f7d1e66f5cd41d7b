"""The queue of conflicts, and of changes that the office declined."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple
from uuid import uuid4

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.schema import Scalar
from sifdesk.store.tables.stations import OFFICE, DeclinedEdit, declined, merged
from sifdesk.sync.bundle.row_id import RowId
from sifdesk.sync.bundle.row_state import Author, Edit, State
from sifdesk.sync.changes.apply import writes_for_states
from sifdesk.sync.changes.local_edits import (
    EDIT_NAME,
    States,
    apply_edits,
    mark_edits_noted,
    new_edits,
)
from sifdesk.sync.send import exchanging, now, own_station


class Conflict(NamedTuple):
    """A field of a row to which stations gave different values."""

    place: RowId
    field: str
    edits: list[Edit]  # the one in force comes first
    about: str  # the fire's reference or the holding, where the key does not say it


def open_conflicts(office: Office) -> list[Conflict]:
    with office.reading() as connection:
        query = select(merged.c.table_name, merged.c.row_key).where(merged.c.conflicts > 0)
        places = sorted(RowId(name, key) for name, key in fetch(connection, query))
        states, me = States(connection, places), own_station(connection)
        if places and me:  # somebody may have edited them since the last exchange
            apply_edits(states, new_edits(connection, me)[0], me, only=set(places))
    return [
        _conflict(place, name, states[place])
        for place in places
        for name in states[place].conflicts
    ]


def choose(office: Office, conflict: Conflict, value: Scalar) -> None:
    """Settle a conflict at the office by keeping one of its values."""
    place, name = conflict.place, conflict.field
    with exchanging(office, Right.APPROVE) as exchange:
        me = own_station(exchange.connection)
        if not me or is_laptop(exchange.connection):
            raise Refused(_("Only the office can do this."))
        exchange.note_edits(me)
        states = States(exchange.connection, [place])
        values = {edit.value for edit in states[place].fields[name]}
        if values != {edit.value for edit in conflict.edits} or value not in values:
            raise Refused(_("This conflict has changed in the meantime. Check it again."))
        states[place].choose(
            Author(uuid4().hex[:EDIT_NAME], office.who, OFFICE, now()), name, value
        )
        with exchange.entry("conflict-choice", conflict.about) as change:
            for _authors, writes in writes_for_states(change.connection, states, [place]):
                writes.store(change)
            states.save(change, [place])
            mark_edits_noted(change)


def declined_changes(office: Office, since: int = 0) -> list[DeclinedEdit]:
    """Return the declined edits that nobody has dealt with, stored after the entry `since`."""
    waiting = declined.c.dismissed == 0, declined.c.entry > since
    with office.reading() as connection:
        return read(connection, DeclinedEdit, *waiting, order_by=[declined.c.entry])


def dismiss(office: Office, changes: Iterable[DeclinedEdit]) -> None:
    """Mark declined edits as dealt with."""
    with office.changing(Right.EXCHANGE, "declined-seen") as change:
        change.save(*(replace(one, dismissed=True) for one in changes))


def _conflict(place: RowId, name: str, state: State) -> Conflict:
    edits = sorted(
        state.fields[name], key=lambda edit: (edit != state.in_force(name), edit.by.edit)
    )
    return Conflict(
        place, name, edits, str(state.value("reference") or state.value("holding") or "")
    )
