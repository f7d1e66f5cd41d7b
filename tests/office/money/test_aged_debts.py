from datetime import timedelta

from sifdesk.office.core.clock import today
from sifdesk.office.money import aged_debts
from tests.office.money.scene import (
    ANIL,
    approved,
    rs,
)


def test_debts_are_aged_from_their_charge(five):
    approved(five)
    owed = rs("20448.56")
    for days, band in ((30, 0), (31, 1), (365, 2), (366, 3)):
        debts, _total = aged_debts.debts_by_age(five, today() + timedelta(days))
        (debt,) = (one for one in debts if one.account == ANIL)
        bands = [debt.up_to_30_days, debt.up_to_90_days, debt.up_to_365_days, debt.older]
        assert bands == [owed if at == band else None for at in range(4)]
