from datetime import date
from functools import partial

import pytest

from sifdesk.errors import Refused
from sifdesk.letters.kinds.tea_claims import ClaimLetters
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.office.tea import claim_steps, claims
from sifdesk.office.tea.events import Stage
from sifdesk.office.tea.policy_store import policy_of, strike_out
from sifdesk.ui.kit import file_dialogs
from tests.helpers import act_as, pdf_text, staff
from tests.tea.desk import insured, open_desk
from tests.ui.driving import cells, click, dialog, settle, shown_text
from tests.ui.tea.test_desk import save, tab

JUNE = date(2020, 6, 1)


def last_letter(office, number, folder):
    policy = policy_of(office, number)
    *_, make = ClaimLetters(office, policy, policy.claims[-1]).available().values()
    write_pdf([letter := make()], file := folder / f"{letter.kind}.pdf")
    return pdf_text(file)


def test_a_claim_goes_from_its_report_to_a_recovery(office, open_window, tmp_path, monkeypatch):
    def step(title):
        next(one for one in page.claims.more.actions() if one.text().startswith(title)).trigger()
        settle(window)

    open_desk(office)
    number, window = insured(office, 2020), open_window(office)
    window.go("tea", number)
    settle(window)
    page = window.current.policies.page
    tab(window, page.tabs, "Claims made")
    click(window, "New claim")
    save(window, day="1/6/2020", note="Wet chests", estimate="20000")
    step("Appoint a surveyor")
    save(window, name="Leaf Surveys")
    step("Change the estimate")
    save(window, estimate="15000")
    (row,) = cells(page.claims.table)
    assert (*row[:2], row[6]) == ("TEA-00001/CL1", "With the surveyor", "₹13,000.00")
    assert "We have appointed Leaf Surveys" in last_letter(office, number, tmp_path)
    (report := tmp_path / "survey.txt").write_bytes(b"Ten chests")
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *_: [report])
    monkeypatch.setattr(file_dialogs, "file_to_save", lambda *_: tmp_path / "copy.txt")
    click(window, "Claim file")
    click(window, "Add documents")
    dialog(window).table.selectRow(4)
    click(window, "Save a copy")
    assert (tmp_path / "copy.txt").read_bytes() == b"Ten chests"
    click(window, "Close")
    click(window, "Assess the loss")
    save(window, loss="12000")
    click(window, "Approve")
    assert "Claim payable: ₹10,000.00" in shown_text(dialog(window))
    save(window)
    assert "We will now pay you ₹10,000.00" in last_letter(office, number, tmp_path)
    click(window, "Pay the claim")
    save(window, amount="10000")
    step("Recovery")
    save(window, amount="500")
    (row,) = cells(page.claims.table)
    assert (row[1], *row[5:]) == ("Claim settled", "₹10,000.00", "₹0.00", "₹500.00")
    click(window, "Claim file")
    assert [(line[1], line[3]) for line in cells(dialog(window).table) if line[3]] == [
        ("Reserve set", "₹18,000.00"),
        ("Reserve set", "₹13,000.00"),
        ("Claim assessed", "₹10,000.00"),
        ("Approved for payment", "₹10,000.00"),
        ("Claim paid", "₹10,000.00"),
        ("Recovery on a claim", "₹500.00"),
    ]


def test_a_claim_is_paid_only_as_a_second_person_approved_it(office):
    open_desk(office)
    number = insured(office, 2020)
    staff(office)
    act_as(office, "supervisor")
    claim = claims.register_claim(office, number, JUNE, 12_000_00, "Wet", is_estimate=True)
    pay = partial(claims.pay_claim, office, number, claim, JUNE, 1_000_00)
    approve = partial(claim_steps.approve_claim, office, number, claim, JUNE)
    with pytest.raises(Refused, match="only an estimate"):
        pay()
    claims.reassess(office, number, claim, JUNE, 12_000_00, "Wet")
    with pytest.raises(Refused, match="somebody else must approve"):
        approve()
    claims.reassess(act_as(office, "clerk"), number, claim, JUNE, 11_000_00, "Wet")
    act_as(office, "supervisor")
    approve()
    pay()
    claims.reassess(office, number, claim, JUNE, 50_000_00, "Wet")
    with pytest.raises(Refused, match="must approve it first"):
        pay()


def test_a_refusal_frees_the_reserve_and_can_be_struck_out(office, tmp_path):
    open_desk(office, language="fr")
    number = insured(office, 2020)
    claim = claims.register_claim(office, number, JUNE, 12_000_00, "Vol", is_estimate=True)
    claim_steps.refuse_claim(office, number, claim, JUNE, "Freinte")
    assert policy_of(office, number).claims[0].outstanding == 0
    assert "Notre motif : Freinte" in last_letter(office, number, tmp_path)
    strike_out(office, number, 3, "Another claim")
    (again,) = policy_of(office, number).claims
    assert (again.stage, again.outstanding) == (Stage.REPORTED, 10_000_00)
    strike_out(office, number, 2, "Another policy")
    assert claims.register_claim(office, number, JUNE, 5_000_00, "Feu") == 2
