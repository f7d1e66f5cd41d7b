import pytest

from sifdesk.errors import Refused
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.register import bank_accounts
from sifdesk.office.register.insured_summary import summarise_insured
from sifdesk.office.today.register import tasks
from tests.helpers import act_as, enter, staff
from tests.register_scene import (
    ANIL,
    IBAN,
    edit_insured,
    insured,
)


def test_a_bank_account_typed_or_imported_waits_for_somebody_else(five):
    staff(five)
    act_as(five, "supervisor")
    edit_insured(five, ANIL, bank_account=IBAN)
    with pytest.raises(NotPermitted, match="somebody else"):
        bank_accounts.approve_bank_changes(five, bank_accounts.waiting_bank_changes(five))
    seen = bank_accounts.waiting_bank_changes(five)
    book = f"account,name,kind,bank_account\n{ANIL},Anil,planter,00123456\n9,New,planter,{IBAN}\n"
    assert "are waiting for a supervisor" in enter(act_as(five, "clerk"), insureds=book).notices[0]
    assert not enter(five, insureds=book).changes_anything
    assert [insured(five, account).bank_account for account in (ANIL, "9")] == [None, None]
    with pytest.raises(Refused, match="changed in the meantime"):
        bank_accounts.approve_bank_changes(act_as(five, "supervisor"), seen)
    assert "2 changes of bank account or way of payment are waiting" in next(tasks(five)).text
    bank_accounts.approve_bank_changes(five, bank_accounts.waiting_bank_changes(five))
    assert summarise_insured(five, ANIL).insured.bank_account == "00123456"
    assert summarise_insured(act_as(five, "inspector"), ANIL).insured.bank_account is None


def test_a_way_of_payment_waits_too_and_apart_from_the_bank_account(five):
    def way():
        return insured(five, ANIL).paid_through, insured(five, ANIL).broker

    staff(five)
    enter(act_as(five, "clerk"), insureds=f"account,paid_through\n{ANIL},syndicate\n")
    assert bank_accounts.waiting_bank_changes(five) == []
    edit_insured(act_as(five, "supervisor"), ANIL, bank_account=IBAN)
    for broker, on_record in (("Sucre & Cie", "The Syndicate"), ("Nord", "A broker (Sucre & Cie)")):
        before, book = way(), f"account,paid_through,broker\n{ANIL},broker,{broker}\n"
        enter(act_as(five, "clerk"), insureds=book)
        assert way() == before
        own, other = bank_accounts.waiting_bank_changes(act_as(five, "supervisor"))
        assert (other.on_record, other.wanted) == (on_record, f"A broker ({broker})")
        with pytest.raises(NotPermitted, match="somebody else"):
            bank_accounts.approve_bank_changes(five, [own])
        bank_accounts.approve_bank_changes(five, [other])
        assert way() == ("broker", broker)
    assert insured(five, ANIL).bank_account is None
