"""Premiums and claims of the years before the desk was used."""

from dataclasses import dataclass, replace

from sqlalchemy import select

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.books.definitions import number, optional
from sifdesk.office.books.incoming import BAD, Batch, ParsedImport
from sifdesk.office.books.save import store
from sifdesk.office.core.columns import Book, Column, Kind
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import Problem
from sifdesk.office.tea.clients import comparable_name
from sifdesk.office.tea.insurer import tea_changing, tea_reading
from sifdesk.office.tea.policy_store import read_policies
from sifdesk.store.records import read, read_as
from sifdesk.store.tables import tea
from sifdesk.store.tables.tea import PastYear, Risk

RISK = Column("name", N_("Garden or business"), Kind.TEXT, "risk")
YEAR = Column("year", N_("Policy year"), Kind.YEAR)
PAST_YEARS = Book(
    tea.past_years,
    N_("Earlier years"),
    (
        RISK,
        YEAR,
        number("premium_inr", N_("Premium"), Measure.RUPEES),
        number("claims_paid_inr", N_("Claims paid"), Measure.RUPEES),
        number("claims_outstanding_inr", N_("Claims outstanding"), Measure.RUPEES),
        optional(number("recoveries_inr", N_("Recoveries"), Measure.RUPEES)),
        optional(number("crop_kg", N_("Crop (kg)"), Measure.NUMBER)),
    ),
    can_withdraw=True,
    right=Right.KEEP_TEA,
)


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


def import_past_years(office: Office, reading: ParsedImport) -> tuple[int, int]:
    """Store all the rows or none, and return how many were added and how many changed."""
    files = ", ".join(dict.fromkeys(batch.file for batch in reading.batches))
    with tea_changing(office, files or PAST_YEARS.name) as change:
        connection, problems, batches = change.connection, list(reading.problems), []
        known = {comparable_name(risk.name): risk.risk for risk in read(connection, Risk)}
        insured = {(p.risk.risk, p.year): p.number for p in read_policies(connection) if p.issue}
        for batch in reading.batches:
            risks = []
            for row, name, year in zip(
                batch.rows, batch.cells[RISK], batch.cells[YEAR], strict=True
            ):
                risks.append(BAD if name is BAD else known.get(comparable_name(name), BAD))
                if risks[-1] is BAD and name is not BAD:
                    expected = _("the name of a garden, factory or business on record")
                    problems.append(Problem(batch.file, row, RISK.name, name, expected))
                elif policy := insured.get((risks[-1], year)):
                    why = _("This year is counted already, under {policy}.", policy=policy)
                    problems.append(Problem(batch.file, row, YEAR.name, None, why))
            batches.append(replace(batch, cells=batch.cells | {RISK: risks}))
        plan = store(change, ParsedImport(batches, problems))
        return sum(len(b.new) for b in plan.books), sum(len(b.after) for b in plan.books)


def enter_past_year(
    office: Office,
    risk: str,
    year: int,
    *,
    premium: int,
    claims_paid: int,
    claims_outstanding: int,
    recoveries: int | None = None,
    crop: int | None = None,
) -> None:
    """Store one typed year of the risk with this name, under the same rules as an import."""
    typed = (risk, year, premium, claims_paid, claims_outstanding, recoveries, crop)
    cells = {column: [value] for column, value in zip(PAST_YEARS.columns, typed, strict=True)}
    import_past_years(office, ParsedImport([Batch(PAST_YEARS, "", [None], cells)]))
