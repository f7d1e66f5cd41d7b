"""The statements balance after any history of money, and a closed period never changes."""

from contextlib import suppress
from datetime import timedelta

from beancount import loader
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from sifdesk.errors import Refused
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.money.accounts import FUNDS, HEADS
from sifdesk.office.accounts.closing import close_period
from sifdesk.office.accounts.journal_entries import BALANCE_SHEET, JournalLine, make_journal_entry
from sifdesk.office.accounts.periods import Period
from sifdesk.office.accounts.statements import FUND_NAMES, Statement, accounts_for
from sifdesk.office.accounts.write_offs import write_off
from sifdesk.office.board.decisions import decide
from sifdesk.office.core.clock import today
from sifdesk.office.money import collections, measures
from sifdesk.office.money.manual_entries import MOVEMENTS, make_entry, reverse_entry
from sifdesk.office.money.remittances import Remitted, import_remittance
from sifdesk.office.money.returned_payments import return_payment
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.sheets.write.beancount import write_beancount
from sifdesk.store.tables.money import Basis, MeasureKind, Purpose
from tests.formats.test_release_845cf5d import opened, unpacked
from tests.helpers import copy_of, enter
from tests.office.accounts.checking import assert_statements_hold, figures
from tests.office.money.scene import ANIL, GENERAL, IQBAL, MARIE, approved, pay, rs, sql

STEPS = "entry journal receipt remit pay return reverse off opening measure correct merge close"


def step(office, what, random):
    pick, amount = random.choice, random.randint(1, rs(30_000))
    day, fund = today() - timedelta(pick([0, 0, 1, 200, 400, 800])), pick(FUNDS)
    account = pick([ANIL, MARIE, IQBAL])
    if what == "entry":
        for movement in random.sample(list(MOVEMENTS), 6):
            with suppress(Refused):
                terms = {"fund": fund, "crop_year": 2023, "liabilities": 0}
                make_entry(office, movement, amount, day, "V", **terms)
    elif what == "journal":
        first, second, third = random.sample([*BALANCE_SHEET, "income", "expense"], 3)
        parts = {first: amount + 7, second: -amount, third: -7}
        make_journal_entry(
            office, [JournalLine(p, fund, a) for p, a in parts.items()], day, "J", "V"
        )
    elif what == "receipt":
        collections.take_receipt(office, account, amount, day)
    elif what == "remit":
        rows = [Remitted(2, account, "", amount), Remitted(3, "404", "", 9)]
        import_remittance(office, "r.csv", rows, 2023, day, str(amount))
    elif what == "pay":
        pay(office, pick([Purpose.COMPENSATION, Purpose.FIRE_COMPENSATION, Purpose.REFUND]))
    elif what == "return":
        return_payment(office, 1, account, today(), "Closed")
    elif what == "reverse":
        reverse_entry(office, pick(sql(office, "select number from ledger_entries"))[0], "Wrong")
    elif what == "off":
        write_off(office, [account], today(), "Minute")
    elif what == "opening":
        row = f"{account},{pick(list(HEADS))},2021,{pick([-90, 40])}.05,{day}"
        enter(office, opening_balances=f"account,head,crop_year,owed_to_board_rs,as_at\n{row}")
    elif what == "measure":
        kind, terms = pick(
            [
                (MeasureKind.DUTY, {"basis": Basis.SUGAR_ACCRUED, "rate": 500, "fund": fund}),
                (MeasureKind.LIMITATION, {"fund": GENERAL, "percent": 1000}),
                (MeasureKind.REDUCTION, {"percent": 5000, "most_sugar": 60_000}),
                (MeasureKind.ASSISTANCE, {"basis": Basis.FLAT, "rate": 900}),
            ]
        )
        measures.record_measure(office, kind, 2023, "GN", day, **terms)
    elif what == "correct":
        terms = {"reason": "Minute", "decided_on": day, "holding": "H4", "figure": 2_500}
        decide(office, DecisionKind.NEGLECT, 2023, **terms)
        approved(office)
    elif what == "merge":
        merge_accounts(office, IQBAL, ANIL)


def everything(office, period):
    accounts = accounts_for(office, period)
    return [figures(accounts, statement, fund) for statement in Statement for fund in FUND_NAMES]


def test_the_statements_balance_after_any_history(five, tmp_path):
    approved(five)
    year = Period.year_to(today())

    @settings(max_examples=6, derandomize=True, deadline=None, suppress_health_check=HealthCheck)
    @given(st.permutations(STEPS.split() * 2), st.randoms(use_true_random=True))
    def history(steps, random):
        with copy_of(five) as office:
            closed = None
            for what in steps:
                with suppress(Refused):
                    step(office, what, random)
                if what == "close" and not closed:
                    close_period(office, year.before.last)
                    closed = everything(office, year.before)
            assert everything(office, year.before) == closed
            assert_statements_hold(office, year)
            write_beancount(office, tmp_path / "ledger.beancount")
            assert loader.load_string((tmp_path / "ledger.beancount").read_text("utf-8"))[1] == []

    history()


def test_a_ledger_of_the_release_maps_onto_the_statements_with_no_posting_changed(tmp_path):
    with opened(unpacked(tmp_path, "office.sifdesk")) as office:
        posted = sql(office, "select * from postings")
        year = Period.year_to(today())
        assert_statements_hold(office, year)
        assert any(figures(accounts_for(office, year), Statement.POSITION)["Total assets"])
        assert sql(office, "select * from postings") == posted
