import re

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from sifdesk.language import language
from sifdesk.office.audit.field_changes import BOOKKEEPING, plain_name
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.shipped import RESOURCES
from sifdesk.store.tables import journal, metadata, superseded
from tests.helpers import ROOT

CATALOGUES = RESOURCES / "translations" / "fr"


def catalogue(path):
    with path.open("rb") as file:
        return {entry.id: entry.string for entry in read_po(file) if entry.id}


def marked_texts():
    marks = dict.fromkeys(("_", "N_", "message"))
    texts = {found[2] for found in extract_from_dir(ROOT / "sifdesk", keywords=marks)}
    for rate in shipped_rates().values():
        texts.add(rate.label.template)
        if re.search("[a-z]{3}", rate.section):
            texts.add(rate.section)
    return texts


def names_in_the_trail():
    """History and Audit word the tables, their columns and the journal's actions by their names."""
    names = set()
    for table in set(metadata.tables.values()) - {journal, superseded}:
        labelled = (
            {column.field for column in BOOKS[table.name].columns} if table.name in BOOKS else set()
        )
        names |= {table.name, *({c.name for c in table.c if not c.primary_key} - labelled)}
    for file in (ROOT / "sifdesk").rglob("*.py"):
        names.update(re.findall(r'\.changing\(\s*[\w.]+,\s*"([^"]+)"', file.read_text("utf-8")))
    return set(map(plain_name, names - set(BOOKKEEPING)))


def test_every_text_has_its_french():
    texts = marked_texts() | names_in_the_trail()
    french = {
        text for path in CATALOGUES.glob("*.po") for text, said in catalogue(path).items() if said
    }
    assert len(texts) > 2500
    assert texts - french == set()


def test_the_french_keeps_every_placeholder_and_no_text_has_two():
    seen = {}
    for path in CATALOGUES.glob("*.po"):
        for english, french in catalogue(path).items():
            assert sorted(re.findall("{.*?}", french)) == sorted(re.findall("{.*?}", english))
            assert seen.setdefault(english, french) == french, english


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
