from datetime import date

import pytest

from sifdesk.law.decisions import DecisionKind
from sifdesk.letters.compose import Addressee
from sifdesk.letters.kinds import money
from sifdesk.letters.kinds.board import decision_notice
from sifdesk.letters.kinds.revised_notice import revised_notices
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.letters.year_batch import write_run, year_run
from sifdesk.office.assessment.assess import assess
from sifdesk.office.board.decisions import decide
from sifdesk.office.money import collections, measures
from sifdesk.store.tables.money import Basis, MeasureKind
from tests.helpers import enter, pdf_text
from tests.office.money.scene import (
    ANIL,
    DAY,
    GENERAL,
    approved,
    pay,
    rs,
)

NAME = "Anil <b>& {{ 7*7 }} Fils"
SAID = {
    "provisional-estimate": (
        ["Rs 17,845", "seventeen thousand", "90% of Rs 19,828"],
        ["Rs 17 845", "dix-sept mille", "90 % de Rs 19 828"],
    ),
    "syndicate-request": (
        ["Rs 1,743,422.62", "Rs 1,704,800.00", "Rs 38,622.62", "30 April 2024"],
        ["Rs 1 743 422,62", "Prime générale, campagne 2023", "30 avril 2024"],
    ),
    "deduction-request": (["Rs 1,743,422.62", "Rs 470.56"], ["Rs 1 743 422,62", "Rs 470,56"]),
    "receipt": (
        ["Rs 150 (", "hundred and fifty rupees", "the Board owes you Rs 56,465.44"],
        ["cent cinquante roupies", "le Conseil vous doit Rs 56 465,44"],
    ),
    "payment-advice": (
        ["Rs 56,936 (", "Less what you owe the Board", "-Rs 19,828.00", "Paid now Rs 56,936.00"],
        ["Rs 56 936 (", "Moins ce que vous devez", "-Rs 19 828,00"],
    ),
    "statement-of-account": (
        ["you owe the Board Rs 470.56", "76,764.00", "Receipt"],
        ["vous devez Rs 470,56", "76 764,00", "Reçu"],
    ),
    "revised-notice": (
        ["Rs 150 (", "in your favour", "Rs 150.00 Rs 0.00 -Rs 150.00", "the last day is"],
        ["Rs 150 (", "en votre faveur", "Rs 150,00 Rs 0,00 -Rs 150,00", "le dernier jour est"],
    ),
}


def letters_to_anil(office, code):
    enter(office, insureds=f"account,name,language\n{ANIL},{NAME},{code}\n")
    assess(office, 2023)
    measures.record_measure(
        office, MeasureKind.PROVISIONAL, 2023, "Minute", DAY, basis=Basis.DRAFT, percent=9000
    )
    yield money.provisional_estimates(office, measures.posted_measures(office)[0])[3]
    approved(office)
    for year in (2023, None):
        request = collections.request_to_syndicate(office, year)
        yield money.request_letter(office, request, Addressee(NAME, "", code))
    yield money.receipt(
        office, collections.take_receipt(office, ANIL, rs(150), DAY, "", "late_fee")
    )
    yield from money.payment_advices(office, pay(office), ANIL)
    yield money.statement_of_account(office, ANIL)
    enter(office, registrations="crop_year,holding,registered_on\n2023,H4,2023-05-01\n")
    yield from revised_notices(approved(office), 2023)


@pytest.mark.parametrize("code", ["en", "fr"])
def test_every_letter_about_money_gives_its_amounts_in_its_readers_language(five, tmp_path, code):
    letters = list(letters_to_anil(five, code))
    assert [letter.kind for letter in letters] == list(SAID)
    for letter in letters:
        write_pdf([letter], tmp_path / f"{letter.kind}.pdf")
        text = pdf_text(tmp_path / f"{letter.kind}.pdf")
        assert [said for said in [NAME, *SAID[letter.kind][code == "fr"]] if said not in text] == []
        if code == "fr":
            assert not {"the", "Board", "crop", "premium", "of", "Paid"} & set(text.split())


@pytest.mark.parametrize("code", ["en", "fr"])
def test_letters_give_what_is_really_due_after_measures_and_a_correction(five, tmp_path, code):
    def read(kind):
        write_run(run := year_run(five, 2023, [kind], ANIL), tmp_path / "letter.pdf")
        run.issue()
        return pdf_text(tmp_path / "letter.pdf")

    def lacking(text, english, french):
        return [said for said in (french if code == "fr" else english) if said not in text]

    enter(five, insureds=f"account,language\n{ANIL},{code}\n")
    approved(five)
    assert "Minist" not in read("compensation-notice")
    measures.record_measure(
        five, MeasureKind.LIMITATION, 2023, "GN 1", DAY, fund=GENERAL, percent=1000
    )
    measures.record_measure(
        five, MeasureKind.REDUCTION, 2023, "GN 2", DAY, percent=5000, place="Triolet"
    )
    # 76,764 less a tenth; and 20,448.56 less half of 19,828.
    english = ["is Rs 69,087.60 (", "(s29) -Rs 7,676.40"]
    assert lacking(read("compensation-notice"), english, ["à Rs 69 087,60 (", "ministre"]) == []
    english = ["comes to Rs 10,534.56 (", "(s51) -Rs 9,914.00"]
    assert lacking(read("premium-statement"), english, ["à Rs 10 534,56 (", "réduite"]) == []

    number = decide(
        five, DecisionKind.NEGLECT, 2023, reason="R", decided_on=DAY, holding="H4", figure=5000
    )
    revised = revised_notices(approved(five), 2023)
    english, french = (
        ["Rs 34,543.80 (", "replaces any", "time has run out"],
        ["Rs 34 543,80 (", "remplace tout"],
    )
    assert lacking(read("compensation-notice"), english, french) == []
    for letter in (*revised, decision_notice(five, number)):
        write_pdf([letter], tmp_path / "letter.pdf")
        assert lacking(pdf_text(tmp_path / "letter.pdf"), english[:1], french[:1]) == []


@pytest.mark.parametrize(("day", "is_past"), [(12, False), (13, True)])
def test_a_notice_says_so_when_the_last_day_to_claim_has_passed(
    five, tmp_path, monkeypatch, day, is_past
):
    monkeypatch.setattr("sifdesk.letters.year_batch.today", lambda: date(2024, 11, day))
    write_run(year_run(approved(five), 2023, ["compensation-notice"], ANIL), tmp_path / "one.pdf")
    assert ("time has run out" in pdf_text(tmp_path / "one.pdf")) == is_past
