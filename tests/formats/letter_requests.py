"""Asks today's code for each letter that the fixture of release 845cf5d holds as issued.

facts.json names one of these requests for each letter, with the keys to pass to it.
"""

from dataclasses import replace

from sifdesk.letters.compose import Addressee
from sifdesk.letters.kinds import board, fires, money, register_notices
from sifdesk.letters.kinds.approval_page import approval_page
from sifdesk.letters.kinds.inspection_report import inspection_report
from sifdesk.letters.kinds.registration import registration_letters
from sifdesk.letters.kinds.revised_notice import revised_notices
from sifdesk.letters.kinds.tea import PolicyLetters
from sifdesk.office.fires.cases import case_of
from sifdesk.office.money.collections import request_to_syndicate
from sifdesk.office.money.measures import posted_measures
from sifdesk.office.register.holdings import past_of
from sifdesk.office.register.renewals import renewal
from sifdesk.office.register.returns import returns_of
from sifdesk.office.register.transfers import transfer_listing
from sifdesk.office.tea.policy_store import policy_of

YEAR = 2024


def on_fire(make):
    return lambda office, reference: make(office, case_of(office, reference))


def on_inspection(make):
    return on_fire(lambda office, case: make(office, case, case.latest))


def estimates(office, _number, _account):
    return money.provisional_estimates(office, posted_measures(office)[0])


def calls(office, _account):
    """The fixture's two calls come first among the returns that are owed."""
    return [register_notices.call_letter(office, one.call) for one in returns_of(office, YEAR)[:2]]


def rectification(office, holding):
    (change,) = past_of(office, holding).area_changes
    return register_notices.rectification_notice(office, change)


def transfer(office):
    return register_notices.transfer_notices(office, transfer_listing(office).page(0, None)[0])


def request(office, year):
    to = Addressee(money.SYNDICATE)
    return money.request_letter(office, request_to_syndicate(office, year), to)


def registration(office, kind, account):
    return registration_letters(office, kind, [renewal(office, account, YEAR + 1)])


def tea(office, number):
    return [make() for *_, make in PolicyLetters(office, policy_of(office, number)).available()]


REQUESTS = {
    "fire_report": on_fire(fires.acknowledgement),
    "fire_authority": on_fire(fires.authority),
    "fire_inspection": on_inspection(inspection_report),
    "fire_on_the_spot": on_inspection(fires.notices_on_the_spot),
    "fire_decision": on_fire(fires.decision_letters),
    "fire_allowance": on_fire(fires.allowance_letter),
    "decision": board.decision_notice,
    "refusal_to_declare": board.refusal_to_declare,
    "claim": board.claim_decision,
    "gazette": lambda office, code: board.gazette_declaration(office, YEAR, code),
    "approval": lambda office: approval_page(office, YEAR),
    "receipt": money.receipt,
    "advice": money.payment_advices,
    "statement": money.statement_of_account,
    "revised": lambda office, _account: revised_notices(office, YEAR),
    "estimate": estimates,
    "request": request,
    "registration": registration,
    "transfer": transfer,
    "rectification": rectification,
    "call": calls,
    "tea": tea,
}


def ask_again(office, issued):
    """Returns the letters that today's code composes for the request of an issued letter."""
    made = REQUESTS[issued["request"]](office, *issued["keys"])
    if issued["request"] == "request":
        # Its reference ends in the journal's last entry, which moved when it was issued.
        assert made.reference.rsplit("/", 1)[0] == issued["reference"].rsplit("/", 1)[0]
        made = replace(made, reference=issued["reference"])
    return made if isinstance(made, list) else [made]
