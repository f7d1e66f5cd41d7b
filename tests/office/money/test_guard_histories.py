"""Several people move money in any order. A model kept here says what each guard must do."""

import random
from collections import Counter
from datetime import date, timedelta

import pytest

from sifdesk.errors import Refused
from sifdesk.office.assessment.assess import assess
from sifdesk.office.board.claims import decide_claim, lodge_claim
from sifdesk.office.core.clock import today
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.money import measures, payment_runs, run_lists
from sifdesk.office.money.bank_files import write_bank_file
from sifdesk.office.money.bounced_accounts import clear_account
from sifdesk.office.money.manual_entries import make_entry
from sifdesk.office.money.remittances import Remitted, import_remittance
from sifdesk.office.money.returned_payments import return_payment
from sifdesk.office.money.waiting import Waiting, decline_request
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.office.register.bank_accounts import approve_bank_changes, waiting_bank_changes
from sifdesk.office.second_approval import approve_request
from sifdesk.office.users.accounts import add_user, make_first_administrator
from sifdesk.store.tables.decisions import ClaimKind, ClaimOutcome
from sifdesk.store.tables.money import Basis, MeasureKind, Purpose
from tests.helpers import PASSWORD, enter
from tests.office.fires.fieldwork import confirm, inspect, reported
from tests.office.money.banking import IBAN, transfers_in
from tests.office.money.scene import ANIL, ESTATE, FIRE, GENERAL, IQBAL, MARIE, debit, rs, sql

PEOPLE = ("ann", "bob", "cyril")  # each has every role, so only the guards can stop them
LIMIT = rs(1_000_000)
HEIRS = {"A": "111111", "B": "222222", "C": ""}


