"""Adding, correcting and withdrawing insureds."""

import re
from collections.abc import Mapping
from typing import Any

from sqlalchemy import and_, func, or_, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.definitions import INSUREDS
from sifdesk.office.books.identifiers import compact
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.office.books.save import refuse_edit_conflict, store_typed
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.register.numbering import new_account
from sifdesk.office.register.preconditions import insured_on_record
from sifdesk.store import tables
from sifdesk.store.rows import Record, records

_MOST_LIKELY = 5
_PHONE_DIGITS = 7


def likely_duplicates(office: Office, values: Mapping[str, Any]) -> list[Record]:
    """Those with the same identity number or phone, or with every word of the name."""
    insureds = tables.insureds.c
    identity = compact(values.get("identity_number"))
    phone = re.sub(r"\D", "", values.get("phone") or "")[-_PHONE_DIGITS:]
    words = set(re.findall(r"\w\w+", fold(values.get("name") or "")))
    tests = [and_(*(insureds.folded.contains(w, autoescape=True) for w in words))] if words else []
    if identity:
        tests.append(insureds.folded.contains(identity.lower(), autoescape=True))
    if len(phone) == _PHONE_DIGITS:
        tests.append(func.replace(func.replace(insureds.phone, " ", ""), "-", "").endswith(phone))
    with office.reading() as connection:
        found = records(connection, select(tables.insureds).where(or_(False, *tests)))
        merged = kept_accounts(connection)

    def likeness(row: Record) -> tuple[bool, bool, bool]:
        names = re.findall(r"\w\w+", fold(f"{row['name']} {row['joint_names'] or ''}"))
        return (
            bool(identity) and compact(row["identity_number"]) == identity,
            bool(words) and words <= set(names),
            len(phone) == _PHONE_DIGITS and re.sub(r"\D", "", row["phone"] or "").endswith(phone),
        )

    likely = [row for row in found if any(likeness(row)) and row["account"] not in merged]
    return sorted(likely, key=likeness, reverse=True)[:_MOST_LIKELY]


def save_insured(office: Office, values: Mapping[str, Any], seen: Record | None = None) -> str:
    """Returns the account, which is made here unless a record was `seen`."""
    subject = seen["account"] if seen else values.get("name") or ""
    row = dict(values)
    for name in ("identity_number", "bank_account"):
        if row.get(name) and row[name] != (seen or {}).get(name):
            row[name] = compact(row[name])
    if not (row.get("name", subject) or "").strip():
        refuse_field("name", _("Give the name."))
    action = "edit" if seen else "add insured"
    with office.changing(Right.KEEP_REGISTER, action, f"insureds {subject}") as change:
        if seen:
            refuse_edit_conflict(change, INSUREDS, (subject,), seen)
        account: str = subject if seen else new_account(change)
        store_typed(change, INSUREDS, [{**row, "account": account}])
    return account


def withdraw_insured(office: Office, account: str) -> None:
    """The record stays, with all that depends on it. It takes no new land and no reminders."""
    today, held = clock.today(), tables.registrations.c
    with office.changing(Right.KEEP_REGISTER, "withdraw", f"insureds {account}") as change:
        insured_on_record(change.connection, account)
        land = select(held.holding, held.crop_year).where(
            or_(held.account == account, held.owner_account == account),
            held.crop_year >= crop_year_of(today),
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
        change.put(tables.insureds, account=account, withdrawn_on=today.isoformat())


def reinstate_insured(office: Office, account: str) -> None:
    with office.changing(Right.KEEP_REGISTER, "reinstate", f"insureds {account}") as change:
        insured_on_record(change.connection, account)
        if kept := kept_accounts(change.connection).get(account):
            raise Refused(
                _("Account {account} was merged into {kept}.", account=account, kept=kept)
            )
        change.put(tables.insureds, account=account, withdrawn_on=None)
