from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.law.decisions import DecisionKind
from sifdesk.letters.kinds import board as letters
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.office.assessment.assess import assess
from sifdesk.office.board.claims import decide_claim, lodge_claim
from sifdesk.office.board.decisions import decide, end_decision
from sifdesk.office.board.event_years import record_request, refuse_request
from sifdesk.office.crop_year.approve import approve
from sifdesk.store.tables.choices import InsuredClass
from sifdesk.store.tables.decisions import (
    ClaimKind,
    ClaimOutcome,
)
from tests.helpers import pdf_text

DAY = date(2024, 11, 20)
FRENCH, ENGLISH = "0000301", "0000302"
REASON = "Weeds <b> & {{ 7*7 }} {0}"


@pytest.fixture
def read(tmp_path):
    def reading(letter):
        write_pdf([letter], tmp_path / "letter.pdf")
        return pdf_text(tmp_path / "letter.pdf")

    return reading


def take(office, kind, **particulars):
    return decide(office, kind, 2023, reason=REASON, decided_on=DAY, **particulars)


def approved(office, *years):
    for year in years:
        assess(office, year)
        approve(office, year)


def test_a_notice_of_reduction_gives_what_is_left_its_ground_and_the_last_day(five, read):
    for holding in ("H3", "H4"):
        take(five, DecisionKind.NEGLECT, holding=holding, figure=2_500)
    assert "Rs " not in read(letters.decision_notice(five, 2))  # nothing is approved yet
    approved(five, 2023)
    french, english = (read(letters.decision_notice(five, number)) for number in (1, 2))
    # Three quarters of 76,764; and of 43,004, with 8,190 for a fire.
    assert "on your holding H4 by 25%." in english
    assert "Rs 57,573 (fifty-seven thousand five hundred and seventy-three rupees)" in english
    assert "by 12 November 2024" in english
    assert "Rs 40 443 (quarante mille quatre cent quarante-trois roupies)" in french
    assert "le 12 novembre 2024" in french
    assert REASON in english
    assert REASON in french
    assert " the " not in french


def test_a_decision_after_approval_does_not_quote_the_old_amount(five, read):
    approved(five, 2023)
    text = read(letters.decision_notice(five, take(five, DecisionKind.FORFEITURE, account=ENGLISH)))
    assert "will pay you no compensation" in text
    assert "76,764" not in text


@pytest.mark.parametrize(
    ("kind", "section", "appeal"),
    [
        (DecisionKind.WITHHELD_OWNERSHIP, "28(5A)", False),
        (DecisionKind.WITHHELD_RETURN, "45(4)", False),
        (DecisionKind.WITHHELD_OFFENCE, "53(2)", True),
    ],
)
def test_a_withholding_offers_an_appeal_only_where_section_52_does(
    five, read, kind, section, appeal
):
    approved(five, 2023)
    for account, amount, court in ((ENGLISH, "76,764", "Supreme"), (FRENCH, "51 194", "suprême")):
        number = take(five, kind, account=account)
        text = read(letters.decision_notice(five, number))
        assert (section in text, amount in text, court in text) == (True, True, appeal)
    end_decision(five, number, DAY, "Released")
    with pytest.raises(Refused):
        letters.decision_notice(five, number)


@pytest.mark.parametrize(
    ("code", "phrases"),
    [
        ("en", ["Growing unit drought 12 February 2024 12 November 2024", "31 May 2024"]),
        ("fr", ["Unité de culture sécheresse 12 février 2024 12 novembre 2024", "31 mai 2024"]),
    ],
)
def test_the_declaration_for_the_gazette_lists_each_area(five, read, code, phrases):
    text = read(letters.gazette_declaration(five, 2023, code))
    assert [phrase for phrase in phrases if phrase not in text] == []


@pytest.mark.parametrize(
    ("account", "phrases"),
    [
        (ENGLISH, ["refused your request", "41.061 t", "40.841 t", "99.47%", REASON]),
        (FRENCH, ["rejeté votre demande", "41,061 t", "40,841 t", "99,47 %", REASON]),
    ],
)
def test_a_refusal_to_declare_shows_the_areas_test(five, read, account, phrases):
    approved(five, 2023, 2024)
    refuse_request(
        five,
        record_request(five, 2024, account, "North", InsuredClass.GROWING_UNIT, DAY),
        DAY,
        REASON,
    )
    text = read(letters.refusal_to_declare(five, 1))
    assert [phrase for phrase in phrases if phrase not in text] == []


@pytest.mark.parametrize(
    ("account", "day", "outcome", "phrase"),
    [
        (ENGLISH, 12, ClaimOutcome.ALLOWED, "has allowed your claim"),
        (ENGLISH, 13, ClaimOutcome.BARRED, "the last day is 12 November 2024. No"),
        (FRENCH, 12, ClaimOutcome.REFUSED, "a rejeté votre demande"),
        (FRENCH, 13, ClaimOutcome.BARRED, "le dernier jour est le 12 novembre 2024. Non"),
    ],
)
def test_the_decision_on_a_claim_shows_each_condition(five, read, account, day, outcome, phrase):
    number = lodge_claim(
        five, 2023, account, ClaimKind.REASSESSMENT, date(2024, 11, day), "Too little"
    )
    with pytest.raises(Refused):
        letters.claim_decision(five, number)
    decide_claim(five, number, outcome, DAY, REASON)
    assert phrase in read(letters.claim_decision(five, number))
