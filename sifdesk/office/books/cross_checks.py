"""What must hold between incoming rows and the rest of the register, typed or imported."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.law.lineage import Lineage, Link
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.change_set import BookPlan, Plan
from sifdesk.office.books.decision_conflicts import import_problems
from sifdesk.office.books.definitions import (
    ACCOUNT_MERGERS,
    DECISIONS,
    FACTORIES,
    HARVESTS,
    INSUREDS,
    LINEAGE,
    REGISTRATIONS,
)
from sifdesk.office.books.lineage import ALWAYS
from sifdesk.office.books.payee import REQUESTS, payment_destination
from sifdesk.office.core import clock
from sifdesk.office.core.validation import Problem
from sifdesk.store import tables
from sifdesk.store.rows import Row, distinct_years, fetch, find

_NAMES = INSUREDS.table.c.keys()


def guard(connection: Connection, plan: Plan) -> None:
    incoming = {book.book: [*book.new, *book.after] for book in plan.books}
    for book in plan.books:
        if book.book is INSUREDS and connection.scalar(select(tables.users.c.login).limit(1)):
            _hold_back_bank_accounts(connection, book, plan)
        if book.book is DECISIONS and not plan.problems:
            plan.problems += import_problems(connection, book)
    plan.problems += _typed_too_early(incoming.get(HARVESTS, ()), incoming.get(FACTORIES, ()))
    links = {row[:2]: row for row in fetch(connection, select(LINEAGE.table))}
    links |= {row[:2]: row for row in incoming.get(LINEAGE, ())}
    mergers = {row[0]: row for row in fetch(connection, select(ACCOUNT_MERGERS.table))}
    mergers |= {row[0]: row for row in incoming.get(ACCOUNT_MERGERS, ())}
    if links:
        ended = {row[0]: row[2] for row in links.values()}
        plan.problems += _registered_after_ending(incoming.get(REGISTRATIONS, ()), ended)
        plan.problems += _ending_registered_land(connection, incoming.get(LINEAGE, ()), ended)
        plan.problems += _circles(list(links), incoming.get(LINEAGE, ()), "holding")
        if not plan.problems and HARVESTS in incoming:
            _harvested_twice(connection, incoming[HARVESTS], list(links.values()), plan)
    if mergers:
        pairs = [row[:2] for row in mergers.values()]
        plan.problems += _circles(pairs, incoming.get(ACCOUNT_MERGERS, ()), "merged_into")
        plan.problems += _of_merged_accounts(incoming.get(REGISTRATIONS, ()), mergers)


def _hold_back_bank_accounts(connection: Connection, book: BookPlan, plan: Plan) -> None:
    """Maker and checker: a row keeps the payee on record, and the new one is a request."""

    def held_back(row: Row, before: Row) -> Row:
        new = dict(zip(_NAMES, row, strict=False))
        approved = dict(zip(_NAMES, before, strict=False))
        for what, names in REQUESTS.items():
            wanted = payment_destination(what, new)
            if wanted != payment_destination(what, approved):
                waiting = find(connection, tables.register.bank_changes, row[0], what)
                if not waiting or payment_destination(what, waiting) != wanted:
                    values = {name: new[name] for name in names}
                    plan.bank_changes.append({"account": row[0], "what": what, **values})
            elif what != "bank_account":
                continue  # such as naming the Syndicate, which pays those who name nobody
            new |= {name: approved.get(name) for name in names}
        return tuple(new.values())

    width = len(INSUREDS.columns)
    book.new = [held_back(row, ()) for row in book.new]
    pairs = [(b, held_back(a, b)) for b, a in zip(book.before, book.after, strict=True)]
    changed = [(before, after) for before, after in pairs if before[:width] != after[:width]]
    book.before, book.after = [pair[0] for pair in changed], [pair[1] for pair in changed]
    book.unchanged += len(pairs) - len(changed)
    if plan.bank_changes:
        plan.notices.append(
            _(
                "Bank accounts and ways of payment that wait for a supervisor's approval before "
                "they are used: {count}.",
                count=len(plan.bank_changes),
            )
        )


def _problem(row: Row, column: str, text: str) -> Problem:
    return Problem(row[-2] or "", row[-1], column, None, text)


def _typed_too_early(harvests: Sequence[Row], factories: Sequence[Row]) -> Iterator[Problem]:
    """Not for files, which must read the same whatever the computer's clock says."""
    today = clock.today()
    if len(harvests) == 1 and not harvests[0][-2] and harvests[0][0] > crop_year_of(today):
        yield _problem(harvests[0], "crop_year", _("This crop year has not started."))
    for row in factories:
        if not row[-2] and row[3] > today.isoformat():
            yield _problem(row, "registered_on", _("This date has not come yet."))


