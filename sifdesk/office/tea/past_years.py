"""Premiums and claims of the years before the desk was used."""

from dataclasses import dataclass, replace

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.incoming import BAD, ParsedImport
from sifdesk.office.books.save import store_import, store_records
from sifdesk.office.core.columns import book_of
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import Problem, refuse_field
from sifdesk.office.imports.original_files import keep_files
from sifdesk.office.imports.run import preview_import
from sifdesk.office.tea.clients import comparable_name
from sifdesk.office.tea.insurer import tea_changing, tea_reading
from sifdesk.office.tea.policy_store import read_policies
from sifdesk.store.records import get, read, read_as
from sifdesk.store.tables import tea
from sifdesk.store.tables.tea import PastYear, Risk

PAST_YEARS = book_of(PastYear, N_("Earlier years"), can_withdraw=True, right=Right.KEEP_TEA)
RISK, YEAR = PAST_YEARS.column("risk"), PAST_YEARS.column("year")


@dataclass(frozen=True, kw_only=True)
class NamedPastYear(PastYear):
    """An earlier year with the name of its risk."""

    name: str


def past_years(office: Office) -> list[NamedPastYear]:
    """Return every earlier year, by the name of its risk."""
    query = select(tea.past_years, tea.risks.c.name).join(
        tea.risks, tea.risks.c.risk == tea.past_years.c.risk
    )
    with tea_reading(office) as connection:
        return read_as(
            connection, NamedPastYear, query.order_by(tea.risks.c.name, tea.past_years.c.year)
        )


def preview_past_years(office: Office, reading: ParsedImport) -> Plan:
    """Return what a file of earlier years would change, and what is wrong with it."""
    with tea_reading(office) as connection:
        matched = _with_risks(connection, reading)
    return preview_import(office, matched)


def import_past_years(office: Office, reading: ParsedImport) -> tuple[int, int]:
    """Store all the rows or none, and return how many were added and how many changed."""
    files = ", ".join(dict.fromkeys(batch.file for batch in reading.batches))
    with tea_changing(office, files or PAST_YEARS.name) as change:
        plan = store_import(change, _with_risks(change.connection, reading))
        if plan.changes_anything or reading.applied:
            keep_files(change, reading)
        return plan.rows_added, plan.rows_changed


def _with_risks(connection: Connection, reading: ParsedImport) -> ParsedImport:
    """Return the reading with each garden's or business's number in place of its name."""
    problems, batches = list(reading.problems), []
    known = {comparable_name(risk.name): risk.risk for risk in read(connection, Risk)}
    insured = _insured_years(connection)
    for batch in reading.batches:
        risks = []
        for row, name, year in zip(batch.rows, batch.cells[RISK], batch.cells[YEAR], strict=True):
            risk = None if name is BAD else known.get(comparable_name(name))
            risks.append(risk or BAD)
            if risk is None and name is not BAD:
                expected = _("the name of a garden, factory or business on record")
                problems.append(Problem(batch.file, row, RISK.name, name, expected))
            elif risk and (policy := insured.get((risk, year))):
                problems.append(Problem(batch.file, row, YEAR.name, None, _already_counted(policy)))
        batches.append(replace(batch, cells={**batch.cells, RISK: risks}))
    return replace(reading, batches=batches, problems=problems)


def enter_past_year(office: Office, past: PastYear) -> None:
    """Add or replace one year that was typed, under the same rules as an import."""
    with tea_changing(office, PAST_YEARS.name) as change:
        if not get(change.connection, Risk, past.risk):
            refuse_field(RISK.field, _("Add the garden, factory or business first."))
        if policy := _insured_years(change.connection).get((past.risk, past.year)):
            refuse_field(YEAR.name, _already_counted(policy))
        store_records(change, PAST_YEARS, [past])


def _insured_years(connection: Connection) -> dict[tuple[str, int], str]:
    """Return the number of each issued policy, by its risk and year."""
    return {(p.risk.risk, p.year): p.number for p in read_policies(connection) if p.issue}


def _already_counted(policy: str) -> str:
    return _("This year is already counted, under {policy}.", policy=policy)
