"""Figures that an inspector put straight into the book of fires.

They count in the assessment like any others, so they wait for a supervisor's confirmation. The
book's own history says who changed what: a mark set on a laptop could not be trusted.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, partial
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.law.fire_premium import DISCOUNT_YEARS
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import RIGHTS_OF, Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.users.accounts import names_by_login
from sifdesk.store import tables
from sifdesk.store.records import get, get_as_of
from sifdesk.store.rows import as_json, fetch
from sifdesk.store.schema import from_stored
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.core import User
from sifdesk.store.tables.field_work import fire_decisions

_FIGURES = ("area_burnt", "cane_lost", "refused_under")
_WATCHED = (*_FIGURES, "holding", "fire_date", "posted_on")  # each can change what is paid
_FROM_A_BUNDLE = "bundle-edit"


@dataclass(frozen=True, kw_only=True)
class Correction:
    """An inspector's last edit of a fire in the book, and what is still to be confirmed."""

    who: str  # logins
    names: str
    day: date  # on which it was entered here
    corrected: Fire  # the row as the inspector left it
    figures: list[str]  # the fields of it that the inspector gave, confirmed or not
    confirmed: Fire  # the row without the changes that are unconfirmed
    unconfirmed: list[str]  # the fields in which the book now differs from `confirmed`
    crop_years: set[int]  # whose amounts rest on what is unconfirmed

    @property
    def entry(self) -> int:
        return self.corrected.entry

    def refuse_its_author(self, office: Office) -> None:
        """Refuse if the user who is signed in made this correction."""
        for who in self.who.split(", "):  # a bundle may bring several people's
            office.refuse_own_work(who)


class _Edit(NamedTuple):
    who: str
    row: Fire
    figures: list[str]


def has_verdict(fire: Fire) -> bool:
    """Tell whether the book gives the fire a cane loss or a ground of refusal."""
    return fire.cane_lost is not None or bool(fire.refused_under)


def corrections(connection: Connection, reference: str | None = None) -> dict[str, Correction]:
    """Return inspectors' corrections by the fire's reference: all of them, or only this fire's."""
    past, decided = tables.superseded.c, fire_decisions.c
    earlier = select(past.row).where(past.table_name == tables.fires.name)
    current = select(tables.fires.c.reference, tables.fires.c.entry)
    last = select(decided.reference, func.max(decided.entry)).group_by(decided.reference)
    if reference:
        last = last.where(decided.reference == reference)
        earlier = earlier.where(past.row_key == as_json([reference]))
        current = current.where(tables.fires.c.reference == reference)
    versions = defaultdict(list)
    for text in connection.scalars(earlier.order_by(past.last_entry)):
        version = from_stored(Fire, json.loads(text))
        versions[version.reference].append(version)
    decided_at: dict[str, int] = dict(fetch(connection, last))
    inspector_of = cache(partial(inspector_of_entry, connection, is_laptop(connection)))
    found = {}
    for name, entry in fetch(connection, current):
        if (name in versions or inspector_of(entry)) and (fire := get(connection, Fire, name)):
            history = [*versions[name], fire]
            edit, confirmed = _replay(history, decided_at.get(name, 0), inspector_of)
            if edit:
                found[name] = _correction(connection, fire, edit, confirmed)
    return found


def end_of_entry(connection: Connection, entry: int) -> int:
    """Return the journal entry by which all that arrived with this one had been entered.

    A bundle's edits arrive together, but are entered table by table.
    """
    journal = tables.journal.c
    if connection.scalar(select(journal.action).where(journal.entry == entry)) != _FROM_A_BUNDLE:
        return entry
    after = select(journal.entry).where(journal.entry > entry, journal.action != _FROM_A_BUNDLE)
    return connection.scalar(after.order_by(journal.entry).limit(1)) or entry


def _correction(connection: Connection, fire: Fire, edit: _Edit, confirmed: Fire) -> Correction:
    at = select(tables.journal.c.at).where(tables.journal.c.entry == edit.row.entry)
    counts = has_verdict(fire) or has_verdict(confirmed)
    unconfirmed = _changed_fields(confirmed, fire) if counts else []
    return Correction(
        who=edit.who,
        names=names_by_login(connection)(edit.who),
        day=local_day(connection.execute(at).scalar_one()),
        corrected=edit.row,
        figures=edit.figures,
        confirmed=confirmed,
        unconfirmed=unconfirmed,
        crop_years=_years_affected(fire, confirmed, unconfirmed),
    )


def _years_affected(fire: Fire, confirmed: Fire, unconfirmed: list[str]) -> set[int]:
    """Return the crop years whose amounts the unconfirmed fields can change.

    Whether a fire is compensated at all also sets the next years' fire premiums.
    """
    if not unconfirmed:
        return set()
    only_its_size = set(unconfirmed) <= {"area_burnt", "cane_lost"}
    later = 0 if only_its_size and fire.cane_lost and confirmed.cane_lost else DISCOUNT_YEARS
    years = (crop_year_of(row.fire_date) for row in (fire, confirmed))
    return {year + after for year in years for after in range(later + 1)}


def _replay(
    versions: Sequence[Fire], decided_at: int, inspector_of: Callable[[int], str | None]
) -> tuple[_Edit | None, Fire]:
    """Go through a fire's history. Return an inspector's last edit, and the row as confirmed."""
    before = confirmed = replace(versions[0], cane_lost=None, refused_under=None)
    last: _Edit | None = None
    for row in versions:
        changed = _changed_fields(before, row)
        counts = changed and (has_verdict(before) or has_verdict(row))
        who = inspector_of(row.entry) if counts and row.entry != decided_at else None
        if who:
            kept = set(last.figures) - set(_changed_fields(last.row, row)) if last else set()
            last = _Edit(who, row, [name for name in _FIGURES if name in changed or name in kept])
        if not who or row.entry <= decided_at:
            confirmed = replace(confirmed, **{name: vars(row)[name] for name in changed})
        before = row
    return last, confirmed


def _changed_fields(before: Fire, after: Fire) -> list[str]:
    return [name for name in _WATCHED if vars(before)[name] != vars(after)[name]]


def inspector_of_entry(connection: Connection, on_a_laptop: bool, entry: int) -> str | None:
    """Return who made the entry, if on a laptop or as an inspector who may not approve."""
    journal = tables.journal.c
    made = select(journal.who, journal.action).where(journal.entry == entry)
    found = connection.execute(made).first()
    if found is None:  # the entry is still being written
        return None
    who, action = found
    if on_a_laptop:  # what the office sends is for the office to judge
        return None if action == _FROM_A_BUNDLE else who or "?"
    if action == _FROM_A_BUNDLE:
        return who or "?"
    user = get_as_of(connection, User, [who], entry)
    roles = user.roles.split("+") if user else []
    rights = {right for role in roles for right in RIGHTS_OF[role]}
    return who if Right.INSPECT in rights and Right.APPROVE not in rights else None
