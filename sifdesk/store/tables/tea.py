"""The tea desk. Money is in paise, and no table of the Fund refers to these."""

from datetime import date

from sifdesk.store.schema import BookRecord, Journalled, Key, stored_in


@stored_in("tea_clients")
class Client(Journalled):
    client: Key[str]
    name: str
    address: str | None = None
    language: str


@stored_in("tea_risks")
class Risk(Journalled):
    """A garden, a factory, or a client's transit or blending business: what has a loss ratio."""

    risk: Key[str]
    name: str
    kind: str
    client: str
    address: str | None = None
    first_month: int
    owner_since: int | None = None


@stored_in("tea_policies")
class StoredPolicy(Journalled):
    """As quoted. `rates` and `working` name attachments."""

    policy: Key[str]
    risk: str
    client: str
    year: int
    start: date
    expiry: date
    quoted_on: date
    terms: str
    rates: str
    working: str
    premium: int
    war_and_srcc: int
    sum_insured: int
    previous_insurer: str | None = None


@stored_in("tea_events")
class PolicyEvent(Journalled):
    """All that happens to a policy. A wrong entry is struck out, with the reason, and stays."""

    policy: Key[str]
    number: Key[int]
    kind: str
    day: date
    amount: int
    note: str
    detail: str
    working: str | None = None
    struck: str | None = None


@stored_in("tea_past_years")
class PastYear(BookRecord):
    risk: Key[str]
    year: Key[int]
    premium: int
    claims_paid: int
    claims_outstanding: int
    recoveries: int | None = None
    crop: int | None = None  # hundredths of a kilogram


@stored_in("tea_rates")
class OwnRate(Journalled):
    name: Key[str]
    first_day: Key[date]
    percent: str
    source: str


clients = Client.table
risks = Risk.table
policies = StoredPolicy.table
events = PolicyEvent.table
past_years = PastYear.table
own_rates = OwnRate.table
