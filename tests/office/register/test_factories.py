from sifdesk.office.register.factories import transfer_factory
from sifdesk.office.register.insureds import save_insured
from sifdesk.store.tables.choices import InsuredKind
from tests.helpers import enter
from tests.register_scene import (
    MILL,
    amounts,
    deed,
    new_insured,
)


def test_a_factorys_new_owner_is_assessed_with_its_ranking(five):
    row = f"2023,Belle Vue,{MILL},2023-05-01"
    enter(five, factories=f"crop_year,factory_area,miller_account,registered_on\n{row}\n")
    before = amounts(five, 2023)[MILL]
    buyer = save_insured(five, new_insured("New Mill", InsuredKind.MILLER))
    transfer_factory(five, "Belle Vue", deed(buyer, 2023))
    after = amounts(five, 2023)
    assert MILL not in after
    assert after[buyer].general_premium == before.general_premium > 0
