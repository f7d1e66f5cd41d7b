import pytest
from PySide6.QtWidgets import QListWidgetItem

from sifdesk.office.core.rights import ROLES
from sifdesk.office.core.settings import choose_language
from sifdesk.office.tea.insurer import Insurer, set_up
from sifdesk.office.users.accounts import add_user, make_first_administrator
from sifdesk.office.users.passwords import sign_in
from sifdesk.ui.screens import SCREENS
from tests.ui.driving import settle

PASSWORD = "a long enough password"
ROOM = (1358, 684)  # what 1366 by 768 leaves beside Windows 11's task bar and the window's frame


@pytest.mark.parametrize("code", ["en", "fr"])
def test_the_sidebar_fits_a_small_display_for_a_user_with_every_role(office, open_window, code):
    set_up(office, Insurer("A tea insurer", "Kochi"), on=True)
    make_first_administrator(office, "admin", "Administrator", PASSWORD)
    add_user(office, "all", "Marie-Claire de la Grande Rivière", PASSWORD, list(ROLES))
    sign_in(office, "all", PASSWORD)
    choose_language(office, code)
    window = open_window(office)
    assert window.menu.count() == len(SCREENS)
    while window.menu.count() < 17:
        QListWidgetItem("Another screen", window.menu)
    window.resize(*ROOM)
    settle(window)
    assert window.height() == ROOM[1]
    assert window.menu.verticalScrollBar().maximum() == 0
