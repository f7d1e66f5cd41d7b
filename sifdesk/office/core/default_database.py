"""Which database this computer opens when none is named: its own file, or the server it joined."""

import json
from pathlib import Path

from sifdesk.errors import Refused
from sifdesk.files import data_folder, replacing
from sifdesk.language import _
from sifdesk.store import system_keyring
from sifdesk.store.dialects import addresses

FORMAT = 1


def own_file() -> Path:
    return data_folder() / "office.sifdesk"


def default_location() -> str:
    return joined_server() or str(own_file())


def is_first_start() -> bool:
    return not (own_file().exists() or has_joined())


def has_joined() -> bool:
    return _connection_file().exists()


def joined_server() -> str | None:
    file = _connection_file()
    try:
        saved = json.loads(file.read_bytes())
        if saved["format"] == FORMAT:
            return addresses.place_of(addresses.read_address(saved["server"]))
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (Refused, OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
        pass
    raise Refused(
        _("{file} is damaged, or is from a later release. Join the server again.", file=str(file))
    )


def remember_server(location: str) -> bool:
    """False if it has a password that the keyring would not keep."""
    url = addresses.read_address(location)
    place, password = addresses.place_of(url), addresses.password_in(url)
    with replacing(_connection_file()) as scratch:
        scratch.write_text(json.dumps({"format": FORMAT, "server": place}) + "\n", "ascii")
    return not password or system_keyring.keep_password(place, password)


def leave_server() -> str:
    """Returns the server's address. Its records are untouched."""
    if not (place := joined_server()):
        raise Refused(_("This computer has not joined a server."))
    system_keyring.forget_password(place)
    _connection_file().unlink()
    return place


def _connection_file() -> Path:
    return data_folder() / "connection.json"
