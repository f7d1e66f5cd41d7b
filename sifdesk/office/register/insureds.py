"""Adding, correcting and withdrawing insureds."""

import re
from dataclasses import replace

from sqlalchemy import and_, func, or_, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.definitions import INSUREDS
from sifdesk.office.books.identifiers import compact
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.office.books.phones import PHONE_DIGITS, has_phone_number
from sifdesk.office.books.save import refuse_edit_conflict, store_records
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.register.numbering import new_account
from sifdesk.office.register.preconditions import insured_on_record
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.tables.books import Insured, registrations

_MOST_LIKELY = 5


def likely_duplicates(office: Office, new: Insured) -> list[Insured]:
    """Return the insureds who may be the same person as this new one, likeliest first.

    They have the same identity number, every word of the name, or the same phone.
    """
    insureds = tables.insureds.c
    identity = compact(new.identity_number)
    phone = re.sub(r"\D", "", new.phone or "")[-PHONE_DIGITS:]
    words = set(re.findall(r"\w\w+", fold(new.name)))
    tests = [and_(*(insureds.folded.contains(w, autoescape=True) for w in words))] if words else []
    if identity:
        tests.append(insureds.folded.contains(identity.lower(), autoescape=True))
    if len(phone) == PHONE_DIGITS:
        tests.append(func.replace(func.replace(insureds.phone, " ", ""), "-", "").endswith(phone))
    with office.reading() as connection:
        found = read(connection, Insured, or_(False, *tests))
        merged = kept_accounts(connection)

    def likeness(row: Insured) -> tuple[bool, bool, bool]:
        names = re.findall(r"\w\w+", fold(f"{row.name} {row.joint_names or ''}"))
        return (
            bool(identity) and compact(row.identity_number) == identity,
            bool(words) and words <= set(names),
            len(phone) == PHONE_DIGITS and re.sub(r"\D", "", row.phone or "").endswith(phone),
        )

    likely = [row for row in found if any(likeness(row)) and row.account not in merged]
    return sorted(likely, key=likeness, reverse=True)[:_MOST_LIKELY]


def save_insured(office: Office, insured: Insured, seen: Insured | None = None) -> str:
    """Store an insured's particulars, and return the account.

    `seen` is the record that the form was opened on. Without it the insured is new, and is given
    the next account number.
    """
    if insured.identity_number and insured.identity_number != (seen and seen.identity_number):
        insured = replace(insured, identity_number=compact(insured.identity_number))
    if insured.bank_account and insured.bank_account != (seen and seen.bank_account):
        insured = replace(insured, bank_account=compact(insured.bank_account))
    if not insured.name.strip():
        refuse_field("name", _("Enter the name."))
    is_new_phone = insured.phone != (seen and seen.phone)  # an old record may hold anything
    if insured.phone and is_new_phone and not has_phone_number(insured.phone):
        refuse_field("phone", _("Give a phone number of 7 or 8 digits, such as 5712 3456."))
    action, subject = ("edit", seen.account) if seen else ("add insured", insured.name)
    with office.changing(Right.KEEP_REGISTER, action, f"insureds {subject}") as change:
        if seen:
            refuse_edit_conflict(change, INSUREDS, seen.key, seen)
        account = seen.account if seen else new_account(change)
        store_records(change, INSUREDS, [replace(insured, account=account)])
    return account


def withdraw_insured(office: Office, account: str) -> None:
    """Withdraw an insured who has no land left, so that they get no new land and no reminders.

    The record stays, with all that depends on it.
    """
    today = clock.today()
    with office.changing(Right.KEEP_REGISTER, "withdraw", f"insureds {account}") as change:
        insured = insured_on_record(change.connection, account)
        land = select(registrations.c.holding, registrations.c.crop_year).where(
            or_(registrations.c.account == account, registrations.c.owner_account == account),
            registrations.c.crop_year >= crop_year_of(today),
        )
        if row := change.connection.execute(land).first():
            raise Refused(
                _(
                    "Holding {holding} is still registered to this account for {year}. Transfer "
                    "or withdraw it first.",
                    holding=row.holding,
                    year=row.crop_year,
                )
            )
        change.save(replace(insured, withdrawn_on=today))


def reinstate_insured(office: Office, account: str) -> None:
    """Undo an insured's withdrawal, unless the account was merged into another."""
    with office.changing(Right.KEEP_REGISTER, "reinstate", f"insureds {account}") as change:
        insured = insured_on_record(change.connection, account)
        if kept := kept_accounts(change.connection).get(account):
            raise Refused(
                _("Account {account} was merged into {kept}.", account=account, kept=kept)
            )
        change.save(replace(insured, withdrawn_on=None))
