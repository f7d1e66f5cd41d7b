from datetime import date
from functools import partial

import pytest

from sifdesk.errors import Refused
from sifdesk.letters.kinds.tea import PolicyLetters
from sifdesk.letters.kinds.tea_money import broker_statement, client_statement
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.office.tea import brokers, endorsements, levies, levy_corrections
from sifdesk.office.tea.clients import clients, save_client
from sifdesk.office.tea.deadlines import next_steps
from sifdesk.office.tea.policy_store import policy_of, strike_out, working_of
from sifdesk.office.tea.quotations import issue
from tests.helpers import pdf_text
from tests.tea.desk import OPEN, adjusted, insured, open_desk, quoted

APRIL, JUNE = date(2020, 4, 1), date(2020, 6, 1)


def endorse(office, number, kg):
    values = policy_of(office, number).terms.plain()
    values["tea"][0]["kg"] = kg
    endorsements.amend(office, number, JUNE, partial(endorsements.price_endorsement, values=values))


@pytest.fixture
def text(office, tmp_path):
    open_desk(office)

    def read(letter, name=None):
        if name:
            letters = PolicyLetters(office, policy_of(office, letter)).available()
            letter = [one for one in letters if one.name == name][-1].make()
        write_pdf([letter], tmp_path / f"{letter.kind}.pdf")
        return pdf_text(tmp_path / f"{letter.kind}.pdf")

    return read


def test_a_reduction_under_an_unpaid_endorsement_ends_at_the_debt_everywhere(office, text):
    number = insured(office, 2020)
    endorse(office, number, 200_000)  # 24,000 more
    renewal = quoted(office, 2021)
    policy = adjusted(office, number, 160_000)  # 38,400 against 48,000 charged
    (end,) = working_of(office, policy.adjustment.working)
    assert (end.label, end.value, policy.balance) == ("Balance to pay", 14_400_00, 14_400_00)
    notice = text(number, "Adjustment notice")
    for said in ("pay ₹14,400.00", "₹48,000 – ₹38,400 ₹9,600", "₹24,000 – ₹9,600 ₹14,400"):
        assert said in notice
    assert "leaves ₹14,400.00 for you to pay" in text(number, "Credit note")
    assert "₹14,400.00 is also still unpaid" in text(renewal, "Renewal notice")
    endorsements.settle_balance(office, number, date(2021, 6, 2), 14_400_00)
    assert "unpaid" not in text(renewal, "Renewal notice")


def test_tax_is_never_guessed_and_follows_its_dates(office, text):
    number = quoted(office, 2020)
    assert "No rate of tax has been entered" in text(number, "Quotation")
    levies.enter_tax(office, APRIL, 10_00, "Notice 1")
    levies.enter_stamp_duty(office, APRIL, 50_00, "Notice 1")
    assert "the amount to pay is ₹26,450.00" in text(number, "Quotation")
    levies.enter_tax(office, JUNE, 20_00, "Notice 2")
    with pytest.raises(Refused, match=r"26,450\.00"):
        issue(office, number, APRIL, 24_000_00, proposal_on=APRIL)
    issue(office, number, APRIL, 26_450_00, proposal_on=APRIL)
    assert "₹2,400.00 Stamp duty ₹50.00 Total ₹26,450.00" in text(number, "Receipt")
    endorse(office, number, 200_000)
    assert "With this endorsement, ₹28,800.00" in text(number, "Endorsement")
    endorsements.settle_balance(office, number, JUNE, 28_800_00)
    strike_out(office, number, 3, "The cheque was returned")
    endorsements.settle_balance(office, number, JUNE, 28_800_00)
    assert "Receipt R-00003" in text(number, "Receipt")
    policy = adjusted(office, number, 160_000)  # a fifth comes back: 9,600, and 1,440 of 7,200
    (end,) = working_of(office, policy.adjustment.working)
    assert (end.label, end.value, policy.balance) == ("Balance to refund", 11_040_00, -11_040_00)
    assert policy.premium == 38_400_00
    assert "refund of ₹11,040.00" in text(number, "Adjustment notice")
    assert "Credit note CN-00001" in text(number, "Credit note")
    assert "refund of ₹11,040.00" in text(client_statement(office, policy.client))


