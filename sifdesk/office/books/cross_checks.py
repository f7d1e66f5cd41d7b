"""What must hold between incoming rows and the rest of the register, typed or imported."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from sqlalchemy import Connection, select

from sifdesk.language import _, ngettext
from sifdesk.law.lineage import Lineage, Link
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.change_set import BookPlan, Plan, problem_in
from sifdesk.office.books.decision_conflicts import import_problems
from sifdesk.office.books.definitions import (
    ACCOUNT_MERGERS,
    DECISIONS,
    FACTORIES,
    HARVESTS,
    INSUREDS,
    LINEAGE,
    OPENING_BALANCES,
    REGISTRATIONS,
)
from sifdesk.office.books.lineage import ALWAYS
from sifdesk.office.books.opening_overlap import overlap_notices
from sifdesk.office.books.payee import hold_back_payee
from sifdesk.office.books.row_list import RowList
from sifdesk.office.books.succession_checks import check_successions
from sifdesk.office.core import clock
from sifdesk.office.core.validation import Problem
from sifdesk.store import tables
from sifdesk.store.book_fields import Identifies
from sifdesk.store.records import get, read
from sifdesk.store.rows import distinct_years
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.books import (
    AccountMerger,
    Factory,
    Harvest,
    Insured,
    LineageLink,
    Registration,
)


def cross_check(connection: Connection, plan: Plan) -> None:
    """Add to the plan the problems, notices and requests that involve more than one row."""
    insureds, decisions = plan.of(INSUREDS), plan.of(DECISIONS)
    if insureds and connection.scalar(select(tables.users.c.login).limit(1)):
        _hold_back_payees(connection, insureds, plan)
    if decisions and not plan.problems:
        plan.problems += import_problems(connection, decisions)
    plan.problems += _typed_too_early(plan.incoming(HARVESTS), plan.incoming(FACTORIES))
    _check_lineage(connection, plan)
    _check_account_mergers(connection, plan)
    check_successions(connection, plan)
    plan.notices += overlap_notices(connection, plan.incoming(OPENING_BALANCES))


def _hold_back_payees(connection: Connection, insureds: BookPlan[Insured], plan: Plan) -> None:
    """Keep each insured's payee as on record, and ask a supervisor to approve a new one."""

    def with_approved_payee(incoming: Insured, on_record: Insured | None) -> Insured:
        kept, requests = hold_back_payee(connection, incoming, on_record)
        plan.bank_changes += requests
        return kept

    insureds.amend(with_approved_payee)
    if plan.bank_changes:
        plan.notices.append(
            ngettext(
                "{count} bank account or way of payment is waiting for a supervisor's approval "
                "before it is used.",
                "{count} bank accounts or ways of payment are waiting for a supervisor's approval "
                "before they are used.",
                len(plan.bank_changes),
            )
        )


def _typed_too_early(
    harvests: Sequence[Harvest], factories: Sequence[Factory]
) -> Iterator[Problem]:
    """Find typed rows that lie in the future.

    Files are let through, because they must read the same whatever the computer's clock says.
    """
    today = clock.today()
    for harvest in harvests if len(harvests) == 1 else ():
        if not harvest.source_file and harvest.crop_year > crop_year_of(today):
            yield problem_in(harvest, "crop_year", _("This crop year has not started."))
    for factory in factories:
        if not factory.source_file and factory.registered_on > today:
            yield problem_in(factory, "registered_on", _("This date is in the future."))


def _check_lineage(connection: Connection, plan: Plan) -> None:
    """Check that no land counts twice because it was split or merged."""
    incoming = list(plan.incoming(LINEAGE))
    on_record = read(connection, LineageLink)
    links = {(link.former_holding, link.holding): link for link in [*on_record, *incoming]}
    if not links:
        return
    ended = {link.former_holding: link.from_crop_year for link in links.values()}
    plan.problems += _registered_after_ending(plan.incoming(REGISTRATIONS), ended)
    plan.problems += _ending_registered_land(connection, incoming, ended)
    plan.problems += _circle(links, [(link.former_holding, link) for link in incoming], "holding")
    if not plan.problems and plan.of(HARVESTS):
        _check_harvested_twice(connection, list(links.values()), plan)


