from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from sifdesk.ui.kit.widgets import button, row


def test_enter_presses_the_button_that_has_the_focus_and_not_the_default(qtbot):
    pressed, dialog = [], QDialog()
    qtbot.addWidget(dialog)
    save, cancel = (button(text, lambda t=text: pressed.append(t)) for text in ("Save", "Cancel"))
    dialog.setLayout(row(save, cancel))
    save.setDefault(True)
    dialog.show()
    qtbot.keyClick(cancel, Qt.Key.Key_Return)
    assert pressed == ["Cancel"]
