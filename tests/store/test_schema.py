from dataclasses import FrozenInstanceError, replace
from datetime import date

import pytest

from sifdesk.store.schema import from_stored
from sifdesk.store.tables.books import Fire, Price
from sifdesk.store.tables.choices import Ground, InsuredClass

PRICE = Price(crop_year=2024, insured_class=InsuredClass.LARGE, price=100)


def test_a_missing_or_misspelt_field_is_refused_by_name():
    with pytest.raises(TypeError, match=r"\['price', 'prise'\]"):
        Price(crop_year=2024, insured_class=InsuredClass.LARGE, prise=100)


def test_a_record_cannot_be_changed():
    with pytest.raises(FrozenInstanceError):
        PRICE.price = 200


def test_records_are_equal_whichever_entry_wrote_them():
    assert {PRICE, replace(PRICE, entry=7)} == {PRICE}
    assert replace(PRICE, price=200) != PRICE


def test_stored_text_becomes_dates_and_enums():
    stored = {"reference": "F", "holding": "H", "area_burnt": 1, "refused_under": "d"}
    fire = from_stored(Fire, stored | {"fire_date": "2023-09-04", "posted_on": "2023-09-05"})
    assert fire.fire_date == date(2023, 9, 4)
    assert fire.refused_under is Ground.NO_NOTICE_OR_HELP
    assert fire.cane_lost is None
