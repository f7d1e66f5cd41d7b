"""Finding insureds, and suggesting names as a clerk types."""

from sqlalchemy import Connection, or_, select

from sifdesk.language.folding import fold
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import Listing
from sifdesk.store import tables
from sifdesk.store.records import Condition
from sifdesk.store.rows import distinct_years, fetch
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.choices import InsuredKind

_SUGGESTIONS = 12


def insured_listing(office: Office) -> Listing[Insured]:
    """List the insureds, to be searched by name, account, address, or a holding's whole number."""
    insureds, land = tables.insureds.c, tables.registrations.c
    with office.reading() as connection:
        years = distinct_years(connection, tables.registrations)

    def matches(word: str) -> Condition:
        holders = select(land.account).where(
            land.crop_year.in_(years), land.holding.in_({word, word.upper()})
        )
        return or_(insureds.folded.contains(word, autoescape=True), insureds.account.in_(holders))

    order = (insureds.folded, insureds.account)
    return Listing(office, select(tables.insureds), order, matches, of=Insured)


def area_names(office: Office, what: str) -> list[str]:
    """Return the names of the areas in order. `what` is factory_area or enlarged_area."""
    with office.reading() as connection:
        return sorted(connection.scalars(select(tables.areas.c[what]).distinct()), key=fold)


def suggestions(office: Office, what: str, text: str) -> list[tuple[str, str]]:
    """Return the accounts or holdings that fit the text, each with the insured's name.

    `what` is account, miller or holding.
    """
    insureds = tables.insureds.c
    words = fold(text).split()
    with office.reading() as connection:
        if what == "holding":
            return _holdings(connection, words)
        query = select(insureds.account, insureds.name).order_by(insureds.folded)
        query = query.where(*(insureds.folded.contains(word, autoescape=True) for word in words))
        if what == "miller":
            query = query.where(insureds.kind == InsuredKind.MILLER.value)
        return fetch(connection, query.limit(_SUGGESTIONS))


def name_of(office: Office, account: str) -> str:
    """Return an insured's name, or an empty text if there is no such account."""
    insureds = tables.insureds.c
    with office.reading() as connection:
        return connection.scalar(select(insureds.name).where(insureds.account == account)) or ""


def _holdings(connection: Connection, words: list[str]) -> list[tuple[str, str]]:
    insureds, land = tables.insureds.c, tables.registrations.c
    recent = distinct_years(connection, tables.registrations)[-2:]
    query = (
        select(land.holding, insureds.name)
        .join(tables.insureds, land.account == insureds.account)
        .where(land.crop_year.in_(recent))
        .order_by(land.crop_year.desc())
    )
    for word in words:
        named = insureds.folded.contains(word, autoescape=True)
        query = query.where(or_(named, land.holding.icontains(word, autoescape=True)))
    found: dict[str, str] = {}
    for holding, name in fetch(connection, query.limit(2 * _SUGGESTIONS)):
        found.setdefault(holding, name)
    return sorted(found.items())[:_SUGGESTIONS]
