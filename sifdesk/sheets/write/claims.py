"""Writes the claims and the appeals as CSV."""

from pathlib import Path

from sqlalchemy import select

from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.sheets.formats.csv_writer import write_csv
from sifdesk.sheets.formats.exported_lists import APPEALS, CLAIMS
from sifdesk.store.rows import fetch
from sifdesk.store.tables.decisions import Appeal, Claim


def write_claims_and_appeals(office: Office, folder: Path) -> None:
    """Write claims.csv and appeals.csv, with each outcome. They are for reading, not importing."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        for table, heading in ((Claim.table, CLAIMS), (Appeal.table, APPEALS)):
            query = select(*table.c[tuple(heading)]).order_by(table.c.number)
            rows = (["" if c is None else str(c) for c in row] for row in fetch(connection, query))
            write_csv(folder / f"{table.name}.csv", heading, rows)
