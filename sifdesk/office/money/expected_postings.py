"""What a crop year's assessment, and each measure ordered for that year, should have posted."""

from collections import Counter, defaultdict
from functools import cached_property
from typing import Final

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money import accounts as ledger
from sifdesk.law.money import relief
from sifdesk.law.money.accounts import CHARGES, FUND_OF, Item
from sifdesk.law.money.limits import limitation
from sifdesk.law.quantities import WHOLE, Cents, Measure, Quantity, half_up, to_the_rupee
from sifdesk.office.assessment.stored import Draft, approvals_of, current_draft
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money.balances import rs
from sifdesk.office.money.charged_fees import charged_at_counter
from sifdesk.office.money.checks import required
from sifdesk.office.money.cultivated_land import lands_of, millers_sugar
from sifdesk.office.money.fire_dues import posted_for_fires
from sifdesk.office.money.ledger import LedgerLine, balancing_line, insured_line
from sifdesk.office.money.saved_estimates import estimated_amounts, required_estimate
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.store import tables
from sifdesk.store.journal import head
from sifdesk.store.records import get
from sifdesk.store.rows import fetch, with_key
from sifdesk.store.tables.books import Declaration
from sifdesk.store.tables.money import Basis, BoardMeasure, Part, ledger_entries

SPECIAL_DUTY: Final = "special_duty"
LIMITED_HEAD = {ledger.GENERAL: ledger.COMPENSATION, ledger.FIRE: ledger.FIRE_COMPENSATION}
# The fire premium too is due before any assessment can be approved.
_ESTIMATED = {
    ledger.GENERAL_PREMIUM: N_(
        "{percent} of {premium}, the general premium worked out for crop year {year}"
    ),
    ledger.FIRE_PREMIUM: N_(
        "{percent} of {premium}, the fire premium worked out for crop year {year}"
    ),
}


def assessed_amounts(connection: Connection, draft: Draft, name: str) -> dict[str, Cents]:
    """Return each account's assessed amount under one head, leaving out those of nil."""
    table = tables.assessed_accounts
    query = select(table.c.account, table.c[name]).where(*with_key(table, draft.key))
    return dict(fetch(connection, query.where(table.c[name] != 0).order_by(table.c.account)))


def sugar_total(connection: Connection, draft: Draft, name: str) -> int:
    """Return a draft's total "insurable_sugar" or "sugar_accrued"."""
    units = tables.assessed_units
    query = select(func.sum(units.c[name])).where(*with_key(units, draft.key))
    return int(connection.scalar(query) or 0)


