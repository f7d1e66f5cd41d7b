"""The Board's yearly report as a workbook: a sheet for each table, with its chart."""

from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from sifdesk.law.quantities import Measure
from sifdesk.office.board.report import Report
from sifdesk.office.board.report_tables import TEXT, ReportTable, report_note, report_tables
from sifdesk.sheets.formats.table_writer import Workbook, workbook


class _NumberFormat(NamedTuple):
    places: int  # the decimal places that the stored integer has
    in_cell: str
    on_axis: str


_HEAD_ROW, _A4 = 4, 9
_NUMBERS = {
    Measure.COUNT: _NumberFormat(0, "#,##0", "#,##0"),
    Measure.HECTARES: _NumberFormat(4, '#,##0.0000" ha"', '#,##0" ha"'),
    Measure.TONNES: _NumberFormat(3, '#,##0.000" t"', '#,##0" t"'),
    Measure.RUPEES: _NumberFormat(2, '"Rs "#,##0.00', '"Rs "#,##0'),
    Measure.PERCENT: _NumberFormat(4, "0.00%", "0%"),
}
_COLOURS = ("#1f5c45", "#e0a43c")


def write_report_workbook(report: Report, path: Path) -> None:
    write_tables(report_tables(report), report.title, report_note(), path)


def write_tables(tables: Iterable[ReportTable], about: str, note: str, path: Path) -> None:
    """Write each table on its own sheet, under its title and these two lines."""
    with workbook(path) as book:
        for table in tables:
            sheet = book.sheet(table.name)
            book.write(sheet, 0, 0, table.title, bold=True, font_size=14)
            book.write(sheet, 1, 0, about)
            book.write(sheet, 2, 0, note)
            sheet.set_column(0, len(table.columns) - 1, 24)
            sheet.freeze_panes(_HEAD_ROW + 1, 0)
            sheet.set_paper(_A4)
            sheet.set_landscape()
            sheet.fit_to_pages(1, 1 if table.chart else 0)
            _write_cells(book, sheet, table)
            if table.chart and table.rows:
                chart = _chart(book.chart("column"), sheet.name, table)
                sheet.insert_chart(_HEAD_ROW + len(table.rows) + 3, 0, chart)


def _write_cells(book: Workbook, sheet: Any, table: ReportTable) -> None:
    rows = [*table.rows, *([table.total] if table.total else [])]
    for across, (title, measure) in enumerate(table.columns):
        side = "left" if measure == TEXT else "right"
        book.write(sheet, _HEAD_ROW, across, title, bold=True, bottom=1, align=side)
        for down, row in enumerate(rows, _HEAD_ROW + 1):
            cell = row[across]
            if isinstance(cell, str):
                book.write(sheet, down, across, cell, bold=row is table.total)
            elif cell is not None:
                number = _NUMBERS[measure]
                look = book.look(num_format=number.in_cell, bold=row is table.total)
                sheet.write_number(down, across, Decimal(cell).scaleb(-number.places), look)


def _chart(chart: Any, sheet: str, table: ReportTable) -> Any:
    first, last = _HEAD_ROW + 1, _HEAD_ROW + len(table.rows)
    names = sum(measure == TEXT for _title, measure in table.columns)
    for across, colour in zip(table.chart, _COLOURS, strict=False):
        series = {
            "name": [sheet, _HEAD_ROW, across],
            "categories": [sheet, first, 0, last, names - 1],
            "values": [sheet, first, across, last, across],
            "fill": {"color": colour},
        }
        chart.add_series(series)
    chart.set_title({"name": table.title})
    chart.set_y_axis({"num_format": _NUMBERS[table.columns[table.chart[0]].measure].on_axis})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 860, "height": 380})
    return chart
