"""Going back to a backup says what it drops, and nobody is paid twice afterwards."""

from datetime import date
from zipfile import ZipFile

import pytest

from sifdesk.errors import Refused
from sifdesk.letters.issue import LetterRun
from sifdesk.letters.kinds.money import receipt
from sifdesk.letters.year_batch import year_run
from sifdesk.office.after_restore import answers
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.core.validation import BadRows
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.restore import restore, restore_lost
from sifdesk.office.money.bank_files import write_bank_file
from sifdesk.office.money.collections import take_receipt
from sifdesk.office.tea.policy_store import policy_of
from sifdesk.office.today import tasks as all_tasks
from sifdesk.office.today.after_restore import tasks
from sifdesk.office.users.accounts import change_user
from tests.formats.test_release_845cf5d import FACTS, FIXTURE
from tests.helpers import act_as, command, staff
from tests.office.bank.scene import camt, take
from tests.office.money.banking import banked
from tests.office.money.scene import ANIL, IQBAL, MARIE, approved, balances, pay, rs, sent, sql
from tests.tea.desk import insured, open_desk, quoted


@pytest.fixture
def backup(tmp_path):
    return tmp_path / "earlier.sifbackup"


def lines(office, *kinds):
    return [one.number for one in answers.dropped_list(office) if one.kind in kinds]


def said(result):
    return result.output.replace("\xa0", " ")


def test_the_command_says_what_it_drops_and_the_run_is_recorded_again(five, backup, tmp_path):
    back_up(banked(five), backup)
    write_bank_file(five, pay(five, account=ANIL, set_off=False), "Main", tmp_path / "run.xml")
    take_receipt(five, MARIE, rs(500), today())
    owed, last = balances(five), five.last_entry()
    trial = said(command(five, "restore", backup, "--dry-run"))
    assert five.last_entry() == last
    done = command(five, "restore", backup)
    assert done.exit_code == 0
    on_today = " ".join(task.text for task in all_tasks(five)).replace("\xa0", " ")
    assert "still to be paid" not in on_today
    for text in (trial, *said(done).split("Restored from"), on_today):
        assert "Rs 76,764 – Payment run 1" in text
        assert "Rs 500 – Receipt" in text
    for held in (lambda: pay(five), lambda: take_receipt(five, MARIE, rs(500), today())):
        with pytest.raises(Refused, match="on hold"):
            held()
    assert command(five, "dropped", "checked", 1).exit_code == 1
    assert "not on hold" in command(five, "dropped", "record", 1, 2).output
    assert (balances(five), list(tasks(five))) == (owed, [])
    assert ANIL not in {account for account, sum in sent(five, pay(five)).items() if sum}
    assert sql(five, "select reference from payment_runs order by number") == [("PR/1",), ("PR/2",)]
    assert verify(five).faults == []


def test_many_receipts_are_totalled(five, backup):
    back_up(approved(five), backup)
    for _ in range(7):
        take_receipt(five, MARIE, rs(100), today())
    assert restore(five, backup).loss.after()[1:] == ["• Rs\xa0700 – 7 receipts and remittances"]


def test_a_dropped_approval_is_given_again_and_its_run_stays_paid(five, backup):
    back_up(five, backup)
    pay(approved(five))
    owed = balances(five)
    restore(five, backup)
    answers.record_again(five, lines(five, "run"))
    with pytest.raises(BadRows, match="not been approved again"):
        answers.mark_checked(five, lines(five, "approval"))
    answers.mark_checked(approved(five), lines(five, "approval"))
    assert balances(five) == owed
    with pytest.raises(Refused, match="Nobody is owed"):
        pay(five)


