"""The tables of the Board's paper, which its PDF and its workbook share."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from sifdesk.language import _, current
from sifdesk.law.money.accounts import LEDGER_ACCOUNTS
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.records import CLASS_NAMES
from sifdesk.office.board.report_tables import (
    PERCENT,
    RUPEES,
    TEXT,
    TONNES,
    Cells,
    ReportColumn,
    ReportTable,
    report_tables,
)
from sifdesk.office.outlook.paper import Paper
from sifdesk.office.outlook.saved import Saved
from sifdesk.store.tables.books import Fire

COUNT, HECTARES = Measure.COUNT, Measure.HECTARES


class PaperTables(NamedTuple):
    register: ReportTable
    event_years: ReportTable
    fires: ReportTable
    funds: ReportTable
    estimate: ReportTable | None
    awaiting: ReportTable


def paper_tables(paper: Paper) -> PaperTables:
    words = current()
    register = ReportTable(
        _("Planters"),
        _("Planters and hectares over the years"),
        _columns((_("Crop year"), TEXT), (_("Planters"), COUNT), (_("Area under cane"), HECTARES)),
        [(str(row.crop_year), row.planters, row.under_cane) for row in paper.register],
        chart=(2,),
    )
    events = ReportTable(
        _("Event years"),
        _("Event years"),
        _columns(
            *((title, TEXT) for title in (_("Crop year"), _("Enlarged area"), _("Class"))),
            *((title, TEXT) for title in (_("Causes"), _("Declared on"))),
        ),
        [
            (
                str(row.crop_year),
                row.enlarged_area,
                _(CLASS_NAMES[row.insured_class]),
                words.quantity(Quantity(row.causes, Measure.CAUSES)),
                words.date(row.declared_on),
            )
            for row in paper.declarations
        ],
    )
    title = _("Decisions pending")
    awaiting = ReportTable(title, title, _columns((title, TEXT)), [(a,) for a in paper.awaiting])
    estimate = _estimate(paper.estimate) if paper.estimate else None
    return PaperTables(
        register, events, _fires_by_month(paper.fires), _funds(paper), estimate, awaiting
    )


def workbook_tables(paper: Paper) -> list[ReportTable]:
    """Return every table behind the paper, with those of the report and a list of the fires."""
    register, *others = filter(None, paper_tables(paper))
    every_fire = ReportTable(
        _("Each fire"),
        _("Each fire"),
        _columns(
            *((title, TEXT) for title in (_("Reference"), _("Holding"), _("Date"))),
            (_("Area burnt"), HECTARES),
            (_("Cane lost"), TONNES),
        ),
        [
            (f.reference, f.holding, str(f.fire_date), f.area_burnt, f.cane_lost)
            for f in paper.fires
        ],
    )
    return [register, *(report_tables(paper.report) if paper.report else ()), *others, every_fire]


def years_ahead_table(titles: list[str], rows: list[list[Decimal]]) -> list[ReportTable]:
    """Return the outlook's table, if it has one. A row is a year, rupees, and a percentage."""
    if not rows:
        return []
    name, measures = _("The years ahead"), [TEXT, *[RUPEES] * (len(titles) - 2), PERCENT]
    cells: list[Cells] = [(str(year), *(int(one * 100) for one in rest)) for year, *rest in rows]
    return [ReportTable(name, name, _columns(*zip(titles, measures, strict=True)), cells)]


def _columns(*columns: tuple[str, Measure]) -> list[ReportColumn]:
    return [ReportColumn(*one) for one in columns]


def _funds(paper: Paper) -> ReportTable:
    date = current().date
    titles = [_("Before {day}", day=date(paper.period.first)), date(paper.ends)]
    titles += [_("Today")] if paper.ends < paper.day else []
    amounts = [(fund.opening, fund.closing, fund.now)[: len(titles)] for fund in paper.funds]
    return ReportTable(
        _("Funds in the period"),
        _("Funds"),
        _columns((_("Fund"), TEXT), *((title, RUPEES) for title in titles)),
        [(_(LEDGER_ACCOUNTS[f.fund]), *row) for f, row in zip(paper.funds, amounts, strict=True)],
        (_("Total"), *map(sum, zip(*amounts, strict=True))),
    )


def _fires_by_month(fires: list[Fire]) -> ReportTable:
    def sums(name: str, some: Iterable[Fire]) -> Cells:
        some = list(some)
        burnt, lost = sum(f.area_burnt for f in some), sum(f.cane_lost or 0 for f in some)
        return name, len(some), burnt, lost

    months: dict[str, list[Fire]] = defaultdict(list)
    for fire in fires:
        months[current().date(fire.fire_date).split(maxsplit=1)[1]].append(fire)
    return ReportTable(
        _("Fires"),
        _("Fires"),
        _columns(
            (_("Month"), TEXT),
            (_("Fires"), COUNT),
            (_("Area burnt"), HECTARES),
            (_("Cane lost"), TONNES),
        ),
        [sums(month, some) for month, some in months.items()],
        sums(_("Total"), fires),
    )


def _estimate(saved: Saved) -> ReportTable:
    title = _(
        "Estimate of crop year {year}, made on {day}",
        year=saved.record.crop_year,
        day=current().date(saved.record.day),
    )
    return ReportTable(
        _("This season"),
        title,
        _columns(
            (_("Enlarged area"), TEXT),
            (_("Expected harvest"), PERCENT),
            (_("Premiums"), RUPEES),
            (_("Compensation"), RUPEES),
        ),
        [(a.enlarged_area, a.expected, a.premium, a.compensation) for a in saved.areas],
        (_("Total"), None, sum(area.premium for area in saved.areas), saved.compensation),
    )
