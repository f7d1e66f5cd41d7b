"""The encrypted office and laptops on which `histories` are played, and what each of them holds."""

import hashlib
import random
import re
import zlib
from contextlib import ExitStack
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from unittest.mock import patch

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey

from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.maintenance.backups import back_up
from sifdesk.store import backup
from sifdesk.store.dialects.sqlite import File
from sifdesk.store.keys import Key
from sifdesk.store.records import read
from sifdesk.store.tables.books import FactoryArea, Fire, Harvest, Insured, Registration
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.core import User
from sifdesk.sync.bundle.row_id import key_of
from sifdesk.sync.conflicts import open_conflicts
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from sifdesk.sync.receive import import_bundle

LAND = {"h0": "North", "h1": "East", "h2": "South"}
# Each is enrolled for the inspector of the same name. No areas means the whole island.
LAPTOPS = {"north": ["North"], "east": ["North", "East"], "south": []}
RELIEF = "relief"  # an inspector who is put on laptops and taken off them
DAY = date(2024, 9, 1)
_SECRET = re.compile(rb"secret of (\w+)")


def secret_of(owner: str) -> str:
    """Return text that may be only on a laptop that has this holding, or this inspector."""
    return f"secret of {owner}"


class Stations(ExitStack):
    """Four databases, which every history finds freshly enrolled."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder, self.chance = folder, random.Random()
        self._set_clock("enrolment")
        self._fix_chance()
        self.at = {name: self._encrypted(name) for name in ("office", *LAPTOPS)}
        self._fill(self.at["office"])
        for name, areas in LAPTOPS.items():
            request_to_join(self.at[name], name, folder / "request")
            enrol(
                self.at["office"], read_request(folder / "request"), folder / "first", areas, [name]
            )
            import_bundle(self.at[name], folder / "first")
            self.at[name].login = name
        self._fresh = {}
        for name, office in self.at.items():
            back_up(office, folder / f"{name}.new")
            office.close()
            self._fresh[name] = office.database.file.read_bytes()

    def begin(self, seed: str) -> None:
        """Put every station back as it was after the enrolment."""
        self._set_clock(seed)
        for name, office in self.at.items():
            office.close()
            office.database.file.write_bytes(self._fresh[name])
            office.last_entry()  # notices the change of database, as the program's start would

    def copy_over(self, name: str, file: Path) -> None:
        """Put a backup in place as somebody would with a file manager: the program is not told."""
        backup.overwrite(self.at[name].database.file, file)
        self.at[name].last_entry()

    def rows(self, name: str, *kinds) -> list:
        with self.at[name].database.reading() as connection:
            return [row for kind in kinds for row in read(connection, kind)]

    def queue(self, name: str) -> dict:
        return {
            (key_of(one.place)[0], one.field): {edit.value for edit in one.edits}
            for one in open_conflicts(self.at[name])
        }

    def pictures(self, name: str) -> set[str]:
        """Return the digests of a station's attachments, worked out from their content."""
        with self.at[name].database.reading() as connection:
            found = connection.exec_driver_sql("SELECT content FROM attachments").scalars()
            return {hashlib.sha256(content).hexdigest() for content in found}

    def secrets(self, name: str) -> set[str]:
        """Return whose secrets are anywhere in a station's tables, its past or its journal."""
        with self.at[name].database.reading() as connection:
            raw = connection.connection.driver_connection
            tables = raw.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
            found = [
                repr(raw.execute(f'SELECT * FROM "{t}"').fetchall()).encode() for (t,) in tables
            ]
            found += [zlib.decompress(one) for (one,) in raw.execute("SELECT changes FROM journal")]
        return {owner.decode() for owner in _SECRET.findall(b" ".join(found))}

    def _encrypted(self, name: str) -> Office:
        key = Key.new()
        with File(self.folder / f"{name}.sifdesk", key=key) as site:
            site.set_lock(key.locked_by(f"the passphrase of {name}"))
            with site.connection() as connection:
                site.prepare_new(connection)
        office = self.enter_context(Office(site.place, create=True))
        assert office.database.site.key_id() == key.id, f"{name} is not encrypted"
        return office

    def _fill(self, office: Office) -> None:
        with office.changing(Right.SET_UP, "edit") as change:
            for holding, area in LAND.items():
                planter = {"account": f"A{holding}"}
                land = {"crop_year": DAY.year, "holding": holding}
                change.add(
                    FactoryArea(factory_area=area, from_crop_year=2000, enlarged_area="Island"),
                    Insured(
                        **planter,
                        name=secret_of(holding),
                        kind=InsuredKind.PLANTER,
                        bank_account=secret_of("office"),
                    ),
                    Registration(
                        **planter,
                        **land,
                        factory_area=area,
                        area_under_cane=9000,
                        area_to_harvest=9000,
                        registered_on=DAY,
                    ),
                    Harvest(**land, area_harvested=9000, cane=70_000, extraction=1000),
                )
            change.add(
                Fire(reference="F0", holding="h0", fire_date=DAY, posted_on=DAY, area_burnt=0)
            )
            for login in (*self.at, RELIEF):
                roles = "supervisor+administrator" if login == "office" else "inspector"
                user = {"login": login, "name": login, "roles": roles, "active": True}
                change.add(User(**user, password_hash=secret_of(login), failures=0))
        office.login = "office"

    def _set_clock(self, seed: str) -> None:
        self.chance.seed(seed)
        self.time, self.skew = datetime(2024, 9, 3, tzinfo=UTC), timedelta()

    def _fix_chance(self) -> None:
        stations = self

        class Clock(datetime):
            @classmethod
            def now(cls, tz=None):
                stations.time += timedelta(seconds=1)
                return stations.time + stations.skew

        for module in ("store.journal", "sync.send", "office.core.clock"):
            self.enter_context(patch(f"sifdesk.{module}.datetime", Clock))
        self.enter_context(patch("os.urandom", self.chance.randbytes))
        self.enter_context(patch("getpass.getuser", lambda: "somebody"))
        for kind in (Ed25519PrivateKey, X25519PrivateKey):

            def generate(kind=kind):
                return kind.from_private_bytes(self.chance.randbytes(32))

            self.enter_context(patch.object(kind, "generate", generate))
