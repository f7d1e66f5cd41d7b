import random
from contextlib import suppress
from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.law.decisions import DecisionKind
from sifdesk.office.assessment.assess import assess
from sifdesk.office.board.decisions import decide, end_decision
from sifdesk.office.core.clock import today
from sifdesk.office.core.rights import NotPermitted, Right
from sifdesk.office.money import (
    collections,
    manual_entries,
    measures,
    payment_runs,
    remittances,
    run_lists,
    statements,
)
from sifdesk.office.money.bank_files import write_bank_file
from sifdesk.office.money.bounced_accounts import clear_account
from sifdesk.office.money.paid_fires import paid_fires
from sifdesk.office.money.returned_payments import return_payment
from sifdesk.sheets.write.money import write_payments
from sifdesk.store.tables.choices import Ground
from sifdesk.store.tables.field_work import TransportAllowance
from sifdesk.store.tables.money import Basis, MeasureKind, Purpose
from tests.helpers import act_as, command, csv_rows, enter, roles_that_may, staff
from tests.office.fires.fieldwork import confirm, inspect, reported
from tests.office.money.banking import IBAN, confirm_payouts, transfers_in
from tests.office.money.scene import (
    ANIL,
    DAY,
    ESTATE,
    FIRE,
    IQBAL,
    MARIE,
    MILL,
    advance,
    advice,
    approved,
    balances,
    debit,
    expected,
    net,
    pay,
    rs,
    sent,
    sql,
    under,
)


def test_instalments_add_up_and_each_deduction_is_a_named_line(five):
    assess(five, 2023)
    advance(five, ANIL, 10_000, 70_000)
    first = pay(approved(five), percent=6000)
    assert advice(five, first, ANIL) == [
        ("owed", "compensation", rs(76_764)),
        ("later", "compensation", -rs("30705.60")),
        ("recovered", "advance", -rs(10_000)),
        ("set-off", "general_premium", -rs(19_828)),
    ]
    assert sent(five, first)[ANIL] == rs("16230.40")
    with pytest.raises(Refused, match="Nobody is owed"):
        pay(five, percent=6000)
    assert sent(five, pay(five))[ANIL] == rs("30705.60")
    assert balances(five)[ANIL] == rs("470.56") + rs(150)  # neither may be set off


def test_advances_reach_80_per_cent_exactly_and_only_in_an_event_year(five):
    advance(five, ANIL, 30_000, 50_000)
    with pytest.raises(Refused, match=r"At most Rs.10,000 more"):
        advance(five, ANIL, "10000.01", 50_000)
    advance(five, ANIL, 10_000, 50_000)
    assert collections.owed_by(five, ANIL) == 0
    with pytest.raises(Refused, match=r"At most Rs.21,411\.20 more"):
        advance(approved(five), ANIL, 30_000, 500_000)  # 80% of the Rs 76,764 assessed
    with pytest.raises(Refused, match="No event year"):
        payment_runs.prepare_advance(five, ANIL, 2024, 100, 1000, "Minute")


def test_a_run_is_paid_once_and_a_returned_payment_is_owed_again(five):
    number = payment_runs.prepare_run(approved(five), Purpose.COMPENSATION, 2023)
    with pytest.raises(Refused, match="already includes this payment"):
        payment_runs.prepare_run(five, Purpose.COMPENSATION, 2023, account=ANIL)
    payment_runs.approve_run(five, number, DAY, "Seen")
    with pytest.raises(Refused, match="not awaiting"):
        payment_runs.approve_run(five, number, DAY, "Seen")
    return_payment(five, number, ANIL, DAY, "Account closed")
    with pytest.raises(Refused, match="already recorded as returned"):
        return_payment(five, number, ANIL, DAY, "Account closed")
    assert sent(five, pay(five)) == {ANIL: rs(76_764 - 19_828)}


def test_a_run_whose_figures_have_moved_is_not_approved(five):
    number = payment_runs.prepare_run(approved(five), Purpose.COMPENSATION, 2023)
    collections.take_receipt(five, ANIL, 1, DAY)
    with pytest.raises(Refused, match="have changed since"):
        payment_runs.approve_run(five, number, DAY, "Seen")
    payment_runs.cancel_run(five, number)
    assert sent(five, pay(five))[ANIL] == rs(76_764 - 19_828) + 1


