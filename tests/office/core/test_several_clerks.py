"""Clerks who act at the same moment, each on a connection of their own."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Barrier

from sifdesk.errors import Refused
from sifdesk.office.assessment.assess import assess
from sifdesk.office.audit.verify import verify
from sifdesk.office.books.save import EditConflict
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.restore import restore
from sifdesk.office.money.collections import take_receipt
from sifdesk.office.money.payment_runs import approve_run, prepare_run
from sifdesk.office.register.insureds import save_insured
from tests.helpers import run_sql
from tests.office.fires.fieldwork import reported
from tests.office.money.scene import DAY, MARIE, approved, balances, expected
from tests.register_scene import insured, new_insured


def at_once(office, work, clerks=4):
    """Each clerk's result or refusal. All have read what they need before any may write."""
    gate = Barrier(clerks, timeout=60)

    def clerk(number):
        with Office(office.database.place) as own:
            site, begin = own.database.site, own.database.site.begin_writing

            def together(connection):
                site.begin_writing = begin
                gate.wait()
                begin(connection)

            site.begin_writing = together
            try:
                return work(own, number)
            except Refused as refusal:
                return refusal

    with ThreadPoolExecutor(clerks) as pool:
        outcomes = list(pool.map(clerk, range(clerks)))
    assert verify(office).faults == []
    return outcomes


def refusals(outcomes):
    return [one for one in outcomes if isinstance(one, Refused)]


def test_of_clerks_who_save_one_record_the_later_ones_see_what_the_first_changed(five):
    seen = insured(five, MARIE)
    outcomes = at_once(
        five, lambda own, n: save_insured(own, replace(seen, phone=f"555 000{n}"), seen)
    )
    phone = f"555 000{outcomes.index(MARIE)}"
    assert [(type(r), phone in str(r)) for r in refusals(outcomes)] == [(EditConflict, True)] * 3
    now = refusals(outcomes)[0].now
    save_insured(five, replace(now, address="Mill Road"), now)
    assert (insured(five, MARIE).phone, insured(five, MARIE).address) == (phone, "Mill Road")


def test_accounts_receipts_and_fires_get_numbers_of_their_own(five):
    added = at_once(five, lambda own, n: save_insured(own, new_insured(f"P{n}")))
    assert sorted(added) == ["0000305", "0000306", "0000307", "0000308"]
    assert sorted(at_once(five, lambda own, n: take_receipt(own, MARIE, 100, DAY))) == [1, 2, 3, 4]
    fires = at_once(five, lambda own, n: reported(own))
    assert (len(set(fires)), refusals(fires)) == (4, [])


def test_a_year_is_approved_once(five):
    assess(five, 2023)
    outcomes = at_once(five, lambda own, n: approve(own, 2023, "Seen"))
    assert [str(r) for r in refusals(outcomes)] == ["Crop year 2023 is already approved."] * 3
    assert balances(five) == {account: net for account, net in expected(2023).items() if net}


def test_a_payment_run_is_paid_once(five):
    number = prepare_run(approved(five), "compensation", 2023)
    outcomes = at_once(five, lambda own, n: approve_run(own, number, today(), "Seen"))
    assert [str(r) for r in refusals(outcomes)] == ["Run 1 is not awaiting approval."] * 3
    assert run_sql(five, "SELECT count(*) FROM ledger_entries WHERE kind = 'payment'") == [(1,)]


def test_a_clerk_who_was_at_work_during_a_restore_writes_under_the_new_name(five, tmp_path):
    back_up(five, tmp_path / "copy")
    with Office(five.database.place) as other:
        before = other.database.station
        restore(five, tmp_path / "copy")
        take_receipt(other, MARIE, 100, DAY)
    ((station,),) = run_sql(five, "SELECT station FROM journal WHERE action = 'receipt'")
    assert station == five.database.station != before
