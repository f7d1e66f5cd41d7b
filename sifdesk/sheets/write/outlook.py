"""The result files of an outlook."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from sifdesk.files import replacing
from sifdesk.law.quantities import plain
from sifdesk.office.outlook.results import RETURN_PERIODS, Comparison, PremiumLevel, Projection
from sifdesk.office.outlook.wording import assumptions_of, history_warning, level_found
from sifdesk.sheets.formats.csv_writer import write_csv
from sifdesk.sheets.formats.table_writer import workbook

Row = dict[str, str | Decimal]  # by the heading of each column
_COLUMN_WIDTH = 20


def year_rows(projection: Projection) -> list[Row]:
    """Return the rows of outlook.csv."""
    return [
        {
            "crop_year": Decimal(year.crop_year),
            "premiums_rs": _figure(year.premiums),
            "compensation_rs": _figure(year.compensation),
            "fund_rs": _figure(year.fund),
            "fund_p5_rs": _figure(year.fund_p5),
            "fund_p50_rs": _figure(year.fund_p50),
            "fund_p95_rs": _figure(year.fund_p95),
            "short_pct": _figure(year.short),
            "recovered_rs": _figure(year.recovered),
        }
        for year in projection.years
    ]


def summary_row(projection: Projection) -> Row:
    """Return a scenario's row of scenarios.csv."""
    return {
        "scenario": projection.scenario.title,
        "short_pct": _figure(projection.last.short),
        "fund_p5_rs": _figure(projection.last.fund_p5),
        "fund_p50_rs": _figure(projection.last.fund_p50),
        "average_premiums_rs": _figure(projection.average_premiums),
        "average_loss_rs": _figure(projection.average_loss),
        **{f"loss_1_in_{n}_rs": _figure(projection.rare_losses[n]) for n in RETURN_PERIODS},
    }


def gain_rows(compared: Comparison) -> list[Row]:
    """Return the rows of gains.csv."""
    return [
        {
            "scenario": one.scenario,
            "size": one.size,
            "insureds": Decimal(one.insureds),
            "area_ha": _figure(one.area, 4),
            "gaining": Decimal(one.gaining),
            "losing": Decimal(one.losing),
            "gain_rs": _figure(one.gain),
            "gain_each_rs": _figure(one.gain_each),
            "gain_per_ha_rs": "" if one.gain_a_hectare is None else _figure(one.gain_a_hectare),
        }
        for one in compared.gains
    ]


def write_outlook(compared: Comparison, notes: Sequence[str], folder: Path) -> None:
    """Write the years under the law as it stands, any scenarios, and the assumptions."""
    for name, rows in _tables(compared).items():
        write_csv(folder / f"{name}.csv", list(rows[0]), (list(row.values()) for row in rows))
    with replacing(folder / "assumptions.txt") as scratch:
        scratch.write_text("".join(f"{line}\n" for line in notes), "utf-8")


def write_outlook_workbook(compared: Comparison, level: PremiumLevel | None, path: Path) -> None:
    """Write the same as one workbook, so that the figures never travel without the assumptions."""
    notes = [
        history_warning(compared.basis),
        *assumptions_of(compared.basis, compared.projections),
        level_found(level) if level else "",
    ]
    sheets = _tables(compared)
    sheets["assumptions"] = [{"assumptions": note} for note in notes if note]
    with workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.sheet(name)
            sheet.set_column(0, len(rows[0]) - 1, _COLUMN_WIDTH)
            for place, title in enumerate(rows[0]):
                book.write(sheet, 0, place, title, bold=True)
                for number, row in enumerate(rows, 1):
                    book.write(sheet, number, place, row[title])


def _tables(compared: Comparison) -> dict[str, list[Row]]:
    tables = {"outlook": year_rows(compared.projections[0])}
    if compared.gains:
        tables["scenarios"] = [summary_row(one) for one in compared.projections]
        tables["gains"] = gain_rows(compared)
    return tables


def _figure(value: int, places: int = 2) -> Decimal:
    return Decimal(plain(value, places))