class History:
    def __init__(self, office, seed, folder):
        self.office, self.dice, self.folder = office, random.Random(seed), folder
        self.banks = {account: f"9{account}" for account in (MARIE, ANIL, IQBAL)}  # as approved
        self.names, self.typed, self.met = {}, Counter(), set()
        self.closed, self.barred, self.remitted = set(), set(), set()
        self.merged_by = self.heirs = None
        self.cut = self.dead = False
        self.share = self.in_bank = 0
        self.sent = []
        rows = "".join(f"{account},{number},direct\n" for account, number in self.banks.items())
        enter(office, insureds=f"account,bank_account,paid_through\n{rows}")
        enter(office, board_accounts=f"name,iban\nMain,{IBAN}\n")
        day = date(2023, 9, 1)
        fire = reported(office, holding="H5", fire_date=day, posted_on=day)
        inspect(office, fire)
        confirm(office, fire, "Seen", cane_lost=self.dice.randint(9_000, 30_000))
        make_first_administrator(office, "root", "Root", PASSWORD)
        for name in PEOPLE:
            add_user(office, name, name, PASSWORD, ["supervisor", "accountant"])

    def anybody(self, but=()):
        self.office.login = self.dice.choice([name for name in PEOPLE if name not in but])
        return self.office

    def ledger(self):
        return sql(self.office, "select count(*) from postings")

    def second_person(self, guard, ask):
        """Nothing is posted until somebody else approves. Return whether they did."""
        before, waiting = self.ledger(), ask()
        assert isinstance(waiting, Waiting)
        with pytest.raises(NotPermitted):
            approve_request(self.office, waiting.request)
        assert self.ledger() == before
        self.met.add(guard)
        if self.dice.random() < 0.2:
            decline_request(self.anybody(), waiting.request, "No")
            return False
        approve_request(self.anybody(but=[self.office.login]), waiting.request)
        return True

    def approve_payees(self):
        with pytest.raises(NotPermitted):
            approve_bank_changes(self.office, waiting_bank_changes(self.office))
        office = self.anybody(but=[self.office.login])
        approve_bank_changes(office, waiting_bank_changes(office))

    def concerns(self, payouts, purpose, renamed):
        paid, fund = {x.account for x in payouts}, FIRE if "fire" in purpose else GENERAL
        holders = Counter(self.banks.values())
        holds = {
            "bank": sum(x.amount for x in payouts) > self.in_bank,
            "fund": debit(self.office, fund) > 0,
            "correction": self.cut and ANIL in paid,
            "merger": self.merged_by and MARIE in paid,
            "renamed": renamed in paid,
            "barred": self.barred & paid and purpose != Purpose.ASSISTANCE,
            "shared": any(holders[x.payee] > 1 for x in payouts),
        }
        return {name for name, applies in holds.items() if applies}

    def pay(self, purpose=Purpose.COMPENSATION):
        self.share += 300
        office, terms = self.anybody(), {"percent": self.share, "set_off": False}
        number, preparer = payment_runs.prepare_run(office, purpose, 2023, **terms), office.login
        renamed = self.rename() if self.dice.random() < 0.3 else None
        payouts = run_lists.payouts(office, number)
        for one in payouts:
            assert one.payee not in self.closed
            if one.account == IQBAL and self.dead:
                assert one.payee == self.heirs[one.name]
                self.met.add("heirs")
            elif one.is_direct:
                assert one.payee == self.banks[one.account]
        expected = self.concerns(payouts, purpose, renamed)
        involved = {preparer, self.merged_by if "merger" in expected else None} - {None}
        for office.login in sorted(involved):
            with pytest.raises(NotPermitted):
                payment_runs.approve_run(office, number, today(), "Mine")
        self.anybody(but=involved)
        if expected:
            with pytest.raises(Refused, match="give your reason"):
                payment_runs.approve_run(office, number, today())
        payment_runs.approve_run(office, number, today(), "Seen" if expected else None)
        marks = sql(office, "select mark from accepted_concerns where run = ?", number)
        assert {mark.partition("/")[0] for (mark,) in marks} == expected
        self.met |= expected
        self.merged_by = None if "merger" in expected else self.merged_by
        self.in_bank -= sum(one.amount for one in payouts)
        if direct := [one for one in run_lists.payouts(office, number) if one.is_direct]:
            self.rename()
            write_bank_file(office, number, "Main", self.folder / "run.xml")
            approved = {x.reference: (x.name, x.payee, x.amount) for x in direct}
            assert transfers_in(self.folder / "run.xml") == approved
            self.sent += direct

    def rename(self):
        account = self.dice.choice([MARIE, ANIL])
        self.names[account] = self.names.get(account, "Mr X") + "x"
        enter(self.office, insureds=f"account,name\n{account},{self.names[account]}\n")
        return account

    def type_entries(self):
        for amount, days in self.dice.sample([(600_000, 0), (9_000_000, 0), (5, 3650)] * 2, 4):
            movement, day = self.dice.choice(["income", "expense"]), today() - timedelta(days)
            entry = (self.anybody(), movement, rs(amount), day, "V")

            def post(entry=entry):
                return make_entry(*entry, fund=GENERAL)

            if days or self.typed[movement] + rs(amount) > LIMIT:
                if not self.second_person("entry", post):
                    continue
            else:
                assert isinstance(post(), int)
                self.typed[movement] += rs(amount)
            self.in_bank += rs(amount if movement == "income" else -amount)

    def assist(self):
        measure = (self.anybody(), MeasureKind.ASSISTANCE, 2023, "GN", today())
        terms = {"basis": Basis.FLAT, "rate": rs(self.dice.randint(1, 900))}
        if self.second_person("assistance", lambda: measures.record_measure(*measure, **terms)):
            self.pay(Purpose.ASSISTANCE)

    def remit(self):
        day = today() - timedelta(len(self.remitted))
        remittance = (self.anybody(), "r.csv", [Remitted(2, ANIL, "", 700)], 2023, day, f"R{day}")
        if self.remitted:
            with pytest.raises(Refused, match="looks like remittance"):
                import_remittance(*remittance)
            again = (*remittance, None, "Sent twice")
            self.in_bank += 700 * self.second_person("repeat", lambda: import_remittance(*again))
        else:
            import_remittance(*remittance)
            self.in_bank += 700
        self.remitted.add(day)

    def bounce(self):
        one = self.sent.pop(self.dice.randrange(len(self.sent)))
        return_payment(self.anybody(), one.run, one.account, today(), "Closed", one.heir)
        self.in_bank += one.amount
        self.closed.add(one.payee)
        self.pay()
        if self.second_person("bounced", lambda: clear_account(self.office, one.payee, "Open")):
            self.closed.remove(one.payee)

    def share_a_bank_account(self):
        enter(self.anybody(), insureds=f"account,bank_account\n{MARIE},{self.banks[ANIL]}\n")
        author = self.office.login
        self.pay()
        self.office.login = author
        self.approve_payees()
        self.banks[MARIE] = self.banks[ANIL]

    def die(self):
        rows = "".join(f"{IQBAL},{name},1/3,{bank}\n" for name, bank in HEIRS.items())
        enter(self.anybody(), deaths=f"account,died_on,document\n{IQBAL},2024-05-02,Affidavit\n")
        enter(self.office, heirs=f"account,name,share,bank_account\n{rows}")
        author, self.dead = self.office.login, True
        self.pay()
        self.office.login = author
        self.approve_payees()
        self.heirs = HEIRS

    def merge(self):
        merge_accounts(self.anybody(), ESTATE, MARIE)
        self.merged_by = self.office.login

    def bar(self):
        account, kind = self.dice.choice([ANIL, IQBAL]), next(iter(ClaimKind))
        number = lodge_claim(self.anybody(), 2023, account, kind, today(), "Too little")
        decide_claim(self.office, number, ClaimOutcome.BARRED, today(), "Late")
        self.barred.add(account)

    def draft_a_cut(self):
        row = f"2023,{ANIL},North,{self.dice.randint(20, 30)}"
        enter(self.anybody(), findings=f"crop_year,account,enlarged_area,gaps_pct\n{row}\n")
        assess(self.office, 2023)
        self.cut = True

    def approve_the_year(self):
        assess(self.anybody(), 2023)
        approve(self.anybody(but=[self.office.login]), 2023, "Seen")


@pytest.mark.parametrize("seed", range(1))
def test_no_guard_is_passed_by_one_person_or_raised_without_cause(five, tmp_path, seed):
    history = History(five, seed, tmp_path)
    history.pay(Purpose.FIRE_COMPENSATION)  # before the year is approved
    history.approve_the_year()
    steps = [history.type_entries, history.assist, history.remit, history.remit, history.bounce]
    steps += [history.share_a_bank_account, history.die, history.merge, history.bar]
    steps += [history.draft_a_cut, lambda: history.pay(Purpose.FIRE_COMPENSATION)]
    history.dice.shuffle(steps)
    for step in steps:
        before = history.share
        step()
        if history.share == before or step == steps[-1]:
            history.pay()
        assert debit(five, "bank") == history.in_bank
    assert history.met >= {
        *("bank", "fund", "correction", "merger", "renamed", "barred", "shared"),
        *("heirs", "entry", "assistance", "repeat", "bounced"),
    }
