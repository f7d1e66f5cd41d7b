import re
from datetime import date
from functools import partial

import pytest

from sifdesk.language.rupees_india import indian
from sifdesk.letters.kinds.tea import PolicyLetters
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.office.tea import endorsements
from sifdesk.office.tea.event_details import NoticeGround
from sifdesk.office.tea.final_adjustment import adjust_by_default
from sifdesk.office.tea.policy_store import all_policies, policy_of
from tests.helpers import pdf_text
from tests.tea.desk import OPEN, adjusted, insured, open_desk

EXPECTED = {
    "TEA-00001/Q": ("₹24,000.00 (twenty-four thousand rupees)", "(vingt-quatre mille roupies)"),
    "TEA-00001/S": ("first ₹2,000.00", "franchise de ₹2 000,00"),
    "TEA-00001/E2": ("extra premium of ₹2,500.00", "prime supplémentaire de ₹2 500,00"),
    "TEA-00001/E3": ("With this endorsement, ₹2,600.00", "une expédition de Hill Garden"),
    "TEA-00001/A4": ("by 1 July 2021", "résiliée de plein droit"),
    "TEA-00002/Q": ("TEA-00001 ends on 31 March 2021", "prend fin le 31 mars 2021"),
    "TEA-00002/C": ("is 1 July 2021", "est le 1er juillet 2021"),
    "TEA-00002/F": ("by 28 December 2021", "au plus tard le 28 décembre 2021"),
    "TEA-00003/C2": ("is 31 May 2022", "est le 31 mai 2022"),
    "TEA-00003/A3": ("we may give notice", "estimations majorées"),
}


def texts(office, folder):
    found = {}
    for policy in all_policies(office):
        for _name, _event, make in PolicyLetters(office, policy).available():
            letter = make()
            file = folder / f"{letter.reference.replace('/', '-')}.pdf"
            assert write_pdf([letter], file) == {}
            found[letter.reference] = pdf_text(file)
    return found


@pytest.mark.parametrize("language", ["en", "fr"])
def test_every_letter_says_its_amount_or_day_in_the_insurers_name(office, tmp_path, language):
    open_desk(office, language=language)
    first, day = insured(office, 2020), date(2020, 6, 1)
    values = policy_of(office, first).terms.plain()
    values["tea"][0]["fob"] = True
    endorsements.amend(office, first, day, partial(endorsements.price_endorsement, values=values))
    late = values["tea"][0] | {"kg": 10_000, "late_storage_days": 7}
    endorsements.amend(office, first, day, partial(endorsements.price_extra, lot=0, values=late))
    insured(office, 2021)
    adjusted(office, first, 110_000)
    third = insured(office, 2022)
    endorsements.give_notice(office, third, date(2022, 5, 1), NoticeGround.INSURER)
    adjust_by_default(office, third, date(2023, 1, 1))
    found = texts(office, tmp_path)
    for reference, said in EXPECTED.items():
        assert said[language == "fr"] in found[reference]
    old_terms = {"en": "Premium on the old terms, Lot 1", "fr": ", Lot 1 :"}
    assert old_terms[language] in found["TEA-00001/E2"]
    assert re.search(r"F\.O\.B\.\D* 0[.,]025 ?%", found["TEA-00001/E2"])  # each rate is named
    assert "Lot 1" not in found["TEA-00001/E3"]
    for text in found.values():
        assert "Leaf Mutual" in text
        assert "Hill & <b>Sons</b>" in text
        assert not re.search(r"Fund|Fonds|Board|The Act|\bLoi\b|Rs ", text)
        assert language == "en" or not re.search(r"\b(the|and|of|premium)\b", text)


def test_a_transit_schedule_names_its_own_clauses_and_no_excess(office, tmp_path):
    open_desk(office, "transit")
    insured(office, 2020, OPEN)
    schedule = texts(office, tmp_path)["TEA-00001/S"]
    assert "Inland Transit (Rail or Road) Clause A" in schedule
    assert not re.search("Vessels|Tea Crop|You bear", schedule)


def test_amounts_are_spelt_in_lakhs_and_paise():
    assert (
        indian("en").in_words(1_02_50_000_01)
        == "one crore two lakh fifty thousand rupees and one paisa"
    )
    assert indian("fr").in_words(21_50) == "vingt et une roupies et cinquante paise"
