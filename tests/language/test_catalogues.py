from datetime import date

from babel.dates import format_date

from sifdesk.language import language
from sifdesk.language.catalogues import catalogue
from tests.language import test_french


def test_the_catalogue_is_read_as_babel_reads_it():
    expected = {}
    for file in sorted(test_french.CATALOGUES.glob("*.po")):
        expected |= test_french.catalogue(file)
    assert catalogue("fr") == expected


def test_months_have_their_usual_names():
    for code in ("en", "fr"):
        for day in (date(2024, month, 29) for month in range(1, 13)):
            assert language(code).date(day).split() == format_date(day, "d MMMM y", code).split()