def _registered_after_ending(
    registrations: RowList[Registration], ended: Mapping[str, int]
) -> Iterator[Problem]:
    for registration in registrations.where("holding", ended):
        if registration.crop_year >= ended[registration.holding]:
            text = _(
                "Holding {holding} was split or merged from crop year {year}. Register the "
                "holdings that came from it.",
                holding=registration.holding,
                year=ended[registration.holding],
            )
            yield problem_in(registration, "holding", text)


def _ending_registered_land(
    connection: Connection, links: Sequence[LineageLink], ended: Mapping[str, int]
) -> Iterator[Problem]:
    years = distinct_years(connection, tables.registrations) if links else []
    for link in links:
        holding, first_year = link.former_holding, link.from_crop_year
        if first_year != ended[holding]:
            text = _(
                "All the parts of holding {holding} must start in the same crop year.",
                holding=holding,
            )
            yield problem_in(link, "from_crop_year", text)
        if any(get(connection, Registration, y, holding) for y in years if y >= first_year):
            text = _(
                "Holding {holding} is still registered in {year} or later, so its land would "
                "count twice.",
                holding=holding,
                year=first_year,
            )
            yield problem_in(link, "former_holding", text)


def _check_harvested_twice(
    connection: Connection, links: Sequence[LineageLink], plan: Plan
) -> None:
    """Find harvests of the same land under both its former and its new number.

    Both can be right in the year of a split, so a file gets only a notice.
    """
    steps = (Link(one.former_holding, one.holding, one.from_crop_year, one.area) for one in links)
    lineage = Lineage(steps, ALWAYS)
    relatives: dict[str, list[str]] = {}
    for holding in sorted({link.holding for link in links}):
        for former in sorted(lineage.with_ancestors([holding]) - {holding}):
            relatives.setdefault(holding, []).append(former)
            relatives.setdefault(former, []).append(holding)
    harvests = plan.incoming(HARVESTS).where("holding", relatives)
    incoming = {(harvest.crop_year, harvest.holding): harvest for harvest in harvests}
    for (year, holding), harvest in incoming.items():
        for other in relatives[holding]:
            if (year, other) in incoming or get(connection, Harvest, year, other):
                text = _(
                    "Holding {other} has a harvest for {year} on the same land as {holding}, "
                    "and the two would be added up.",
                    other=other,
                    year=year,
                    holding=holding,
                )
                if harvest.source_file or get(connection, Harvest, year, holding):
                    plan.notices.append(text)
                else:
                    plan.problems.append(problem_in(harvest, "holding", text))
                break


def _check_account_mergers(connection: Connection, plan: Plan) -> None:
    """Check that mergers end somewhere, and that no land is registered to a merged account."""
    incoming = list(plan.incoming(ACCOUNT_MERGERS))
    mergers = {merger.account: merger for merger in [*read(connection, AccountMerger), *incoming]}
    if not mergers:
        return
    steps = [(merger.account, merger.merged_into) for merger in mergers.values()]
    plan.problems += _circle(steps, [(one.account, one) for one in incoming], "merged_into")
    registrations = plan.incoming(REGISTRATIONS)
    for column in REGISTRATIONS.columns:
        if column.names != Identifies.ACCOUNT:
            continue
        for registration in registrations.where(column.field, mergers):
            merger = mergers[column.written(column.value_in(registration))]
            if registration.crop_year >= merger.from_crop_year:
                text = _(
                    "Account {account} was merged into {kept}.",
                    account=merger.account,
                    kept=merger.merged_into,
                )
                plan.problems.append(problem_in(registration, column.name, text))


def _circle(
    steps: Iterable[tuple[str, str]], incoming: Sequence[tuple[str, BookRecord]], heading: str
) -> Iterator[Problem]:
    """Find steps from an earlier name to a later one that lead back to where they started.

    `incoming` has the records that may be to blame, each with its earlier name.
    """
    order: TopologicalSorter[str] = TopologicalSorter()
    for earlier, later in steps if incoming else ():
        order.add(later, earlier)
    try:
        order.prepare()
    except CycleError as error:
        _message, circle = error.args
        _name, record = min(incoming, key=lambda named: named[0] not in circle)
        text = _(
            "These refer to each other in a circle, which is not possible: {names}.",
            names=", ".join(circle),
        )
        yield problem_in(record, heading, text)
