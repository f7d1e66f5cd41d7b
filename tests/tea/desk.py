"""A tea desk with one garden. Its crop is worth ₹1,00,00,000 at 0.24%: a premium of ₹24,000."""

from datetime import date

from sifdesk.office.tea.clients import save_client, save_risk
from sifdesk.office.tea.event_details import Certificate
from sifdesk.office.tea.final_adjustment import adjust
from sifdesk.office.tea.insurer import Insurer, set_up
from sifdesk.office.tea.policy_store import policy_of
from sifdesk.office.tea.quotations import issue, save_quotation
from sifdesk.store.tables.tea import RiskKind

LOT = {"to": "auction", "kg": 100_000, "value_per_kg": 100, "distance_km": 500}
CROP = {"valuation": "B", "tea": [LOT]}
OPEN = {
    "policy": "open",
    "invoice_value": 1_000_000,
    "packing": "bulk",
    "modes": ["rail-road"],
    "clause": "A",
}


def open_desk(office, kind="garden", language="en", name="Hill Garden"):
    set_up(office, Insurer("Leaf Mutual", "1 Test Road", "The manager"), on=True)
    client = save_client(office, "Hill & <b>Sons</b>", language=language)
    return save_risk(office, name, RiskKind(kind), client)


def quoted(office, year, terms=CROP, risk="1", **more):
    return save_quotation(office, risk, terms | {"start": f"{year}-04-01"}, **more)


def insured(office, year, terms=CROP, **more):
    number, day = quoted(office, year, terms, **more), date(year, 4, 1)
    issue(office, number, day, policy_of(office, number).premium, proposal_on=day)
    return number


def adjusted(office, number, kg=100_000):
    """On 1 June after expiry."""
    policy = policy_of(office, number)
    actual = policy.terms.plain()
    actual["tea"][0]["kg"] = kg
    adjust(office, number, date(policy.year + 1, 6, 1), actual, Certificate.AUDITOR)
    return policy_of(office, number)
