import re

import pytest
from pypdf import PdfReader

from sifdesk.errors import Refused
from sifdesk.letters.kinds import fires
from sifdesk.letters.kinds.inspection_report import inspection_report
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.decisions import allow_transport
from sifdesk.office.fires.inspections import inspection_of, start_inspection
from sifdesk.office.fires.outlines import set_outline
from sifdesk.office.fires.photos import add_photos
from sifdesk.office.fires.reports import assign
from tests.helpers import pdf_text
from tests.office.fires import fieldwork
from tests.office.fires.fieldwork import confirm, inspect, reported

HOLDINGS = {"en": "H4", "fr": "H3"}
REMARK = "<b>Domaine & Fils</b> {{ 7*7 }}"
SAYS = {
    "acknowledgement": {
        "en": ["in time: the last day was 12 September 2024"],
        "fr": ["le dernier jour était le 12 septembre 2024", "Lettre recommandée"],
    },
    "authority": {"en": ["directed Łukasz", "section 42"], "fr": ["chargé Łukasz", "article 42"]},
    "report": {
        "en": ["destroyed 30.000 t", REMARK, "0.5792 ha", "-20.0600000, 57.5500000"],
        "fr": ["détruit 30,000 t", REMARK, "0,5792 ha", "Cannes perdues"],
    },
    "provisional": {
        "en": ["would be Rs 11,700 (eleven thousand seven hundred rupees)", "not yet confirmed"],
        "fr": ["s’élèverait à Rs 11 700 (onze mille sept cents roupies)", "attend la confirmation"],
    },
    "notice": {"en": ["is Rs 11,700", "Supreme Court"], "fr": ["s’élève à Rs 11 700", "suprême"]},
    "refusal": {
        "en": ["section 37(2)(e)", "replaces the Board’s earlier one", REMARK],
        "fr": ["article 37(2)(e)", "remplace celle", REMARK],
    },
    "allowance": {"en": ["is Rs 2,125 (two", "6.41 km"], "fr": ["Rs 2 125 (deux", "6,41 km"]},
}


def every_letter(office, holding, folder, remark=REMARK):
    reference = reported(office, holding=holding)
    assign(office, [reference], "Łukasz")
    key = inspect(office, reference, remarks=remark, ground_c="no", facts_c="Mill shut")
    add_photos(office, key, [fieldwork.camera_photo(folder / "a.jpg", (48, 64))])
    set_outline(
        office, key, [(-200000000, 575000000), (-200000000, 575010000), (-200010000, 575010000)]
    )
    case = case_of(office, reference)
    letters = {
        "acknowledgement": fires.acknowledgement(office, case),
        "authority": fires.authority(office, case),
        "report": inspection_report(office, case, case.latest),
        "provisional": fires.notices_on_the_spot(office, case, case.latest)[0],
        "notice": fires.decision_letters(office, confirm(office, reference))[0],
    }
    case = confirm(office, reference, refused_under="e", reason=remark)
    (letters["refusal"],) = fires.decision_letters(office, case)
    fieldwork.set_transport_rate(office)
    allow_transport(office, reference, fieldwork.JOURNEY)
    return letters | {"allowance": fires.allowance_letter(office, case_of(office, reference))}


def text_of(letter, folder):
    write_pdf([letter], folder / "letter.pdf")
    return pdf_text(folder / "letter.pdf")


@pytest.mark.parametrize("language", HOLDINGS)
def test_each_letter_says_its_part_in_the_readers_language(five, tmp_path, language):
    letters = every_letter(five, HOLDINGS[language], tmp_path)
    for kind, letter in letters.items():
        text = text_of(letter, tmp_path)
        assert [part for part in SAYS[kind][language] if part not in text] == [], kind
        english = re.search(r"\b(the|area|cane|harvested|Fire)\b", text)
        assert bool(english) == (language == "en"), (kind, english)
    assert len({letter.reference for letter in letters.values()}) == len(SAYS)


def test_a_remark_of_three_pages_runs_on(five, tmp_path):
    letter = every_letter(five, "H4", tmp_path, "The wind turned east. " * 900 + "THE END")[
        "report"
    ]
    assert "THE END" in text_of(letter, tmp_path)
    assert len(PdfReader(tmp_path / "letter.pdf").pages) >= 3


def test_metayer_owner_and_miller_each_get_their_own_notice(five, tmp_path):
    reference = reported(five, holding="H5")
    inspect(five, reference)
    letters = fires.decision_letters(five, confirm(five, reference))
    said = ("is Rs 9,360 (", "s’élève à Rs 2 340 (", "as the miller")
    assert [part in text_of(one, tmp_path) for part, one in zip(said, letters, strict=True)] == [
        True
    ] * 3
    assert "is Rs 3,300 (" in text_of(letters[2], tmp_path)


def test_a_late_fire_that_was_imported_is_refused_with_its_last_day(five, tmp_path):
    (letter,) = fires.decision_letters(five, case_of(five, "F2023-002"))
    assert "25 October 2023, and the last day was 12 October 2023" in text_of(letter, tmp_path)


def test_the_notice_of_an_unreported_fire_tells_the_planter_to_write(five, tmp_path):
    reference = reported(five, notified="no")
    inspect(five, reference)
    case = case_of(five, reference)
    (letter,) = fires.notices_on_the_spot(five, case, case.latest)
    assert "registered letter on or before 12 September 2024" in text_of(letter, tmp_path)


def test_no_notice_is_printed_before_the_inspection_is_finished(five):
    reference = reported(five)
    started = inspection_of(five, start_inspection(five, reference))
    with pytest.raises(Refused, match="Finish"):
        fires.notices_on_the_spot(five, case_of(five, reference), started)
