"""The dialog that ends with an open office, or with none."""

import gc
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QLibraryInfo, QSize, Qt, QTranslator, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QProgressBar, QWidget

from sifdesk import language
from sifdesk.errors import Cancelled, Refused
from sifdesk.language import LANGUAGES, _
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import BadRows
from sifdesk.office.maintenance import encryption
from sifdesk.store.backup import SUFFIX
from sifdesk.store.keys import Locked
from sifdesk.sync.enrolment import checked_name
from sifdesk.sync.status import overview
from sifdesk.ui.first_start import ways_in
from sifdesk.ui.first_start.address import AddressForm
from sifdesk.ui.first_start.pages import Action, Choices, LaptopPage, ServerPage, StartPage
from sifdesk.ui.first_start.passphrase_pages import ForgottenPage, NewPassphrasePage, UnlockPage
from sifdesk.ui.first_start.recovery_key import RecoveryKeyView, recovery_key_advice
from sifdesk.ui.help import answer_f1
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.crash_log import explain
from sifdesk.ui.kit.passphrase import repeated
from sifdesk.ui.kit.scrolling import Scroller, reveal
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, row

T = TypeVar("T")


class Welcome(QDialog):
    _finished = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("sifdesk")
        self.office: Office | None = None
        self.is_idle = True
        self.page, self.banner = QWidget(), Banner()
        self._qt_texts = QTranslator(self)
        self._busy = QProgressBar(maximum=0, textVisible=False)
        self._busy.hide()
        self._extras = QWidget()
        names = (button(name, partial(self._speak, code)) for code, name in LANGUAGES.items())
        self._restore = button("", self._ask_for_backup)
        self._guide = button("", answer_f1(self, self._place_in_guide))
        self._extras.setLayout(row(self._restore, self._guide, STRETCH, *names))
        self._body = column(self.page, self.banner, self._busy, STRETCH, self._extras, margin=24)
        self.setLayout(column(Scroller(self._body)))
        self.resize(QSize(800, 540).boundedTo(self.screen().availableSize() * 0.9))
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._first_page: Action = self.offer_choices
        self.offer_choices()

    def ask(self) -> Office:
        self._run()
        if self.office is None:
            raise Cancelled
        return self.office

    def unlock(self, locked: Locked, *, is_database: bool) -> None:
        self.ask_for_passphrase(locked, is_database=is_database)
        if not self._run():
            raise Cancelled

    def ask_for_passphrase(self, locked: Locked, *, is_database: bool) -> None:
        """Show only the page for a passphrase. A database's can be replaced if it is forgotten."""

        def forgotten() -> None:
            self._turn_to(ForgottenPage(locked, reset, self._first_page if locked.lock else None))

        def reset(key: str, passphrase: str, again: str) -> None:
            self._work(
                lambda: encryption.reset_passphrase(locked.place, key, repeated(passphrase, again)),
                lambda done: self.accept(),
            )

        def ask() -> None:
            self._name_extras()
            self._ask_to_unlock(locked, self.accept, None, forgotten if is_database else None)
            self._extras.show()

        self._restore.hide()
        self.resize(QSize(640, 400).boundedTo(self.size()))
        self._first_page = forgotten if is_database and not locked.lock else ask
        self._first_page()

    def _run(self) -> bool:
        """Run the dialog until it closes. It may block, since there is no window yet."""
        gc.disable()  # as on the desk: no widget may be collected from the worker's thread
        try:
            accepted = bool(self.exec())
        finally:
            gc.enable()
            self._use("en")  # the window takes its language from the office
        self.deleteLater()
        return accepted

    def _name_extras(self) -> None:
        self._restore.setText(_("Restore from a file…"))
        self._guide.setText(_("Guide  (F1)"))

    def offer_choices(self) -> None:
        back = self.offer_choices
        self._name_extras()
        self._turn_to(
            Choices(
                lambda: self._start(ways_in.demo),
                lambda: self._turn_to(NewPassphrasePage(self._new_office, back, is_laptop=False)),
                lambda: self._turn_to(ServerPage(self._join, back, None)),
                lambda: self._turn_to(LaptopPage(self._named, back)),
            )
        )

    def ask_again(self, server: str | None, why: str) -> None:
        """Show the connection screen, for a server that would not open."""
        self._turn_to(ServerPage(self._join, None, server))
        self._complain(why)

    def reject(self) -> None:
        if self.is_idle:  # the outcome must have somewhere to be shown
            super().reject()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and isinstance(self.page, StartPage) and self.page.back:
            self.page.back.click()
        else:
            super().keyPressEvent(event)

    def _turn_to(self, page: QWidget) -> None:
        self._body.replaceWidget(self.page, page)
        self.page.hide()
        self.page.deleteLater()
        self.page = page
        page.show()
        page.setFocus()
        self.banner.say("")
        self._extras.setVisible(isinstance(page, Choices))

    def _place_in_guide(self) -> str:
        return {
            ServerPage: "server.md#join-the-offices-server",
            LaptopPage: "laptops.md#set-up-a-laptop",
            NewPassphrasePage: "encryption.md",
            UnlockPage: "encryption.md#unlock-the-records",
            ForgottenPage: "encryption.md#replace-a-forgotten-passphrase",
        }.get(type(self.page), "installing.md#the-first-start")

    def _speak(self, code: str) -> None:
        self._use(code)
        self._first_page()

    def _use(self, code: str) -> None:
        """Switch the language, also for Qt's own words in its file dialogs."""
        language.use(code)
        QApplication.removeTranslator(self._qt_texts)
        folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        if code != "en" and self._qt_texts.load(f"qtbase_{code}", folder):
            QApplication.installTranslator(self._qt_texts)

    def _join(self, form: AddressForm, create: bool) -> None:
        try:
            self._start(partial(ways_in.joined, form.location(), create=create))
        except Refused as refusal:
            self._complain(str(refusal))

    def _ask_to_unlock(
        self, locked: Locked, then: Action, back: Action | None, forgotten: Action | None = None
    ) -> None:
        def unlock(typed: str) -> None:
            self._work(lambda: locked.unlock(typed), lambda key: then())

        self._turn_to(UnlockPage(locked, unlock, back, forgotten))

    def _is_acceptable(self, passphrase: str, again: str) -> bool:
        try:
            encryption.check_passphrase(repeated(passphrase, again))
        except BadRows as refusal:
            self._complain(_explained(refusal))
            return False
        return True

    def _new_office(self, passphrase: str, again: str, keep_key: bool) -> None:
        def made(office: Office) -> None:
            self._show_recovery_key(office, self.accept)
            if keep_key:
                self._work(lambda: encryption.keep_on_this_computer(office), lambda done: None)

        if self._is_acceptable(passphrase, again):
            self._start(partial(ways_in.new_office, passphrase), made)

    def _show_recovery_key(self, office: Office, then: Action) -> None:
        key = office.database.site.key()
        assert key is not None
        view = RecoveryKeyView(key, office.database.place)
        title, go_on = _("The database's recovery key"), (_("I have put it somewhere safe"), then)
        self._turn_to(StartPage(title, recovery_key_advice(), go_on, None, view))

    def _named(self, typed: str) -> None:
        def chosen(passphrase: str, again: str, keep_key: bool) -> None:
            if self._is_acceptable(passphrase, again):
                self._request(name, passphrase)

        try:
            name = checked_name(typed)
        except Refused as refusal:
            self._complain(str(refusal))
            return
        self._turn_to(NewPassphrasePage(chosen, self.offer_choices, is_laptop=True))

    def _request(self, name: str, passphrase: str) -> None:
        def saved(laptop: Office) -> None:
            text = _(
                "Take {file} to the office. This laptop's fingerprint is {key}.",
                file=str(out),
                key=overview(laptop).fingerprint,
            )
            self._turn_to(StartPage(_("Set up a laptop"), text, (_("Continue"), self.accept), None))

        kinds = _("Requests to join") + " (*.sifrequest)"
        if out := file_dialogs.file_to_save(
            self, _("Save the request"), f"{name}.sifrequest", kinds
        ):
            self._start(
                partial(ways_in.new_laptop, name, out, passphrase),
                lambda laptop: self._show_recovery_key(laptop, lambda: saved(laptop)),
            )

    def _ask_for_backup(self) -> None:
        if files := file_dialogs.files_to_open(self, _("Restore"), f"{_('Backups')} (*{SUFFIX} *)"):
            self._start(lambda: ways_in.restored(files[0]))

    def _complain(self, text: str) -> None:
        self.banner.say(text, "error")
        reveal(self.banner)

    def _start(
        self, opening: Callable[[], Office], then: Callable[[Office], object] | None = None
    ) -> None:
        def opened(office: Office) -> None:
            self.office = office
            if then:
                then(office)
            else:
                self.accept()

        self._work(opening, opened)

    def _work(self, work: Callable[[], T], then: Callable[[T], object]) -> None:
        left_at = self.page.focusWidget() or self.page

        def arrive(outcome: Future[T]) -> None:
            self._set_idle(True)
            error = outcome.exception()
            if isinstance(error, Locked):
                self._ask_to_unlock(error, lambda: self._work(work, then), self._first_page)
            elif error:
                self._complain(_explained(error))
                left_at.setFocus()
                if isinstance(self.page, UnlockPage) and isinstance(left_at, QLineEdit):
                    left_at.selectAll()
            else:
                then(outcome.result())

        self.banner.say("")
        self._set_idle(False)
        pool = ThreadPoolExecutor(1)
        pool.submit(work).add_done_callback(lambda done: self._finished.emit(lambda: arrive(done)))
        pool.shutdown(wait=False)

    def _deliver(self, arrive: Action) -> None:
        arrive()

    def _set_idle(self, idle: bool) -> None:
        self.is_idle = idle
        self.page.setEnabled(idle)
        self._extras.setEnabled(idle)
        self._busy.setVisible(not idle)


def _explained(error: BaseException) -> str:
    return error.problems[0].expected if isinstance(error, BadRows) else explain(error)
