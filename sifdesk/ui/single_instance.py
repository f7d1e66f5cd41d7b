"""A double-clicked bundle goes to the window that this user has open already."""

import ctypes
import hashlib
import json
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtNetwork import QLocalServer, QLocalSocket

from sifdesk.files import data_folder
from sifdesk.store.dialects.addresses import is_server

FORMAT = 1
_WAIT = 5_000  # milliseconds, after which the open window is taken to be stuck
_LONGEST = 1 << 16
_TAKEN = b"taken\n"
_ANY_PROCESS = -1


def hand_over(location: str, bundle: Path) -> bool:
    """Pass a bundle to a window that has this database open, and tell whether one took it."""
    socket = _call(location)
    if not socket:
        return False
    if sys.platform == "win32":  # only the program that was just started may give the focus away
        ctypes.windll.user32.AllowSetForegroundWindow(_ANY_PROCESS)
    socket.write(json.dumps({"format": FORMAT, "bundle": str(bundle)}).encode() + b"\n")
    while not socket.canReadLine() and socket.waitForReadyRead(_WAIT):
        pass
    return socket.readLine().data() == _TAKEN


class SingleInstanceServer(QObject):
    def __init__(self, parent: QObject, location: str, show: Callable[[Path], object]) -> None:
        super().__init__(parent)
        self._location, self._show = location, show
        self.server = QLocalServer(self)
        self.server.setSocketOptions(QLocalServer.SocketOption.UserAccessOption)
        self.server.newConnection.connect(self._answer)

    def open(self) -> None:
        """Start listening, unless another window does. If it fails, a bundle opens a new window."""
        if not (self.server.isListening() or _call(self._location)):
            QLocalServer.removeServer(_name(self._location))  # one left by a crash
            self.server.listen(_name(self._location))

    def _answer(self) -> None:
        while socket := self.server.nextPendingConnection():
            socket.setReadBufferSize(_LONGEST)
            socket.disconnected.connect(socket.deleteLater)
            socket.readyRead.connect(lambda socket=socket: self._read(socket))
            self._read(socket)

    def _read(self, socket: QLocalSocket) -> None:
        if not socket.canReadLine():
            return
        bundle = None
        with suppress(ValueError, TypeError, KeyError):
            asked = json.loads(bytes(socket.readLine().data()))
            bundle = Path(asked["bundle"]) if asked["format"] == FORMAT else None
        if bundle:
            socket.write(_TAKEN)
            socket.flush()
        socket.disconnectFromServer()
        if bundle:
            self._show(bundle)


def _call(location: str) -> QLocalSocket | None:
    socket = QLocalSocket()
    socket.connectToServer(_name(location))
    return socket if socket.waitForConnected(_WAIT) else None


def _name(location: str) -> str:
    """Return where to listen: a pipe on Windows, or a socket in a folder of the user's own."""
    place = location if is_server(location) else Path(location).absolute()
    name = "sifdesk-" + hashlib.sha256(os.fsencode(f"{data_folder()} {place}")).hexdigest()[:16]
    if sys.platform == "win32":
        return name
    return str(Path(os.environ.get("XDG_RUNTIME_DIR") or data_folder()).absolute() / name)
