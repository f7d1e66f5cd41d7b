"""The Board's yearly report as a PDF."""

from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from reportlab.graphics.charts.barcharts import HorizontalBarChart
from reportlab.graphics.charts.legends import Legend
from reportlab.graphics.shapes import Drawing
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, KeepTogether, Paragraph, SimpleDocTemplate, Spacer, Table

from sifdesk.files import replacing
from sifdesk.language import _, current
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.pdf.fonts import BOLD, REGULAR, load_fonts, printable
from sifdesk.office.board.report import Report
from sifdesk.office.board.report_tables import TEXT, ReportTable, report_note, report_tables

_MARGIN = 48
_WIDTH = A4[0] - 2 * _MARGIN - 12  # the frame's own padding
_DARK, _LIGHT, _RULE = HexColor("#1f5c45"), HexColor("#e0a43c"), HexColor("#cfd4d1")
_TALLEST_CHART = 420


def write_report_pdf(report: Report, path: Path) -> set[str]:
    """Write the report as a PDF, and return the characters that the font lacks."""
    load_fonts()
    lacking: set[str] = set()

    def text(words: str, size: float = 8, font: str = REGULAR, **style: Any) -> Paragraph:
        look = ParagraphStyle("", fontName=font, fontSize=size, leading=size * 1.3, **style)
        return Paragraph(escape(printable(words, lacking)), look)

    def grid(table: ReportTable) -> Table:
        def line(cells: list[str], font: str) -> list[Paragraph]:
            sides = (0 if measure == TEXT else TA_RIGHT for _title, measure in table.columns)
            return [text(c, 7.5, font, alignment=a) for c, a in zip(cells, sides, strict=True)]

        lines = [line([title for title, _measure in table.columns], BOLD)]
        lines += [line(table.shown(row), REGULAR) for row in table.rows]
        lines += [line(table.shown(table.total), BOLD)] if table.total else []
        style: list[Any] = [
            ("FONT", (0, 0), (-1, -1), REGULAR),
            ("LINEBELOW", (0, 0), (-1, -1), 0.3, _RULE),
            ("LINEBELOW", (0, 0), (-1, 0), 0.8, _DARK),
            ("VALIGN", (0, 0), (-1, -1), "TOP"),
            ("LEFTPADDING", (0, 0), (-1, -1), 2),
            ("RIGHTPADDING", (0, 0), (-1, -1), 2),
        ]
        weights = [2 if measure == Measure.PERCENT else 3 for _title, measure in table.columns]
        return Table(
            lines, [_WIDTH * weight / sum(weights) for weight in weights], style=style, repeatRows=1
        )

    title = _("Report on crop year {year}", year=report.crop_year)
    story: list[Flowable] = [
        text(report.office_name or _("Sugar Insurance Fund"), 11, BOLD, textColor=_DARK),
        text(title, 20, BOLD, spaceAfter=4),
        text(report.title, 9),
        text(report_note(), 8, spaceBefore=4),
    ]
    for table in report_tables(report):
        heading = text(table.title, 12, BOLD, spaceBefore=18, spaceAfter=6)
        chart = [Spacer(0, 10), _chart(table, lacking)] if table.chart else []
        story.append(KeepTogether([heading, grid(table), *chart]))

    def footer(canvas: Canvas, document: SimpleDocTemplate) -> None:
        canvas.setFont(REGULAR, 7.5)
        canvas.drawString(_MARGIN + 6, 28, printable(report.title, lacking))
        canvas.drawRightString(A4[0] - _MARGIN - 6, 28, str(document.page))

    with replacing(path) as scratch:
        document = SimpleDocTemplate(
            str(scratch),
            pagesize=A4,
            title=title,
            initialFontName=REGULAR,
            leftMargin=_MARGIN,
            rightMargin=_MARGIN,
            topMargin=_MARGIN,
            bottomMargin=_MARGIN,
        )
        document.build(story, onFirstPage=footer, onLaterPages=footer)
    return lacking


def _chart(table: ReportTable, lacking: set[str]) -> Drawing:
    height = min(_TALLEST_CHART, len(table.rows) * (8 * len(table.chart) + 7) + 10)
    measure, colours = table.columns[table.chart[0]].measure, (_DARK, _LIGHT)
    chart: Any = HorizontalBarChart()
    chart.x, chart.y, chart.width, chart.height = 130, 16, _WIDTH - 165, height
    # Bars pile upwards, and the first must be on top as it is in the legend.
    chart.data = [[row[at] or 0 for row in table.rows] for at in reversed(table.chart)]
    chart.categoryAxis.categoryNames = [printable(table.label(r), lacking)[:36] for r in table.rows]
    chart.categoryAxis.reverseDirection = 1
    chart.valueAxis.valueMin, chart.valueAxis.maximumTicks = 0, 5
    chart.valueAxis.rangeRound, chart.valueAxis.visibleGrid = "ceiling", True
    chart.valueAxis.gridStrokeColor, chart.bars.strokeColor = _RULE, None
    chart.valueAxis.labelTextFormat = lambda value: _tick(value, measure)
    for labels in (chart.categoryAxis.labels, chart.valueAxis.labels, chart.barLabels):
        labels.fontName, labels.fontSize = REGULAR, 7
    legend: Any = Legend()
    legend.x, legend.y, legend.columnMaximum, legend.alignment = 130, height + 32, 1, "right"
    legend.fontName, legend.fontSize, legend.strokeColor = REGULAR, 7.5, None
    legend.colorNamePairs = [
        (colours[n], table.columns[at].title) for n, at in enumerate(table.chart)
    ]
    for series in range(len(table.chart)):
        chart.bars[len(table.chart) - 1 - series].fillColor = colours[series]
    drawing = Drawing(_WIDTH, height + 36, initialFontName=REGULAR)
    drawing.add(chart)
    drawing.add(legend)
    return drawing


def _tick(value: float, measure: Measure) -> str:
    return current().quantity(Quantity(round(value), measure))
