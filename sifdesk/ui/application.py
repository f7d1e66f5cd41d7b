"""Starts the window."""

import sys
from collections.abc import Callable

from PySide6.QtWidgets import QApplication, QMessageBox

from sifdesk.errors import Refused
from sifdesk.office.office import Office
from sifdesk.ui import theme
from sifdesk.ui.kit.widgets import message_box
from sifdesk.ui.shell import Window


def run(open_office: Callable[[], Office]) -> None:
    application = QApplication(sys.argv[:1])
    application.setApplicationName("sifdesk")
    theme.apply(application)
    application.styleHints().colorSchemeChanged.connect(lambda: theme.apply(application))
    sys.setswitchinterval(0.001)  # the window needs the interpreter back quickly from long work
    try:
        office = open_office()
    except Refused as refusal:
        # Started from a menu there is no terminal to read; started from one, nobody need click.
        if sys.stderr is None:
            message_box(None, str(refusal), QMessageBox.Icon.Critical).exec()
        raise
    with office:
        window = Window(office, offer_users=True)
        sys.excepthook = lambda kind, error, trace: window.desk.report(error)
        window.show()
        application.exec()
