import pytest

from sifdesk.letters import money
from sifdesk.letters.compose import Addressee
from sifdesk.letters.money_revised import revised_notices
from sifdesk.letters.pdf import write_pdf
from sifdesk.office.assessing import assess
from sifdesk.office.money import collecting, measures
from tests.helpers import enter, pdf_text
from tests.office.money.scene import (
    ANIL,
    DAY,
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
    measures.record_measure(office, "provisional", 2023, "Minute", DAY, basis="draft", percent=9000)
    yield money.provisional_estimates(office, measures.listed_measures(office)[0])[3]
    approved(office)
    for year in (2023, None):
        request = collecting.request_to_syndicate(office, year)
        yield money.request_letter(office, request, Addressee(NAME, "", code))
    yield money.receipt(office, collecting.take_receipt(office, ANIL, rs(150), DAY, "", "late_fee"))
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
