"""The dialog that ends with an open office, or with none."""

import gc
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

from PySide6.QtCore import QLibraryInfo, QSize, Qt, QTranslator, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QProgressBar, QWidget

from sifdesk import language
from sifdesk.errors import Cancelled, Refused
from sifdesk.language import LANGUAGES, _
from sifdesk.office.core.office import Office
from sifdesk.store.backup import SUFFIX
from sifdesk.sync.enrolment import checked_name
from sifdesk.sync.status import overview
from sifdesk.ui.first_start import ways_in
from sifdesk.ui.first_start.address import AddressForm
from sifdesk.ui.first_start.pages import Choices, LaptopPage, ServerPage, StartPage
from sifdesk.ui.help import answer_f1
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.crash_log import explain
from sifdesk.ui.kit.scrolling import Scroller, reveal
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, row


class Welcome(QDialog):
    _finished = Signal(object, object)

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
        self._finished.connect(self._arrive, Qt.ConnectionType.QueuedConnection)
        self.offer_choices()

    def ask(self) -> Office:
        """Run the dialog until it closes. It may block, since there is no window yet."""
        gc.disable()  # as on the desk: no widget may be collected from the worker's thread
        try:
            self.exec()
        finally:
            gc.enable()
            self._use("en")  # the window takes its language from the office
        self.deleteLater()
        if self.office is None:
            raise Cancelled
        return self.office

    def offer_choices(self) -> None:
        back = self.offer_choices
        self._restore.setText(_("Restore from a file…"))
        self._guide.setText(_("Guide  (F1)"))
        self._turn_to(
            Choices(
                lambda: self._start(ways_in.demo),
                lambda: self._start(ways_in.new_office),
                lambda: self._turn_to(ServerPage(self._join, back, None)),
                lambda: self._turn_to(LaptopPage(self._request, back)),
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
        }.get(type(self.page), "installing.md#the-first-start")

    def _speak(self, code: str) -> None:
        self._use(code)
        self.offer_choices()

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

    def _request(self, typed: str) -> None:
        def saved(laptop: Office) -> None:
            text = _(
                "Take {file} to the office. This laptop's fingerprint is {key}.",
                file=str(out),
                key=overview(laptop).fingerprint,
            )
            self._turn_to(StartPage(_("Set up a laptop"), text, (_("Continue"), self.accept), None))

        try:
            name = checked_name(typed)
        except Refused as refusal:
            self._complain(str(refusal))
            return
        kinds = _("Requests to join") + " (*.sifrequest)"
        if out := file_dialogs.file_to_save(
            self, _("Save the request"), f"{name}.sifrequest", kinds
        ):
            self._start(partial(ways_in.new_laptop, name, out), saved)

    def _ask_for_backup(self) -> None:
        if files := file_dialogs.files_to_open(self, _("Restore"), f"{_('Backups')} (*{SUFFIX} *)"):
            self._start(lambda: ways_in.restored(files[0]))

    def _complain(self, text: str) -> None:
        self.banner.say(text, "error")
        reveal(self.banner)

    def _start(
        self, opening: Callable[[], Office], then: Callable[[Office], object] | None = None
    ) -> None:
        self._left_at = self.page.focusWidget() or self.page
        self.banner.say("")
        self._set_idle(False)
        pool = ThreadPoolExecutor(1)
        pool.submit(opening).add_done_callback(lambda done: self._finished.emit(done, then))
        pool.shutdown(wait=False)

    def _arrive(self, outcome: Future[Office], then: Callable[[Office], object] | None) -> None:
        self._set_idle(True)
        if error := outcome.exception():
            self._complain(explain(error))
            self._left_at.setFocus()
            return
        self.office = outcome.result()
        if then:
            then(self.office)
        else:
            self.accept()

    def _set_idle(self, idle: bool) -> None:
        self.is_idle = idle
        self.page.setEnabled(idle)
        self._extras.setEnabled(idle)
        self._busy.setVisible(not idle)
