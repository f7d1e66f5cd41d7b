import re

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from sifdesk.language import language
from sifdesk.office.shipped_rates import shipped_rates
from sifdesk.shipped import RESOURCES
from tests.helpers import ROOT

CATALOGUES = RESOURCES / "translations" / "fr"


def catalogue(path):
    with path.open("rb") as file:
        return {entry.id: entry.string for entry in read_po(file) if entry.id}


def test_every_text_of_the_law_the_letters_and_the_rates_has_its_french():
    marks = dict.fromkeys(("_", "N_", "message"))
    texts = {
        found[2]
        for package in ("law", "language", "letters")
        for found in extract_from_dir(ROOT / "sifdesk" / package, keywords=marks)
    }
    for rate in shipped_rates().values():
        texts.add(rate.label.template)
        if re.search("[a-z]{3}", rate.section):
            texts.add(rate.section)
    french = {
        text for path in CATALOGUES.glob("*.po") for text, said in catalogue(path).items() if said
    }
    assert len(texts) > 200
    assert texts - french == set()


def test_the_french_of_the_law_keeps_every_placeholder():
    for english in catalogue(CATALOGUES / "law.po"):
        french = language("fr").text(english)
        assert sorted(re.findall("{.*?}", french)) == sorted(re.findall("{.*?}", english))


@pytest.mark.parametrize(
    ("section", "french"),
    [
        ("s26(1), s39", "art. 26(1), art. 39"),
        ("s2, Fifth Schedule", "art. 2, cinquième annexe"),
        ("Third Schedule", "Troisième annexe"),
    ],
)
def test_sections_are_cited_the_french_way(section, french):
    assert language("fr").section(section).split() == french.split()
    assert language("en").section(section) == section
