"""Seeded histories of paying and restoring, against a bank that forgets nothing.

Set SIFDESK_HISTORIES to try more than one.
"""

import os
from collections import Counter
from random import Random

import pytest

from sifdesk.errors import Refused
from sifdesk.office.after_restore import answers, statement
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.restore import restore, restore_lost
from sifdesk.office.money.bank_files import write_bank_file
from sifdesk.office.money.collections import take_receipt
from sifdesk.office.money.returned_payments import return_payment
from sifdesk.store.tables.money import Purpose
from tests.helpers import FIVE_HOLDINGS, csv_rows, enter
from tests.office.bank.scene import camt, take
from tests.office.money.banking import IBAN, transfers_in
from tests.office.money.scene import MILL, approved, pay, rs, sql

DUE = {
    row["account"]: rs(row["compensation_rs"])
    for row in csv_rows(FIVE_HOLDINGS / "expected" / "2023" / "accounts.csv")
    if rs(row["compensation_rs"])
}


class History:
    """An office, and what really happened, which its supervisor answers from."""

    def __init__(self, office, folder, seed):
        self.office, self.folder, self.random = office, folder, Random(seed)
        self.backups, self.received, self.changes = [], 0, 0
        self.transfers, self.came_back, self.runs = {}, set(), set()
        enter(office, board_accounts=f"name,iban\nMain,{IBAN}\n")
        for account in DUE:
            self.open_account(account)
        approved(office)
        self.back_up()

    def open_account(self, account):
        self.changes += 1
        row = f"{account},{self.changes:09},direct"
        enter(self.office, insureds=f"account,bank_account,paid_through\n{row}\n")

    def paid(self):
        total = Counter()
        for reference in self.transfers.keys() - self.came_back:
            total[reference.split("/")[2]] += self.transfers[reference]
        return total

    def back_up(self):
        self.backups.append(back_up(self.office, self.folder / f"{len(self.backups)}.bak")[0])

    def approve(self, **terms):
        account, percent = self.random.choice(list(DUE)), self.random.choice([30_00, 60_00, 100_00])
        try:
            pay(self.office, set_off=False, **(terms or {"account": account, "percent": percent}))
        except Refused as refusal:
            if not str(refusal).startswith(("Nobody is owed", "Everything that is owed is held")):
                raise

    def send(self):
        """Give the bank whatever the office shows as still to be sent."""
        for (number,) in sql(self.office, "select number from payment_runs where state='approved'"):
            write_bank_file(self.office, number, "Main", self.folder / "run.xml")
            self.runs.add(number)
            for reference, (*_payee, amount) in transfers_in(self.folder / "run.xml").items():
                assert reference not in self.transfers
                self.transfers[reference] = amount

    def pay(self):
        self.approve()
        self.send()

    def bounce(self):
        self.send()
        if out := sorted(self.transfers.keys() - self.came_back):
            self.came_back.add(reference := self.random.choice(out))
            _, run, account = reference.split("/")
            return_payment(self.office, int(run), account, today(), "Account closed")
            self.open_account(account)

    def receive(self):
        take_receipt(self.office, MILL, rs(100), today())
        self.received += rs(100)

    def restore(self):
        for _ in range(self.random.choice([1, 1, 2])):  # at times, before anybody has answered
            self.backups.append(restore(self.office, self.random.choice(self.backups)).replaced)
        self.answer()

    def answer(self):
        waiting = [one for one in answers.dropped_list(self.office) if one.outcome == "waiting"]
        runs = {one.number: int(one.matter[4:]) for one in waiting if one.kind == "run"}
        unsent = {line for line, run in runs.items() if run not in self.runs}
        answers.leave_out(self.office, unsent, "The bank never had it")
        answers.record_again(self.office, {one.number for one in waiting if one.digest} - unsent)
        answers.mark_checked(self.office, [one.number for one in waiting if not one.digest])

    def lose_the_database(self):
        """Start again from the first backup, with nothing but the bank's statement."""
        place = str(self.folder / "new.sifdesk")
        restore_lost(place, self.backups[0])
        self.office = Office(place)
        kept = sorted(self.transfers.keys() - self.came_back)
        lines = [(today(), -self.transfers[one], one, "") for one in kept]
        take(self.office, self.folder, camt([*lines, (today(), rs(1), "", "Deposit")]))
        while out := [x for x in statement.unexplained_lines(self.office) if x.amount < 0]:
            statement.record_paid_lines(self.office, [out[0].number], Purpose.COMPENSATION, 2023)
        self.answer()


@pytest.mark.parametrize("seed", range(1, 1 + int(os.environ.get("SIFDESK_HISTORIES", "1"))))
def test_nobody_is_paid_twice_and_everybody_is_paid_in_the_end(five, tmp_path, seed):
    history = History(five, tmp_path, seed)
    steps = ["back_up", "approve", "pay", "pay", "bounce", "receive", "restore"] * 2
    history.random.shuffle(steps)
    for step in [*steps, "restore"]:
        getattr(history, step)()
        assert all(amount <= DUE[account] for account, amount in history.paid().items())
    in_the_bank = "select sum(amount) from postings where ledger_account = 'bank'"
    assert sql(five, in_the_bank) == [(history.received - history.paid().total(),)]
    assert verify(five).faults == []
    if seed % 2:
        history.lose_the_database()
    with history.office as office:
        for account in DUE:  # so that no payment is held for having come back
            history.open_account(account)
        history.approve(percent=100_00)
        history.send()
        assert history.paid() == DUE
        assert verify(office).faults == []
