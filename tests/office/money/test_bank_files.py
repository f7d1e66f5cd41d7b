"""A run's file for the bank, and the run's way from approved to confirmed."""

import os
from datetime import date
from pathlib import Path

import pytest

from sifdesk.errors import Refused
from sifdesk.letters.kinds.money import payment_advices
from sifdesk.office.core.clock import today
from sifdesk.office.core.rights import Right
from sifdesk.office.money import payment_runs, run_lists
from sifdesk.office.money.bank_files import write_bank_file
from sifdesk.office.money.bank_layouts import (
    Content,
    Layout,
    LayoutField,
    Line,
    Padding,
    save_layout,
)
from sifdesk.office.money.board_accounts import bank_balances
from sifdesk.office.money.references import new_payment_reference
from sifdesk.office.money.returned_payments import Return, post_returns, undo_return
from sifdesk.office.money.run_recall import recall_run
from sifdesk.store.tables.money import Purpose
from tests.helpers import command, enter
from tests.office.money.banking import IBAN, banked, confirm_payouts, transfers_in
from tests.office.money.scene import ANIL, IQBAL, debit, pay, rs, sent, under

SCHEMAS = os.environ.get("SIFDESK_TEST_SCHEMAS")  # a folder with ISO's pain.001.*.xsd
ANILS, IQBALS = rs(76_764), rs(34_403)


def state(office, number=1):
    return run_lists.runs(office, number)[0].state


def test_a_run_is_approved_then_sent_then_confirmed_and_its_payees_are_frozen(five, tmp_path):
    number = payment_runs.prepare_run(banked(five), Purpose.COMPENSATION, 2023, set_off=False)
    path = tmp_path / "run.xml"
    write = ("bank", "file", number, "--from", "main", "--out", path)
    assert "has not been approved" in command(five, *write).output
    assert not path.exists()
    payment_runs.approve_run(five, number, today(), "Seen")
    iqbal = run_lists.payment(five, number, IQBAL).account_name
    enter(five, insureds=f"account,name,bank_account\n{ANIL},A Stranger,666666\n")
    assert state(five) == "approved"

    first = command(five, *write).output.replace("\xa0", " ")
    assert "pays Rs 111,167 in 2 payments from Main" in first
    assert f"{ANIL} (Anil and Devi Ramdhun) has been changed since" in first
    expected = {
        f"PA/1/{ANIL}": ("Anil and Devi Ramdhun", "000123456789", ANILS),
        f"PA/1/{IQBAL}": (iqbal, IBAN, IQBALS),
    }
    assert (transfers_in(path), state(five)) == (expected, "part-sent")
    assert "REPEAT" not in path.read_text("utf-8")
    assert payment_advices(five, number, ANIL)[0].addressee.startswith("Anil and Devi")
    with five.reading() as connection:
        assert bank_balances(connection) == {"Main": debit(five, "bank")}

    assert "is a repeat of run.xml" in command(five, *write).output
    assert transfers_in(path) == expected
    assert "REPEAT 1 of PR/1" in path.read_text("utf-8")
    elsewhere = command(five, "bank", "file", number, "--from", "Second", "--out", path)
    assert (elsewhere.exit_code, "--change-account" in elsewhere.output) == (1, True)

    confirm_payouts(five, number)
    assert state(five) == "confirmed"
    assert command(five, "verify").exit_code == 0


@pytest.mark.skipif(not SCHEMAS, reason="SIFDESK_TEST_SCHEMAS names no folder of ISO's schemas")
def test_the_file_is_valid_against_the_schema_whatever_the_names(five, tmp_path):
    xmlschema = pytest.importorskip("xmlschema")
    enter(banked(five), insureds=f"account,name\n{ANIL},Cœur & <Fils> {'x' * 300}\n")
    enter(five, insureds=f"account,bank\n{ANIL},MCBLMUMU\n")
    number = pay(five)
    for version, account in (("pain.001.001.03", "Main"), ("pain.001.001.09", "Second")) * 2:
        path = tmp_path / "run.xml"
        write_bank_file(five, number, account, path, version, change_account=True)
        xmlschema.validate(path, Path(SCHEMAS) / f"{version}.xsd")