class ExpectedPostings:
    """Works out a crop year's ledger lines, with a method for each kind of measure.

    Call `limitation` before `assistance`, because a top-up counts the compensation as it was cut.
    """

    def __init__(
        self, connection: Connection, crop_year: int, approving: Draft | None = None
    ) -> None:
        """Start from the year's current draft, or from one whose approval is being written."""
        self._connection, self._year = connection, crop_year
        self._latest = approving or current_draft(connection, crop_year)
        self.approved = approving or (
            self._latest if self._latest and self._latest.approved else None
        )
        self._as_of = self.approved.as_of if self.approved else head(connection)
        self._relieved: set[str] = set()
        self._limited: dict[str, Cents] = {}

    def assessment(self) -> list[LedgerLine]:
        """Return the lines of every account's approved premiums, fee and compensation.

        What was posted when a fire was decided, or when a clerk registered late land, is left out.
        """
        lines = []
        for name, fund in FUND_OF.items():
            item, sign = Item(self._year, name), 1 if name in CHARGES else -1
            amounts = Counter(self._assessed(name))
            if name == ledger.FIRE_COMPENSATION:
                amounts.subtract(posted_for_fires(self._connection, self._year))
            elif name == ledger.LATE_FEE:
                amounts.subtract(charged_at_counter(self._connection, self._year))
            own = [insured_line(a, item, sign * amount) for a, amount in amounts.items()]
            lines += [*own, balancing_line(fund, own, name, self._year)]
        return lines

    def provisional(self, measure: BoardMeasure) -> list[LedgerLine]:
        """Return the lines of an estimate (s24(2), s34(2)), or none once the year is approved."""
        if self.approved:
            return []
        percent, lines = required("percent", measure.percent), []
        for name, text in _ESTIMATED.items():
            own = []
            year, premiums = self._premiums_to_go_by(measure, name)
            for account, premium in premiums.items():
                working = message(text, percent=_percent(measure), premium=rs(premium), year=year)
                rounded = to_the_rupee if name == ledger.GENERAL_PREMIUM else half_up
                amount = rounded(premium * percent, WHOLE)  # a fire premium is in cents
                own.append(self._line(account, name, amount, working))
            lines += [*own, balancing_line(FUND_OF[name], own, name, self._year)]
        return lines

    def _premiums_to_go_by(self, measure: BoardMeasure, name: str) -> tuple[int, dict[str, Cents]]:
        """Return the crop year of a provisional measure's basis, and its premiums by account."""
        connection, year = self._connection, self._year
        if measure.basis == Basis.ESTIMATE:
            estimate = required_estimate(connection, year, "basis")
            return year, estimated_amounts(connection, estimate, name)
        if measure.basis != Basis.LAST_YEAR:
            if self._latest is None:
                refuse_field("basis", _("Crop year {year} has not been assessed yet.", year=year))
            return year, assessed_amounts(connection, self._latest, name)
        base = current_draft(connection, year - 1)
        if not (base and base.approved):
            refuse_field("basis", _("Crop year {year} is not approved.", year=year - 1))
        registered = {*self._holders, *millers_sugar(connection, year - 1, self._as_of)}
        premiums = assessed_amounts(connection, base, name)
        return year - 1, {one: due for one, due in premiums.items() if one in registered}

    def reduction(self, measure: BoardMeasure) -> list[LedgerLine]:
        """Return the lines of reduced premiums (section 51).

        An account has the relief of the first group that includes it.
        """
        place = measure.place and fold(measure.place)
        group, lines = relief.Group(measure.most_area, measure.most_sugar, place), []
        for account, premium in self._assessed(ledger.GENERAL_PREMIUM).items():
            lands = self._holders.get(account)
            if not lands or account in self._relieved:
                continue
            if group.includes(lands, self._accrued[account]):
                self._relieved.add(account)
                working = message(
                    "{premium} reduced by {percent}, to the rupee (s51)",
                    premium=rs(premium),
                    percent=_percent(measure),
                )
                amount = relief.premium_relief(premium, required("percent", measure.percent))
                lines.append(self._line(account, ledger.GENERAL_PREMIUM, -amount, working))
        claim = balancing_line(ledger.CONSOLIDATED_FUND, lines, ledger.GENERAL_PREMIUM, self._year)
        return [*lines, claim]

    def duty(self, measure: BoardMeasure) -> list[LedgerLine]:
        """Return the lines of a special duty (section 50), or none until the year is approved."""
        if not self.approved:
            return []
        sugar = sugar_total(self._connection, self.approved, required("basis", measure.basis))
        weight, rate = Quantity(sugar, Measure.TONNES), required("rate", measure.rate)
        working = message("{sugar} × {rate} (s50)", sugar=weight, rate=rs(rate))
        amount, fund = relief.special_duty(sugar, rate), required("fund", measure.fund)
        return [
            LedgerLine(name, sign * amount, "", SPECIAL_DUTY, self._year, working=working)
            for name, sign in ((ledger.SYNDICATE, 1), (fund, -1))
        ]

    def limitation(self, measure: BoardMeasure) -> list[LedgerLine]:
        """Return the lines that cut every compensation from one fund (sections 29 and 38)."""
        fund = required("fund", measure.fund)
        name, lines = LIMITED_HEAD[fund], []
        for account, whole in self.granted(name).items():
            working = message(
                "{percent} of {amount}, rounded up to the cent",
                percent=_percent(measure),
                amount=rs(whole),
            )
            cut = limitation(whole, required("percent", measure.percent))
            lines.append(insured_line(account, Item(self._year, name), cut, Part.LIMITED, working))
        if name == ledger.COMPENSATION:
            self._limited = {line.account: line.amount for line in lines}
        return [*lines, balancing_line(fund, lines, name, self._year)]

    def granted(self, name: str) -> dict[str, Cents]:
        """Return each account's approved compensation, with the fires decided since then."""
        amounts = Counter(self._assessed(name))
        if name == ledger.FIRE_COMPENSATION and self.approved:
            since = ledger_entries.c.entry > approvals_of(self._connection, self._year)[-1].entry
            amounts.update(posted_for_fires(self._connection, self._year, since))
        return +amounts

    def assistance(self, measure: BoardMeasure) -> list[LedgerLine]:
        """Return the lines of one-off assistance (section 57)."""
        top_up, rate = measure.basis == Basis.TOP_UP, required("rate", measure.rate)
        declared = get(self._connection, Declaration, self._year)
        if top_up and declared and not self.approved:
            text = _(
                "A top-up can be worked out only once the compensation is known. Approve crop "
                "year {year} first.",
                year=self._year,
            )
            raise Refused(text)
        compensation = self._assessed(ledger.COMPENSATION) if top_up else {}
        lines = []
        for account, (amount, working) in sorted(self._assistance_in_full(rate).items()):
            paid = compensation.get(account, 0) - self._limited.get(account, 0) if top_up else 0
            topped_up = message(
                "{working}, less compensation of {paid}", working=working, paid=rs(paid)
            )
            owed = max(amount - paid, 0)
            lines.append(
                self._line(account, ledger.ASSISTANCE, -owed, topped_up if paid else working)
            )
        return [*lines, balancing_line(ledger.GENERAL, lines, ledger.ASSISTANCE, self._year)]

    def _assistance_in_full(self, rate: Cents) -> dict[str, tuple[Cents, Message]]:
        found: dict[str, tuple[Cents, Message]] = {}
        millers = millers_sugar(self._connection, self._year, self._as_of)
        sources = [
            (account, sugar, list[relief.CultivatedLand]()) for account, sugar in millers.items()
        ]
        sources += [
            (account, relief.sugar_accrued(lands, self._planters_share), lands)
            for account, lands in relief.by_cultivator(self._lands).items()
        ]
        for producer, sugar, lands in sources:
            tonnes = relief.whole_tonnes(sugar)
            whole = message(
                "{sugar} accrued, counted as {tonnes} t, × {rate}",
                sugar=Quantity(sugar, Measure.TONNES),
                tonnes=tonnes,
                rate=rs(rate),
            )
            shares = relief.share_out(tonnes * rate, lands) if lands else {producer: tonnes * rate}
            for account, share in shares.items():
                part = message("{share} as its share of ({whole})", share=rs(share), whole=whole)
                amount, working = share, part if len(shares) > 1 else whole
                if account in found:
                    earlier, earlier_working = found[account]
                    amount += earlier
                    working = message(
                        "{first}; and {second}", first=earlier_working, second=working
                    )
                found[account] = amount, working
        return found

    def _assessed(self, name: str) -> dict[str, Cents]:
        return assessed_amounts(self._connection, self.approved, name) if self.approved else {}

    def _line(self, account: str, name: str, amount: Cents, working: Message) -> LedgerLine:
        return insured_line(account, Item(self._year, name), amount, Part.DUE, working)

    @cached_property
    def _lands(self) -> list[relief.CultivatedLand]:
        lands = lands_of(self._connection, self._year, self._as_of)
        if not lands:
            raise Refused(_("No holding is registered for crop year {year}.", year=self._year))
        return lands

    @cached_property
    def _holders(self) -> dict[str, list[relief.CultivatedLand]]:
        holders = defaultdict(list)
        for land in self._lands:
            for account in filter(None, (land.account, land.owner_account)):
                holders[account].append(land)
        return holders

    @cached_property
    def _accrued(self) -> Counter[str]:
        sugar: Counter[str] = Counter()
        for lands in relief.by_cultivator(self._lands).values():
            sugar.update(relief.share_out(relief.sugar_accrued(lands, self._planters_share), lands))
        return sugar

    @cached_property
    def _planters_share(self) -> int:
        return rate_in_force(self._connection, "planters_share", self._year)


def rate_in_force(connection: Connection, name: str, crop_year: int) -> int:
    """Return a rate for a crop year, or refuse to go on if it is not known."""
    rates = rules_in_force(connection, crop_year)["rates"]
    if name not in rates:
        raise Refused(
            _(
                "The rate {name} is not known for crop year {year}. Enter it in Settings > Rates.",
                name=name,
                year=crop_year,
            )
        )
    return rates[name][0]


def _percent(measure: BoardMeasure) -> Quantity:
    return Quantity(required("percent", measure.percent), Measure.PERCENT)
