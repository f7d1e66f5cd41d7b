from datetime import date
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.language import LANGUAGES, language
from sifdesk.language.dates import read_crop_year, read_date
from sifdesk.language.numbers import Unreadable, typed_number
from sifdesk.language.rupees_india import indian
from sifdesk.law.messages import message
from sifdesk.law.quantities import Measure, Quantity

ENGLISH_MONTHS = """January February March April May June
    July August September October November December"""
FRENCH_MONTHS = """janvier février mars avril mai juin
    juillet août septembre octobre novembre décembre"""


@pytest.mark.parametrize(
    ("value", "measure", "english", "french"),
    [
        (123_456_705, Measure.RUPEES, "Rs 1,234,567.05", "Rs 1 234 567,05"),
        (2_000_000, Measure.RUPEES, "Rs 20,000", "Rs 20 000"),
        (1_805_240, Measure.TONNES, "1,805.240 t", "1 805,240 t"),
        (385, Measure.PERCENT, "3.85%", "3,85 %"),
        (2024, Measure.YEAR, "2024", "2024"),
        (Fraction(22, 78), Measure.RATIO, "0.282051282…", "0,282051282…"),
        ("2024-08-01", Measure.DATE, "1 August 2024", "1er août 2024"),
        ("cyclone+drought", Measure.CAUSES, "cyclone and drought", "cyclone et sécheresse"),
    ],
)
def test_a_figure_is_written_as_each_language_has_it(value, measure, english, french):
    written = [language(code).quantity(Quantity(value, measure)) for code in ("en", "fr")]
    assert [" ".join(text.split()) for text in written] == [english, french]


@pytest.mark.parametrize(
    ("code", "first", "months"),
    [
        ("en", "1", ENGLISH_MONTHS),
        ("fr", "1er", FRENCH_MONTHS),
    ],
)
def test_dates_stay_as_issued_letters_have_them_whatever_babel_says(code, first, months):
    written = [language(code).date(date(2024, month, 1)) for month in range(1, 13)]
    assert written == [f"{first}\xa0{month}\xa02024" for month in months.split()]


@given(st.integers(-(10**40), 10**40), st.integers(0, 9))
def test_a_number_keeps_every_digit_and_the_separators_of_issued_letters(value, places):
    whole, part = divmod(abs(value), 10**places)
    english = "-" * (value < 0) + f"{whole:,}" + (f".{part:0{places}}" if places else "")
    assert language("en").number(value, places) == english
    assert language("fr").number(value, places) == english.replace(",", "\xa0").replace(".", ",")


@pytest.mark.parametrize(
    ("paise", "english", "french"),
    [
        (99_900, "₹999", "₹999"),
        (10_000_000, "₹1,00,000", "₹1\xa000\xa0000"),
        (-12_345_678_905, "-₹12,34,56,789.05", "-₹12\xa034\xa056\xa0789,05"),
    ],
)
def test_indian_rupees_are_grouped_in_lakhs_and_crores(paise, english, french):
    assert [indian(code).rupees(paise) for code in ("en", "fr")] == [english, french]


@pytest.mark.parametrize("text", ["Mon 4th Sep 2023", "lundi 4 sept. 2023", "September 4, 2023"])
def test_a_date_in_words_is_read_in_either_language(text):
    assert read_date(text) == date(2023, 9, 4)


def test_somebodys_text_is_neither_translated_nor_read_as_a_template():
    assert language("fr").say(message("Holding {holding}", holding="Fire")) == "Parcelle Fire"
    assert language("en").say(message("Holding {holding}", holding="{0}")) == "Holding {0}"


@given(st.integers(0, 10**12), st.sampled_from(list(LANGUAGES)))
def test_an_amount_typed_as_it_is_shown_is_the_same_amount(cents, code):
    assert typed_number(language(code).rupees(cents), Measure.RUPEES, 2) == cents


@given(st.dates(date(1990, 1, 1), date(2060, 1, 1)), st.sampled_from(list(LANGUAGES)))
def test_a_date_typed_as_it_is_shown_is_the_same_date(day, code):
    assert read_date(language(code).date(day)) == day


@pytest.mark.parametrize("text", ["", "1,234", "1.2.3", "12,34,5", "-1", "0.0001", "ten", "1 2"])
def test_a_doubtful_number_is_never_guessed(text):
    with pytest.raises(Unreadable):
        typed_number(text, Measure.TONNES, 3)


@pytest.mark.parametrize("text", ["", "31/02/2023", "4 September", "4/9/202", "4 Smarch 2023"])
def test_a_doubtful_date_is_never_guessed(text):
    with pytest.raises(Unreadable):
        read_date(text)


def test_a_crop_year_is_named_by_the_year_it_starts_in():
    assert {read_crop_year(text) for text in ("2023", "2023/24", "2023-2024", "2023.0")} == {2023}
    for text in ("2023/25", "23", "20233"):
        with pytest.raises(Unreadable):
            read_crop_year(text)
