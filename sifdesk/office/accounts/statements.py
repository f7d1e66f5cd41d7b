"""The four financial statements, for each fund and for the whole, beside the year before."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum, StrEnum, auto
from typing import Final, NamedTuple

from sqlalchemy import Connection, case, func, select

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.law.money import accounts as ledger
from sifdesk.law.money.accounts import FUNDS, INSUREDS, LEDGER_ACCOUNTS, fund_behind
from sifdesk.law.quantities import Cents
from sifdesk.office.accounts import analysis
from sifdesk.office.accounts.analysis import Aspect, Effect
from sifdesk.office.accounts.heads import SIDES, Head, all_heads
from sifdesk.office.accounts.periods import DAY, Period
from sifdesk.office.accounts.reports import items_as_at
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.cached_totals import running_sums
from sifdesk.office.money.ledger import closed_to
from sifdesk.office.money.manual_entries import MOVEMENTS
from sifdesk.office.money.remittances import UNMATCHED
from sifdesk.store.records import Condition
from sifdesk.store.rows import fetch
from sifdesk.store.tables.accounts import Side

WHOLE_FUND: Final = "whole"
FUND_NAMES = {WHOLE_FUND: N_("All funds together"), **{f: LEDGER_ACCOUNTS[f] for f in FUNDS}}
OWED_BY_INSUREDS, OWED_TO_INSUREDS = "owed by insureds", "owed to insureds"


class Statement(StrEnum):
    INCOME = auto()
    POSITION = auto()
    FUNDS = auto()
    CASH = auto()


TITLES = {
    Statement.INCOME: N_("Income and expenditure"),
    Statement.POSITION: N_("Financial position"),
    Statement.FUNDS: N_("Changes in funds"),
    Statement.CASH: N_("Cash flow"),
}
_ASSETS = {
    ledger.INVESTMENTS: N_("Investments"),
    ledger.LOANS_GRANTED: N_("Loans to the Syndicate"),
    OWED_BY_INSUREDS: N_("Owed by insureds"),
    ledger.SYNDICATE: N_("Special duty owed by the Syndicate"),
    ledger.CONSOLIDATED_FUND: N_("Owed by the Consolidated Fund"),
    ledger.OTHER_DEBTORS: LEDGER_ACCOUNTS[ledger.OTHER_DEBTORS],
}
_LIABILITIES = {
    OWED_TO_INSUREDS: N_("Owed to insureds"),
    UNMATCHED: N_("Money received and not yet matched"),
    ledger.OTHER_CREDITORS: LEDGER_ACCOUNTS[ledger.OTHER_CREDITORS],
    ledger.BORROWINGS: N_("Borrowings"),
}
_FROM_INSUREDS = {
    analysis.PREMIUMS: N_("Premiums and fees received"),
    ledger.CONSOLIDATED_FUND: N_("Premiums received from the Consolidated Fund"),
    analysis.REFUNDS: N_("Refunds paid"),
    ledger.ADVANCE: N_("Advances paid"),
}
_ACCRUED = {
    ledger.OTHER_DEBTORS: N_("Accrued income received, less prepayments"),
    ledger.OTHER_CREDITORS: N_("Paid to other creditors"),
}
_BROUGHT_IN = N_("Opening balances brought into the ledger")


class Span(Enum):
    """The days whose postings a figure adds up."""

    BEFORE = auto()  # all before the period
    DURING = auto()
    TO_END = auto()

    def days(self, period: Period) -> Period:
        first = period.first if self is Span.DURING else date.min
        return Period(first, period.first - DAY if self is Span.BEFORE else period.last)


class Term(NamedTuple):
    """One of the sums that make up a figure."""

    aspect: Aspect
    line: str | None  # None for every line
    span: Span
    sign: int = 1


class Row(NamedTuple):
    """A row of a statement. One with no terms is a heading."""

    label: str
    terms: tuple[Term, ...] = ()
    is_total: bool = False


class Figure(NamedTuple):
    """A row with its amounts, for one fund or for the whole."""

    row: Row
    now: Cents | None
    before: Cents | None


@dataclass(frozen=True)
class Accounts:
    """The financial statements of a period."""

    period: Period
    closed_to: date | None
    rows: Mapping[Statement, Sequence[Row]]
    effects: Sequence[Effect]
    sums: Mapping[tuple[Period, Aspect, str | None], Counter[str]]  # by fund

    @property
    def is_closed(self) -> bool:
        return bool(self.closed_to and self.period.last <= self.closed_to)

    @property
    def standing(self) -> str:
        """A sentence that says whether these figures can still change."""
        if self.is_closed:
            return _("This period is closed, so these figures are final.")
        return _("This period is not closed, so these figures can still change.")

    def amount(self, terms: Iterable[Term], fund: str, period: Period | None = None) -> Cents:
        """Add up a figure for one fund or for the whole, by default in the period itself."""
        total = 0
        for aspect, line, span, sign in terms:
            by_fund = self.sums.get((span.days(period or self.period), aspect, line), Counter())
            total += sign * (by_fund.total() if fund == WHOLE_FUND else by_fund[fund])
        return total

    def figures(self, statement: Statement, fund: str = WHOLE_FUND) -> list[Figure]:
        """Return a statement, without the rows that are nil in both years."""
        periods = self.period, self.period.before
        return [
            Figure(row, *(self.amount(row.terms, fund, p) if row.terms else None for p in periods))
            for row in self.rows_in_use(statement, [fund])
        ]

    def rows_in_use(self, statement: Statement, funds: Sequence[str]) -> list[Row]:
        """Return the headings, the totals, and the rows that any of these funds has a figure on."""
        periods = self.period, self.period.before
        return [
            row
            for row in self.rows[statement]
            if row.is_total
            or not row.terms
            or any(self.amount(row.terms, fund, period) for fund in funds for period in periods)
        ]

    def is_in_use(self, fund: str) -> bool:
        """Tell whether a fund has any figure in either year."""
        return any(one.now or one.before for s in Statement for one in self.figures(s, fund))

    def headlines(self, fund: str = WHOLE_FUND) -> list[Figure]:
        """Return the surplus, the funds and the bank balance."""
        return [
            self.figures(statement, fund)[-1]
            for statement in (Statement.INCOME, Statement.FUNDS, Statement.CASH)
        ]


def accounts_for(office: Office, period: Period) -> Accounts:
    """Work out the statements of a period, and of the same period a year earlier."""
    office.require(Right.SEE_AMOUNTS)
    spans = {span.days(one) for span in Span for one in (period, period.before)}
    sums: dict[tuple[Period, Aspect, str | None], Counter[str]] = defaultdict(Counter)
    with office.reading() as connection:
        heads = all_heads(connection)
        effects = [one for one in analysis.effects(connection, heads) if one.day <= period.last]
        daily: Counter[tuple[date, Aspect, str, str]] = Counter()
        for one in effects:
            daily[one.day, one.aspect, one.line, one.fund] += one.amount
        for (day, aspect, line, fund), amount in daily.items():
            for days in spans:
                if days.first <= day <= days.last:
                    sums[days, aspect, line][fund] += amount
                    sums[days, aspect, None][fund] += amount
        for days in map(Span.TO_END.days, (period, period.before)):
            for (line, head), amount in _insureds(connection, days.last.isoformat()).items():
                sums[days, Aspect.HELD, line][fund_behind(head)] += amount
        closed = closed_to(connection)
    rows = {
        Statement.INCOME: _income_and_expenditure(heads),
        Statement.POSITION: _position(heads),
        Statement.FUNDS: _changes_in_funds(heads),
        Statement.CASH: _cash_flow(heads),
    }
    return Accounts(period, closed, rows, effects, dict(sums))


def column_titles(period: Period) -> tuple[str, str]:
    """Return the headings of this year's figures and of last year's."""
    return current().date(period.last), current().date(period.before.last)


def notes() -> list[str]:
    """Return the notes that say how the statements are drawn up."""
    return [
        _(
            "Amounts are in Mauritian rupees. Brackets mark a deficit, money paid out, or a "
            "balance on the other side."
        ),
        _(
            "Premiums and compensation are counted on the day on which they are posted, whether or "
            "not they have been paid. A crop year is posted when it is approved, and a fire when "
            "it is decided. Nothing is provided for losses that are not yet assessed."
        ),
        _(
            "A correction to a closed period is counted in the open period in which it is posted. "
            "The figures of a closed period are never restated."
        ),
        _(
            "What insureds owe and what they are owed are shown apart, for each head and crop "
            "year. One is deducted from the other only when a payment run sets it off."
        ),
        _(
            "The funds share the Board's bank accounts. A fund's part is what has been received "
            "for it, less what has been paid for it. Money paid on account, unmatched money, and "
            "any investment or loan that names no fund are shown in the General Insurance Account."
        ),
        _(
            "Investments and loans are shown at cost. Transfers between funds cancel out when the "
            "funds are added together."
        ),
    ]


def in_brackets(amount: Cents) -> str:
    """Write an amount as a statement does: a dash for nil, and brackets below nil."""
    digits = current().number(abs(amount), 2)
    return "–" if not amount else f"({digits})" if amount < 0 else digits


@running_sums
def _insureds(connection: Connection, among: Condition, day: str) -> dict[tuple[str, str], Cents]:
    """Return what insureds owe and are owed on a day, by line and head."""
    items = items_as_at(date.fromisoformat(day)).where(among).subquery().c
    line = case((items.amount > 0, OWED_BY_INSUREDS), else_=OWED_TO_INSUREDS).label("line")
    query = select(line, items.head, func.sum(items.amount)).group_by("line", items.head)
    return {(line, head): int(amount) for line, head, amount in fetch(connection, query)}


def _rows(names: Mapping[str, str], aspect: Aspect, span: Span, sign: int = 1) -> list[Row]:
    return [Row(name, (Term(aspect, line, span, sign),)) for line, name in names.items()]


def _translated(names: Mapping[str, str]) -> dict[str, str]:
    return {line: _(name) for line, name in names.items()}


def _movements(*keys: str) -> dict[str, str]:
    return {key: _(MOVEMENTS[key].label) for key in keys}


def _total(label: str, rows: Iterable[Row], less: Iterable[Row] = ()) -> Row:
    taken_off = (term._replace(sign=-term.sign) for row in less for term in row.terms)
    return Row(label, (*(term for row in rows for term in row.terms), *taken_off), is_total=True)


def _income_and_expenditure(heads: Mapping[str, Head]) -> list[Row]:
    income, expenses = (
        _rows(
            {h.key: h.name for h in heads.values() if h.side == s}, Aspect.FUND, Span.DURING, sign
        )
        for s, sign in ((Side.INCOME, 1), (Side.EXPENSE, -1))
    )
    return [
        Row(_(SIDES[Side.INCOME])),
        *income,
        _total(_("Total income"), income),
        Row(_(SIDES[Side.EXPENSE])),
        *expenses,
        _total(_("Total expenditure"), expenses),
        _total(_("Surplus or (deficit)"), income, expenses),
    ]


def _position(heads: Mapping[str, Head]) -> list[Row]:
    # An account that is added to the ledger later is shown among the assets until it is placed.
    placed = {*_ASSETS, *_LIABILITIES, *FUNDS, INSUREDS, ledger.BANK}
    others = {key: name for key, name in LEDGER_ACCOUNTS.items() if key not in placed}
    assets = [
        Row(_("Cash at bank"), (Term(Aspect.CASH, None, Span.TO_END),)),
        *_rows(_translated(_ASSETS | others), Aspect.HELD, Span.TO_END),
    ]
    liabilities = _rows(_translated(_LIABILITIES), Aspect.HELD, Span.TO_END, -1)
    funds = _changes_in_funds(heads)[:-1]
    transfers = tuple(term for row in funds[3:] for term in row.terms)
    return [
        Row(_("Assets")),
        *assets,
        _total(_("Total assets"), assets),
        Row(_("Liabilities")),
        *liabilities,
        _total(_("Total liabilities"), liabilities),
        _total(_("Net assets"), assets, liabilities),
        Row(_("Represented by")),
        funds[0]._replace(is_total=False),
        *funds[1:3],
        Row(_("Transfers between funds"), transfers),
        Row(_("Total funds"), (Term(Aspect.FUND, None, Span.TO_END),), is_total=True),
    ]


def _changes_in_funds(heads: Mapping[str, Head]) -> list[Row]:
    return [
        Row(_("Funds at the start"), (Term(Aspect.FUND, None, Span.BEFORE),), is_total=True),
        Row(_(_BROUGHT_IN), (Term(Aspect.FUND, ledger.OPENING, Span.DURING),)),
        _income_and_expenditure(heads)[-1]._replace(is_total=False),
        *_rows(_movements(*analysis.TRANSFERS), Aspect.FUND, Span.DURING),
        Row(_("Funds at the end"), (Term(Aspect.FUND, None, Span.TO_END),), is_total=True),
    ]


def _cash_flow(heads: Mapping[str, Head]) -> list[Row]:
    def cash(names: Mapping[str, str]) -> list[Row]:
        return _rows(names, Aspect.CASH, Span.DURING)

    by_head = {key: head.name for key, head in heads.items()}
    operating = cash(_translated(_FROM_INSUREDS) | by_head | _translated(_ACCRUED))
    investing = cash(_movements("invested", "realised", "lent", "lent_back"))
    between = {analysis.BETWEEN_FUNDS: _("Transfers and set-offs between funds")}
    financing = cash(_movements("borrowed", "repaid") | between)
    return [
        Row(_("Operating activities")),
        *operating,
        _total(_("Net cash from operating activities"), operating),
        Row(_("Investing activities")),
        *investing,
        _total(_("Net cash from investing activities"), investing),
        Row(_("Financing activities")),
        *financing,
        _total(_("Net cash from financing activities"), financing),
        _total(_("Increase or (decrease) in cash"), [*operating, *investing, *financing]),
        Row(_("Cash at bank at the start"), (Term(Aspect.CASH, None, Span.BEFORE),)),
        *cash({ledger.OPENING: _(_BROUGHT_IN)}),
        Row(_("Cash at bank at the end"), (Term(Aspect.CASH, None, Span.TO_END),), is_total=True),
    ]
