"""Which station this database is: the office, or an inspector's laptop."""

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.store import tables
from sifdesk.store.records import get
from sifdesk.store.tables.stations import OFFICE, StationNumber, this_station

_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # none that is misread as another
_CODE_LENGTH = 5
OFFICE_NUMBER = 1


def database_instance_id(connection: Connection) -> str:
    """Return the id that this database has had since it was made or last restored."""
    query = select(tables.about.c.value).where(tables.about.c.name == "station")
    return str(connection.scalar(query))


def station_code(connection: Connection) -> str:
    """Return the code in printed references. A restore changes it, so that none is repeated."""
    number = int(database_instance_id(connection), 16)
    return "".join(_LETTERS[(number >> 5 * place) % 32] for place in range(_CODE_LENGTH))


def station_number(connection: Connection) -> int | None:
    """Return the number that no other station has, or None until the office has sent one."""
    if not is_laptop(connection):
        return OFFICE_NUMBER
    given = get(connection, StationNumber, station_name(connection))
    return given.number if given else None


def station_name(connection: Connection) -> str:
    return connection.scalar(select(this_station.c.name)) or OFFICE


def is_laptop(connection: Connection) -> bool:
    return station_name(connection) != OFFICE


def station_title(name: str) -> str:
    """Return a station's name for the screen. Only the office's is translated."""
    return _("Office") if name == OFFICE else name
