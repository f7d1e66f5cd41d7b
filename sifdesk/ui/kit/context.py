"""What every screen shares: the office, work in the background, and ways to other screens."""

import gc
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget
from shiboken6 import isValid

from sifdesk.errors import Cancelled, Progress, Refused
from sifdesk.language import _
from sifdesk.office.core.cache import for_showing
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.unusual import Unusual, asking
from sifdesk.store.keys import Locked
from sifdesk.ui.kit.access import Access, read_access
from sifdesk.ui.kit.crash_log import explain, offer_log
from sifdesk.ui.kit.scratch import Scratch
from sifdesk.ui.kit.widgets import message_box

T = TypeVar("T")
_FULL_COLLECTION_EVERY = 100  # ticks
_IF_NEVER_PAINTED = 300  # milliseconds


@dataclass(eq=False)
class Job:
    """Long work that is running, with its progress."""

    title: str
    what: str = ""
    done: int = 0
    total: int = 0
    cancelled: bool = False

    def progress(self, what: str, done: int, total: int) -> None:
        if self.cancelled:
            raise Cancelled
        self.what, self.done, self.total = what, done, total


class AppContext(QObject):
    """Gives every screen the office, work in the background, and ways to other screens."""

    changed = Signal()  # the records, by this window or by anybody else
    went = Signal(tuple)
    told = Signal(str)
    jobs_changed = Signal()
    wants_administrator = Signal()
    faulted = Signal()  # a fault of our own has gone into the log
    _arrived = Signal(object)

    def __init__(self, office: Office, window: QWidget) -> None:
        super().__init__(window)
        self.office, self.window = office, window
        self.jobs: list[Job] = []
        # Work waits for the first paint, or it would take turns with building the window.
        self._shown = Event()
        self._pool = ThreadPoolExecutor(6, initializer=self._shown.wait)
        QTimer.singleShot(_IF_NEVER_PAINTED, self._shown.set)
        self._waiting, self._ticks, self._closed = 0, 0, False
        self._latest: dict[tuple[int, str], Future[Any]] = {}
        self._put_off: list[Callable[[], object]] = []
        self._scratch = Scratch()
        self._access = read_access(office)
        self._entry = self._access.entry
        self._arrived.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        # Left to itself, the collector may destroy a widget from a worker's thread, which crashes.
        gc.disable()
        self._timer = QTimer(self, interval=2000)
        self._timer.timeout.connect(self._tick)
        self._timer.start()

    @property
    def is_idle(self) -> bool:
        return not self._waiting

    def note_painting(self) -> None:
        if not self._shown.is_set():
            QTimer.singleShot(0, self._shown.set)

    def go(self, *place: object) -> None:
        """Open a screen, and a place on it."""
        self.went.emit(place)

    def tell(self, text: str) -> None:
        """Show a short message in the status bar."""
        self.told.emit(text)

    @property
    def access(self) -> Access:
        if self._access.login != self.office.login:  # somebody has just signed in
            self._access = read_access(self.office)
        return self._access

    def may(self, right: Right) -> bool:
        return right in self.access.rights

    def name_of(self, login: str) -> str:
        return self.access.name_of(login)

    def scratch_folder(self) -> Path:
        return self._scratch.new_folder()

    def run(
        self,
        title: str,
        work: Callable[[Progress], T],
        then: Callable[[T], object] | None = None,
        failed: Callable[[BaseException], object] | None = None,
        confirmed: tuple[str, ...] = (),
    ) -> None:
        """Do long work or a write in the background, with progress and Cancel, then refresh.

        If the work finds a value unusual, the user is asked, and on their word it is done again.
        So it is once they have given a passphrase that it needs.
        """
        if any(job.title == title for job in self.jobs):
            return
        job = Job(title)
        self.jobs.append(job)
        self.jobs_changed.emit()

        def finish(future: Future[T]) -> None:
            self.jobs.remove(job)
            self.jobs_changed.emit()
            error = future.exception()
            if isinstance(error, Unusual):
                sure = (*confirmed, error.remark)
                self._ask_if_sure(error, lambda: self.run(title, work, then, failed, sure), failed)
            elif isinstance(error, Locked):
                self._unlock(error, lambda: self.run(title, work, then, failed, confirmed), failed)
            elif error:
                (failed or self.report)(error)
            elif then:
                then(future.result())
            self.notice_changes()

        def start() -> T:
            with asking(confirmed):
                return work(job.progress)

        self._start(start, finish)

    def _unlock(
        self,
        locked: Locked,
        go_on: Callable[[], object],
        failed: Callable[[BaseException], object] | None,
    ) -> None:
        from sifdesk.ui.kit.passphrase import ask_to_unlock  # its form needs this module

        dialog = ask_to_unlock(self, locked)
        dialog.saved.connect(lambda: go_on())
        if failed:
            dialog.rejected.connect(lambda: failed(locked))

    def _ask_if_sure(
        self,
        unusual: Unusual,
        go_on: Callable[[], object],
        failed: Callable[[BaseException], object] | None,
    ) -> None:
        """Ask about an unusual value. Enter goes back, so that haste confirms nothing."""
        parent = QApplication.activeModalWidget() or self.window
        question = f"{unusual.remark}\n\n{_('Are you sure?')}"
        box = message_box(parent, question, QMessageBox.Icon.Question)
        yes = box.addButton(_("Yes, it is right"), QMessageBox.ButtonRole.AcceptRole)
        box.setDefaultButton(box.addButton(_("Correct it"), QMessageBox.ButtonRole.RejectRole))

        def answered() -> None:
            if box.clickedButton() is yes:
                go_on()
            elif failed:
                failed(unusual)

        box.finished.connect(answered)
        box.open()

    def load(
        self, owner: QObject, work: Callable[[], T], then: Callable[[T], object], name: str = ""
    ) -> None:
        """Read for a widget in the background. Only its latest read of this name is delivered."""
        if self._closed:  # a timer can still fire after the window has closed
            return
        key = (id(owner), name)

        def finish(future: Future[T]) -> None:
            if self._latest.get(key) is not future:
                return
            del self._latest[key]
            if error := future.exception():
                self.report(error)
            elif isValid(owner):
                then(future.result())

        earlier = self._latest.get(key)
        self._latest[key] = self._start(for_showing()(work), finish)
        if earlier:
            earlier.cancel()

    def when_idle(self, action: Callable[[], object]) -> None:
        if self.is_idle:
            action()
        else:
            self._put_off.append(action)

    def report(self, error: BaseException) -> None:
        if isinstance(error, Cancelled):
            self.tell(_("Cancelled."))
            return
        parent, text = QApplication.activeModalWidget() or self.window, self.explain(error)
        if isinstance(parent, QMessageBox) and parent.text() == text:
            return  # a fault that repeats must not bury the window in boxes
        box = message_box(parent, text, QMessageBox.Icon.Warning)
        if not isinstance(error, Refused | OSError):
            offer_log(box)
        box.open()

    def explain(self, error: BaseException) -> str:
        if not isinstance(error, Refused | Cancelled | OSError):
            self.faulted.emit()
        return explain(error)

    def notice_changes(self) -> None:
        """Look for changes in the background, since a lost server may take seconds to say so."""
        known = self._entry

        def look() -> Access | None:
            return read_access(self.office) if self.office.last_entry() != known else None

        self._start(look, self._noticed)

    def _noticed(self, asked: Future[Access | None]) -> None:
        try:
            access = asked.result()
        except Refused as refusal:
            self._entry = 0  # so that the screens are read again when it is back
            self.tell(str(refusal))
            return
        if access and access.entry != self._entry:
            self._access, self._entry = access, access.entry
            self.changed.emit()

    def close(self) -> None:
        self._closed = True
        self._timer.stop()
        for job in self.jobs:
            job.cancelled = True
        self._shown.set()
        self._pool.shutdown(cancel_futures=True)
        self._scratch.close()
        gc.enable()

    def _start(self, work: Callable[[], T], finish: Callable[[Future[T]], None]) -> Future[T]:
        self._waiting += 1
        future = self._pool.submit(work)
        future.add_done_callback(lambda done: self._arrived.emit(lambda: finish(done)))
        return future

    def _deliver(self, finish: Callable[[], None]) -> None:
        try:
            if not self._closed:
                finish()
        finally:
            self._waiting -= 1
            while self.is_idle and self._put_off and not self._closed:
                self._put_off.pop(0)()

    def _tick(self) -> None:
        if not self.is_idle:
            return
        self._ticks += 1
        gc.collect(1 if self._ticks % _FULL_COLLECTION_EVERY else 2)
        self.notice_changes()
