"""What watches over an open window: the daily backup, and a net under every slot."""

import sys
from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from sifdesk.language import _
from sifdesk.office.core import clock
from sifdesk.office.maintenance.backups import back_up_if_due
from sifdesk.ui.kit.crash_log import open_log_folder
from sifdesk.ui.kit.scratch import clear_after_crashes
from sifdesk.ui.kit.widgets import button
from sifdesk.ui.shell import Window


class Safeguards(QObject):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._context = context = window.context
        self._day: date | None = None
        self._log = button("", open_log_folder)
        window.statusBar().addPermanentWidget(self._log)
        self._log.hide()
        context.faulted.connect(self._offer_log)
        sys.excepthook = lambda kind, error, trace: context.report(error)
        # Not one shot at midnight: the computer may be asleep then.
        self.timer = QTimer(self, interval=60_000)
        self.timer.timeout.connect(self._back_up_on_a_new_day)
        self.timer.start()
        context.when_idle(self._back_up_on_a_new_day)  # beside it, Today takes three times as long
        context.when_idle(clear_after_crashes)

    def _offer_log(self) -> None:
        self._log.setText(_("Open the log's folder"))
        self._log.show()

    def _back_up_on_a_new_day(self) -> None:
        if self._day != clock.today():
            self._day = clock.today()
            self._context.load(self, lambda: back_up_if_due(self._context.office), self._backed_up)

    def _backed_up(self, made: Path | None) -> None:
        if made:
            self._context.changed.emit()  # Today may be warning of an old backup
