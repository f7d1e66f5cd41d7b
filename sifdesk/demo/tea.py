"""The demo's records for the tea desk. Every name and figure is invented."""

from datetime import date
from functools import partial

from sifdesk.law.quantities import RUPEE
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.tea import claims, endorsements, levies
from sifdesk.office.tea.billing import due_to_issue
from sifdesk.office.tea.brokers import save_broker
from sifdesk.office.tea.claim_steps import appoint_surveyor
from sifdesk.office.tea.clients import save_client, save_risk
from sifdesk.office.tea.event_details import Certificate
from sifdesk.office.tea.final_adjustment import adjust
from sifdesk.office.tea.insurer import Insurer, set_up
from sifdesk.office.tea.past_years import enter_past_year
from sifdesk.office.tea.policy_store import policy_of
from sifdesk.office.tea.quotations import issue, save_quotation
from sifdesk.store.tables.tea import PastYear, RiskKind
from sifdesk.tea.proposal import PlainTerms
from sifdesk.tea.time_limits import APRIL, policy_year

_INSURER = Insurer("Demonstration Tea Insurer", "An invented insurer: no client or figure is real")
_AUCTION = {"to": "auction", "kg": 400_000, "value_per_kg": 180, "distance_km": 620}
_LOTS = [
    _AUCTION | {"container": True, "storage_days": [60]},
    {"to": "overseas", "kg": 50_000, "value_per_kg": 260},
    {"to": "held-back", "kg": 10_000, "value_per_kg": 180},
]
_TRANSIT = {"policy": "open", "packing": "bulk", "modes": ["rail-road"], "clause": "A"}


def add_to(office: Office) -> None:
    """Switch the tea desk on, and give it a garden, an open policy and a quotation."""
    set_up(office, _INSURER, on=True)
    april = date(policy_year(today()), APRIL, 1)
    since, source = april.replace(year=april.year - 1), "Invented for the demo: not a real rate"
    levies.enter_tax(office, since, 10_00, source)
    levies.enter_stamp_duty(office, since, 100 * RUPEE, source)
    _garden(office, april)
    broker = save_broker(office, "Sample Brokers", 10_00, address="3 Sample Road, Kolkata")
    trader = save_client(
        office, "Sample Tea Traders", broker=broker, address="2 Sample Road, Kochi"
    )
    sent = save_risk(office, "Auction purchases", RiskKind.TRANSIT, trader)
    number = _insure(office, sent, april, _TRANSIT | {"invoice_value": 20_000_000})
    declared = partial(
        endorsements.price_declaration,
        values={"invoice_value": 1_250_000},
        sent_from="Kochi",
        sent_to="Chennai",
    )
    endorsements.amend(office, number, april, declared, "Invoice 1")
    blended = save_risk(office, "Harbour packing house", RiskKind.BLENDING, trader)
    save_quotation(office, blended, {"start": today().isoformat(), "turnover": 9_000_000})


def _garden(office: Office, april: date) -> None:
    """Add a garden with earlier years, last year's policy and claim, and this year's policy."""
    name, last = "Mist Valley Garden", april.replace(year=april.year - 1)
    client = save_client(office, "Sample Estates", address="1 Sample Road, Jorhat")
    garden = save_risk(office, name, RiskKind.GARDEN, client)
    for back, paid in enumerate((61_000, 94_000, 52_000, 120_000), 1):
        past = PastYear(
            risk=garden,
            year=last.year - back,
            premium=240_000 * RUPEE,
            claims_paid=paid * RUPEE,
            claims_outstanding=0,
        )
        enter_past_year(office, past)
    terms = {"valuation": "A", "tea": _LOTS}
    number = _insure(office, garden, last, terms)
    lost_on, paid_on = last.replace(month=7), last.replace(month=9)
    claim = claims.register_claim(
        office, number, lost_on, 86_000 * RUPEE, "Chests soaked on the road"
    )
    claims.pay_claim(office, number, claim, paid_on, 84_000 * RUPEE)
    actual = policy_of(office, number).terms.plain()
    actual["tea"][0]["kg"], actual["tea"][1]["realised"] = 412_000, 13_400_000
    adjust(office, number, april, actual, Certificate.AUDITOR)
    endorsements.settle_balance(office, number, april, policy_of(office, number).balance)
    number = _insure(office, garden, april, terms)
    torn = "Bags torn in a warehouse"
    claim = claims.register_claim(office, number, april, 31_500 * RUPEE, torn, is_estimate=True)
    appoint_surveyor(office, number, claim, april, "Sample Surveyors")


def _insure(office: Office, risk: str, start: date, terms: PlainTerms) -> str:
    number = save_quotation(office, risk, terms | {"start": start.isoformat()}, day=start)
    due = due_to_issue(policy_of(office, number), start)
    issue(office, number, start, due, proposal_on=start)
    return number
