"""One search over planters, holdings, fires, letters and policies, ignoring accents and case."""

from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import Connection, and_, or_, select

from sifdesk.language import _, current
from sifdesk.language.folding import fold
from sifdesk.office.clock import local_day
from sifdesk.office.office import Office
from sifdesk.office.rights import Right
from sifdesk.office.tea.insurer import is_on
from sifdesk.store import tables
from sifdesk.store.journal import last_change_to
from sifdesk.store.rows import distinct_years, fetch, records
from sifdesk.store.tables.letters import letters

MOST = 20  # of each kind


class Found(NamedTuple):
    kind: str
    number: str
    name: str
    detail: str
    place: tuple[str, ...]  # the screen that shows it, and where on it


def find_anything(office: Office, text: str) -> list[Found]:
    words = fold(text).split()
    if not words:
        return []
    sees_amounts = office.may(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        found = [
            *_insureds(connection, words),
            *_holdings(office, connection, words),
            *_fires(connection, words),
            *(_letters(connection, words) if sees_amounts else ()),
        ]
    found += _tea_policies(office, words) if sees_amounts and is_on(office) else ()
    return sorted(found, key=lambda one: fold(one.number) != fold(text))


def _insureds(connection: Connection, words: list[str]) -> Iterator[Found]:
    insureds = tables.insureds.c
    query = select(tables.insureds).where(
        *(insureds.folded.contains(w, autoescape=True) for w in words)
    )
    exact = select(tables.insureds).where(insureds.account.in_({words[0], words[0].upper()}))
    rows = records(connection, exact) + records(
        connection, query.order_by(insureds.folded).limit(MOST)
    )
    for account, row in {row["account"]: row for row in rows}.items():
        yield Found(_("Insured"), account, row["name"], row["address"] or "", ("planters", account))


def _holdings(office: Office, connection: Connection, words: list[str]) -> Iterator[Found]:
    """By part of a number or by locality among the last two years'; by a whole number in any."""
    held, insureds = tables.registrations.c, tables.insureds.c
    years = distinct_years(connection, tables.registrations)
    recent = held.crop_year.in_(years[-2:])
    places = office.remembered(
        "localities",
        last_change_to(connection, [tables.registrations]),
        lambda: {
            p: fold(p)
            for p in connection.scalars(select(held.locality).where(recent).distinct())
            if p
        },
    )
    fitting = (
        or_(
            held.holding.icontains(word, autoescape=True),
            held.locality.in_([place for place, folded in places.items() if word in folded]),
        )
        for word in words
    )
    query = select(tables.registrations, insureds.name).join(
        tables.insureds, held.account == insureds.account
    )
    whole = and_(held.crop_year.in_(years), held.holding.in_({words[0], words[0].upper()}))
    seen = set()
    for where in (whole, and_(recent, *fitting)):
        latest = query.where(where).order_by(held.crop_year.desc(), held.holding.desc())
        for row in records(connection, latest.limit(MOST)):
            if row["holding"] not in seen:
                seen.add(row["holding"])
                place = ("planters", row["account"], row["holding"])
                detail = row["locality"] or row["factory_area"]
                yield Found(_("Holding"), row["holding"], row["name"], detail, place)


def _fires(connection: Connection, words: list[str]) -> Iterator[Found]:
    fires, held, insureds = tables.fires.c, tables.registrations.c, tables.insureds.c
    years = distinct_years(connection, tables.registrations)
    named = select(insureds.account).where(
        *(insureds.folded.contains(w, autoescape=True) for w in words)
    )
    land = select(held.holding).where(held.account.in_(named.limit(MOST)))
    numbered = (
        or_(
            fires.reference.icontains(word, autoescape=True),
            fires.holding.icontains(word, autoescape=True),
        )
        for word in words
    )
    query = select(tables.fires).where(or_(and_(*numbered), fires.holding.in_(land)))
    holder = (
        select(insureds.name)
        .join(tables.registrations, held.account == insureds.account)
        .where(held.crop_year.in_(years))
        .order_by(held.crop_year.desc())
    )
    for row in records(connection, query.order_by(fires.fire_date.desc()).limit(MOST)):
        name = connection.scalar(holder.where(held.holding == row["holding"]).limit(1)) or ""
        detail = f"{row['holding']}, {current().date(row['fire_date'])}"
        yield Found(_("Fire"), row["reference"], name, detail, ("fires", row["reference"]))


def _letters(connection: Connection, words: list[str]) -> Iterator[Found]:
    scanned = records(connection, select(letters).where(letters.c.barcode == words[0].upper()))
    query = select(letters).where(*(letters.c.folded.contains(w, autoescape=True) for w in words))
    for row in scanned or records(connection, query.limit(MOST)):
        name, day = row["addressee"].split("\n")[0], current().date(local_day(row["issued_at"]))
        yield Found(_("Letter"), row["reference"], name, day, ("letters", row["reference"]))


def _tea_policies(office: Office, words: list[str]) -> Iterator[Found]:
    policies, clients, risks = tables.tea.policies, tables.tea.clients, tables.tea.risks
    query = (
        select(policies.c.policy, clients.c.name, risks.c.name)
        .join(clients, policies.c.client == clients.c.client)
        .join(risks, policies.c.risk == risks.c.risk)
        .order_by(policies.c.start.desc())
    )
    with office.reading() as connection:
        rows = [
            row for row in fetch(connection, query) if all(w in fold(" ".join(row)) for w in words)
        ]
    for number, client, risk in rows[:MOST]:
        yield Found(_("Tea policy"), number, client, risk, ("tea", number))
