import pytest

from sifdesk.office.books.definitions import INSUREDS
from sifdesk.office.core.office import Office
from sifdesk.ui.kit.book_rows import RowDialog
from tests import servers
from tests.register_scene import MARIE, edit_insured, insured
from tests.ui.driving import click, dialog, fill, go, settle, shown_text


def edit_marie(window, office, **typed):
    RowDialog(window.context, INSUREDS, insured(office, MARIE)).open()
    fill(window, **typed)


def test_another_clerks_change_shows_by_itself_and_is_not_typed_over(five, open_window, qtbot):
    window = open_window(five)
    go(window, "Planters")
    window.go("planters", MARIE)
    settle(window)
    edit_marie(window, five, address="Mill Road")
    with Office(five.database.place) as other:
        edit_insured(other, MARIE, phone="555 0199")
    qtbot.waitUntil(lambda: "555 0199" in shown_text(window.current), timeout=60_000)
    click(window, "Save")
    assert "changed this row in the meantime (Phone: 555 0199)" in shown_text(dialog(window))
    click(window, "Save")
    saved = insured(five, MARIE)
    assert (saved.address, saved.phone) == ("Mill Road", "555 0199")


@pytest.mark.skipif(not servers.URL, reason="needs .ci/with-server")
def test_a_dropped_connection_keeps_what_was_typed(five, open_window):
    window = open_window(five)
    edit_marie(window, five, address="Mill Road")
    form = dialog(window)
    servers.cut_off(five.database.place, for_good=True)
    click(window, "Save")
    assert dialog(window) is form
    assert "There is no connection" in shown_text(form)
    servers.let_in(five.database.place)
    click(window, "Save")
    assert insured(five, MARIE).address == "Mill Road"
