from datetime import date

from sifdesk.office.register import returns
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from tests.register_scene import (
    ANIL,
    PREM,
    SPRING,
    deed,
    renew,
)


def test_returns_are_owed_until_they_come(five):
    def owed(year):
        return [row.wanted for row in returns.returns_of(five, year) if not row.has_come]

    transfer_land(five, TransferRequest("H3", deed(PREM), 5000))
    renew(five, ANIL)
    call = returns.call_for_return(five, ANIL, 2025, "Weighbridge slips", date(2025, 5, 1))
    assert owed(2024) == []
    assert owed(2025) == ["Weighbridge slips", "Factory return of North", "Harvest of holding H4"]
    returns.receive_return(five, call, SPRING)
    assert "Weighbridge slips" not in owed(2025)
