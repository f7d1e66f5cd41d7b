"""A death, a partition and taking things back, each from start to finish in the window."""

import pytest

from sifdesk.office.register.heirs import succession_of
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from tests.helpers import act_as, staff
from tests.register_scene import ANIL, IBAN, MARIE, PREM, SPRING, deed, held, insured, on
from tests.ui.driving import cells, choose, click, dialog, fill, settle, shown_text


@pytest.fixture(autouse=True)
def spring(monkeypatch):
    on(monkeypatch, SPRING)


def choose_command(window, account, menu, name):
    window.go("planters", account)
    settle(window)
    actions = getattr(window.current.page.commands, menu).menu().actions()
    next(action for action in actions if action.text() == name).trigger()
    settle(window)


def test_a_death_is_recorded_the_heirs_are_written_to_and_the_land_is_partitioned(
    five, open_window
):
    window = open_window(five)
    choose_command(window, MARIE, "insured_button", "Death and heirs…")
    fill(window, died_on="5/1/2025", document="Affidavit 3/2025")
    for name, share, bank in (("Luc", "1/3", IBAN), ("Zoé", "1/3", "")):
        click(window, "Add an heir")
        fill(window, name=name, share=share, bank_account=bank)
        click(window, "OK")
    click(window, "Save")
    assert "add up to 2/3" in dialog(window).banner.text()
    choose(window, dialog(window).table, "Zoé")
    click(window, "Change")
    fill(window, share="2/3")
    click(window, "OK")
    assert not dialog(window).banner.isVisible()
    click(window, "Save")
    assert [heir.share for heir in succession_of(five, MARIE).heirs] == ["1/3", "2/3"]
    assert "Payments go to Luc, Zoé." in shown_text(window.current)

    choose_command(window, MARIE, "insured_button", "Write to the heirs…")
    assert dialog(window).windowTitle() == "Letter to the heirs"
    dialog(window).close()

    choose_command(window, MARIE, "holding_button", "Partition, or sell to several…")
    click(window, "Open accounts for the heirs")
    fill(window, notary="Étude Nord", deed_on="3/3/2025")
    click(window, "Show the effect")
    click(window, "Save")
    parts = [held(five, "H3-1"), held(five, "H3-2")]
    owners = [(insured(five, part.account).name, part.area_under_cane) for part in parts]
    assert owners == [("Luc", 6_667), ("Zoé", 13_333)]
    assert dialog(window).windowTitle() == "Notice of transfer"


def test_a_clerk_corrects_a_slip_with_no_notice_and_undoes_it(five, open_window):
    staff(five)
    window = open_window(act_as(five, "clerk"))
    assert not window.undo_button.isVisible()
    choose_command(window, MARIE, "holding_button", "Change the area…")
    fill(window, area_under_cane="2.1", kind="Our typing mistake (no notice is sent)")
    click(window, "Save")
    assert dialog(window) is None
    assert held(five, "H3").area_under_cane == 21_000
    click(window, "Undo (Change of area: 2024 H3)")
    click(window, "Undo this")
    assert held(five, "H3").area_under_cane == 20_000
    assert not window.undo_button.isVisible()


def test_a_supervisor_reverses_a_clerks_transfer_with_a_reason(five, open_window):
    staff(five)
    transfer_land(act_as(five, "clerk"), TransferRequest("H4", deed(PREM)))
    window = open_window(act_as(five, "supervisor"))
    choose_command(window, ANIL, "insured_button", "Undo or reverse…")
    table = window.current.pages["recent"].table
    choose(window, table, "Transfer or split of H4")
    click(window, "Undo or reverse")
    fill(window, reason="The deed names another holding")
    click(window, "Reverse this")
    assert held(five, "H4").account == ANIL
    assert cells(table)[0][2:] == ["The clerk", "The supervisor"]
