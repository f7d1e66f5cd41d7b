"""An office and its laptops, for the tests of the exchange."""

from functools import cache
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import select

from sifdesk.files import data_folder
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.records import get, read
from sifdesk.store.tables import RECORD_TYPES
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from sifdesk.sync.receive import import_bundle
from sifdesk.sync.send import export_bundle
from tests.helpers import enter

FIRE = "F2023-001"
_numbers = count()


def _folder():
    return data_folder().parent  # the test's own


def fresh_file(station):
    return _folder() / f"{next(_numbers)}.sifbundle"


@cache
def _empty_database(name):
    """One for each name, since copies of one would share a station's code."""
    with TemporaryDirectory() as folder:
        Office(str(file := Path(folder) / name), create=True).close()
        return file.read_bytes()


def join(office, name, areas=(), inspectors=()):
    (file := _folder() / f"{name}.sifdesk").write_bytes(_empty_database(name))
    laptop = Office(str(file))
    request, first = fresh_file(office), fresh_file(office)
    request_to_join(laptop, name, request)
    enrol(office, read_request(request), first, areas, inspectors)
    import_bundle(laptop, first)
    return laptop


def bundle(station, to="office"):
    export_bundle(station, to, file := fresh_file(station))
    return file


def hand_in(laptop, office):
    return import_bundle(office, bundle(laptop))


def hand_out(office, laptop):
    return import_bundle(laptop, bundle(office, laptop.database.file.stem))


def exchange(office, *laptops):
    for laptop in laptops:
        hand_in(laptop, office)
    for laptop in laptops:
        hand_out(office, laptop)


def correct(station, reference=FIRE, **cells):
    enter(station, fires=f"reference,{','.join(cells)}\n{reference},{','.join(cells.values())}\n")


def record(station, reference, holding="H3"):
    days = {"fire_date": "2024-09-01", "posted_on": "2024-09-02"}
    correct(station, reference, holding=holding, area_burnt_ha="0.3", **days)


def withdraw(station, table, key):
    with station.changing(Right.REPORT_FIRES, "withdraw") as change:
        change.delete(get(change.connection, RECORD_TYPES[table.name], *key))


def rows(station, table):
    with station.database.reading() as connection:
        return read(connection, RECORD_TYPES[table.name])


def column(station, table, name):
    with station.database.reading() as connection:
        return set(connection.scalars(select(table.c[name])))


def fire(station, reference=FIRE):
    return next((row for row in rows(station, tables.fires) if row.reference == reference), None)
