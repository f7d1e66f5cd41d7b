from datetime import date

from sifdesk.office.crop_year.status import year_in_hand
from tests.helpers import run_sql
from tests.office.money.scene import approved
from tests.register_scene import on


def test_an_early_renewal_brings_its_year_forward_only_when_that_year_begins(five, monkeypatch):
    for table in ("harvests", "prices"):  # so that 2024 is only registered
        run_sql(five, f"delete from {table} where crop_year = 2024")
    approved(five)
    on(monkeypatch, date(2024, 5, 31))
    assert year_in_hand(five) == 2023
    on(monkeypatch, date(2024, 6, 1))
    assert year_in_hand(five) == 2024
