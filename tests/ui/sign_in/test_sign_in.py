import re

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import choose_language
from sifdesk.office.users.accounts import change_user, users
from sifdesk.ui.shell import Window
from tests.helpers import PASSWORD, act_as, staff
from tests.ui.driving import cells, click, dialog, fill, go, open_row, settle, shown_text, type_into


def at_gate(window, **values):
    for name, text in values.items():
        type_into(window.gate.form.fields[name].widget, text)
    QTest.keyClick(window.gate.form.fields["password"].widget, Qt.Key.Key_Return)
    settle(window)


def screens(window):
    return [window.menu.item(place).text() for place in range(window.menu.count())]


def test_the_first_start_makes_the_administrator_whose_key_opens_the_way_back_in(office, qtbot):
    window = Window(office, offer_users=True)
    qtbot.addWidget(window)
    window.show()
    at_gate(window, name="A. Admin", login="Admin", password=PASSWORD, password_again="other")
    assert "do not match" in window.gate.form.faults["password_again"].text()
    at_gate(window, password_again=PASSWORD)
    key = re.search(r"(\w{4}-){5}\w{4}", shown_text(dialog(window)))[0]
    click(window, "I have written it down")
    assert [user.login for user in users(office)] == ["admin"]

    assert "A. Admin" in shown_text(window)
    click(window, "Lock")
    click(window, "Lost password")
    at_gate(
        window, login="admin", key=key.lower(), password="a new one", password_again="a new one"
    )
    assert not window.is_locked
    assert key not in shown_text(dialog(window))


def test_a_database_with_users_opens_on_the_gate_and_shows_each_role_its_own(five, open_window):
    staff(five)
    with Office(five.database.place) as office:
        window = open_window(office)
        at_gate(window, login="inspector", password="wrong")
        assert window.is_locked
        assert "wrong" in window.gate.banner.text()
        at_gate(window, password=PASSWORD)
        assert {"Crop year", "Audit"}.isdisjoint(screens(window))
        window.lock()
        at_gate(window, login="auditor", password=PASSWORD)
        assert {"Crop year", "Audit"} <= set(screens(window))
        assert "Import" not in screens(window)


def test_an_idle_window_locks_and_keeps_what_was_being_typed(five, open_window, qtbot):
    staff(five)
    window = open_window(act_as(five, "supervisor"))
    open_row(window, go(window, "Settings").pages["rates"].table, "Late registration fee")
    fill(window, value="250")
    assert window.idle.timer.interval() == 10 * 60_000
    window.idle.timer.start(1)
    qtbot.waitUntil(lambda: window.is_locked)
    assert dialog(window) is None
    at_gate(window, password=PASSWORD)
    assert dialog(window).form.fields["value"].widget.text() == "250"


def test_the_administrator_adds_a_user_and_bars_one(office, open_window):
    staff(office)
    window = open_window(office)
    settings = go(window, "Settings")
    settings.show_place("users")
    click(window, "Add a user")
    fill(window, name="New Clerk", login="clerk", password=PASSWORD, password_again=PASSWORD)
    click(window, "Clerk")
    click(window, "Save")
    assert "taken" in dialog(window).form.faults["login"].text()
    fill(window, login="newclerk")
    click(window, "Save")
    table = settings.pages["users"].table
    open_row(window, table, "newclerk")
    fill(window, active="No")
    click(window, "Save")
    assert ["newclerk", "New Clerk", "Clerk", "No"] in cells(table)


def test_after_a_wrong_password_the_next_is_typed_afresh(office, open_window):
    staff(office)
    window = open_window(office)
    window.lock()
    at_gate(window, login="clerk", password="wrong")
    QTest.keyClicks(window.focusWidget(), PASSWORD)
    QTest.keyClick(window.focusWidget(), Qt.Key.Key_Return)
    settle(window)
    assert (window.is_locked, office.login) == (False, "clerk")


def test_the_gate_speaks_the_offices_language_and_then_each_user_has_their_own(office, open_window):
    choose_language(office, "fr")
    staff(office)
    choose_language(act_as(office, "clerk"), "en")
    office.login = None
    window = open_window(office)
    assert "Se connecter" in shown_text(window)
    at_gate(window, login="clerk", password=PASSWORD)
    assert "Settings" in screens(window)
    window.lock()
    at_gate(window, login="auditor", password=PASSWORD)
    assert "Paramètres" in screens(window)


def test_a_form_left_open_does_not_readmit_a_user_who_was_barred_meanwhile(office, open_window):
    staff(office)
    window = open_window(office)
    window.go("settings", "users")
    open_row(window, window.current.pages["users"].table, "clerk")
    change_user(office, "clerk", "Gone", ["clerk"], active=False)
    click(window, "Save")
    assert "Somebody else" in shown_text(dialog(window))
    assert users(office, "clerk") == []


def test_a_wrong_present_password_is_marked_beside_its_field(office, open_window):
    staff(office)
    window = open_window(act_as(office, "clerk"))
    window.go("settings", "own")
    click(window, "Change my password")
    fill(window, old_password="wrong", password="a new one", password_again="a new one")
    click(window, "Save")
    assert "not your current password" in dialog(window).form.faults["old_password"].text()
