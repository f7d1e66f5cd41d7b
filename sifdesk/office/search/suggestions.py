"""Finding insureds, and suggesting names as a clerk types."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Self

from sqlalchemy import Connection, case, or_, select

from sifdesk.language.folding import fold
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import PAGE, Listing
from sifdesk.office.search.people import (
    by_phone_or_barcode,
    by_similar_name,
    whereabouts,
    with_locality,
)
from sifdesk.store import tables
from sifdesk.store.records import Condition, SqlColumn
from sifdesk.store.rows import distinct_years, fetch
from sifdesk.store.tables.choices import InsuredKind

_SUGGESTIONS = 12


class ListedInsured(NamedTuple):
    """An insured in a list, with the address or place that tells them from a namesake."""

    account: str
    name: str
    locality: str | None


class _InsuredListing(Listing[ListedInsured]):
    """A list that also knows phone numbers and barcodes, and that forgives a misspelt name."""

    def searched(self, text: str) -> Self:
        exact, account = super().searched(text), tables.insureds.c.account
        if exact is self:
            return self
        order = self.order
        with self.office.reading() as connection:
            # One pass finds a few people, who are then counted and sorted without another.
            some = exact.query.with_only_columns(account).limit(PAGE)
            found = list(connection.scalars(some))
            if len(found) == PAGE:
                return exact
            found += by_phone_or_barcode(connection, text)
            if not found and (found := by_similar_name(self.office, connection, text)):
                order = _as_listed(found)
        return replace(self, query=self.query.where(account.in_(found)), order=order)


def insured_listing(office: Office) -> Listing[ListedInsured]:
    """List the insureds, to be searched by name, account, address, or a holding's whole number."""
    insureds, land = tables.insureds.c, tables.registrations.c
    with office.reading() as connection:
        years = distinct_years(connection, tables.registrations)

    def matches(word: str) -> Condition:
        holders = select(land.account).where(
            land.crop_year.in_(years), land.holding.in_({word, word.upper()})
        )
        return or_(insureds.folded.contains(word, autoescape=True), insureds.account.in_(holders))

    query = select(insureds.account, insureds.name, whereabouts().label("locality"))
    order = (insureds.folded, insureds.account)
    return _InsuredListing(office, query, order, matches, of=ListedInsured)


def _as_listed(accounts: list[str]) -> list[SqlColumn]:
    """Order insureds as they stand in this list."""
    places = {account: place for place, account in enumerate(accounts)}
    return [case(places, value=tables.insureds.c.account)]


def area_names(office: Office, what: str) -> list[str]:
    """Return the names of the areas in order. `what` is factory_area or enlarged_area."""
    with office.reading() as connection:
        return sorted(connection.scalars(select(tables.areas.c[what]).distinct()), key=fold)


def suggestions(
    office: Office, what: str, text: str, *, forgiving: bool = True
) -> list[tuple[str, str]]:
    """Return the accounts or holdings that fit the text, each with a name and a locality.

    `what` is account, miller or holding. If nothing fits, a forgiving search gives those whose
    names are spelt nearly so.
    """
    insureds, words = tables.insureds.c, fold(text).split()
    with office.reading() as connection:

        def find(*fits: Condition, order: Sequence[SqlColumn] = ()) -> list[tuple[str, str]]:
            if what == "holding":
                return _holdings(connection, fits)
            query = select(insureds.account, insureds.name, whereabouts()).where(*fits)
            if what == "miller":
                query = query.where(insureds.kind == InsuredKind.MILLER.value)
            rows = fetch(connection, query.order_by(*order, insureds.folded).limit(_SUGGESTIONS))
            return [(account, with_locality(name, place)) for account, name, place in rows]

        found = find(*(_has(word, what) for word in words))
        if found or not forgiving:
            return found
        others = by_phone_or_barcode(connection, text)
        others = others or by_similar_name(office, connection, text)
        return find(insureds.account.in_(others), order=_as_listed(others)) if others else []


def _has(word: str, what: str) -> Condition:
    named = tables.insureds.c.folded.contains(word, autoescape=True)
    numbered = tables.registrations.c.holding.icontains(word, autoescape=True)
    return or_(named, numbered) if what == "holding" else named


def name_of(office: Office, account: str) -> str:
    """Return an insured's name, or an empty text if there is no such account."""
    insureds = tables.insureds.c
    with office.reading() as connection:
        return connection.scalar(select(insureds.name).where(insureds.account == account)) or ""


def _holdings(connection: Connection, fits: Sequence[Condition]) -> list[tuple[str, str]]:
    insureds, land = tables.insureds.c, tables.registrations.c
    recent = distinct_years(connection, tables.registrations)[-2:]
    query = (
        select(land.holding, insureds.name, land.locality, land.factory_area)
        .join(tables.insureds, land.account == insureds.account)
        .where(land.crop_year.in_(recent), *fits)
        .order_by(land.crop_year.desc())
    )
    found: dict[str, str] = {}
    for holding, name, locality, area in fetch(connection, query.limit(2 * _SUGGESTIONS)):
        found.setdefault(holding, with_locality(name, locality or area))
    return sorted(found.items())[:_SUGGESTIONS]
