"""The status bar: what was just done, and the progress of long work."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from sifdesk.language import _
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import button, label


class JobBar(QStatusBar):
    def __init__(self, context: AppContext) -> None:
        super().__init__(sizeGripEnabled=False)
        self._context = context
        self._what = label("", wrap=False)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedSize(240, 14)
        self.cancel = button(_("Cancel"), self._cancel)
        self.setFixedHeight(self.cancel.sizeHint().height() + 8)
        for widget in (self._what, self.bar, self.cancel):
            self.addPermanentWidget(widget)
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._update)
        context.jobs_changed.connect(self._update)
        context.told.connect(lambda text: self.showMessage(text, 12_000))
        self._update()

    def _update(self) -> None:
        jobs = self._context.jobs
        for widget in (self._what, self.bar, self.cancel):
            widget.setVisible(bool(jobs))
        if not jobs:
            self._timer.stop()
            return
        self._timer.start()
        job = jobs[-1]
        self._what.setText(job.what or job.title)
        self.bar.setRange(0, job.total)
        self.bar.setValue(job.done)
        self.cancel.setEnabled(not job.cancelled)

    def _cancel(self) -> None:
        if self._context.jobs:
            self._context.jobs[-1].cancelled = True
