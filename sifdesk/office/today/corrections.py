"""What is left to do after a correction: revised notices, and compensation that was overpaid."""

from collections import Counter
from collections.abc import Iterator

from sifdesk.language import _, ngettext
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.revisions import count_revisions_due
from sifdesk.office.crop_year.status import Step
from sifdesk.office.money.balances import approved_years, rs
from sifdesk.office.money.overpaid import overpayments
from sifdesk.office.today.task import Task
from sifdesk.store.records import get
from sifdesk.store.tables.books import Insured

_MOST_NAMED = 5


def tasks(office: Office) -> Iterator[Task]:
    with office.reading() as connection:
        years = sorted(approved_years(connection))
    for year in years if office.may(Right.ISSUE_LETTERS) else ():
        if due := count_revisions_due(office, year):
            text = ngettext(
                "{count} revised notice is due, because an amount has changed since the last "
                "letter.",
                "{count} revised notices are due, because amounts have changed since the last "
                "letters.",
                due,
            )
            place = ("crop-year", year, Step.LETTERS)
            yield Task(_("Crop year {year}", year=year), text, place, right=Right.ISSUE_LETTERS)
    yield from _overpaid(office)


def _overpaid(office: Office) -> Iterator[Task]:
    """Name the largest overpayments, and add up the rest by crop year."""
    found = overpayments(office)
    for year, account, amount in found[:_MOST_NAMED]:
        with office.reading() as connection:
            insured = get(connection, Insured, account)
        text = _(
            "{name} ({account}) was overpaid {amount} of compensation for crop year {year}. "
            "It is still to be recovered.",
            name=insured.name if insured else "",
            account=account,
            amount=rs(amount),
            year=year,
        )
        yield Task(_("Money"), text, ("money", "insureds", account), right=Right.SEE_AMOUNTS)
    rest = found[_MOST_NAMED:]
    for year, count in sorted(Counter(one.crop_year for one in rest).items()):
        text = ngettext(
            "{count} other account was overpaid {amount} of compensation for crop year {year}.",
            "{count} other accounts were overpaid {amount} of compensation for crop year {year}.",
            count,
            amount=rs(sum(one.amount for one in rest if one.crop_year == year)),
            year=year,
        )
        yield Task(_("Money"), text, ("money", "insureds"), right=Right.SEE_AMOUNTS)
