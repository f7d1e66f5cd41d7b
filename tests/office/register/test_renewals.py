from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.office.register.renewals import not_renewed, register, renewal
from sifdesk.office.today.register import tasks
from tests.register_scene import (
    ANIL,
    ESTATE,
    IQBAL,
    MARIE,
    SPRING,
    on,
    renew,
)

LAND = {"factory_area": "Belle Vue", "area_under_cane": 9000, "area_to_harvest": 9000}


def test_those_who_renew_or_give_up_their_land_leave_the_list(five):
    renew(five, ANIL)
    found = renewal(five, ESTATE)
    register(five, found, found.due[:1], SPRING)
    assert {row.account for row in not_renewed(five, 2025)} == {MARIE, IQBAL}
    assert [(task.text, task.deadline) for task in tasks(five)] == [
        ("2 planters have yet to renew for 2025.", date(2025, 6, 2))
    ]
    with pytest.raises(Refused, match="meantime"):
        register(five, found, found.due, SPRING)


def test_the_late_fee_is_one_for_the_account_and_starts_after_the_last_working_day(
    five, monkeypatch
):
    on(monkeypatch, date(2025, 7, 1))
    assert renew(five, MARIE, date(2025, 6, 2)).fee() is None
    late = renew(five, ANIL, date(2025, 6, 3))
    assert late.fee().value == 100_00 + 5 * 10_00  # 4.2 ha
    assert (
        register(five, late, [late.new_holding(**LAND)], date(2025, 7, 1)).fee().value
        == 100_00 + 6 * 10_00
    )
