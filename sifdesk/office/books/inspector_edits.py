"""Figures that an inspector put straight into the book of fires.

They count in the assessment like any others, so they wait for a supervisor's confirmation. The
book's own history says who changed what: a mark set on a laptop could not be trusted.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache, partial

from sqlalchemy import Connection, func, select

from sifdesk.law.fire_premium import DISCOUNT_YEARS
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import RIGHTS_OF, Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.users.accounts import names_by_login
from sifdesk.store import tables
from sifdesk.store.rows import Record, as_json, fetch, find, find_as_of
from sifdesk.store.tables.field_work import fire_decisions

_VERDICT = ("cane_lost", "refused_under")
FIGURES = ("area_burnt", *_VERDICT)
_WATCHED = (*FIGURES, "holding", "fire_date", "posted_on")  # each can change what is paid
_FROM_A_BUNDLE = "bundle-edit"


@dataclass
class Correction:
    who: str = ""  # logins
    names: str = ""
    day: str | None = None  # on which it was entered here
    entry: int = 0
    crop_years: set[int] = field(default_factory=set)  # whose amounts rest on what is unconfirmed
    figures: Record = field(default_factory=dict)  # as the inspector gave them, confirmed or not
    agreed: Record = field(default_factory=dict)  # the row without what is unconfirmed
    unconfirmed: list[str] = field(default_factory=list)

    def refuse_its_author(self, office: Office) -> None:
        for who in self.who.split(", "):  # a bundle may bring several people's
            office.refuse_own_work(who)


def has_verdict(fire: Record) -> bool:
    return fire["cane_lost"] is not None or bool(fire["refused_under"])


def corrections(connection: Connection, reference: str | None = None) -> dict[str, Correction]:
    """Of every fire that has one, or of this one."""
    past, decided = tables.superseded.c, fire_decisions.c
    earlier = select(past.row).where(past.table_name == tables.fires.name)
    current = select(tables.fires.c.reference, tables.fires.c.entry)
    last = select(decided.reference, func.max(decided.entry)).group_by(decided.reference)
    if reference:
        last = last.where(decided.reference == reference)
        earlier = earlier.where(past.row_key == as_json([reference]))
        current = current.where(tables.fires.c.reference == reference)
    versions = defaultdict(list)
    for row in map(json.loads, connection.scalars(earlier.order_by(past.last_entry))):
        versions[row["reference"]].append(row)
    decisions: dict[str, int] = dict(fetch(connection, last))
    inspector_of = cache(partial(_inspector_of, connection, is_laptop(connection)))
    found = {}
    for name, entry in fetch(connection, current):
        if name not in versions and not inspector_of(entry):
            continue
        fire = find(connection, tables.fires, name) or {}
        correction = _followed([*versions[name], fire], decisions.get(name, 0), inspector_of)
        if correction.who:
            at = select(tables.journal.c.at).where(tables.journal.c.entry == correction.entry)
            correction.day = local_day(connection.execute(at).scalar_one()).isoformat()
            correction.names = names_by_login(connection)(correction.who)
            correction.crop_years = _years_affected(fire, correction)
            found[name] = correction
    return found


def end_of_entry(connection: Connection, entry: int) -> int:
    """A bundle's edits are entered table by table, but they arrive together."""
    journal = tables.journal.c
    if connection.scalar(select(journal.action).where(journal.entry == entry)) != _FROM_A_BUNDLE:
        return entry
    after = select(journal.entry).where(journal.entry > entry, journal.action != _FROM_A_BUNDLE)
    return connection.scalar(after.order_by(journal.entry).limit(1)) or entry


def _years_affected(fire: Record, correction: Correction) -> set[int]:
    """Whether a fire is compensated at all also sets the next years' fire premiums."""
    if not correction.unconfirmed:
        return set()
    both = (fire, correction.agreed)
    only_its_size = set(correction.unconfirmed) <= {"area_burnt", "cane_lost"}
    later = 0 if only_its_size and all(row["cane_lost"] for row in both) else DISCOUNT_YEARS
    years = (crop_year_of(date.fromisoformat(row["fire_date"])) for row in both)
    return {year + after for year in years for after in range(later + 1)}


def _followed(
    versions: Sequence[Record], decided_at: int, inspector_of: Callable[[int], str | None]
) -> Correction:
    before = versions[0] | dict.fromkeys(_VERDICT)
    found = Correction(agreed=dict(before))
    for row in versions:
        changed = {name: row[name] for name in _WATCHED if row[name] != before[name]}
        counts = changed and (has_verdict(before) or has_verdict(row))
        who = inspector_of(row["entry"]) if counts and row["entry"] != decided_at else None
        if who:
            found.who, found.entry = who, row["entry"]
            still = {name for name, value in found.figures.items() if row[name] == value}
            found.figures = {n: row[n] for n in FIGURES if n in changed or n in still}
        if not who or row["entry"] <= decided_at:
            found.agreed |= changed
        before = row
    if has_verdict(before) or has_verdict(found.agreed):
        found.unconfirmed = [name for name in _WATCHED if before[name] != found.agreed[name]]
    return found


def _inspector_of(connection: Connection, on_a_laptop: bool, entry: int) -> str | None:
    """Who made the entry, if it was made on a laptop or by an inspector who may not approve."""
    journal = tables.journal.c
    made = select(journal.who, journal.action).where(journal.entry == entry)
    who, action = connection.execute(made).one()
    if on_a_laptop:  # what the office sends is for the office to judge
        return None if action == _FROM_A_BUNDLE else who or "?"
    if action == _FROM_A_BUNDLE:
        return who or "?"
    user = find_as_of(connection, tables.users, [who], entry)
    roles = user["roles"].split("+") if user else []
    rights = {right for role in roles for right in RIGHTS_OF[role]}
    return who if Right.INSPECT in rights and Right.APPROVE not in rights else None
