import re
import tomllib

import pytest
from babel.messages.extract import extract_from_dir

from sifdesk.language import language
from sifdesk.language.catalogues import catalogue
from sifdesk.language.compiling import translated_entries
from sifdesk.office.audit.field_changes import BOOKKEEPING, plain_name
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.shipped import RESOURCES
from sifdesk.store.tables import journal, metadata, superseded
from sifdesk.store.tables.core import CachedResult
from tests.helpers import ROOT

CATALOGUES = RESOURCES / "translations" / "fr"
MARKS = {"_": None, "N_": None, "message": None, "ngettext": (1, 2), "plural_message": (1, 2)}


@pytest.fixture(scope="module")
def entries():
    """Each English text with its French. Both are pairs where the text has a plural."""
    files = sorted(CATALOGUES.glob("*.po"))
    return [(entry.id, entry.string) for file in files for entry in translated_entries(file)]


def placeholders(text):
    return sorted(re.findall("{.*?}", text))


def placeholders_but_count(text):
    return [name for name in placeholders(text) if name != "{count}"]


def marked_texts():
    texts = {found[2] for found in extract_from_dir(ROOT / "sifdesk", keywords=MARKS)}
    tariff = tomllib.loads((RESOURCES / "tea" / "tariff.toml").read_text("utf-8"))
    texts |= {rate["label"] for rate in tariff["rates"].values()}
    for rate in shipped_rates().values():
        texts.add(rate.label.template)
        if re.search("[a-z]{3}", rate.section):
            texts.add(rate.section)
    return texts


def names_in_the_trail():
    """History and Audit word the tables, their columns and the journal's actions by their names."""
    names = set()
    for table in set(metadata.tables.values()) - {journal, superseded, CachedResult.table}:
        labelled = (
            {column.field for column in BOOKS[table.name].columns} if table.name in BOOKS else set()
        )
        names |= {table.name, *({c.name for c in table.c if not c.primary_key} - labelled)}
    for file in (ROOT / "sifdesk").rglob("*.py"):
        names.update(re.findall(r'\.changing\(\s*[\w.]+,\s*"([^"]+)"', file.read_text("utf-8")))
    return set(map(plain_name, names - set(BOOKKEEPING)))


def test_every_text_has_its_french(entries):
    texts = marked_texts() | names_in_the_trail()
    assert len(texts) > 2500
    assert texts - dict(entries).keys() == set()


def test_the_french_keeps_every_placeholder(entries):
    for english, french in entries:
        if isinstance(english, str):
            assert placeholders(french) == placeholders(english), english
        else:
            assert len(french) == 2, english
            assert placeholders(french[1]) == placeholders(english[1]), english
            for singular in (english[0], french[0]):
                assert placeholders_but_count(singular) == placeholders_but_count(english[1])


def test_every_entry_is_the_one_shown_so_no_text_has_two_translations(entries):
    shown = catalogue("fr")
    for english, french in entries:
        if isinstance(english, str):
            assert shown.text(english) == french, english
        else:
            assert (shown.plural(*english, 1), shown.plural(*english, 2)) == tuple(french), english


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