def test_withheld_compensation_waits_for_its_release(five):
    approved(five)
    decision = decide(
        five, DecisionKind.WITHHELD_RETURN, 2023, reason="No return", decided_on=DAY, account=ANIL
    )
    assert sent(five, pay(five))[ANIL] == 0
    assert balances(five)[ANIL] == expected(2023)[ANIL]
    end_decision(five, decision, DAY, "Return received")
    assert sent(five, pay(five)) == {ANIL: rs(76_764 - 19_828)}


def test_the_bank_and_the_syndicate_each_get_their_own_list(five, tmp_path):
    enter(
        five,
        insureds="account,paid_through,bank_account,broker\n"
        f"{MARIE},direct,MU17BOMM0101101030300200000MUR,\n{ANIL},broker,,Sucre & Cie\n",
    )
    number = payment_runs.prepare_run(approved(five), Purpose.COMPENSATION, 2023)
    with pytest.raises(Refused, match="not been approved"):
        write_payments(five, number, tmp_path / "bank.csv", to_bank=True)
    payment_runs.approve_run(five, number, DAY, "Seen")
    write_payments(five, number, tmp_path / "bank.csv", to_bank=True)
    write_payments(five, number, tmp_path / "syndicate.csv", to_bank=False)
    (direct,), others = csv_rows(tmp_path / "bank.csv"), csv_rows(tmp_path / "syndicate.csv")
    assert (direct["account"], direct["amount_rs"]) == (MARIE, "35922.00")
    assert [row["broker"] for row in others] == ["", "", "Sucre & Cie", ""]
    assert debit(five, "bank") == -sum(rs(row["amount_rs"]) for row in (direct, *others))


def test_a_fire_is_paid_only_once_its_run_is_approved(five):
    number = payment_runs.prepare_run(
        approved(five), Purpose.FIRE_COMPENSATION, 2023, set_off=False
    )
    with five.reading() as connection:
        assert paid_fires(connection) == set()
    payment_runs.approve_run(five, number, DAY, "Seen")
    with five.reading() as connection:
        assert paid_fires(connection) == {"F2023-001"}


def test_a_transport_allowance_is_paid_once_from_the_fire_account(five):
    allowance = TransportAllowance(
        reference="F1", holding="H3", account=MARIE, crop_year=2023, amount=rs(1_500)
    )
    with five.changing(Right.APPROVE, "test") as change:
        change.add(allowance)
    assert sent(five, pay(five, Purpose.TRANSPORT)) == {MARIE: rs(1_500)}
    with pytest.raises(Refused, match="Nobody is owed"):
        pay(five, Purpose.TRANSPORT)
    assert debit(five, FIRE) == rs(1_500)


def test_each_role_does_only_its_own_part_and_nobody_approves_their_own_run(five):
    staff(approved(five))
    number = payment_runs.prepare_run(act_as(five, "accountant"), Purpose.COMPENSATION, 2023)
    with pytest.raises(NotPermitted, match="You prepared this"):
        payment_runs.approve_run(five, number, DAY, "Seen")
    row = [remittances.Remitted(2, ANIL, "", 100)]
    duty = {"basis": Basis.SUGAR_ACCRUED, "rate": 1, "fund": "reserve-fund"}
    for use_case, roles in (
        (lambda o: payment_runs.approve_run(o, number, DAY, "Seen"), {"supervisor"}),
        (lambda o: payment_runs.prepare_run(o, Purpose.FIRE_COMPENSATION, 2023), {"accountant"}),
        (lambda o: payment_runs.prepare_advance(o, ANIL, 2023, 1, 100, "M"), {"accountant"}),
        (lambda o: manual_entries.make_entry(o, "invested", 1, DAY, "M"), {"accountant"}),
        (lambda o: remittances.import_remittance(o, "r", row, 2023, DAY, "R"), {"accountant"}),
        (
            lambda o: collections.take_receipt(o, ANIL, 1, DAY),
            {"clerk", "supervisor", "accountant"},
        ),
        (
            lambda o: measures.record_measure(o, MeasureKind.DUTY, 2023, "GN", DAY, **duty),
            {"supervisor", "accountant"},
        ),
    ):
        assert roles_that_may(five, use_case) == roles
    assert "inspector" not in roles_that_may(five, statements.trial_balance)


