from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.errors import Refused
from sifdesk.letters.document import Table
from sifdesk.letters.kinds.money import payment_advices, statement_of_account
from sifdesk.office.books.succession import Succession
from sifdesk.office.core.clock import today
from sifdesk.office.money import payment_runs, run_lists
from sifdesk.office.money.heir_shares import shared_among
from sifdesk.office.money.returned_payments import return_payment
from sifdesk.sheets.write.money import write_payments
from sifdesk.store.tables.money import HoldReason, Purpose
from sifdesk.store.tables.succession import Heir
from tests.helpers import csv_rows, enter
from tests.office.money.scene import ANIL, advance, approved, pay, rs, under

DIED = f"account,died_on,document\n{ANIL},2024-05-02,"
HEIRS = (
    "account,name,share,bank_account\n"
    f"{ANIL},Devi,1/3,111111\n{ANIL},Asha,1/3,222222\n{ANIL},Ravi,1/3,\n"
)


def paid(office, number):
    return {p.name: p.amount for p in run_lists.payouts(office, number, ANIL)}


def test_payments_are_held_until_heirs_and_document_and_then_shared_to_the_cent(five, tmp_path):
    enter(approved(five), deaths=DIED)
    assert run_lists.payment(five, pay(five), ANIL).held == HoldReason.NO_HEIRS
    enter(five, heirs=HEIRS)
    with pytest.raises(Refused, match="has died"):
        pay(five)
    enter(five, deaths=DIED + "Affidavit 12/2024")
    number = pay(five)
    # 76,764 less the premium of 19,828 is 56,936: a third is 18,978.666...
    assert paid(five, number) == {
        "Asha": rs("18978.67"),
        "Devi": rs("18978.67"),
        "Ravi": rs("18978.66"),
    }
    write_payments(five, number, tmp_path / "bank.csv", to_bank=True)
    write_payments(five, number, tmp_path / "syndicate.csv", to_bank=False)
    assert [(r["name"], r["bank_account"]) for r in csv_rows(tmp_path / "bank.csv")] == [
        ("Asha", "222222"),
        ("Devi", "111111"),
    ]
    assert [r["name"] for r in csv_rows(tmp_path / "syndicate.csv")] == ["Ravi"]
    advices = payment_advices(five, number, ANIL)
    assert [letter.addressee.split("\n")[0] for letter in advices] == ["Asha", "Devi", "Ravi"]
    assert "18,978.66" in advices[2].blocks[0].text
    assert len([block for block in advices[2].blocks if isinstance(block, Table)]) == 2
    to = statement_of_account(five, ANIL).addressee
    assert to.startswith("The heirs of the late Anil and Devi Ramdhun\nc/o Asha\n7 Temple Lane")


def test_a_share_that_comes_back_goes_again_to_that_heir_alone(five):
    enter(approved(five), deaths=DIED + "Affidavit", heirs=HEIRS)
    first = pay(five, percent=6000, set_off=False)  # 46,058.40, or 15,352.80 each
    return_payment(five, first, ANIL, today(), "Account closed", heir=2)
    with pytest.raises(Refused, match="already recorded as returned"):
        return_payment(five, first, ANIL, today(), "Twice", heir=2)
    rest = rs("10235.20")
    enter(five, heirs=f"account,name,bank_account\n{ANIL},Devi,333333\n")
    second = paid(five, pay(five, set_off=False))
    assert second == {"Asha": rest, "Devi": rest + rs("15352.80"), "Ravi": rest}
    assert ANIL not in under(five, "compensation")


def test_a_bounced_account_holds_only_that_heirs_share_until_it_is_changed(five):
    enter(approved(five), deaths=DIED + "Affidavit", heirs=HEIRS)
    first = pay(five, percent=6000, set_off=False)  # 15,352.80 each, of 25,588
    return_payment(five, first, ANIL, today(), "Account closed", heir=2)
    second, rest = pay(five, set_off=False), rs("10235.20")
    assert paid(five, second) == {"Asha": rest, "Ravi": rest}
    assert under(five, "compensation") == {ANIL: -rs(25_588)}
    assert len(payment_advices(five, second, ANIL)) == 2
    with pytest.raises(Refused, match="came back from this bank account"):
        pay(five, set_off=False)
    enter(five, heirs=f"account,name,bank_account\n{ANIL},Devi,333333\n")
    assert paid(five, pay(five, set_off=False)) == {"Devi": rs(25_588)}


def test_an_heir_whose_advance_came_back_has_it_with_the_compensation(five):
    enter(five, deaths=DIED + "Affidavit", heirs=HEIRS)
    return_payment(five, advance(five, ANIL, 3_000, 50_000), ANIL, today(), "Closed", heir=2)
    enter(approved(five), heirs=f"account,name,bank_account\n{ANIL},Devi,333333\n")
    rest = paid(five, pay(five, set_off=False))
    assert rest == {"Asha": rs(24_588), "Devi": rs(25_588), "Ravi": rs(24_588)}


def test_a_representative_receives_the_whole_and_a_change_of_heirs_stops_a_prepared_run(five):
    enter(approved(five), deaths=DIED + "Affidavit", heirs=HEIRS)
    number = payment_runs.prepare_run(five, Purpose.COMPENSATION, 2023)
    enter(five, heirs=f"account,name,bank_account\n{ANIL},Devi,999999\n")
    with pytest.raises(Refused, match="changed since"):
        payment_runs.approve_run(five, number, today())
    payment_runs.cancel_run(five, number)
    enter(five, heirs=f"account,name,share,representative\n{ANIL},Me Noel,0,yes\n")
    assert paid(five, pay(five)) == {"Me Noel": rs(56_936)}


@pytest.mark.parametrize(
    ("shares", "fault"),
    [
        (("1/2", "1/3"), "add up to 5/6"),
        (("1/2", "2/3"), "add up to 7/6"),
        (("1", "0"), "a share above 0"),
        (("1/0", "1/2"), "a fraction such as 1/3"),
        (("01-Mar", "2/3"), "a fraction such as 1/3"),
        (("1 1/2", "1/2"), "a fraction such as 1/3"),
    ],
)
def test_shares_that_cannot_be_right_are_refused(five, shares, fault):
    with pytest.raises(Refused, match=fault):
        enter(five, heirs=f"account,name,share\n{ANIL},A,{shares[0]}\n{ANIL},B,{shares[1]}\n")


@given(st.integers(0, 10**10), st.lists(st.integers(1, 60), min_size=1, max_size=12))
def test_the_parts_add_up_and_each_is_within_a_cent_of_its_share(amount, weights):
    shares = [Fraction(weight, sum(weights)) for weight in weights]
    heirs = [Heir(account="1", name=f"{n:02}", share=str(s)) for n, s in enumerate(shares)]
    parts = shared_among(amount, Succession("1", None, heirs, is_approved=True))
    assert sum(parts) == amount
    assert all(abs(part - amount * share) < 1 for part, share in zip(parts, shares, strict=True))
