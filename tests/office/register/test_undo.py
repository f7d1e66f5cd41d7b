from dataclasses import replace
from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.letters.kinds.register_notices import rectification_notice
from sifdesk.office.assessment.assess import assess
from sifdesk.office.books.definitions import HARVESTS
from sifdesk.office.books.save import all_books, find_row, save_row
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.money.payment_runs import approve_run, prepare_run
from sifdesk.office.register import undo as undoing
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.office.register.area_changes import change_area
from sifdesk.office.register.divisions import Division, divide_land
from sifdesk.office.register.holdings import correct_holding
from sifdesk.office.register.insureds import save_insured, withdraw_insured
from sifdesk.office.register.land_moves import merge_holdings
from sifdesk.office.register.transfers import Lot, TransferRequest, transfer_land
from sifdesk.office.register.undo import just_saved, recent_work, undo
from sifdesk.store.tables.money import Purpose
from sifdesk.store.tables.register import AreaChangeKind
from tests.helpers import act_as, command, enter, staff
from tests.office.money.scene import balances
from tests.register_scene import (
    ANIL,
    ESTATE,
    IBAN,
    MARIE,
    PREM,
    SPRING,
    deed,
    edit_insured,
    held,
    new_insured,
    on,
    renew,
)


def books(office):
    return {book.name: list(rows) for book, rows in all_books(office) if book.name != "holidays"}


def sell(office, holding="H4", to=PREM, part=None, year=2024):
    transfer_land(office, TransferRequest(holding, deed(to, year), part))
    return office.last_entry()


def correct_harvest(office):
    seen = find_row(office, HARVESTS, [2024, "H3"])
    save_row(office, HARVESTS, replace(seen, cane=seen.cane + 1000), seen, "Weighbridge slip")


def slip(office):
    return change_area(office, held(office, "H3"), 21_000, 21_000, AreaChangeKind.SLIP, SPRING, "")


WORK = {
    "new insured": lambda o: save_insured(o, new_insured("Nobody Yet")),
    "particulars": lambda o: edit_insured(o, ANIL, address="Elsewhere"),
    "withdrawal": lambda o: withdraw_insured(o, PREM),
    "renewal": lambda o: renew(o, ANIL),
    "holding": lambda o: correct_holding(o, replace(held(o, "H3"), locality="X"), held(o, "H3")),
    "harvest": correct_harvest,
    "area": slip,
    "sale": sell,
    "sale of a large planter's land": lambda o: sell(o, "H1"),
    "sale before renewal": lambda o: sell(o, year=2025),
    "split": lambda o: sell(o, "H1", part=10_000),
    "several buyers": lambda o: divide_land(
        o, Division("H1", deed(""), [Lot(PREM, 10_000), Lot(MARIE, 20_000)])
    ),
    "merger of accounts": lambda o: merge_accounts(o, ANIL, MARIE),
}


@pytest.mark.parametrize("work", WORK)
def test_undoing_leaves_the_books_as_they_were_and_adds_one_entry(five, work):
    before, start = books(five), five.last_entry()
    WORK[work](five)
    assert books(five) != before
    undo(five, just_saved(five, start).entry)
    assert books(five) == before
    assert five.last_entry() == start + 2
    assert just_saved(five, start) is None
    with pytest.raises(Refused, match="already been undone"):
        undo(five, start + 1)


def test_a_chain_is_refused_naming_what_depends_on_it_and_comes_undone_from_its_end(five):
    before = books(five)
    first = sell(five, "H1", part=10_000)
    second = sell(five, "H1-2", ESTATE)
    merge_holdings(five, 2024, ["H1-1", "H1-2"])
    third = five.last_entry()
    with pytest.raises(Refused, match=r"(?s)depends on it.*H1-1.*The transfer of holding H1-2"):
        undo(five, first)
    for entry in (third, second, first):
        undo(five, entry)
    assert books(five) == before
    assert all(one.undone_by for one in recent_work(five))
    assert transfer_land(five, TransferRequest("H3", deed(PREM))).number == 3  # never reused
    assert command(five, "verify").exit_code == 0


