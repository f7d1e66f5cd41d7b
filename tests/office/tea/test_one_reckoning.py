"""Whatever happens to a policy, every paper shows the balance that is worked out here by hand."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import example, given, settings
from hypothesis import strategies as st

from sifdesk.letters.kinds.tea import PolicyLetters
from sifdesk.letters.kinds.tea_money import client_statement
from sifdesk.office.core.office import Office
from sifdesk.office.tea import endorsements, levies
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.levy_corrections import bill_difference, levy_difference
from sifdesk.office.tea.policy_store import policy_of, working_of
from sifdesk.office.tea.statements import client_account
from tests.conftest import office_file
from tests.office.tea.test_money import APRIL, JUNE, endorse
from tests.tea.desk import adjusted, insured, open_desk, quoted

STEPS = st.lists(
    st.tuples(st.just("more kg"), st.integers(1, 150_000))
    | st.tuples(st.just("tax"), st.integers(0, 28_00))
    | st.tuples(st.sampled_from(["settle", "correct"]), st.just(0)),
    max_size=6,
)
JULY = date(2021, 7, 1)


def share(amount, part, whole):
    return int((Decimal(amount) * part / whole).quantize(1, ROUND_HALF_UP))


def check_latest_demand(office, number, letter_name):
    policy = policy_of(office, number)
    (end,) = working_of(office, policy.events[-1].working)
    assert end.value == abs(policy.balance)
    assert (end.label == "Balance to refund") == (policy.balance < 0)
    letters = PolicyLetters(office, policy).available()
    letter = [one for one in letters if one.name == letter_name][-1].make()
    assert repr(("Balance to pay", money(policy.balance))) in repr(letter) or policy.balance <= 0


@settings(max_examples=12)
@given(STEPS, st.integers(10_000, 400_000))
@example([("more kg", 100_000)], 160_000)
@example([("tax", 18_00), ("more kg", 7), ("correct", 0), ("settle", 0), ("tax", 5_00)], 10_000)
def test_the_statement_the_demands_and_the_renewal_show_one_balance(steps, actual_kg):
    with TemporaryDirectory() as folder:
        (file := Path(folder, "office.sifdesk")).write_bytes(office_file())
        with Office(str(file)) as office:
            live_a_year(office, steps, actual_kg)


def live_a_year(office, steps, actual_kg):
    open_desk(office)
    number = insured(office, 2020)
    charges, paid, percent = [24_000_00], 24_000_00, 0  # a kilogram costs 24 paise
    for step, size in steps:
        policy = policy_of(office, number)
        if step == "more kg":
            charges.append(24 * size)
            endorse(office, number, sum(charges) // 24)
            check_latest_demand(office, number, "Endorsement")
        elif step == "tax":
            levies.enter_tax(office, APRIL, percent := size, "A notice")
        elif step == "settle" and policy.balance:
            endorsements.settle_balance(office, number, JUNE, abs(policy.balance))
            paid += policy.balance
        elif step == "correct" and levy_difference(policy):
            bill_difference(office, number, JUNE)
    adjusted(office, number, actual_kg)
    check_latest_demand(office, number, "Adjustment notice")
    if levy_difference(policy_of(office, number)):
        bill_difference(office, number, JULY)

    premium = max(24 * actual_kg, 5_000_00)
    tax, change = sum(share(one, percent, 100_00) for one in charges), premium - sum(charges)
    tax += share(change, percent, 100_00) if change > 0 else share(change, tax, sum(charges))
    owed, policy = premium + tax - paid, policy_of(office, number)
    assert (policy.premium, policy.balance, levy_difference(policy)) == (premium, owed, None)
    assert sum(line.amount for line in client_account(office, policy.client.client)) == owed
    renewal = policy_of(office, quoted(office, 2021))
    assert renewal.earlier_balance == owed
    for letter in (client_statement(office, policy.client), PolicyLetters(office, renewal).offer()):
        assert money(abs(owed)) in repr(letter) or not owed
