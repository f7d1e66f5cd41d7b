"""One search over planters, holdings, fires, letters and policies, ignoring accents and case."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from operator import itemgetter
from typing import Any, NamedTuple

from sqlalchemy import Connection, Table, or_, select

from sifdesk.language import _, current
from sifdesk.language.folding import fold
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.search.text_index import Haystack
from sifdesk.office.tea.enabled import is_on
from sifdesk.store import tables
from sifdesk.store.journal import last_change_to
from sifdesk.store.rows import Record, distinct_years, fetch, records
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
        search = _Search(office, connection, words)
        found = [*search.insureds(), *search.holdings(), *search.fires()]
        found += search.letters() if sees_amounts else ()
    found += _tea_policies(office, words) if sees_amounts and is_on(office) else ()
    return sorted(found, key=lambda one: fold(one.number) != fold(text))


class _Search:
    def __init__(self, office: Office, connection: Connection, words: list[str]) -> None:
        self._office, self._connection, self._words = office, connection, words
        self._whole = {words[0], words[0].upper()}  # a number typed in full
        self._years = distinct_years(connection, tables.registrations)
        insureds = tables.insureds.c
        listed = select(insureds.account, insureds.folded).order_by(insureds.folded)
        self._accounts = self._among(tables.insureds, lambda: fetch(connection, listed))

    def insureds(self) -> Iterator[Found]:
        table = tables.insureds
        query = select(table).where(table.c.account.in_({*self._whole, *self._accounts}))
        for row in records(self._connection, query.order_by(table.c.folded)):
            account = row["account"]
            yield Found(
                _("Insured"), account, row["name"], row["address"] or "", ("planters", account)
            )

    def holdings(self) -> Iterator[Found]:
        """By part of a number or a locality in the last two years; by a whole number in any."""
        held = tables.registrations.c

        def listed() -> Iterator[tuple[str, str]]:
            query = select(held.holding, held.locality).where(held.crop_year.in_(self._years[-2:]))
            folded = cache(fold)
            for number, locality in sorted(set(fetch(self._connection, query)), key=itemgetter(0)):
                yield number, f"{fold(number)} {folded(locality or '')}"

        numbers = {*self._whole, *self._among(tables.registrations, listed)}
        for number, row in sorted(self._last_registered(numbers).items()):
            place, detail = (
                ("planters", row["account"], number),
                row["locality"] or row["factory_area"],
            )
            yield Found(_("Holding"), number, row["name"], detail, place)

    def fires(self) -> Iterator[Found]:
        """By reference or holding, and those on the land of the insureds found."""
        fires, held = tables.fires.c, tables.registrations.c

        def listed() -> Iterator[tuple[str, str]]:
            query = select(fires.reference, fires.holding).order_by(fires.fire_date.desc())
            return ((row[0], fold(" ".join(row))) for row in fetch(self._connection, query))

        land = select(held.holding).where(held.account.in_(self._accounts))
        wanted = or_(
            fires.reference.in_(self._among(tables.fires, listed)), fires.holding.in_(land)
        )
        query = select(tables.fires).where(wanted).order_by(fires.fire_date.desc())
        rows = records(self._connection, query.limit(2 * MOST))
        holders = self._last_registered({row["holding"] for row in rows})
        for row in rows:
            name = holders.get(row["holding"], {}).get("name", "")
            detail = f"{row['holding']}, {current().date(row['fire_date'])}"
            yield Found(_("Fire"), row["reference"], name, detail, ("fires", row["reference"]))

    def letters(self) -> Iterator[Found]:
        listed = select(letters.c.reference, letters.c.folded).order_by(letters.c.batch.desc())
        scanned = select(letters).where(letters.c.barcode == self._words[0].upper())
        rows = records(self._connection, scanned)
        if not rows:
            references = self._among(letters, lambda: fetch(self._connection, listed))
            rows = records(
                self._connection, select(letters).where(letters.c.reference.in_(references))
            )
        for row in rows:
            name, day = row["addressee"].split("\n")[0], current().date(local_day(row["issued_at"]))
            yield Found(_("Letter"), row["reference"], name, day, ("letters", row["reference"]))

    def _among(self, table: Table, listed: Callable[[], Iterable[Any]]) -> list[str]:
        """The texts of a table are read again only once it has changed."""
        changed = last_change_to(self._connection, [table])
        texts: Haystack[str] = self._office.remembered(
            f"find {table.name}", changed, lambda: Haystack(listed())
        )
        return texts.holding(self._words, MOST)

    def _last_registered(self, numbers: set[str]) -> dict[str, Record]:
        held, insureds = tables.registrations.c, tables.insureds.c
        query = (
            select(*held["holding", "account", "locality", "factory_area"], insureds.name)
            .join(tables.insureds, held.account == insureds.account)
            .where(held.crop_year.in_(self._years), held.holding.in_(numbers))
            .order_by(held.crop_year)
        )
        return {row["holding"]: row for row in records(self._connection, query)}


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
