"""The Board's yearly report as a workbook: a sheet for each table, with its chart."""

from decimal import Decimal
from io import BytesIO
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from sifdesk.files import replacing
from sifdesk.law.quantities import Measure
from sifdesk.office.decisions.report import Report
from sifdesk.office.decisions.report_tables import TEXT, ReportTable, report_note, report_tables

_HEAD_ROW = 4
_NUMBERS = {  # the places that the stored integer has, and how the sheet shows it
    Measure.TONNES: (3, '#,##0.000" t"'),
    Measure.RUPEES: (2, '"Rs "#,##0.00'),
    Measure.PERCENT: (4, "0.00%"),
}
_COLOURS = ("#1f5c45", "#e0a43c")


def write_report_workbook(report: Report, path: Path) -> None:
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        for table in report_tables(report):
            sheet = workbook.add_worksheet(table.name)
            sheet.write_string(0, 0, table.title, workbook.add_format({"bold": 1, "font_size": 14}))
            sheet.write_string(1, 0, report.title)
            sheet.write_string(2, 0, report_note())
            sheet.set_column(0, len(table.columns) - 1, 24)
            sheet.freeze_panes(_HEAD_ROW + 1, 0)
            _write_cells(workbook, sheet, table)
            if table.chart:
                sheet.insert_chart(_HEAD_ROW + len(table.rows) + 4, 0, _chart(workbook, table))
    with replacing(path) as scratch:
        scratch.write_bytes(content.getvalue())


def _write_cells(workbook: Any, sheet: Any, table: ReportTable) -> None:
    """Text goes in as a string, so that none is ever run as a formula."""
    rows = [*table.rows, *([table.total] if table.total else [])]
    for across, (title, measure) in enumerate(table.columns):
        places, shown = _NUMBERS.get(measure, (0, "@"))
        head = {"bold": 1, "bottom": 1, "align": "left" if measure == TEXT else "right"}
        sheet.write_string(_HEAD_ROW, across, title, workbook.add_format(head))
        plain, bold = (workbook.add_format({"num_format": shown, "bold": b}) for b in (0, 1))
        for down, row in enumerate(rows, _HEAD_ROW + 1):
            look = bold if row is table.total else plain
            if measure == TEXT:
                sheet.write_string(down, across, row[across], look)
            elif row[across] is not None:
                sheet.write_number(down, across, Decimal(row[across]).scaleb(-places), look)


def _chart(workbook: Any, table: ReportTable) -> Any:
    chart = workbook.add_chart({"type": "column"})
    first, last = _HEAD_ROW + 1, _HEAD_ROW + len(table.rows)
    names = sum(measure == TEXT for _title, measure in table.columns)
    for across, colour in zip(table.chart, _COLOURS, strict=False):
        series = {
            "name": [table.name, _HEAD_ROW, across],
            "categories": [table.name, first, 0, last, names - 1],
            "values": [table.name, first, across, last, across],
            "fill": {"color": colour},
        }
        chart.add_series(series)
    chart.set_title({"name": table.title})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 860, "height": 380})
    return chart