@pytest.mark.parametrize(
    ("later", "named"),
    [
        (lambda o: renew(o, PREM), "Registrations: 2025 H1-2"),
        (
            lambda o: enter(
                o,
                fires="reference,holding,fire_date,posted_on,area_burnt_ha\n"
                "F9,H1-2,2025-03-25,2025-03-26,0.5\n",
            ),
            "Fires: F9",
        ),
        (
            lambda o: enter(o, holding_findings="crop_year,holding,gaps_pct\n2024,H1-1,12\n"),
            "Findings on holdings: 2024 H1-1",
        ),
    ],
)
def test_a_split_stays_while_later_work_names_one_of_its_parts(five, later, named):
    entry = sell(five, "H1", part=10_000)
    later(five)
    before = books(five)
    with pytest.raises(Refused, match=named):
        undo(five, entry)
    assert books(five) == before


def test_land_does_not_go_back_to_a_closed_account_or_change_an_approved_year(five):
    slipped = change_area(
        five, held(five, "H3", 2023), 20_100, 20_100, AreaChangeKind.SLIP, SPRING, ""
    )
    with pytest.raises(Refused, match="No notice is sent"):
        rectification_notice(five, slipped)
    entry = five.last_entry()
    assess(five, 2023)
    approve(five, 2023, "Looked into")
    with pytest.raises(Refused, match="approved assessment of crop year 2023"):
        undo(five, entry)
    entry = sell(five, "H3")
    withdraw_insured(five, MARIE)
    with pytest.raises(Refused, match=f"Insureds: {MARIE}"):
        undo(five, entry)


def test_a_merged_balance_goes_back_until_something_is_paid_on_it(approved):
    before = balances(approved)
    merge_accounts(approved, ANIL, MARIE)
    assert ANIL not in balances(approved)
    undo(approved, approved.last_entry())
    assert balances(approved) == before
    assert command(approved, "verify").exit_code == 0
    merge_accounts(approved, ANIL, MARIE)
    entry = approved.last_entry()
    run = prepare_run(approved, Purpose.COMPENSATION, 2023)
    approve_run(approved, run, SPRING, despite="The funds are on their way")
    with pytest.raises(Refused, match=f"Ledger entry .* on account {MARIE}"):
        undo(approved, entry)


def test_undoing_a_late_registration_takes_back_its_fee(five, monkeypatch):
    on(monkeypatch, late := date(2025, 7, 1))
    renew(five, MARIE, late)
    assert balances(five) == {MARIE: 12_000}  # Rs 100, and Rs 10 for each of 2 ha
    undo(five, five.last_entry())
    assert balances(five) == {}
    renew(five, MARIE, late)
    assert balances(five) == {MARIE: 12_000}
    assert command(five, "verify").exit_code == 0


def test_only_a_supervisor_reverses_old_work_or_that_of_others(five, monkeypatch):
    staff(five)
    edit_insured(act_as(five, "clerk"), ANIL, bank_account=IBAN)
    undo(five, five.last_entry())  # their own request, which nobody has approved
    entry = sell(five)
    with pytest.raises(NotPermitted):
        undo(act_as(five, "accountant"), entry, "Wrong")
    monkeypatch.setattr(undoing, "OWN_HOURS", 0)
    with pytest.raises(NotPermitted, match="Ask a supervisor"):
        undo(act_as(five, "clerk"), entry, "Wrong")
    with pytest.raises(Refused, match="Say why"):
        undo(act_as(five, "supervisor"), entry)
    undo(five, entry, "The deed was for another holding")
    assert held(five, "H4").account == ANIL
    with pytest.raises(Refused, match="cannot be undone here"):
        undo(five, five.last_entry(), "An undoing is not undone")
