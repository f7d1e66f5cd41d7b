"""The accounts of the five-planter office, and short ways to do the counter's work in it."""

from dataclasses import replace
from datetime import date

from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.books.definitions import INSUREDS, REGISTRATIONS
from sifdesk.office.books.save import find_row
from sifdesk.office.core import clock
from sifdesk.office.register.insureds import save_insured
from sifdesk.office.register.renewals import register, renewal
from sifdesk.office.register.transfers import Deed
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.choices import InsuredKind

MILL, ESTATE, MARIE, ANIL, IQBAL, PREM = (f"{n:07d}" for n in (100, 200, 301, 302, 303, 304))
IBAN = "MU17BOMM0101101030300200000MUR"  # the example in the IBAN registry
SPRING = date(2025, 4, 10)  # in time for crop year 2025, whose last day is Monday 2 June


def on(monkeypatch, day):
    monkeypatch.setattr(clock, "today", lambda: day)


def insured(office, account):
    return find_row(office, INSUREDS, [account])


def held(office, holding, year=2024):
    return find_row(office, REGISTRATIONS, [year, holding])


def deed(to_account, year=2024):
    drawn_up = min(year + 1, 2025)
    return Deed(year, to_account, "Étude Nord", date(drawn_up, 3, 3), date(2025, 3, 20))


def renew(office, account, day=SPRING):
    found = renewal(office, account, 2025)
    return register(office, found, found.due, day)


def new_insured(name, kind=InsuredKind.PLANTER, **particulars):
    return Insured(account="", name=name, kind=kind, **particulars)


def edit_insured(office, account, **particulars):
    seen = insured(office, account)
    return save_insured(office, replace(seen, **particulars), seen)


def outcome(office, year=2024):
    assessed = assess(office, year)
    return assessed.units, sorted(stored.check[:3] for stored in assessed.open_checks)


def amounts(office, year=2024):
    return {row.account: row for row in account_results(office, assess(office, year).draft)}
