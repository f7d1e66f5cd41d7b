"""Reminds the accountant of a financial year to close, and of investments that have matured."""

from collections.abc import Iterator

from sqlalchemy import select

from sifdesk.language import _, current
from sifdesk.office.accounts.periods import DAY, financial_year
from sifdesk.office.accounts.registers import held_of
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.ledger import open_day
from sifdesk.office.today.task import Task
from sifdesk.store.records import read
from sifdesk.store.tables.accounts import Investment
from sifdesk.store.tables.money import ledger_entries


def tasks(office: Office) -> Iterator[Task]:
    words, entries = current(), ledger_entries.c
    with office.reading() as connection:
        ended = financial_year(connection, financial_year(connection, today()).first - DAY)
        of_year = select(entries.number).where(entries.day.between(*ended)).limit(1)
        if open_day(connection, ended.last) == ended.last and connection.scalar(of_year):
            text = _("The financial year to {last} is not closed.", last=words.date(ended.last))
            yield Task(_("Accounts"), text, ("accounts", "closing"), right=Right.KEEP_LEDGER)
        for one in read(connection, Investment, Investment.table.c.matures_on <= today()):
            if held_of(connection, one).held > 0:
                text = _("{name} has matured. Record the money that came back.", name=one.name)
                place = ("accounts", "registers")
                yield Task(_("Accounts"), text, place, one.matures_on, Right.KEEP_LEDGER)