def test_what_is_left_out_never_gives_its_references_to_anything_else(five, backup):
    def work():
        pay(five)
        number = take_receipt(five, MARIE, rs(500), today())
        year_run(five, 2023, account=ANIL).issue()
        LetterRun(five, [receipt(five, number)]).issue()
        policy = insured(five, 2020)
        tables = ("payment_runs", "frozen_payees", "letters")
        used = [sql(five, f"select reference from {table}") for table in tables]
        used.append(sql(five, "select voucher from tea_bills"))
        return {number, policy, *(one for found in used for (one,) in found)} - {None}

    open_desk(five)
    back_up(approved(five), backup)
    first = work()
    restore(five, backup)
    answers.leave_out(five, lines(five, "run", "receipt", "tea"), "It was a rehearsal")
    answers.mark_checked(five, lines(five, "letters"))
    second = work()
    assert len(first) == len(second) > 6
    assert first & second == set()


def test_a_tea_policy_that_was_paid_for_comes_back(office, backup):
    open_desk(office)
    back_up(office, backup)
    number = insured(office, 2020)
    before = policy_of(office, number)
    assert "(₹24,000)" in restore(office, backup).loss.after()[1]
    answers.record_again(office, lines(office, "tea"))
    assert policy_of(office, number).history == before.history
    assert quoted(office, 2021) != number
    assert verify(office).faults == []


def test_a_barred_user_stays_barred_and_only_a_supervisor_answers(five, backup):
    staff(approved(five))
    back_up(five, backup)
    take_receipt(act_as(five, "clerk"), MARIE, rs(500), today())
    change_user(act_as(five, "administrator"), "clerk", "The clerk", ["clerk"], active=False)
    restore(five, backup)
    with pytest.raises(Refused):
        act_as(five, "clerk")
    with pytest.raises(NotPermitted):
        answers.record_again(act_as(five, "accountant"), [1])
    answers.leave_out(act_as(five, "supervisor"), [1], "A mistake")
    answers.reopen(five, [1])
    assert len(list(tasks(five))) == 2


def test_with_the_database_lost_the_statement_shows_what_was_paid(five, backup, tmp_path):
    deposit = (today(), rs(1), "", "Deposit")
    take(banked(five), tmp_path, camt([deposit]))
    back_up(five, backup)
    paid = sent(five, pay(five))
    direct = [(today(), -paid.pop(one), f"PA/1/{one}", "") for one in (ANIL, IQBAL)]
    restore_lost(str(tmp_path / "new.sifdesk"), backup)
    with Office(str(tmp_path / "new.sifdesk")) as new:
        with pytest.raises(Refused, match="on hold"):
            pay(new)
        with pytest.raises(BadRows, match=r"statement of Main for .* is still to be imported"):
            answers.mark_checked(new, [1])
        take(new, tmp_path, camt([deposit, *direct, (today(), -sum(paid.values()), "PR/1", "")]))
        with pytest.raises(Refused, match="Record them first"):
            answers.mark_checked(new, [1], "All is well")
        record = ("dropped", "paid", "PR/1", "--for", "compensation", "--year", 2023)
        assert "Check the terms" in command(new, *record, "--percent", 50).output
        assert command(new, *record).exit_code == 0
        answers.mark_checked(new, [1], "The second account is not in use")
        assert balances(new) == balances(five)
        assert sql(new, "select reference, state from payment_runs") == [("PR/1", "confirmed")]
        with pytest.raises(Refused, match="Nobody is owed"):
            pay(new)
        assert verify(new).faults == []


def test_a_backup_of_the_first_release_is_compared_like_any_other(tmp_path):
    with ZipFile(FIXTURE) as archive:
        file, backup = (archive.extract(f"office.{x}", tmp_path) for x in ("sifdesk", "sifbackup"))
    with Office(file) as office:
        (account,) = sql(office, "select min(account) from insureds")[0]
        take_receipt(act_as(office, "clerk"), account, rs(500), today())
        waiting = restore(act_as(office, "administrator"), tmp_path / backup).loss.waiting
        assert [(one.kind, one.amount) for one in waiting] == [("receipt", rs(500))]
        assert verify(act_as(office, "supervisor"), FACTS["seal"]).faults == []
    waiting = restore_lost(str(tmp_path / "new.sifdesk"), tmp_path / backup).loss.waiting
    assert (waiting[0].kind, waiting[0].day) == ("statement", date.fromisoformat(FACTS["now"][:10]))
