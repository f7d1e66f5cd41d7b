"""Section 33: forfeiture follows the person, whether a decision or a finding records it."""

from sifdesk.law.decision_steps import Decisions
from sifdesk.law.findings import about_account
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.law.records import Books
from sifdesk.law.working import Amount, Figure, Source


class Forfeitures:
    """The accounts that get nothing for a crop year, in any area, as cultivator or as owner."""

    def __init__(self, books: Books, decisions: Decisions) -> None:
        self._decisions = decisions
        self.found = {  # by account, the row of the findings book that says so
            row.account: Source("findings", (row.crop_year, row.account, row.enlarged_area))
            for row in sorted(books.findings, key=lambda row: row.enlarged_area)
            if row.crop_year == books.crop_year and row.forfeited == "yes"
        }
        self.accounts = {*self.found, *filter(None, decisions.forfeited)}

    def after(self, account: str, amount: Amount) -> Amount:
        """Return what is left to this account of an amount of compensation."""
        if account not in self.accounts:
            return amount
        label, formula = N_("Compensation after forfeiture"), N_("{0} is forfeited")
        nil = Figure(label, 0, Measure.RUPEES, formula, (amount,), "s33")
        if decision := self._decisions.forfeited.get(account):
            return nil._replace(inputs=(amount, *self._decisions.steps([decision])))
        return nil._replace(about=about_account(account), source=self.found[account])
