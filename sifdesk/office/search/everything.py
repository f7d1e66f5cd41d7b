"""One search over planters, holdings, fires, letters and policies, ignoring accents and case."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache
from operator import itemgetter
from typing import NamedTuple

from sqlalchemy import Connection, Table, or_, select

from sifdesk.language import _, current
from sifdesk.language.folding import fold
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.search.people import by_phone_or_barcode, by_similar_name, whereabouts
from sifdesk.office.search.text_index import TextIndex
from sifdesk.office.tea.enabled import is_on
from sifdesk.store import tables
from sifdesk.store.journal import last_change_to
from sifdesk.store.records import read, read_as
from sifdesk.store.rows import distinct_years, fetch
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.letters import IssuedLetter, letters

MOST = 20  # of each kind
_CARD = "planters-card"


class SearchResult(NamedTuple):
    """A record that the search found."""

    kind: str
    number: str
    name: str
    detail: str
    place: tuple[str, ...]  # the screen that shows it, and where on it


class _Holder(NamedTuple):
    """A holding, and who last registered it."""

    holding: str
    account: str
    name: str
    locality: str | None
    factory_area: str


def find_anything(office: Office, text: str) -> list[SearchResult]:
    """Return the records that have every word of the text. One with that very number is first."""
    words = fold(text).split()
    if not words:
        return []
    sees_amounts = office.may(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        search = _Search(office, connection, words)
        found = [*search.insureds(), *search.holdings(), *search.fires()]
        found += search.letters() if sees_amounts else ()
        found += search.similar_names()
    found += _tea_policies(office, words) if sees_amounts and is_on(office) else ()
    return sorted(found, key=lambda one: fold(one.number) != fold(text))


class _Search:
    """One search, with a method for each kind of record."""

    def __init__(self, office: Office, connection: Connection, words: list[str]) -> None:
        self._office, self._connection, self._words = office, connection, words
        self._whole = {words[0], words[0].upper()}  # a number typed in full
        self._years = distinct_years(connection, tables.registrations)
        insureds = tables.insureds.c
        texts = select(insureds.account, insureds.folded).order_by(insureds.folded)
        self._accounts = self._matching(tables.insureds, lambda: fetch(connection, texts))
        self._text = text = " ".join(words)
        scanned = (letters.c.barcode == text.upper(), letters.c.kind != _CARD)
        if not connection.scalar(select(letters.c.reference).where(*scanned)):  # that is the letter
            self._accounts += by_phone_or_barcode(connection, text)

    def insureds(self) -> Iterator[SearchResult]:
        return self._insureds(_("Insured"), {*self._whole, *self._accounts})

    def similar_names(self) -> list[SearchResult]:
        """Find those whose names are spelt nearly so, when nobody's is spelt exactly so."""
        if self._accounts:
            return []
        nearest = by_similar_name(self._office, self._connection, self._text)[:MOST]
        found = self._insureds(_("Similar name"), nearest) if nearest else ()
        return sorted(found, key=lambda one: nearest.index(one.number))

    def _insureds(self, kind: str, accounts: Collection[str]) -> Iterator[SearchResult]:
        insureds = tables.insureds.c
        query = select(insureds.account, insureds.name, whereabouts()).order_by(insureds.folded)
        wanted = query.where(insureds.account.in_(accounts))
        for account, name, place in fetch(self._connection, wanted):
            yield SearchResult(kind, account, name, place or "", ("planters", account))

    def holdings(self) -> Iterator[SearchResult]:
        """Find holdings by a whole number, or in the last two years by a part or a locality."""
        land = tables.registrations.c

        def texts() -> Iterator[tuple[str, str]]:
            query = select(land.holding, land.locality).where(land.crop_year.in_(self._years[-2:]))
            folded = cache(fold)
            for number, locality in sorted(set(fetch(self._connection, query)), key=itemgetter(0)):
                yield number, f"{fold(number)} {folded(locality or '')}"

        numbers = {*self._whole, *self._matching(tables.registrations, texts)}
        for number, holder in sorted(self._last_holders(numbers).items()):
            place = ("planters", holder.account, number)
            detail = holder.locality or holder.factory_area
            yield SearchResult(_("Holding"), number, holder.name, detail, place)

    def fires(self) -> Iterator[SearchResult]:
        """Find fires by reference or holding, and those on the land of the insureds found."""
        fires, land = tables.fires.c, tables.registrations.c

        def texts() -> Iterator[tuple[str, str]]:
            query = select(fires.reference, fires.holding).order_by(fires.fire_date.desc())
            for reference, holding in fetch(self._connection, query):
                yield reference, fold(f"{reference} {holding}")

        their_land = select(land.holding).where(land.account.in_(self._accounts))
        wanted = or_(
            fires.reference.in_(self._matching(tables.fires, texts)), fires.holding.in_(their_land)
        )
        query = select(tables.fires).where(wanted).order_by(fires.fire_date.desc())
        found = read_as(self._connection, Fire, query.limit(2 * MOST))
        holders = self._last_holders({fire.holding for fire in found})
        for fire in found:
            name = holders[fire.holding].name if fire.holding in holders else ""
            detail = f"{fire.holding}, {current().date(fire.fire_date)}"
            yield SearchResult(_("Fire"), fire.reference, name, detail, ("fires", fire.reference))

    def letters(self) -> Iterator[SearchResult]:
        """Find the letter whose barcode was scanned, or else letters by their words."""
        texts = select(letters.c.reference, letters.c.folded).order_by(letters.c.batch.desc())
        found = read(self._connection, IssuedLetter, letters.c.barcode == self._words[0].upper())
        if not found:
            references = self._matching(letters, lambda: fetch(self._connection, texts))
            found = read(self._connection, IssuedLetter, letters.c.reference.in_(references))
        for letter in found:
            name, day = letter.addressee.split("\n")[0], current().date(local_day(letter.issued_at))
            place = ("letters", letter.reference)
            yield SearchResult(_("Letter"), letter.reference, name, day, place)

    def _matching(self, table: Table, texts: Callable[[], Iterable[tuple[str, str]]]) -> list[str]:
        """Return the keys of the texts that match. The texts are kept until the table changes."""
        changed = last_change_to(self._connection, [table])
        index: TextIndex[str] = self._office.remembered(
            f"find {table.name}", changed, lambda: TextIndex(texts())
        )
        return index.find(self._words, MOST)

    def _last_holders(self, numbers: set[str]) -> dict[str, _Holder]:
        land, insureds = tables.registrations.c, tables.insureds.c
        query = (
            select(*land["holding", "account", "locality", "factory_area"], insureds.name)
            .join(tables.insureds, land.account == insureds.account)
            .where(land.crop_year.in_(self._years), land.holding.in_(numbers))
            .order_by(land.crop_year)
        )
        return {one.holding: one for one in read_as(self._connection, _Holder, query)}


def _tea_policies(office: Office, words: list[str]) -> Iterator[SearchResult]:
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
        yield SearchResult(_("Tea policy"), number, client, risk, ("tea", number))
