"""Finds insureds by a misspelt name, a phone number or a barcode, and tells namesakes apart."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import pairwise

from sqlalchemy import Connection, func, select

from sifdesk.language.folding import fold
from sifdesk.office.books.phones import PHONE_DIGITS, numbers_in
from sifdesk.office.core.cache import cached, changes_to
from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.records import SqlColumn
from sifdesk.store.rows import fetch
from sifdesk.store.tables.letters import letters

Namesakes = dict[str, dict[str, str]]  # by name, the locality of each account that bears it
_I = tables.insureds.c
_MOST = 50
_BARCODE = re.compile("L[A-Z2-7]{11}")
_TYPED_PHONE = re.compile(r"\+?[0-9 ().-]+")
_PARTICLE = 3  # letters: Le Clerc is also found as Leclerc
# The same name is spelt the French, the English or the Creole way: Ramdhun, Ramdoun, Ramdoon.
_SPELLINGS = {"ph": "f", "ou": "u", "oo": "u", "ee": "i", "y": "i", "h": "", "qu": "k", "c": "k"}
_SPELLINGS |= {"eau": "o", "au": "o", "w": "v", "z": "s"}
_SPELLING = re.compile("|".join(_SPELLINGS))
_NOT_A_LOCALITY = {"", "mauritius", "maurice", "ile maurice"}


def by_phone_or_barcode(connection: Connection, text: str) -> list[str]:
    """Return the accounts with this phone number, or the one that this barcode was printed for."""
    text = text.strip().upper()
    if _BARCODE.fullmatch(text):
        return list(connection.scalars(select(letters.c.account).where(letters.c.barcode == text)))
    digits = re.sub("[^0-9]", "", text)
    if not _TYPED_PHONE.fullmatch(text) or len(digits) < PHONE_DIGITS:
        return []
    ending = digits[-PHONE_DIGITS:]
    spaced = _I.phone.like(f"%{'%'.join(ending)}%")  # these digits in order, however they are set
    found = fetch(connection, select(_I.account, _I.phone).where(spaced))
    return [
        account
        for account, phone in found
        if any(number.endswith(ending) for number in numbers_in(phone))
    ][:_MOST]


def by_similar_name(office: Office, connection: Connection, text: str) -> list[str]:
    """Return the accounts whose names are spelt nearly like this, the nearest first."""
    words = re.findall(r"\w+", fold(text))
    if not words or any(map(str.isdigit, text)):
        return []
    query = select(_I.account, _I.name, _I.joint_names, _I.folded).order_by(_I.folded)
    names = office.until_changed(
        connection, "similar names", [tables.insureds], lambda: _Names(fetch(connection, query))
    )
    return names.nearest(words)


class _Names:
    """The words of everybody's names, by how they sound."""

    def __init__(self, people: Iterable[tuple[str, str, str | None, str]]) -> None:
        self._people: list[tuple[str, str]] = []  # account, and all that a search looks in
        by_word, words_of = defaultdict[str, list[int]](list), cache(_words_of)
        for place, (account, name, joint_names, folded) in enumerate(people):
            self._people.append((account, folded))
            for word in words_of(f"{name} {joint_names or ''}"):
                by_word[word].append(place)
        self._words = list(by_word)
        self._sounds = list(map(_sound, by_word))
        self._bearers = list(by_word.values())

    def nearest(self, words: Sequence[str]) -> list[str]:
        """Return those who have every word, either nearly in their name or exactly anywhere."""
        slips = [self._slips(word) for word in words]
        ranked = []
        for place in set().union(*slips):
            account, text = self._people[place]
            each = [
                0 if word in text else near.get(place)
                for word, near in zip(words, slips, strict=True)
            ]
            if None not in each:
                ranked.append((sum(filter(None, each)), place, account))
        return [account for _slips, _place, account in sorted(ranked)[:_MOST]]

    def _slips(self, word: str) -> dict[int, int]:
        """Return the people with a name near this word, and how many slips away it is."""
        from rapidfuzz.distance import OSA
        from rapidfuzz.process import extract

        found: dict[int, int] = {}
        for typed, known in ((word, self._words), (_sound(word), self._sounds)):
            allowed = (len(typed) >= 4) + (len(typed) >= 7)
            near = extract(typed, known, scorer=OSA.distance, score_cutoff=allowed, limit=None)
            for _known, slips, at in near:
                for place in self._bearers[at]:
                    found[place] = min(int(slips), found.get(place, allowed))
        return found


def _words_of(name: str) -> list[str]:
    words = re.findall(r"\w+", fold(name))
    return words + [one + next_ for one, next_ in pairwise(words) if len(one) <= _PARTICLE]


def _sound(word: str) -> str:
    spelt = _SPELLING.sub(lambda found: _SPELLINGS[found[0]], word)
    return re.sub(r"(.)\1+", r"\1", spelt).removesuffix("e")


def whereabouts() -> SqlColumn:
    """Select an insured's address or, for one who has none, where their latest land is."""
    land = tables.registrations.alias().c
    place = select(func.coalesce(land.locality, land.factory_area))
    latest = place.where(land.account == _I.account).order_by(land.crop_year.desc(), land.holding)
    return func.coalesce(_I.address, latest.limit(1).correlate(tables.insureds).scalar_subquery())


def locality_of(address: str | None) -> str:
    """Return the village or town that an address ends with, without a postcode."""
    parts = (re.sub(r"\b\d{5}\b", "", part).strip() for part in re.split("[,\n]", address or ""))
    return next((part for part in reversed([*parts]) if fold(part) not in _NOT_A_LOCALITY), "")


def with_locality(name: str, address: str | None) -> str:
    return f"{name} ({locality})" if (locality := locality_of(address)) else name


def namesakes(office: Office) -> Namesakes:
    """Return the names that several insureds bear, with where each of them lives."""
    with office.reading() as connection:
        find = partial(_namesakes, connection)
        return office.until_changed(connection, "namesakes", [tables.insureds], find)


@cached(changes_to(tables.insureds, tables.registrations))
def _namesakes(connection: Connection) -> Namesakes:
    name = func.lower(_I.name)
    shared = select(name).group_by(name).having(func.count() > 1).correlate(None)
    query = select(_I.name, _I.account, whereabouts()).where(name.in_(shared))
    rows = [(*row, locality_of(row[2])) for row in fetch(connection, query)]
    counts = Counter((name, locality) for name, _account, _address, locality in rows)
    found: Namesakes = {}
    for written, account, address, locality in rows:
        if locality:  # two of one village are told apart by their streets
            is_enough = counts[written, locality] == 1
            where = locality if is_enough else address.replace("\n", ", ")
            found.setdefault(written, {})[account] = where
    return found