def test_a_rate_entered_late_is_billed_by_a_note_or_waived(office, text):
    def difference():
        found = levy_corrections.levy_difference(policy_of(office, number))
        return found and found.total

    number = insured(office, 2020)
    schedule = text(number, "Policy schedule")
    levies.enter_tax(office, APRIL, 18_00, "Notice 1")
    levies.enter_stamp_duty(office, APRIL, 50_00, "Notice 1")
    steps = " ".join(step.text for step in next_steps(policy_of(office, number)))
    assert "Extra tax: ₹4,320.00. Extra stamp duty: ₹50.00." in steps
    levy_corrections.bill_difference(office, number, JUNE)
    for said in ("Debit note DN-00001", "a further ₹4,370.00", "₹24,000 × 18%"):
        assert said in text(number, "Debit note")
    assert text(number, "Policy schedule") == schedule
    with pytest.raises(Refused, match="agree with the rates"):
        levy_corrections.bill_difference(office, number, JUNE)
    levies.enter_tax(office, APRIL, 12_00, "Notice 1, read again")
    levy_corrections.bill_difference(office, number, JUNE)
    for said in ("credit you with ₹1,440.00", "leaves ₹2,930.00 for you to pay"):
        assert said in text(number, "Credit note")
    levies.enter_tax(office, APRIL, 13_00, "Notice 2")
    assert difference() == 240_00
    levy_corrections.waive_difference(office, number, JUNE, "We bear it")
    endorse(office, number, 200_000)
    assert difference() is None
    levies.enter_tax(office, APRIL, 15_00, "Notice 3")
    assert difference() == 480_00  # 2% more, on the endorsement alone


def test_the_earlier_of_two_demands_can_be_paid_alone_but_no_instalment(office, text):
    number = insured(office, 2020)
    endorse(office, number, 150_000)  # 12,000
    endorse(office, number, 225_000)  # 18,000 more
    with pytest.raises(Refused, match="Instalments are not allowed"):
        endorsements.settle_balance(office, number, JUNE, 10_000_00)
    endorsements.settle_balance(office, number, JUNE, 12_000_00)
    assert "leaves ₹18,000.00 for you to pay" in text(number, "Receipt")


def test_an_endorsed_journey_keeps_the_proportion_of_the_loading(office):
    open_desk(office, "transit")
    loaded = OPEN | {
        "loss_ratio_pct": 210,
        "rate_paid_pct": "0.1",
    }  # 0.3% where the tariff has 0.2%
    number = insured(office, 2020, loaded, previous_insurer="Another insurer")
    by_river = policy_of(office, number).terms.plain() | {"modes": ["waterway"]}
    price = partial(endorsements.price_endorsement, values=by_river)
    endorsements.amend(office, number, JUNE, price)
    policy = policy_of(office, number)
    assert policy.premium == 4_950_00  # 11 lakh at 0.45%, where the tariff has 0.3%
    assert endorsements.price_declaration(policy, {"invoice_value": 100_000}).amount.value == 495_00


def test_commission_is_earned_on_paid_premium_at_the_rate_of_issue(office, text):
    broker = brokers.save_broker(office, "Leaf Brokers", 10_00)
    save_client(office, "Hill", broker=broker, tax_number="18ABC", seen=clients(office)[0])
    number = insured(office, 2020)
    assert "Your tax number: 18ABC" in text(number, "Policy schedule")
    brokers.save_broker(office, "Leaf Brokers", 15_00, seen=brokers.brokers(office)[0])
    endorse(office, number, 200_000)
    account = brokers.broker_account(office, broker)
    assert (account.balance, account.awaited) == (2_400_00, 2_400_00)
    with pytest.raises(Refused, match=r"up to ₹2,400\.00"):
        brokers.pay_commission(office, broker, JUNE, 2_400_01)
    brokers.pay_commission(office, broker, JUNE, 2_400_00)
    adjusted(office, number, 160_000)
    endorsements.settle_balance(office, number, date(2021, 6, 2), 14_400_00)
    assert "We owe you ₹1,440.00" in text(broker_statement(office, brokers.brokers(office)[0]))
    brokers.strike_out_payment(office, broker, "Another broker's")
    assert brokers.broker_account(office, broker).balance == 3_840_00
