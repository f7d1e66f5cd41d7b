"""Anil has 4.2 ha, or 9.95 arpents. His amounts are those of the five holdings' 2023."""

from pypdf import PdfReader

from sifdesk.letters.custom_wording import save_wording
from sifdesk.letters.year_batch import write_letters
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.core.settings import Letterhead, set_letterhead
from sifdesk.office.money.collections import take_receipt
from tests.helpers import command, enter
from tests.office.money.scene import ANIL, MARIE, approved, pay, sent

STATEMENT, NOTICE = "premium-statement", "compensation-notice"


def pages(office, folder, kind, account=ANIL):
    (file,) = write_letters(office, 2023, folder, [kind], account).files
    return [" ".join(page.extract_text().split()) for page in PdfReader(file).pages]


def test_the_front_of_a_notice_answers_its_readers_questions(five, tmp_path):
    set_letterhead(five, Letterhead("The Fund", "1 Royal Road. 200 0000", "The Manager"))
    enter(five, insureds=f"account,paid_through,bank_account\n{ANIL},direct,000123454321\n")
    front, back = pages(approved(five), tmp_path, NOTICE)
    for wanted in (
        "Dear Anil and Devi Ramdhun,",
        "Total compensation Rs 76,764.00",
        "To be deducted: General premium, crop year 2023 -Rs 19,828.00",
        "Left for you to receive Rs 56,936.00",  # s26(6) allows no fire premium or fee to be taken
        "your bank account ending in 4321",
        "Rs 7,714 an arpent",
        "write or phone: 1 Royal Road. 200 0000",
        "The Manager",
    ):
        assert wanted in front
    assert "How it was worked out" in back
    assert "two different areas" in back


def test_what_a_notice_leaves_to_receive_is_what_is_then_paid(five, tmp_path):
    take_receipt(approved(five), ANIL, 1_000_000, today(), head="general_premium")
    assert "Left for you to receive Rs 66,936.00" in pages(five, tmp_path, NOTICE)[0]
    assert sent(five, pay(five))[ANIL] == 6_693_600


def test_a_statement_takes_off_what_was_paid_and_its_copy_stays_the_same(five, tmp_path):
    take_receipt(approved(five), ANIL, 44_856, today())
    front, _back = pages(five, tmp_path, STATEMENT)
    assert "Already paid or settled -Rs 448.56 Left for you to pay Rs 20,000.00" in front
    take_receipt(five, ANIL, 2_000_000, today())
    copy, _back = pages(five, tmp_path, STATEMENT)
    assert copy.replace("COPY ", "") == front != copy


def test_a_french_notice_after_payment_leaves_only_the_fire_to_receive(five, tmp_path):
    pay(approved(five))
    front, _back = pages(five, tmp_path, NOTICE, MARIE)
    assert "Madame, Monsieur," in front
    assert "Déjà payé ou réglé -Rs 43 004,00 Reste à recevoir Rs 8 190,00" in front


def test_a_draft_promises_no_payment(five, tmp_path):
    assess(five, 2023)
    assert "When and how" not in pages(five, tmp_path, NOTICE)[0]


def test_the_boards_own_opening_is_printed_as_it_was_written(five, tmp_path):
    save_wording(five, NOTICE, "en", "format = 1\n[opening]\nDear planter, you get {{ total }}.\n")
    front, _back = pages(approved(five), tmp_path, NOTICE)
    assert "crop year 2023 Dear planter, you get Rs 76,764. Compensation" in front


def test_the_command_warns_until_the_letterhead_has_an_address(five, tmp_path):
    line = ("letters", 2023, "--out", tmp_path, "--account")
    assert "The letterhead has no address" in command(approved(five), *line, ANIL).stderr
    set_letterhead(five, Letterhead("The Fund", "1 Royal Road"))
    assert "address" not in command(five, *line, MARIE).stderr