@pytest.mark.parametrize("seed", range(4))
def test_in_any_order_every_entry_balances_and_nobody_is_paid_more_than_is_owed(
    five, tmp_path, seed
):
    dice, cash, runs = random.Random(seed), dict.fromkeys((MILL, ESTATE, MARIE, ANIL, IQBAL), 0), []
    everyone, fires, told, written = list(cash), [], {}, {}
    closed, remitted, typed = set(), [], []
    enter(five, board_accounts=f"name,iban\nMain,{IBAN}\n")
    for account in (MARIE, ANIL, IQBAL):
        enter(five, insureds=f"account,bank_account,paid_through\n{account},9{account},direct\n")

    def correct():
        enter(five, harvests=f"crop_year,holding,cane_t\n2023,H4,{dice.randint(120, 260)}\n")
        approved(five, 2023)

    def receive():
        account, amount = dice.choice(everyone), dice.randint(1, 3_000_000)
        collections.take_receipt(five, account, amount, DAY)
        cash[account] -= amount

    def prepare():
        purpose = dice.choice(
            [Purpose.COMPENSATION, Purpose.COMPENSATION, Purpose.FIRE_COMPENSATION, Purpose.REFUND]
        )
        terms = {"percent": dice.choice([2500, 6000, 10_000]), "set_off": dice.random() < 0.7}
        runs.append(payment_runs.prepare_run(five, purpose, 2023, **terms))

    def lend():
        amount = dice.randint(1, 2_000_000)
        runs.append(
            payment_runs.prepare_advance(five, dice.choice(everyone), 2023, amount, 4_000_000, "M")
        )

    def sign():
        number = runs[-1] if dice.random() < 0.8 else dice.choice(runs)
        query = "select account, -sum(amount) from postings group by account, head, crop_year"
        owed = sql(five, query + " having sum(amount) < 0")
        total, in_bank = sum(sent(five, number).values()), debit(five, "bank")
        try:
            payment_runs.approve_run(five, number, DAY)
            assert not total or total <= in_bank
        except Refused:
            try:
                payment_runs.approve_run(five, number, DAY, "Seen")
            except Refused:
                payment_runs.cancel_run(five, number)
                return
        (run,) = run_lists.runs(five, number)
        payouts = run_lists.payouts(five, number)
        assert sum(one.amount for one in payouts) == total  # the heirs' parts add up
        assert not closed & {one.payee for one in payouts}
        told[number] = {p.reference: (p.name, p.payee, p.amount) for p in payouts if p.is_direct}
        for account, amount in sent(five, number).items():
            cash[account] += amount
            assert amount >= 0
            if run.purpose != Purpose.ADVANCE:
                assert amount <= sum(credit for owner, credit in owed if owner == account)
        if run.purpose in (Purpose.COMPENSATION, Purpose.FIRE_COMPENSATION):
            left = under(five, run.purpose)
            assert all(left.get(account, 0) <= 0 for account in sent(five, number))

    def burn():
        if not fires or dice.random() < 0.4:
            day = date(2023, 9, 1 + len(fires))
            holding = dice.choice(["H3", "H4", "H5"])
            fires.append(reported(five, holding=holding, fire_date=day, posted_on=day))
            inspect(five, fires[-1])
        ground = dice.choice([None, None, None, Ground.MILLABLE_IN_AREA])
        lost = dice.randint(1, 60_000)
        confirm(
            five, dice.choice([*fires, "F2023-001"]), "Why", cane_lost=lost, refused_under=ground
        )

    def import_over():
        enter(five, fires=f"reference,cane_lost_t\n{dice.choice(fires)},{dice.randint(1, 60)}\n")

    def forfeit():
        row = f"2023,{dice.choice([ANIL, IQBAL])},North,{dice.choice(['yes', 'no'])}"
        enter(five, findings=f"crop_year,account,enlarged_area,forfeited\n{row}\n")

    def bounce():
        for one in some_payout():
            return_payment(five, one.run, one.account, DAY, "Closed", one.heir)
            cash[one.account] -= one.amount
            closed.update([one.payee] if one.is_direct else [])
            told.get(one.run, {}).pop(one.reference, None)

    def some_payout():
        payouts = run_lists.payouts(five, dice.choice(runs))
        return dice.sample(payouts, min(len(payouts), 1))

    def release():
        for number in sorted(closed)[:1]:
            clear_account(five, number, "Reopened")
            closed.remove(number)

    def rename_or_move():
        row = f"{dice.choice([MARIE, ANIL])},Name {dice.randrange(99)},{dice.randrange(3)}777777"
        enter(five, insureds=f"account,name,bank_account\n{row}\n")

    def die():
        heirs = f"{IQBAL},A,1/7,111111\n{IQBAL},B,2/7,222222\n{IQBAL},C,4/7,\n"
        enter(five, deaths=f"account,died_on,document\n{IQBAL},2024-05-02,Affidavit\n")
        enter(five, heirs=f"account,name,share,bank_account\n{heirs}")

    def send():
        number, path = dice.choice(list(told) or runs), tmp_path / "run.xml"
        write_bank_file(five, number, "Main", path)
        seen = {one.reference for one in run_lists.payouts(five, number) if one.confirmed_on}
        assert transfers_in(path) == {ref: x for ref, x in told[number].items() if ref not in seen}
        assert ("REPEAT" in path.read_text("utf-8")) == (number in written)
        written[number] = True

    def see_on_statement():
        for one in some_payout():
            confirm_payouts(five, one.run, [one])

    def remit():
        amount, reference = dice.choice([50_000, 70_000]), f"R{len(remitted)}"
        rows, day = [remittances.Remitted(2, MARIE, "", amount)], date(2024, 5, 1 + len(remitted))
        remittances.import_remittance(five, "r.csv", rows, 2023, day, reference)
        assert amount not in remitted
        remitted.append(amount)
        cash[MARIE] -= amount

    def pay_in():
        typed.append(dice.choice([rs(500), rs(20_000_000)]))
        manual_entries.make_entry(five, "income", typed[-1], DAY, "Interest", fund=FIRE)

    runs.append(advance(five, ANIL, 100, 1000))
    cash[ANIL] += rs(100)
    steps = [correct, receive, lend, bounce, lambda: approved(five, dice.choice([2023, 2024]))]
    steps += [burn, burn, import_over, forfeit, bounce, release, rename_or_move, die, send, send]
    steps += [see_on_statement, remit, pay_in]
    burn()
    with suppress(Refused):  # it is paid before any approval, unless it was refused
        runs.append(payment_runs.prepare_run(five, Purpose.FIRE_COMPENSATION, 2023))
        sign()
    for _step in range(36):
        for step in dice.choice(
            [
                *[[prepare, sign, rename_or_move, send]] * 4,
                [lend, sign],
                [prepare],
                [sign],
                *([s] for s in steps),
            ]
        ):
            with suppress(Refused):
                step()
        assert sql(five, "select number from postings group by 1 having sum(amount) != 0") == []

    results = []
    for year in (2023, 2024):
        with suppress(Refused):
            approved(five, year)
        assert command(five, "assess", year, "--out", tmp_path).exit_code == 0
        results += csv_rows(tmp_path / "accounts.csv")
    should = {account: amount + cash[account] for account, amount in net(results).items()}
    assert balances(five) == {account: amount for account, amount in should.items() if amount}
    assert debit(five, "bank") == sum(typed) - sum(cash.values())
    assert written
    for run in run_lists.runs(five):
        out = [one for one in run_lists.payouts(five, run.number) if not one.returned_on]
        if run.paid_on and out:
            assert (run.state == "confirmed") == all(one.confirmed_on for one in out)
    assert len(sql(five, "select * from payment_runs where paid_on is not null")) > 2


def test_a_merger_does_not_release_what_is_withheld(five):
    approved(five)
    decide(
        five, DecisionKind.WITHHELD_RETURN, 2023, reason="No return", decided_on=DAY, account=IQBAL
    )
    enter(five, account_mergers=f"account,merged_into,from_crop_year\n{IQBAL},{ANIL},2025\n")
    assert sent(five, pay(five))[ANIL] == 0


def test_an_advance_that_comes_back_after_it_was_deducted_is_refunded(five):
    number = advance(five, ANIL, 500, 50_000)
    pay(approved(five))
    return_payment(five, number, ANIL, today(), "Account closed")
    assert sent(five, pay(five, Purpose.REFUND, set_off=False)) == {ANIL: rs(500)}


def test_compensation_paid_in_excess_is_a_debt_under_section_44(five):
    pay(approved(five))
    enter(five, findings=f"crop_year,account,enlarged_area,forfeited\n2023,{IQBAL},North,yes\n")
    owed = collections.request_to_syndicate(approved(five), None).owed[IQBAL]
    assert owed[2023, "compensation"] == rs(34_403)
