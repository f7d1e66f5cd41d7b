"""The references that go to the bank. Every new one is made here, and is then stored."""

import hashlib
import re

from sqlalchemy import Connection

from sifdesk.store.numbers import reference_ending
from sifdesk.store.tables.money import PaymentRun

# What a bank passes on unchanged: 35 plain characters, with no empty part between slashes.
_FIT_FOR_A_BANK = re.compile(r"(?=.{1,35}$)[A-Za-z0-9.-]+(/[A-Za-z0-9.-]+)*")


def new_run_reference(connection: Connection, number: int) -> str:
    """Return the reference of a run that is being approved. Its payments' references follow."""
    return f"PR/{number}{reference_ending(connection)}"


def reference_of(run: PaymentRun) -> str:
    """Return a run's reference. The first release stored none."""
    return run.reference or f"PR/{run.number}"


def new_payment_reference(run: PaymentRun, account: str, heir: int) -> str:
    """Return the reference of one sum of a run. A digest stands for an unusual account number."""
    series = reference_of(run).removeprefix("PR/")
    reference = plain_reference(series, account, heir)
    if _FIT_FOR_A_BANK.fullmatch(reference) and "/" not in account:
        return reference
    return plain_reference(series, hashlib.sha256(account.encode()).hexdigest()[:12].upper(), heir)


def plain_reference(run: int | str, account: str, heir: int) -> str:
    """Return the reference of a sum whose payee is not frozen, as the first release wrote it."""
    return f"PA/{run}/{account}" + (f"/{heir}" if heir else "")