def _registered_after_ending(rows: Sequence[Row], ended: dict[str, int]) -> Iterator[Problem]:
    for row in rows:
        if row[1] in ended and row[0] >= ended[row[1]]:
            text = _(
                "Holding {holding} was split or merged from crop year {year}. Register the "
                "holdings that came from it.",
                holding=row[1],
                year=ended[row[1]],
            )
            yield _problem(row, "holding", text)


def _ending_registered_land(
    connection: Connection, links: Sequence[Row], ended: dict[str, int]
) -> Iterator[Problem]:
    years = distinct_years(connection, tables.registrations) if links else []
    for row in links:
        if row[2] != ended[row[0]]:
            text = _("All the parts of holding {holding} start in one crop year.", holding=row[0])
            yield _problem(row, "from_crop_year", text)
        if any(find(connection, tables.registrations, y, row[0]) for y in years if y >= row[2]):
            text = _(
                "Holding {holding} is still registered in {year} or later, so its land would "
                "count twice.",
                holding=row[0],
                year=row[2],
            )
            yield _problem(row, "former_holding", text)


def _circles(pairs: Sequence[Row], incoming: Sequence[Row], column: str) -> Iterator[Problem]:
    order: TopologicalSorter[str] = TopologicalSorter()
    for earlier, later in pairs if incoming else ():
        order.add(later, earlier)
    try:
        order.prepare()
    except CycleError as error:
        circle = error.args[1]
        row = next((row for row in incoming if row[0] in circle), incoming[0])
        yield _problem(
            row, column, _("These go round in a circle: {names}.", names=", ".join(circle))
        )


def _harvested_twice(
    connection: Connection, rows: Sequence[Row], links: Sequence[Row], plan: Plan
) -> None:
    """Both numbers can be right in the year of a split, so a file is only warned."""
    lineage = Lineage((Link(*link[:4]) for link in links), ALWAYS)
    relatives: dict[str, list[str]] = {}
    for holding in sorted({link[1] for link in links}):
        for former in sorted(lineage.with_ancestors([holding]) - {holding}):
            relatives.setdefault(holding, []).append(former)
            relatives.setdefault(former, []).append(holding)
    related = {row[:2]: row for row in rows if row[1] in relatives}
    for (year, holding), row in related.items():
        for other in relatives[holding]:
            if (year, other) in related or find(connection, tables.harvests, year, other):
                text = _(
                    "Holding {other} has a harvest for {year} on the same land as {holding}, "
                    "and the two would be added up.",
                    other=other,
                    year=year,
                    holding=holding,
                )
                if row[-2] or find(connection, tables.harvests, year, holding):
                    plan.notices.append(text)
                else:
                    plan.problems.append(_problem(row, "holding", text))
                break


def _of_merged_accounts(rows: Sequence[Row], mergers: dict[str, Row]) -> Iterator[Problem]:
    for column in ("account", "owner_account"):
        place = REGISTRATIONS.columns.index(REGISTRATIONS.column(column))
        for row in rows:
            if (merger := mergers.get(row[place])) and row[0] >= merger[2]:
                text = _(
                    "Account {account} was merged into {kept}.", account=merger[0], kept=merger[1]
                )
                yield _problem(row, column, text)