def test_a_banks_own_layout_is_filled_and_never_cuts_a_figure_short(five, tmp_path):
    enter(banked(five), insureds=f"account,name\n{ANIL},=Cœur Élise\n{IQBAL},Iqbal; Fils\n")
    number, path, day = pay(five, set_off=False), tmp_path / "run.txt", date(2025, 7, 1)
    zeros = Padding.ZEROS_BEFORE
    fields = (
        LayoutField(Line.HEADER, Content.TEXT, 1, text="H"),
        LayoutField(Line.HEADER, Content.VALUE_DATE, 8),
        LayoutField(Line.PAYMENT, Content.NAME, 8),
        LayoutField(Line.PAYMENT, Content.BANK_ACCOUNT, 30),
        LayoutField(Line.PAYMENT, Content.AMOUNT, 9, zeros),
        LayoutField(Line.TRAILER, Content.COUNT, 3, zeros),
        LayoutField(Line.TRAILER, Content.TOTAL, 7, zeros),
    )
    layout = Layout("Fixed", "fixed", "%d%m%Y", "cents", fields=fields)
    save_layout(five, layout)
    with pytest.raises(Refused, match="Total is 11116700, which does not fit in the 7"):
        write_bank_file(five, number, "Main", path, day=day)
    assert (path.exists(), state(five)) == (False, "approved")
    wider = (*fields[:-1], fields[-1]._replace(width=10))
    save_layout(five, layout._replace(fields=wider), is_new=False)
    write_bank_file(five, number, "Main", path, day=day)
    assert path.read_bytes().decode("ascii").split("\r\n") == [
        "H01072025",
        "Coeur El000123456789                  007676400",
        f"Iqbal; F{IBAN}003440300",
        "0020011116700",
        "",
    ]

    held = (Content.NAME, Content.BANK, Content.BANK_ACCOUNT, Content.AMOUNT, Content.REPEAT)
    fields = tuple(LayoutField(Line.PAYMENT, one) for one in held)
    save_layout(five, Layout("Separated", ";", amounts=",", encoding="cp1252", fields=fields))
    with pytest.raises(Refused, match="none is on record for: 000123456789"):
        write_bank_file(five, number, "Main", path, "separated")
    enter(five, insureds=f"account,bank\n{ANIL},09\n")
    write_bank_file(five, number, "Main", path, "separated")
    assert path.read_text("cp1252").splitlines() == [
        "Cœur Élise;09;000123456789;76764,00;REPEAT 1",
        f'"Iqbal; Fils";BOMM01;{IBAN};34403,00;REPEAT 1',
    ]


def test_a_board_account_needs_a_true_iban_and_an_unknown_name_lists_the_others(five, tmp_path):
    with pytest.raises(Refused, match="an IBAN with the right check digits"):
        enter(five, board_accounts=f"name,iban\nMain,{IBAN.replace('17', '18')}\n")
    with pytest.raises(Refused, match="Its accounts are: Main, Second"):
        write_bank_file(five, pay(banked(five)), "Third", tmp_path / "run.xml")
    (run,) = run_lists.runs(five)
    for account in ("Médine 1", "9" * 40, "12/3"):
        reference = new_payment_reference(run, account, 0)
        assert (reference.isascii(), len(reference), reference.count("/")) == (True, 17, 2)


def test_a_run_that_is_taken_back_is_owed_again_and_holds_no_bank_account(five):
    number = pay(banked(five), set_off=False)
    recall_run(five, number, "Approved by mistake")
    assert (state(five), debit(five, "bank")) == ("returned", 0)
    assert sent(five, pay(five, set_off=False)) == sent(five, number)


def test_a_return_recorded_by_mistake_is_taken_back_unless_it_was_paid_again(five):
    def bounce():
        with five.changing(Right.KEEP_LEDGER, "return") as change:
            return post_returns(change, [Return(1, ANIL, today(), "Closed")]).popitem()[1]

    def undo(entry):
        with five.changing(Right.KEEP_LEDGER, "undo") as change:
            undo_return(change, entry, "Wrong line")

    pay(banked(five), set_off=False)
    undo(bounce())
    assert under(five, "compensation") == {}
    entry = bounce()
    assert under(five, "compensation") == {ANIL: -ANILS}
    enter(five, insureds=f"account,bank_account\n{ANIL},555555\n")
    pay(five, set_off=False)
    with pytest.raises(Refused, match="since been paid in run 2"):
        undo(entry)
