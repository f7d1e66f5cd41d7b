"""The rates of tax and stamp duty, which only the insurer can give."""

from datetime import date

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import WHOLE
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field, require_text
from sifdesk.office.tea.insurer import tea_changing, tea_reading
from sifdesk.store.records import read
from sifdesk.store.tables.tea_money import Levy, LevyKind

LEVIES = {LevyKind.TAX: N_("Tax"), LevyKind.STAMP_DUTY: N_("Stamp duty")}


def levies(office: Office) -> list[Levy]:
    with tea_reading(office) as connection:
        return read(connection, Levy)


def enter_tax(office: Office, first_day: date, percent: int, source: str) -> None:
    """Store the tax on premium from this day. Charges already made keep their tax."""
    check_percent("percent", percent)
    _save(office, Levy(kind=LevyKind.TAX, first_day=first_day, percent=percent, source=source))


def enter_stamp_duty(office: Office, first_day: date, amount: int, source: str) -> None:
    """Store the stamp duty on each policy that is issued from this day."""
    if amount < 0:
        refuse_field("amount", _("This cannot be negative."))
    _save(office, Levy(kind=LevyKind.STAMP_DUTY, first_day=first_day, amount=amount, source=source))


def remove_levy(office: Office, levy: Levy) -> None:
    """Take back a rate that was entered by mistake."""
    with tea_changing(office, levy.kind, Right.SET_RATES) as change:
        change.delete(*(one for one in read(change.connection, Levy) if one.key == levy.key))


def check_percent(field: str, percent: int) -> None:
    if not 0 <= percent <= WHOLE:
        refuse_field(field, _("Give a percentage from 0 to 100."))


def _save(office: Office, levy: Levy) -> None:
    with tea_changing(office, levy.kind, Right.SET_RATES) as change:
        require_text("source", levy.source)
        change.save(levy)
